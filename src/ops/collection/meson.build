library_sources += files(
  'containers.c',
  'keyed.c',
  'loops.c',
)
