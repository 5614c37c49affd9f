library_sources += files(
  'builtins.c',
  'dialect.c',
)
