library_sources += files(
  'call.c',
  'compile.c',
  'fold.c',
  'path.c',
  'program.c',
  'scope.c',
  'tune.c',
  'unknown.c',
  'warn.c',
)
