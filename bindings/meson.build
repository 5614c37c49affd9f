# Each binding is a client of the public headers, with its own copy of the static library.

# The copy stays private, so that it cannot clash with another in the same process.
binding_settings = {
  'name_prefix': '',
  'gnu_symbol_visibility': 'hidden',
  'link_args': cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
}

if get_option('sqlite')
  subdir('sqlite')
endif
if get_option('python') != ''
  subdir('python')
endif
