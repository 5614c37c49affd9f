# An extension reaches SQLite through a table that it is handed, so it needs only the headers.
sqlite_headers = dependency('sqlite3', version: '>=3.31').partial_dependency(compile_args: true)

sqlite_extension = shared_module(
  'arrexp_sqlite',
  'extension.c',
  dependencies: [arrexp_dep, sqlite_headers],
  install: true,
  kwargs: binding_settings,
)
