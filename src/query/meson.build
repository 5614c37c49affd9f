library_sources += files(
  'exact_sum.c',
  'groups.c',
  'query.c',
  'runner.c',
  'totals.c',
)
