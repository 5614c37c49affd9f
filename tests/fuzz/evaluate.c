/*
 * Any expression and data must give one answer, with or without constant folding, and however they
 * are supplied.
 */
#include "fuzz/target.h"
#include "support/trial.h"

#include <string.h>

/* A target may fix the syntax, so that all of its time goes to that one. */
#ifndef SYNTAX
#define SYNTAX (arrexp_syntax)(bytes[0] & INPUT_SYNTAX)
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size == 0)
        return 0;
    const char *text = (const char *)bytes + 1;
    size_t length = strnlen(text, size - 1);
    Trial trial = {
        .expression = text_of(text, length),
        .options = {.syntax = SYNTAX,
                    .flags = (bytes[0] & INPUT_LENIENT ? ARREXP_LENIENT : 0U) |
                             (bytes[0] & INPUT_NARROW ? 0U : ARREXP_WIDE_INTEGERS),
                    .max_steps = 20000,
                    .max_memory = 1 << 16},
    };
    if (length + 1 < size)
        trial.data = text_of(text + length + 1, size - length - 2);
    trial_cross_check(&trial);
    trial_free(&trial);
    return 0;
}
