library_sources += files(
  'format.c',
  'search.c',
  'strings.c',
)
