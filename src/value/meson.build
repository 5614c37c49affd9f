library_sources += files(
  'coerce.c',
  'compare.c',
  'container.c',
  'heap.c',
  'index.c',
  'lookalike.c',
  'numeric.c',
  'set.c',
  'show.c',
  'sum.c',
)
