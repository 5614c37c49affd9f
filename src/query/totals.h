/*
 * Aggregates of values, for each group: counts, sums and extremes.
 *
 * Values are added one at a time in the order of their records, and are not merged from each
 * thread's partial totals. That way a refused value, or one group too many, is met at the same
 * record for any number of threads. <arrexp/stream.h> describes these functions.
 */
#ifndef QUERY_TOTALS_H
#define QUERY_TOTALS_H

#include "value/value.h"

#include <arrexp/stream.h>

typedef arrexp_totals Totals;

Totals *totals_new(const arrexp_totals_options *options);
void totals_free(Totals *totals);

bool totals_add(Totals *totals, Value group, Value value);
Value totals_row(Totals *totals, size_t index);

#endif
