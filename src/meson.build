public_includes = include_directories('../include')
private_includes = include_directories('.')

# Each module adds its own sources and needs. A module may use only those before it.
library_sources = []
vector_sources = []
library_deps = [cjson_dep, unistring_dep, get_option('threads') ? threads_dep : [], m_dep]
library_args = [
  '-DARREXP_VERSION="@0@"'.format(meson.project_version()),
  '-fno-math-errno',
  get_option('fuzz') ? ['-fsanitize=fuzzer-no-link'] : [],
]
subdir('base')
subdir('number')
subdir('value')
subdir('json')
subdir('ast')
subdir('syntax')
subdir('program')
subdir('advice')
subdir('data')
subdir('rules')
subdir('eval')
subdir('columns')
subdir('passes')
subdir('compile')
subdir('ops')
subdir('stream')
subdir('query')
subdir('api')

# Unoptimised frames are so large that the deepest input would overflow a 512 KiB stack.
least_optimization = get_option('optimization') in ['0', 'g'] ? ['optimization=1'] : []

library_settings = {
  'include_directories': [public_includes, private_includes],
  'dependencies': library_deps,
  'gnu_symbol_visibility': 'hidden',
  'override_options': least_optimization,
  'pic': not webassembly,
}

# A value is two registers. gcc would otherwise take it apart into fields, which also prevents tail
# calls, or move it through a vector register, which stalls the loads that follow.
whole_values = cc.get_supported_arguments('-fno-tree-sra', '-fno-tree-slp-vectorize')

# These are built apart, as they do need their structures taken apart into registers.
vector_scanners = static_library(
  'arrexp-scanners',
  vector_sources,
  c_args: library_args,
  kwargs: library_settings,
)

internal = static_library(
  'arrexp-internal',
  library_sources,
  objects: vector_scanners.extract_all_objects(recursive: false),
  c_args: library_args + whole_values,
  kwargs: library_settings,
)

if webassembly
  subdir_done()
endif

# A thread's last error is freed when the thread ends, so the code that does it must outlast a
# dlclose(). The same goes for a plug-in that holds the archive.
stay_loaded = cc.get_supported_link_arguments('-Wl,-z,nodelete')

arrexp_shared = shared_library(
  'arrexp',
  link_whole: internal,
  link_args: stay_loaded,
  dependencies: library_deps,
  version: meson.project_version(),
  install: true,
)

# An archive ignores visibility, so names such as `fail` would clash with a program's own. Linking
# its objects into one lets them be made local. That cannot be done to the intermediate code of
# link-time optimisation, so such a build compiles the archive's objects again without it.
objects = internal.extract_all_objects(recursive: true)
if get_option('b_lto') or ' '.join(cc.cmd_array() + get_option('c_args')).contains('-flto')
  objects = []
  foreach name, part : {
    'scanners': [vector_sources, []],
    'internal': [library_sources, whole_values],
  }
    objects += static_library(
      'arrexp-@0@-no-lto'.format(name),
      part[0],
      c_args: library_args + part[1] + ['-fno-lto'],
      kwargs: library_settings,
    ).extract_all_objects(recursive: false)
  endforeach
endif

# The user's flags may choose the target, as -m32 does.
compiler = cc.cmd_array() + get_option('c_args')
partial_link = ['-r', '-nostdlib', '-fno-lto', '-fno-sanitize=all']
archive_object = custom_target(
  input: objects,
  output: 'joined.o',
  command: [compiler, partial_link, '-o', '@OUTPUT@', '@INPUT@'],
)

# Apple's linker has already made the hidden names local.
if host_machine.system() != 'darwin'
  # One that a cross file names comes first. The one on the PATH may not know the target.
  own_objcopy = run_command(compiler, '-print-prog-name=objcopy', check: true).stdout().strip()
  objcopy = find_program(own_objcopy, 'llvm-objcopy', 'objcopy')
  archive_object = custom_target(
    input: archive_object,
    output: 'sealed.o',
    # A linker keeps one copy of each section group, such as i386's __x86.get_pc_thunk.bx. Ours
    # must stay, since a local name cannot refer to the program's copy.
    command: [objcopy, '--localize-hidden', '--remove-section=.group', '@INPUT@', '@OUTPUT@'],
  )
endif
arrexp_static = static_library('arrexp', archive_object, dependencies: library_deps, install: true)

arrexp_dep = declare_dependency(
  include_directories: public_includes,
  link_with: arrexp_static,
  link_args: stay_loaded,
  dependencies: library_deps,
)

# For tests that reach below the public header.
internal_dep = declare_dependency(
  include_directories: [public_includes, private_includes],
  link_with: internal,
  dependencies: library_deps,
)

subdir('cli')
