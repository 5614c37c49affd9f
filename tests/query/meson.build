check_programs += {
  'query/allocation': {'link': shortage_link, 'sources': files('host.c')},
  'query/queries': {'suite': 'threads', 'sources': files('host.c')},
  'query/totals': {'link': shortage_link},
}
