library_sources += files(
  'container.c',
  'heap.c',
  'import.c',
  'index.c',
  'numeric.c',
  'show.c',
)
