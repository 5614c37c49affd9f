library_sources += files(
  'exact_sum.c',
  'query.c',
  'runner.c',
  'text_extremes.c',
  'totals.c',
)
