library_sources += files('arithmetic.c', 'choice.c', 'compare.c')
