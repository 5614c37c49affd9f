library_sources += files('resolve.c', 'scope.c', 'unknown.c', 'warn.c')
