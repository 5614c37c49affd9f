library_sources += files('block.c', 'load.c', 'operand.c')
vector_sources += files('kernels_avx2.c', 'kernels_portable.c')
