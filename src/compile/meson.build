library_sources += files('call.c', 'compile.c', 'fold.c', 'fusion.c', 'program.c')
