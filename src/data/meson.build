library_sources += files('item.c', 'record.c', 'sharing.c', 'unbuilt.c')
