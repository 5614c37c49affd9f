if icu_dep.found()
  check_programs += {'locale/templates': {}, 'locale/steps': {}}
  python_tests += {'locale/intl': {}, 'locale/loading': {}}
  # A sanitizer's allocator has locks of its own, which a child may inherit.
  if not sanitized and get_option('threads')
    check_programs += {'locale/fork': {}}
  endif
endif
