library_sources += files(
  'compare.c',
  'convert.c',
  'data.c',
  'errors.c',
  'logic.c',
  'math.c',
  'text.c',
)
