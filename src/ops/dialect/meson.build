library_sources += files(
  'dialect.c',
)
