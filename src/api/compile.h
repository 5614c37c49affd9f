/* The parts of compiling that queries share with the public functions in compile.c. */
#ifndef API_COMPILE_H
#define API_COMPILE_H

#include "syntax/source.h"

/* Checks a host's options, which may be NULL, and copies them. */
bool read_compile_options(arrexp_options *options, const arrexp_options *given);

/* Compiles rules, and the clauses that follow them in the array, as one rule set. */
arrexp_program *compile_sources(const arrexp_rule *sources, size_t rule_count, size_t clause_count,
                                SourceUse select_use, arrexp_options *options);

/* As arrexp_compile(), with options that have been read already. */
arrexp_program *compile_text(const char *text, size_t length, SourceUse use,
                             arrexp_options *options);

#endif
