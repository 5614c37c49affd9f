library_sources += files(
  'framer.c',
  'schedule.c',
  'splitter.c',
  'threads.c',
  'turns.c',
  'worker.c',
)
if not get_option('threads')
  library_args += '-DWITHOUT_THREADS'
endif
