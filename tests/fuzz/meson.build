# libFuzzer targets, for clang. tests/fuzz/run seeds and runs them.

fuzz_include = include_directories('..')
fuzz_deps = [internal_dep, meson.get_compiler('c').find_library('unistring')]
fuzz_support = static_library(
  'fuzz-support',
  '../support/fixture.c',
  '../support/host.c',
  '../support/outcome.c',
  '../support/scanners.c',
  '../support/text.c',
  '../support/trial.c',
  c_args: '-DFIXTURES_DIR="@0@"'.format(meson.project_source_root() / 'fixtures'),
  include_directories: fuzz_include,
  dependencies: fuzz_deps,
)

fuzz_programs = {
  'seed': {'source': 'seed.c', 'link': '-fsanitize=fuzzer-no-link'},
  'scanner': {'source': 'scanner.c'},
  'json': {'source': 'parser.c', 'flags': '-DSYNTAX=ARREXP_JSON'},
  'dala': {'source': 'parser.c', 'flags': '-DSYNTAX=ARREXP_DALA'},
  'elise': {'source': 'parser.c', 'flags': '-DSYNTAX=ARREXP_ELISE'},
  'evaluate': {'source': 'evaluate.c'},
}
foreach name, program : fuzz_programs
  executable(
    'fuzz-' + name,
    program['source'],
    c_args: program.get('flags', []),
    link_args: program.get('link', '-fsanitize=fuzzer'),
    include_directories: fuzz_include,
    link_with: fuzz_support,
    dependencies: fuzz_deps,
  )
endforeach
