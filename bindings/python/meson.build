# setup.py runs this build, and puts the extension module in the wheel.

binding_python = find_program(get_option('python'))
python_include = run_command(
  binding_python,
  '-c',
  'import sysconfig; print(sysconfig.get_path("include"), end="")',
  check: true,
).stdout()
python_headers = declare_dependency(compile_args: ['-isystem', python_include])
if not cc.has_header('Python.h', dependencies: python_headers)
  error('there is no Python.h in', python_include + '; on Debian, install python3-dev')
endif

native_sources = files(
  'native/columns.c',
  'native/compile.c',
  'native/evaluate.c',
  'native/host.c',
  'native/lines.c',
  'native/module.c',
  'native/values.c',
)

# With this folder on Python's path, the tests and the benchmark import the package as built.
python_path = meson.current_build_dir()
subdir('arrexp')
