install_man('arrexp.3', 'arrexp_query.3', 'arrexp_stream.3')

manual_dir = get_option('datadir') / 'doc' / 'arrexp'
install_data('../README.md', install_dir: manual_dir)
install_subdir('../docs', install_dir: manual_dir)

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
