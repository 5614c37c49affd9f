# The programs that run.py times. Every driver but `numbers` uses only the public headers.
driver_dep = declare_dependency(
  sources: 'drivers/driver.c',
  link_with: arrexp_static,
  dependencies: [arrexp_dep.partial_dependency(includes: true), cjson_dep, m_dep],
)
foreach name : ['eval', 'columns', 'rules', 'text']
  executable(name, 'drivers' / name + '.c', 'drivers/rows.c', dependencies: driver_dep)
endforeach
executable('oneshot', 'drivers/oneshot.c', dependencies: driver_dep)
executable('numbers', 'drivers/numbers.c', 'drivers/driver.c', dependencies: internal_dep)
executable('cjson-rule', 'peers/cjson_rule.c', dependencies: cjson_dep)

if add_languages('cpp', required: false, native: false)
  simdjson_dep = dependency('simdjson', required: false, include_type: 'system')
  if simdjson_dep.found()
    # simdjson's On-Demand parser picks its instruction set at compile time. It also makes slow
    # checks unless NDEBUG is set.
    processors = {'512': '-march=native', '256': '-march=haswell', '0': []}
    processor = processors[get_option('vector_bits')]
    executable(
      'simdjson-rule',
      'peers/simdjson_rule.cpp',
      cpp_args: ['-DNDEBUG'] + meson.get_compiler('cpp').get_supported_arguments(processor),
      dependencies: simdjson_dep,
      override_options: ['cpp_std=c++17', 'optimization=3'],
    )
  endif
endif
