library_sources += files(
  'arena.c',
  'buffer.c',
  'error.c',
  'excerpt.c',
  'lock.c',
  'nearest.c',
  'utf8.c',
)
