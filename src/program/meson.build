library_sources += files('constants.c', 'context.c', 'operator.c', 'program.c')
