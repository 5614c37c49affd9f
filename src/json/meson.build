library_sources += files(
  'copy.c',
  'diagnose.c',
  'loose.c',
  'predictor.c',
  'read.c',
  'scan.c',
  'shapes_learn.c',
  'tree.c',
  'walk.c',
  'wanted.c',
  'write.c',
)
library_args += '-DMOST_VECTOR_BITS=' + get_option('vector_bits')
vector_sources += files(
  'scan_avx2.c',
  'scan_avx512.c',
  'shapes_portable.c',
  'shapes_vector.c',
)
