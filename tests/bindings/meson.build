binding_tests = {}
if get_option('sqlite')
  binding_tests += {
    'sqlite': {
      # Debian's Python can load SQLite's extensions, which not every build of Python can.
      'python': find_program('/usr/bin/python3', 'python3'),
      'depends': sqlite_extension,
      'env': {'ARREXP_SQLITE': sqlite_extension.full_path()},
    },
  }
endif

list_fixtures = executable(
  'list-fixtures',
  'list_fixtures.c',
  c_args: support_flags,
  include_directories: include_directories('..'),
  link_with: support,
  dependencies: support_deps,
)
if get_option('python') != ''
  foreach name : ['python', 'python_columns', 'python_fixtures', 'python_limits', 'python_lines']
    binding_tests += {
      name: {
        'python': binding_python,
        'depends': [python_package, list_fixtures],
        'env': {'PYTHONPATH': python_path, 'LIST_FIXTURES': list_fixtures.full_path()},
      },
    }
  endforeach
endif

foreach name, settings : binding_tests
  test(
    'bindings/' + name,
    settings['python'],
    args: ['-B', '-m', 'unittest', '-v', 'test_' + name],
    workdir: meson.current_source_dir(),
    depends: settings['depends'],
    env: python_env + settings['env'],
    suite: 'bindings',
    timeout: 300,
  )
endforeach
