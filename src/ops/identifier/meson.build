library_sources += files(
  'address.c',
  'identifiers.c',
  'murmur.c',
  'version.c',
)
