library_sources += files(
  'choice.c',
  'compare.c',
  'data.c',
  'guards.c',
  'output.c',
  'types.c',
)
