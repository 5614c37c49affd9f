# Check programs for the library, and folders of Python unittests for all that runs as a process.

sanitized = get_option('b_sanitize') != 'none'

# Sanitizers make frames larger than the 512 KiB promise allows for.
stack_kib = sanitized ? 8192 : 512

support_flags = [
  '-DFIXTURES_DIR="@0@"'.format(meson.project_source_root() / 'fixtures'),
  '-DPROJECT_VERSION="@0@"'.format(meson.project_version()),
  '-DSTACK_KIB=@0@'.format(stack_kib),
]
support_deps = [internal_dep, check_dep, unistring_dep, m_dep, threads_dep]
support = static_library(
  'support',
  'api/common.c',
  'property/random.c',
  'support/fixture.c',
  'support/host.c',
  'support/judge.c',
  'support/outcome.c',
  'support/scanners.c',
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

check_programs = {
  'api/callbacks': {},
  'api/compile': {},
  'api/errors': {},
  'api/exp': {},
  'api/functions': {},
  'api/limits': {},
  'api/slots': {},
  'api/trees': {},
  'api/values': {},
  'language/budgets': {},
  'language/fixtures': {},
  'language/locale': {'depends': turkish},
  'property/expressions': {},
  'property/numbers': {},
  'property/scanners': {},
  'robust/allocation': {'link': '-Wl,--wrap=malloc,--wrap=realloc,--wrap=free,--wrap=arena_grow'},
  'robust/stack': {},
  'robust/threads': {'depends': turkish, 'suite': 'threads'},
}
foreach path, settings : check_programs
  check_program = executable(
    path.replace('/', '-'),
    path + '.c',
    c_args: support_flags,
    link_args: settings.get('link', []),
    link_with: support,
    dependencies: support_deps,
  )
  test(
    path,
    check_program,
    depends: settings.get('depends', []),
    env: test_env + {'LOCPATH': meson.current_build_dir()},
    suite: settings.get('suite', path.split('/')[0]),
    timeout: 300,
  )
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
  'HAVE_LIBEDIT': libedit_dep.found().to_string(),
  'SANITIZED': sanitized.to_string(),
  'LOCALES': meson.current_build_dir(),
  'CC': ' '.join(cc.cmd_array() + client_flags),
  'CXX': ' '.join([cxx.full_path()] + client_flags),
  'LIBS': '-lcjson -lunistring -lm -pthread',
}
python_tests = {
  'command/files': {},
  'command/jobs': {'suite': 'threads'},
  'command/limits': {},
  'command/messages': {},
  'command/options': {},
  'command/progress': {},
  'command/repl': {},
  'command/streams': {},
  'docs/examples': {},
  'docs/operators': {},
  'project/exports': {},
  'project/headers': {},
  'project/layers': {},
}
foreach path, settings : python_tests
  folder = path.split('/')[0]
  test(
    path,
    python,
    args: ['-B', '-m', 'unittest', 'test_' + path.split('/')[1]],
    workdir: meson.current_source_dir() / folder,
    depends: [arrexp_exe, arrexp_shared, arrexp_static, turkish],
    env: python_env,
    suite: settings.get('suite', folder),
    timeout: 300,
  )
endforeach
