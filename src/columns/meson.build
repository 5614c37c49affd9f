library_sources += files('block.c', 'columns.c', 'kernels_avx2.c', 'kernels_portable.c', 'lookahead.c', 'operators.c')
