/* Checks JSON without evaluating the user's expression. */
#ifndef CLI_VALIDATE_H
#define CLI_VALIDATE_H

#include <arrexp/arrexp.h>

/* A program that fails only on data that is not valid; NULL if memory runs out. */
arrexp_program *compile_validator(unsigned flags);

/* Whether the text is one JSON value. If not, arrexp_last_error() says why. */
bool validate_json(const char *text, size_t length, unsigned flags);

#endif
