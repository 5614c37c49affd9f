# libFuzzer targets, for clang. tests/fuzz/run seeds and runs them.

fuzz_include = include_directories('..')
fuzz_deps = [internal_dep, meson.get_compiler('c').find_library('unistring')]
fuzz_support = static_library(
  'fuzz-support',
  '../support/columns.c',
  '../support/fixture.c',
  '../support/history.c',
  '../support/host.c',
  '../support/outcome.c',
  '../support/scanners.c',
  '../support/skeletons.c',
  '../support/splitters.c',
  '../support/text.c',
  '../support/trial.c',
  c_args: ['-DFIXTURES_DIR="@0@"'.format(meson.project_source_root() / 'fixtures'), icu_flags],
  include_directories: fuzz_include,
  dependencies: fuzz_deps,
)

fuzz_programs = {
  'seed': {'source': 'seed.c', 'link': '-fsanitize=fuzzer-no-link'},
  'scanner': {'source': 'scanner.c'},
  'framing': {'source': 'framing.c'},
  'history': {'source': 'history.c'},
  'json': {'source': 'parser.c', 'flags': '-DSYNTAX=ARREXP_JSON'},
  'dala': {'source': 'parser.c', 'flags': '-DSYNTAX=ARREXP_DALA'},
  'elise': {'source': 'parser.c', 'flags': '-DSYNTAX=ARREXP_ELISE'},
  'jsonlogic': {'source': 'parser.c', 'flags': '-DSYNTAX=ARREXP_JSONLOGIC'},
  'evaluate': {'source': 'evaluate.c'},
  'jsonlogic-evaluate': {'source': 'evaluate.c', 'flags': '-DSYNTAX=ARREXP_JSONLOGIC'},
  'address': {'source': 'address.c'},
  'locale': {'source': 'locale.c'},
  'pattern': {'source': 'pattern.c'},
  'time': {'source': 'time.c'},
  'tzif': {'source': 'tzif.c'},
  'version': {'source': 'version.c'},
}
foreach name, program : fuzz_programs
  executable(
    'fuzz-' + name,
    program['source'],
    c_args: [program.get('flags', []), icu_flags],
    link_args: program.get('link', '-fsanitize=fuzzer'),
    include_directories: fuzz_include,
    link_with: fuzz_support,
    dependencies: fuzz_deps,
  )
endforeach
