boundary = static_library(
  'boundary',
  'options.c',
  'unicode.c',
  include_directories: [public_includes, private_includes],
  pic: false,
)

# The linker drops whatever these do not reach. src/wasm.ts declares the same functions.
exports = []
foreach name : [
  '__stack_pointer',
  'malloc',
  'free',
  'arrexp_last_error',
  'arrexp_to_json',
  'arrexp_fail',
  'arrexp_constants_new',
  'arrexp_constants_free',
  'arrexp_syntax_at',
  'arrexp_compile',
  'arrexp_compile_rules',
  'arrexp_program_free',
  'arrexp_emit',
  'arrexp_program_info',
  'arrexp_operator_at',
  'arrexp_operator_group',
  'arrexp_context_new',
  'arrexp_context_free',
  'arrexp_eval_json',
  'arrexp_eval_slots',
  'arrexp_eval_next',
  'arrexp_eval_rule',
  'arrexp_next_match',
]
  exports += '-Wl,--export=' + name
endforeach

# Meson's own rule for linking gives options that wasm-ld refuses.
custom_target(
  input: [boundary.extract_all_objects(recursive: false), internal],
  output: 'arrexp.wasm',
  command: [
    cc.cmd_array(),
    '-mexec-model=reactor',
    '-Wl,--strip-all,--compress-relocations',
    # With the stack at the lowest addresses, an overflow traps. The deepest input needs 1 MiB, and
    # a custom function may start another evaluation.
    '-Wl,--stack-first,-z,stack-size=4194304',
    # JavaScript reads an address as a signed number.
    '-Wl,--max-memory=2147483648',
    exports,
    '-o', '@OUTPUT@',
    '@INPUT@',
    cjson_dep.get_variable(pkgconfig: 'archive'),
    # Without this library, printf() and strtod() hold an error message that would need stderr.
    '-lc-printscan-long-double',
  ],
  build_by_default: true,
)
