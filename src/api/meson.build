library_sources += files(
  'about.c',
  'columns.c',
  'compile.c',
  'constants.c',
  'eval.c',
  'exp.c',
  'host.c',
  'query.c',
  'sized.c',
  'stream.c',
  'value.c',
)
