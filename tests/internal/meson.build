check_programs += {
  'internal/cores': {'sources': files('../../src/cli/cores.c')},
  'internal/ast': {},
  'internal/lowering': {},
  'internal/resources': {'link': shortage_link},
  'internal/spans': {},
}
