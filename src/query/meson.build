library_sources += files(
  'exact_sum.c',
  'query.c',
  'runner.c',
  'totals.c',
)
