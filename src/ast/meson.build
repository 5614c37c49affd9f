library_sources += files('ast.c', 'signature.c')
