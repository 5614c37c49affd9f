check_programs += {
  'stream/results': {'suite': 'threads'},
  'stream/streams': {'suite': 'threads'},
}

# The tests that count threads need to know whether any can start.
test_env += {'HAVE_THREADS': get_option('threads').to_string()}
