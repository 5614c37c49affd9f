library_sources += files('fail.c', 'missing.c', 'warn.c')
