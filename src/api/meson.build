library_sources += files(
  'about.c',
  'columns.c',
  'compile.c',
  'constants.c',
  'eval.c',
  'exp.c',
  'host.c',
  'sized.c',
  'stream.c',
  'totals.c',
  'value.c',
)
