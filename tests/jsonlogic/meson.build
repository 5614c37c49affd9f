python_tests += {'jsonlogic/library': {}}
