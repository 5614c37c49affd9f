/* Turns a scanner's fault into a message, recognising the mistakes that people often make. */
#ifndef JSON_DIAGNOSE_H
#define JSON_DIAGNOSE_H

#include "base/hints.h"

#include <stdbool.h>

typedef enum {
    /* The scanner expected one of these, and found something else. */
    FAULT_VALUE,
    FAULT_KEY,
    FAULT_COLON,
    FAULT_AFTER_ITEM,
    FAULT_AFTER_MEMBER,
    FAULT_EXTRA,
    /* A token is malformed. */
    FAULT_NUMBER,
    FAULT_ESCAPE,
    FAULT_CHARACTER,
    FAULT_OPEN_STRING,
    FAULT_DEPTH,
} Fault;

/* What a text is, which decides the kind of the error and the advice. */
typedef enum {
    TEXT_DATA,
    TEXT_EXPRESSION,
    TEXT_RULE, /* an expression in a syntax that has no wildcards */
} TextKind;

/* Sets the error, with its position, for a fault at `at`. */
COLD void diagnose(Fault fault, const char *text, const char *at, const char *end, TextKind kind);

/* Appends "expected X, but found Y" to the error, or better advice. Every syntax uses it. */
COLD void diagnose_unexpected(const char *expected, const char *at, const char *end);

#endif
