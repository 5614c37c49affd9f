library_sources += files(
  'charset.c',
  'dfa.c',
  'emit.c',
  'operators.c',
  'parse.c',
  'search.c',
)
