library_sources += files(
  'arithmetic.c',
  'functions.c',
)
