/* The expression: its text, and the program compiled from it. */
#ifndef CLI_EXPRESSION_H
#define CLI_EXPRESSION_H

#include "cli/options.h"
#include "cli/text.h"

typedef struct {
    const Options *options;
    const char *name;
    const char *encoding; /* of its file; NULL for UTF-8 */
    Text text;
    arrexp_program *program;
} Expression;

/* Takes the text from -e or from the file. It needs expression_free() even after a failure. */
Status expression_read(Expression *expression, const Options *options);

/* The library's options for it, with these flags added. */
arrexp_options expression_settings(const Expression *expression, unsigned flags);

/* A failure is left in arrexp_last_error(). */
bool expression_compile(Expression *expression, unsigned flags);

void expression_free(Expression *expression);

#endif
