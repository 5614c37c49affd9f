install_man('arrexp.3')

if get_option('cli')
  install_man('arrexp.1')
  install_data(
    'arrexp.bash',
    rename: 'arrexp',
    install_dir: get_option('datadir') / 'bash-completion' / 'completions',
  )
endif

if get_option('cli') and not meson.is_subproject()
  test(
    'reference',
    python,
    args: [files('../tests/install/test_reference.py'), arrexp_exe],
    suite: 'packaging',
  )
endif
