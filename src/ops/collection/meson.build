library_sources += files(
  'containers.c',
  'fusion.c',
  'keyed.c',
  'loops.c',
)
