# Each set's hosts are built twice against today's shared library. One build has the headers of its
# release, like a program that was not recompiled, and the other has today's.

foreach number : ['1', '2']
  headers = {'released': include_directories(number / 'include'), 'current': public_includes}
  frozen_env = python_env + {'COMPAT_SET': number}
  frozen_depends = [arrexp_exe]
  foreach age, header : headers
    settings = {
      'include_directories': header,
      'link_with': arrexp_shared,
      'dependencies': [cjson_dep, m_dep],
    }
    host = executable(f'host-@number@-@age@', number / 'host.c', kwargs: settings)
    test(f'compat/@number@/host-@age@', host, env: test_env, suite: 'compat')
    evaluate = executable(f'evaluate-@number@-@age@', number / 'evaluate.c', kwargs: settings)
    frozen_env += {'EVALUATE_' + age.to_upper(): evaluate.full_path()}
    frozen_depends += evaluate
  endforeach
  test(
    f'compat/@number@/frozen',
    python,
    args: ['-B', '-m', 'unittest', 'test_frozen'],
    workdir: meson.current_source_dir(),
    depends: frozen_depends,
    env: frozen_env,
    suite: 'compat',
    timeout: 300,
  )
endforeach

# tests/js/run finds the programs for the npm package and the playground by itself.
foreach number : ['2']
  foreach name : ['python', 'sqlite']
    if name in binding_tests
      test(
        f'compat/@number@/@name@',
        binding_tests[name]['python'],
        args: ['-B', '-m', 'unittest', 'test_' + name],
        workdir: meson.current_source_dir() / number / 'bindings',
        depends: binding_tests[name]['depends'],
        env: binding_tests[name]['env'],
        suite: 'bindings',
        timeout: 300,
      )
    endif
  endforeach
endforeach
