# Each example must succeed and print what NAME.expected holds.
foreach name : ['alerts', 'embed', 'host_function']
  test(
    name,
    find_program('bash'),
    args: [
      '-o', 'pipefail',
      '-c', '"$0" | diff -u "$1" -',
      executable(name, name + '.c', dependencies: arrexp_dep),
      files(name + '.expected'),
    ],
    suite: 'examples',
  )
endforeach
