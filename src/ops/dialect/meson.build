library_sources += files(
  'builtins.c',
  'dialect.c',
  'spreadsheet.c',
)
