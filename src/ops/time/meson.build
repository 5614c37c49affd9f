library_sources += files(
  'calendar.c',
  webassembly ? 'catalog_none.c' : 'catalog.c',
  'format.c',
  'operators.c',
  'timezone.c',
  'tzif.c',
)
