/*
 * Any bytes, read in the syntax SYNTAX, must give a well-formed error or emit array expressions.
 * Emitting those again must give the same text.
 */
#include "fuzz/target.h"
#include "support/outcome.h"

#include <stdlib.h>
#include <string.h>

static bool discard(const char *text, size_t length, void *user)
{
    (void)text;
    (void)length;
    (void)user;
    return true;
}

static char *emit(const char *text, size_t length, arrexp_syntax syntax, unsigned flags)
{
    arrexp_options options = {.size = sizeof options,
                              .syntax = syntax,
                              .flags = flags | ARREXP_WIDE_INTEGERS,
                              .max_steps = 2000,
                              .max_memory = 1 << 16,
                              .print = discard};
    char *lines = arrexp_emit(text, length, &options);
    if (lines)
        return lines;
    Outcome outcome = {0};
    outcome_add_error(&outcome);
    outcome_free(&outcome);
    const arrexp_error *error = arrexp_last_error();
    if (error->offset > length || error->kind == ARREXP_ERROR_RUNTIME ||
        error->kind == ARREXP_ERROR_DATA || error->kind == ARREXP_ERROR_MEMORY)
        die("%s error at byte %zu: %s", kind_name(error->kind), error->offset, error->message);
    return NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    free(emit((const char *)bytes, size, SYNTAX, ARREXP_CHECK | ARREXP_LENIENT));
    char *lines = emit((const char *)bytes, size, SYNTAX, 0);
    for (const char *line = lines; line && *line;) {
        size_t length = strcspn(line, "\n") + 1;
        char *again = emit(line, length, ARREXP_JSON, 0);
        if (!again || strlen(again) != length || memcmp(again, line, length) != 0)
            die("%.*sbecomes %s", (int)length, line, again ? again : arrexp_last_error()->message);
        free(again);
        line += length;
    }
    free(lines);
    return 0;
}
