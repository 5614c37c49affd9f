library_sources += files(
  'identifier.c',
  'operators.c',
)
