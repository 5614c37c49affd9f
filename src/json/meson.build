library_sources += files(
  'diagnose.c',
  'read.c',
  'scan.c',
  'shapes.c',
  'token.c',
  'tree.c',
  'wanted.c',
  'write.c',
)
library_args += '-DMOST_VECTOR_BITS=' + get_option('vector_bits')
vector_sources += files(
  'scan_avx2.c',
  'scan_avx512.c',
  'shapes_portable.c',
  'shapes_simd.c',
  'skeleton.c',
  'strip.c',
)
