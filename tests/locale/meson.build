if icu_dep.found()
  check_programs += {'locale/templates': {}, 'locale/steps': {}}
  python_tests += {'locale/intl': {}, 'locale/loading': {}}
endif
