library_sources += files(
  'convert.c',
  'data.c',
  'errors.c',
  'logic.c',
  'math.c',
)
