public_includes = include_directories('../include')
private_includes = include_directories('.')

library_sources = files(
  'base/arena.c',
  'base/buffer.c',
  'base/container.c',
  'base/eight.c',
  'base/error.c',
  'base/excerpt.c',
  'base/heap.c',
  'base/import.c',
  'base/index.c',
  'base/nearest.c',
  'base/number_read.c',
  'base/number_write.c',
  'base/utf8.c',
  'json/diagnose.c',
  'json/read.c',
  'json/scan.c',
  'json/tree.c',
  'json/walk.c',
  'json/wanted.c',
  'json/write.c',
  'syntax/arity.c',
  'syntax/dala.c',
  'syntax/elise.c',
  'syntax/emit.c',
  'syntax/json.c',
  'syntax/lower.c',
  'syntax/name.c',
  'syntax/parser.c',
  'syntax/source.c',
  'engine/call.c',
  'engine/coerce.c',
  'engine/compile.c',
  'engine/context.c',
  'engine/core.c',
  'engine/eval.c',
  'engine/fail.c',
  'engine/fold.c',
  'engine/host.c',
  'engine/operator.c',
  'engine/program.c',
  'engine/record.c',
  'engine/scope.c',
  'engine/trace.c',
  'ops/arithmetic.c',
  'ops/building.c',
  'ops/casing.c',
  'ops/choice.c',
  'ops/collections.c',
  'ops/compare.c',
  'ops/concat.c',
  'ops/data.c',
  'ops/defaults.c',
  'ops/dialect.c',
  'ops/equal.c',
  'ops/format.c',
  'ops/join.c',
  'ops/logic.c',
  'ops/maths.c',
  'ops/names.c',
  'ops/output.c',
  'ops/padding.c',
  'ops/pair.c',
  'ops/search.c',
  'ops/sequence.c',
  'ops/sort.c',
  'ops/table.c',
  'ops/types.c',
  'api/about.c',
  'api/compile.c',
  'api/eval.c',
  'api/exp.c',
  'api/value.c',
)
library_sources += custom_target(
  output: 'powers.c',
  command: [python, files('base/powers.py'), '@OUTPUT@'],
)
library_deps = [cjson_dep, unistring_dep, threads_dep, m_dep]

# Unoptimised frames are so large that the deepest input would overflow a 512 KiB stack.
least_optimization = get_option('optimization') in ['0', 'g'] ? ['optimization=1'] : []

library_args = [
  '-DARREXP_VERSION="@0@"'.format(meson.project_version()),
  '-fno-math-errno',
  get_option('fuzz') ? ['-fsanitize=fuzzer-no-link'] : [],
]
library_settings = {
  'include_directories': [public_includes, private_includes],
  'dependencies': library_deps,
  'gnu_symbol_visibility': 'hidden',
  'override_options': least_optimization,
  'pic': true,
}

# A value is two registers. gcc would otherwise take it apart into fields, which also prevents tail
# calls, or move it through a vector register, which stalls the loads that follow.
whole_values = cc.get_supported_arguments('-fno-tree-sra', '-fno-tree-slp-vectorize')

# These are built apart, as they do need their structures taken apart into registers.
vector_scanners = static_library(
  'arrexp-scanners',
  'json/scan_avx2.c',
  'json/scan_avx512.c',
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

arrexp_shared = shared_library(
  'arrexp',
  link_whole: internal,
  dependencies: library_deps,
  version: meson.project_version(),
  install: true,
)

# An archive ignores visibility, so names such as `fail` would clash with a program's own. Linking
# its objects into one lets them be made local.
objects = internal.extract_all_objects(recursive: true)
objcopy = find_program('objcopy', required: false)
if objcopy.found() and not get_option('b_lto') and host_machine.system() != 'darwin'
  joined = custom_target(
    input: objects,
    output: 'joined.o',
    command: [cc.cmd_array(), '-r', '-nostdlib', '-o', '@OUTPUT@', '@INPUT@'],
  )
  sealed = custom_target(
    input: joined,
    output: 'sealed.o',
    command: [objcopy, '--localize-hidden', '@INPUT@', '@OUTPUT@'],
  )
  arrexp_static = static_library('arrexp', sealed, dependencies: library_deps, install: true)
else
  arrexp_static = static_library(
    'arrexp',
    objects: objects,
    dependencies: library_deps,
    install: true,
  )
endif

arrexp_dep = declare_dependency(
  include_directories: public_includes,
  link_with: arrexp_static,
  dependencies: library_deps,
)

# For tests that reach below the public header.
internal_dep = declare_dependency(
  include_directories: [public_includes, private_includes],
  link_with: internal,
  dependencies: library_deps,
)

# Loading shared libraries is most of what a small run costs, so the command can carry its own.
static_command = get_option('static_command')
libedit_dep = dependency(
  'libedit',
  required: get_option('libedit').disable_auto_if(not get_option('cli')),
  static: static_command,
)
cli_deps = [threads_dep, libedit_dep, unistring_dep]
if static_command
  cli_deps = [cc.find_library('unistring', static: true, required: false), cli_deps]
endif
cli_sources = files(
  'cli/about.c',
  'cli/batch.c',
  'cli/elements.c',
  'cli/evaluate.c',
  'cli/expression.c',
  'cli/hint.c',
  'cli/input.c',
  'cli/inspect.c',
  'cli/main.c',
  'cli/options.c',
  'cli/output.c',
  'cli/place.c',
  'cli/progress.c',
  'cli/prompt.c',
  'cli/repl.c',
  'cli/report.c',
  'cli/runner.c',
  'cli/stream.c',
  'cli/text.c',
  'cli/trace.c',
  'cli/turns.c',
)
if libedit_dep.found()
  cli_sources += files('cli/editor.c')
endif
