/* One wording for a wrong number of arguments, in every syntax. */
#ifndef SYNTAX_ARITY_H
#define SYNTAX_ARITY_H

#include <arrexp/arrexp.h>

#define MANY ARREXP_ANY_COUNT

/* True if `count` is within bounds; else sets a build error. `arguments` may be NULL. */
bool arity_check(const char *name, const char *arguments, uint32_t min, uint32_t max, size_t count);

#endif
