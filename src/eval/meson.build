library_sources += files('eval.c', 'nodes.c', 'run.c')
