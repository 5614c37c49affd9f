#include "syntax/arity.h"

#include "base/error.h"
#include "base/excerpt.h"

bool arity_check(const char *name, const char *arguments, uint32_t min, uint32_t max, size_t count)
{
    if (count >= min && count <= max)
        return true;
    bool open = max == ARREXP_ANY_COUNT;
    error_set(ARREXP_ERROR_BUILD, "'%s' takes %s%u", excerpt_name(name).text,
              open ? "at least " : "", (unsigned)min);
    if (!open && max != min)
        error_append(" %s %u", max == min + 1 ? "or" : "to", (unsigned)max);
    error_append(" argument%s", (open ? min : max) == 1 ? "" : "s");
    if (arguments && *arguments)
        error_append(" (%s)", arguments);
    error_append(", but got %zu", count);
    return false;
}
