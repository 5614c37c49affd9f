check_programs += {'pattern/cache': {}}
python_tests += {'pattern/node': {}}
