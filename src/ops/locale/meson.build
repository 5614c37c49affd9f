library_sources += files(
  'localize.c',
  'style.c',
)

# Version 68 is the first whose skeletons take any unit by its name alone.
icu_dep = dependency('icu-i18n', version: '>=68', required: get_option('icu'), include_type: 'system')
icu_flags = icu_dep.found() ? ['-DHAVE_ICU'] : [] # for the tests
if icu_dep.found()
  library_sources += files('icu.c')
  library_deps += [icu_dep.partial_dependency(compile_args: true), dependency('dl')]
elif webassembly
  library_sources += files('intl.c')
else
  library_sources += files('none.c')
endif
