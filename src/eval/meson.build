library_sources += files('eval.c', 'fusion.c', 'nodes.c', 'run.c')
