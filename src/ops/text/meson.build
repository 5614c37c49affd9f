library_sources += files(
  'casing.c',
  'concat.c',
  'format.c',
  'join.c',
  'padding.c',
  'search.c',
)
