/*
 * Runtime errors, worded alike for all operators, with advice on what to write instead. Each
 * function that gives a Value sets the error and returns FAILURE.
 */
#ifndef ADVICE_FAIL_H
#define ADVICE_FAIL_H

#include "program/context.h"
#include "value/show.h"

/* Places the error that is already set at a node. */
COLD Value fail_here(const Node *node);

/* Starts a runtime error with a node's label. False if a `try` will discard the message anyway. */
bool fail_begin(const Context *context, const Ast *labelled);

/* "a number", "a string or an array" and so on. */
const char *describe_types(Types types);

/* "'operator' " and then the message. */
COLD Value fail(Context *context, const Node *node, const char *format, ...) PRINTF(3);

/* A runtime error whose whole message is a user's or a host's text. */
COLD void error_set_text(const char *text, size_t length);
COLD Value fail_with_text(Context *context, const Node *node, Value text);

/* "'operator' needs NEEDS as argument N, but got VALUE" */
COLD Value fail_argument(Context *context, const Node *argument, const char *needs, Value got);
COLD Value fail_type(Context *context, const Node *argument, Types accepts, Value got);
COLD Value fail_index(Context *context, const Node *argument, size_t length, Value got);

/* The same for an item of the array that the argument gave. */
COLD Value fail_item(Context *context, const Node *argument, const char *needs, size_t position,
                     Value got);

/* An operation on `operands` gave NaN or an infinity. */
COLD Value fail_not_finite(Context *context, const Node *node, double result,
                           const double *operands, size_t count);

COLD Value fail_flawed(Context *context, const Node *node, Value flaw);

/* The advice that the call's operator has for this argument and type; NULL if it has none. */
const char *operator_advice(const Ast *argument, arrexp_type got);

/* Passes on a value from a lower layer. If it failed, the error gets the node's place. */
INLINE Value placed(const Node *node, Value value)
{
    return failed(value) ? fail_here(node) : value;
}

/* Charges steps. If the limit is passed, the error is placed at the node. */
INLINE bool charge(Context *context, const Node *node, uint64_t steps)
{
    if (heap_charge(&context->heap, steps))
        return true;
    fail_here(node);
    return false;
}

/* Charges for bytes that are only compared or counted. */
INLINE bool charge_bytes(Context *context, const Node *node, uint64_t bytes)
{
    return charge(context, node, bytes / BYTES_PER_STEP);
}

/* Passes on a value from a container or the data, unless it is a flawed token. */
INLINE Value usable(Context *context, const Node *node, Value value)
{
    return UNLIKELY(value.type == VALUE_FLAWED) ? fail_flawed(context, node, value) : value;
}

/* Adds to the message how to give a default to a node that is null or missing. */
COLD void advise_on_default(const Syntax *syntax, const Ast *absent);

/* Where a number is needed, adds how to convert text that spells a number or a time, if it does. */
COLD bool advise_on_conversion(const Syntax *syntax, const Node *argument, Value got);

#endif
