library_sources += files(
  'columns.c',
  'compile.c',
  'eval.c',
  'query.c',
  'sized.c',
  'stream.c',
)
