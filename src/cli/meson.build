# Loading shared libraries is most of what a small run costs, so the command can carry its own.
static_command = get_option('static_command')
libedit_dep = dependency(
  'libedit',
  required: get_option('libedit').disable_auto_if(not get_option('cli')),
  static: static_command,
)
cli_deps = [cjson_dep, libedit_dep, unistring_dep]
if static_command
  cli_deps = [cc.find_library('unistring', static: true, required: false), cli_deps]
endif
cli_sources = files(
  'arguments.c',
  'constants.c',
  'cores.c',
  'expression.c',
  'hints/data.c',
  'hints/formats.c',
  'hints/shell.c',
  'hints/source.c',
  'input/archive.c',
  'input/input.c',
  'json.c',
  'main.c',
  'options.c',
  'output/console.c',
  'output/format.c',
  'output/report.c',
  'output/result.c',
  'output/sink.c',
  'prepare.c',
  'repl/records.c',
  'repl/repl.c',
  'repl/session.c',
  'run.c',
  'text.c',
)
if libedit_dep.found()
  cli_sources += files('repl/editor.c')
endif
cli_args = libedit_dep.found() ? ['-DHAVE_LIBEDIT'] : []

# These are loaded when a compressed file is met, so that no other run pays for them.
codecs = {}
foreach format, library : {'gzip': 'isal', 'zstd': 'zstd'}
  wanted = get_option(format).disable_auto_if(not get_option('cli'))
  codec_dep = dependency('lib' + library, required: wanted, include_type: 'system')
  codecs += {format: codec_dep.found()}
  if codec_dep.found()
    cli_sources += files('input' / format + '.c')
    cli_deps += [codec_dep.partial_dependency(compile_args: true)]
    cli_args += ['-DHAVE_' + library.to_upper()]
  endif
endforeach
if codecs['gzip'] or codecs['zstd']
  cli_deps += [dependency('dl')]
endif
