if icu_dep.found()
  check_programs += {'locale/stencils': {}, 'locale/steps': {}}
  python_tests += {'locale/intl': {}, 'locale/loading': {}}
endif
