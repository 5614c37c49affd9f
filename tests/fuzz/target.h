/* What libFuzzer calls, and the layout of the inputs of the `evaluate` target. */
#ifndef FUZZ_TARGET_H
#define FUZZ_TARGET_H

#include <stddef.h>
#include <stdint.h>

/* An input is one byte of these bits, an expression, and then perhaps a NUL and data. */
enum {
    INPUT_SYNTAX = 3,
    INPUT_LENIENT = 4,
    INPUT_NARROW = 8 /* leaves out ARREXP_WIDE_INTEGERS, which the command and the bindings set */
};

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#endif
