python_package = [
  shared_module(
    '_native.abi3',
    native_sources,
    dependencies: [arrexp_dep, python_headers],
    kwargs: binding_settings,
  ),
]
foreach name : [
  '__init__.py',
  '_columns.py',
  '_compiled.py',
  '_errors.py',
  '_lines.py',
  '_program.py',
  '_rules.py',
  '_values.py',
]
  python_package += import('fs').copyfile(name)
endforeach
