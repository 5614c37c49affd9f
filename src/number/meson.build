library_sources += files(
  'integer.c',
  'read.c',
  'write.c',
)
library_sources += custom_target(
  output: 'powers.c',
  command: [python, files('powers.py'), '@OUTPUT@'],
)
