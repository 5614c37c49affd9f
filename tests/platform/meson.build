check_programs += {
  'platform/arithmetic': {},
  'platform/error_state': {},
}
if get_option('threads')
  check_programs += {'platform/fork': {}}
endif

# These tests are about the allocator, which a sanitizer replaces.
if not sanitized and host_machine.system() == 'linux'
  check_programs += {'platform/huge_pages': {'link': '-Wl,--wrap=madvise'}}
endif
if not sanitized and cc.has_function('__libc_malloc')
  test(
    'platform/dlopen',
    executable(
      'dlopen',
      'dlopen.c',
      c_args: get_option('threads') ? [] : ['-DWITHOUT_THREADS'],
      include_directories: [public_includes, '..'],
      link_with: support,
      dependencies: [support_deps, dependency('dl')],
    ),
    depends: arrexp_shared,
    env: {'ARREXP_SHARED': arrexp_shared.full_path()},
    suite: 'platform',
    timeout: 300,
  )
endif

test(
  'platform/archive',
  executable(
    'archive',
    'archive.c',
    '../support/suite.c',
    c_args: support_flags,
    include_directories: '..',
    dependencies: [arrexp_dep, check_dep],
  ),
  suite: 'platform',
)
