library_sources += files(
  'array.c',
  'dala/functions.c',
  'dala/parse.c',
  'elise.c',
  'foreign.c',
  'jsonlogic/jsonlogic.c',
  'jsonlogic/operators.c',
  'name.c',
  'parser.c',
  'source.c',
  'spelling.c',
)
