project(
  'arrexp',
  'c',
  version: '1.1.0',
  meson_version: '>=1.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3', 'b_ndebug=if-release'],
)

cc = meson.get_compiler('c')
python = find_program('python3')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  # JavaScript rounds after every operation, so a multiply and an add must never fuse.
  '-ffp-contract=off',
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wshadow',
    '-Wcast-qual',
    '-Wmissing-prototypes',
    '-Wstrict-prototypes',
    '-Wformat=2',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

# The x87 unit keeps extra bits, so that a double would be rounded twice.
if host_machine.cpu_family() == 'x86'
  add_project_arguments('-msse2', '-mfpmath=sse', language: 'c')
endif

cjson_dep = dependency('libcjson', include_type: 'system')
# In WebAssembly there is one thread, and JavaScript supplies the data of Unicode, locales and zones.
webassembly = host_machine.cpu_family() == 'wasm32'
unistring_dep = webassembly ? [] : cc.find_library('unistring', has_headers: 'unicase.h')
# 0.9.10 has the same soname as 1.0, so only a function that it lacks tells the two apart.
if not webassembly and not cc.has_function('uc_is_property_emoji', dependencies: unistring_dep)
  error('libunistring 1.0 or later is needed')
endif
threads_dep = webassembly ? [] : dependency('threads')
m_dep = cc.find_library('m', required: false)

subdir('src')

if webassembly
  subdir('bindings/js/wasm')
  subdir_done()
endif

install_headers(
  'include/arrexp/arrexp.h',
  'include/arrexp/columns.h',
  'include/arrexp/exp.h',
  'include/arrexp/query.h',
  'include/arrexp/stream.h',
  subdir: 'arrexp',
)
meson.override_dependency('arrexp', arrexp_dep)

import('pkgconfig').generate(
  name: 'arrexp',
  description: 'Evaluate JSON array expressions against JSON data',
  # <arrexp/exp.h> keeps libm's exp() callable.
  libraries: ['-L${libdir}', '-larrexp', '-lm'],
  libraries_private: ['-lunistring', get_option('threads') ? ['-pthread'] : [], stay_loaded],
  # A caller releases the result of arrexp_to_tree() with cJSON_Delete().
  requires: 'libcjson',
)

if get_option('cli')
  arrexp_exe = executable(
    'arrexp',
    cli_sources,
    c_args: cli_args,
    include_directories: [public_includes, private_includes],
    link_with: internal,
    dependencies: cli_deps,
    install: true,
  )
endif

subdir('bindings')
subdir('packaging')
install_data('packaging/copyright', install_dir: manual_dir)

tests = get_option('tests').disable_auto_if(meson.is_subproject())
tests = tests.require(get_option('cli'), error_message: 'the tests run the command')
check_dep = dependency('check', required: tests)
if check_dep.found()
  subdir('examples')
  subdir('tests')
endif
if get_option('fuzz')
  subdir('tests/fuzz')
endif
if get_option('bench')
  subdir('bench')
endif
