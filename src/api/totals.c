/* The public ways to aggregate values. */
#include "query/totals.h"

#include "api/sized.h"

arrexp_totals *arrexp_totals_new(const arrexp_totals_options *options)
{
    static const SizedType type = SIZED_TYPE(arrexp_totals_options, max_memory);
    arrexp_totals_options own;
    return sized_copy(&type, &own, options) ? totals_new(&own) : NULL;
}

void arrexp_totals_free(arrexp_totals *totals)
{
    totals_free(totals);
}

/* A failure passes through with its error as it was, so that calls can be nested. */

bool arrexp_totals_add(arrexp_totals *totals, Value group, Value value)
{
    return totals && !failed(group) && !failed(value) && totals_add(totals, group, value);
}

Value arrexp_totals_row(arrexp_totals *totals, size_t index)
{
    return totals ? totals_row(totals, index) : FAILURE;
}
