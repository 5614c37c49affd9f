library_sources += files(
  'arithmetic.c',
  'functions.c',
  'mean.c',
  'tally.c',
)
