# The library is tested by Check programs. Whatever runs as a process is tested by Python's
# unittest.

sanitized = get_option('b_sanitize') != 'none'

# Sanitizers enlarge stack frames, so the promised 512 KiB stack is not enough for them.
stack_kib = sanitized ? 8192 : 512

support_flags = [
  '-DDOCS_DIR="@0@"'.format(meson.project_source_root() / 'docs'),
  '-DFIXTURES_DIR="@0@"'.format(meson.project_source_root() / 'fixtures'),
  '-DPROJECT_VERSION="@0@"'.format(meson.project_version()),
  '-DSTACK_KIB=@0@'.format(stack_kib),
  icu_flags,
]
support_deps = [internal_dep, check_dep, unistring_dep, m_dep, threads_dep]
support = static_library(
  'support',
  'api/common.c',
  'property/grammar.c',
  'property/random.c',
  'support/columns.c',
  'support/fixture.c',
  'support/history.c',
  'support/host.c',
  'support/judge.c',
  'support/lookahead.c',
  'support/outcome.c',
  'support/scanners.c',
  'support/shortage.c',
  'support/skeletons.c',
  'support/splitters.c',
  'support/suite.c',
  'support/text.c',
  'support/trial.c',
  c_args: support_flags,
  dependencies: support_deps,
)

turkish = custom_target(
  output: 'tr_TR.UTF-8',
  command: [find_program('localedef'), '-i', 'tr_TR', '-f', 'UTF-8', '@OUTPUT@'],
)

# UBSan would otherwise report and carry on.
test_env = {'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1'}

shortage_link = '-Wl,--wrap=malloc,--wrap=realloc,--wrap=free,--wrap=arena_grow'

# A SIMD scanner is tested only where the processor can run it. If the library then refuses one of
# these, its suites skip, which fails in CI.
scanners = ['portable']
if host_machine.cpu_family() == 'x86_64' and meson.can_run_host_binaries()
  foreach name, needs : {
    'avx2': {'bits': 256, 'features': ['avx2', 'bmi', 'bmi2', 'pclmul']},
    'avx512': {
      'bits': 512,
      'features': ['avx512bw', 'avx512dq', 'avx512vl', 'avx512vbmi', 'avx512vbmi2', 'gfni', 'vpclmulqdq'],
    },
  }
    supported = []
    foreach feature : needs['features']
      supported += f'__builtin_cpu_supports("@feature@")'
    endforeach
    probe = cc.run('int main(void) { return !(@0@); }'.format(' && '.join(supported)), name: name)
    assert(probe.compiled(), 'cannot ask the processor about ' + name)
    if probe.returncode() == 0 and needs['bits'] <= get_option('vector_bits').to_int()
      scanners += name
    endif
  endforeach
endif

# A program with `variants` is run once for each, which it finds in $TEST_VARIANT.
check_programs = {
  'api/callbacks': {},
  'api/columns': {},
  'api/compile': {},
  'api/constants': {},
  'api/data_warnings': {},
  'api/errors': {},
  'api/exp': {},
  'api/functions': {},
  'api/lazy': {},
  'api/limits': {},
  'api/loose': {},
  'api/rules': {},
  'api/slots': {},
  'api/trees': {},
  'api/values': {},
  'api/warnings': {},
  'api/wide': {},
  'docs/signatures': {},
  'language/budgets': {},
  'language/fixtures': {},
  'language/locale': {'depends': turkish},
  'property/columns': {},
  'property/expressions': {},
  'property/infix': {},
  'property/floating': {},
  'property/framing': {'variants': scanners},
  'property/lazy': {},
  'property/lookahead': {'variants': scanners, 'link': shortage_link},
  'property/numbers': {},
  'property/predictions': {'variants': scanners},
  'property/rules': {},
  'property/scanners': {'variants': scanners},
  'robust/allocation': {'link': shortage_link},
  'robust/stack': {},
  'robust/threads': {'depends': turkish, 'suite': 'threads'},
}
if 'avx512' in scanners
  check_programs += {'property/skeletons': {}}
endif
if cc.has_type('__int128')
  check_programs += {'property/wide': {}}
endif
python_tests = {
  'command/archives': {'priority': 1}, # the longest, so it starts first
  'command/constants': {},
  'command/files': {},
  'command/formats': {},
  'command/jobs': {'suite': 'threads'},
  'command/jsonlogic': {},
  'command/layouts': {},
  'command/limits': {},
  'command/lowering': {},
  'command/messages': {},
  'command/options': {},
  'command/progress': {},
  'command/repl': {},
  'command/rules': {'suite': 'threads'},
  'command/runaways': {},
  'command/streams': {},
  'command/totals': {'suite': 'threads'},
  'command/warnings': {},
  'docs/examples': {},
  'docs/jq': {},
  'docs/operators': {},
  'project/exports': {},
  'project/headers': {},
  'project/layers': {},
  'project/summary': {},
  'project/types': {},
}
subdir('internal')
subdir('jsonlogic')
subdir('locale')
subdir('pattern')
subdir('platform')
subdir('query')
subdir('stream')
subdir('time')
foreach path, settings : check_programs
  check_program = executable(
    path.replace('/', '-'),
    [path + '.c', settings.get('sources', [])],
    c_args: support_flags,
    link_args: settings.get('link', []),
    link_with: support,
    dependencies: support_deps,
  )
  foreach variant : settings.get('variants', [''])
    test(
      variant == '' ? path : path + '-' + variant,
      check_program,
      depends: settings.get('depends', []),
      env: test_env + {'LOCPATH': meson.current_build_dir(), 'TEST_VARIANT': variant},
      suite: settings.get('suite', path.split('/')[0]),
      timeout: 300,
    )
  endforeach
endforeach

# What a test needs to build a program of its own against this build's static library.
client_flags = get_option('b_coverage') ? ['--coverage'] : []
if sanitized
  client_flags += '-fsanitize=' + get_option('b_sanitize')
endif
cxx = find_program(cc.get_id() == 'clang' ? 'clang++' : 'g++')

python_env = test_env + {
  'ARREXP': arrexp_exe.full_path(),
  'ARREXP_SHARED': arrexp_shared.full_path(),
  'ARREXP_STATIC': arrexp_static.full_path(),
  'ARREXP_VERSION': meson.project_version(),
  'BUILD_ROOT': meson.project_build_root(),
  'HAVE_GZIP': codecs['gzip'].to_string(),
  'HAVE_ZSTD': codecs['zstd'].to_string(),
  'HAVE_ICU': icu_dep.found().to_string(),
  'HAVE_LIBEDIT': libedit_dep.found().to_string(),
  'SANITIZED': sanitized.to_string(),
  'LOCALES': meson.current_build_dir(),
  'CC': ' '.join(cc.cmd_array() + client_flags),
  'CXX': ' '.join([cxx.full_path()] + client_flags),
  'LIBS': '-lcjson -lunistring -lm -pthread',
}
foreach path, settings : python_tests
  folder = path.split('/')[0]
  test(
    path,
    python,
    args: ['-B', '-m', 'unittest', '-v', 'test_' + path.split('/')[1]],
    workdir: meson.current_source_dir() / folder,
    depends: [arrexp_exe, arrexp_shared, arrexp_static, turkish],
    env: python_env,
    priority: settings.get('priority', 0),
    suite: settings.get('suite', folder),
    timeout: 300,
  )
endforeach

subdir('bindings')
subdir('compat')
