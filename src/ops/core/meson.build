library_sources += files(
  'choice.c',
  'compare.c',
  'data.c',
  'output.c',
  'types.c',
)
