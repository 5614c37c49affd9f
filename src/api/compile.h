/* The parts of compiling that queries share with the public functions in compile.c. */
#ifndef API_COMPILE_H
#define API_COMPILE_H

#include <arrexp/arrexp.h>

/* Checks a host's options, which may be NULL, and copies them. */
bool read_compile_options(arrexp_options *options, const arrexp_options *given);

/* Compiles rules, and the clauses that follow them in the array, as one rule set. */
arrexp_program *compile_sources(const arrexp_rule *sources, size_t rule_count, size_t clause_count,
                                arrexp_options *options);

#endif
