library_sources += files(
  'container.c',
  'heap.c',
  'index.c',
  'numeric.c',
  'set.c',
  'show.c',
  'sum.c',
)
