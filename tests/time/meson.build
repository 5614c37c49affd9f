check_programs += {
  'time/files': {'link': shortage_link},
  'time/hosts': {},
  'time/sharing': {'suite': 'threads'},
}
python_tests += {'command/clock': {}, 'time/zoneinfo': {}}
