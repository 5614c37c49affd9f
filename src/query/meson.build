library_sources += files(
  'exact_sum.c',
  'groups.c',
  'totals.c',
)
