library_sources += files(
  'choice.c',
  'compare.c',
  'data.c',
  'defaults.c',
  'equal.c',
  'guards.c',
  'logic.c',
  'names.c',
  'output.c',
  'stops.c',
  'types.c',
)
