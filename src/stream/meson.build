library_sources += files(
  'framer.c',
  'reorder.c',
  'schedule.c',
  'splitter.c',
  'threads.c',
  'worker.c',
)
if not get_option('threads')
  library_args += '-DWITHOUT_THREADS'
endif
