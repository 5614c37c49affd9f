library_sources += files('constants.c', 'context.c', 'program.c')
