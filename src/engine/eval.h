/*
 * The evaluator, and what operators are written with. An error is a value, FAILURE, that each
 * caller passes up; since no argument accepts its type, one test checks both.
 */
#ifndef ENGINE_EVAL_H
#define ENGINE_EVAL_H

#include "engine/context.h"
#include "engine/fail.h"

#include <float.h>
#include <math.h>

/* Most calls have few enough arguments to keep them on the stack. */
enum {
    FEW_ARGS = 8
};

INLINE Value dispatch(Context *context, const Node *node)
{
    return dispatch_table[node->opcode](context, node);
}

/* Any value, FAILURE, or MISSING for a lenient undefined. Leaves are read without a call. */
INLINE Value eval(Context *context, const Node *node)
{
    if (is_constant(node))
        return node->constant;
    if (node->opcode == OP_SLOT && LIKELY(is_scalar(context->slots[node->slot])))
        return context->slots[node->slot];
    return dispatch(context, node);
}

/* For a value that an argument does not accept: its lenient conversion, or the error. */
COLD Value mismatch(Context *context, const Node *argument, Value value);

/* An argument's value, of a type that its operator's row takes, or FAILURE. */
INLINE Value arg(Context *context, const Node *node, size_t index)
{
    const Node *argument = &node->args[index];
    Value value = eval(context, argument);
    return LIKELY(argument->accepts >> value.type & 1) ? value : mismatch(context, argument, value);
}

/* The value of an argument for which the row says 'n', as a number or FAILURE. */
INLINE Value as_number(Context *context, const Node *argument, Value value)
{
    return LIKELY(value.type == ARREXP_NUMBER) ? value : mismatch(context, argument, value);
}

/* As arg() for such an argument, with a quicker test. */
INLINE Value number_arg(Context *context, const Node *node, size_t index)
{
    return as_number(context, &node->args[index], eval(context, &node->args[index]));
}

/* The same, refusing the NaN or infinity that a lenient evaluation can hold. */
Value finite_arg(Context *context, const Node *node, size_t index);

/* Whether a call with arguments follows JavaScript's coercions. */
INLINE bool coerces(const Node *node)
{
    return node->args[0].accepts & COERCIBLE;
}

/* Every argument, as arg() gives it. */
bool all_args(Context *context, const Node *node, Value *values);

/* The same, ready to leave the evaluator; see settle(). */
bool settled_args(Context *context, const Node *node, Value *values);

/* Room for every argument: `few` if that is enough. */
INLINE Value *room_for_args(Context *context, const Node *node, Value few[FEW_ARGS])
{
    if (LIKELY(node->count <= FEW_ARGS))
        return few;
    Value *many = heap_alloc(&context->heap, (uint64_t)node->count * sizeof *many);
    if (!many)
        fail_here(node);
    return many;
}

INLINE bool is_whole_within(double number, int32_t low, int32_t high)
{
    return number >= low && number <= high && number == (int32_t)number;
}

/* A position as JavaScript's slice() takes it: truncated, from the end if negative, and clamped. */
INLINE size_t position_within(double position, uint32_t length)
{
    return (size_t)fmin(fmax(position <= -1 ? trunc(position) + length : position, 0), length);
}

INLINE bool is_finite(double number)
{
    /* On the bits, which a value needs anyway: all of the exponent's are set in NaN and infinity.
     */
    return LIKELY(payload_of(&number, sizeof number) << 1 < UINT64_C(0x7FF) << 53);
}

/* Gives the error of a failed value from a lower layer its place. */
INLINE Value placed(const Node *node, Value value)
{
    return failed(value) ? fail_here(node) : value;
}

INLINE bool spend(Context *context, const Node *node, uint64_t steps)
{
    if (heap_spend(&context->heap, steps))
        return true;
    fail_here(node);
    return false;
}

/* For bytes that are only compared or counted. */
INLINE bool spend_bytes(Context *context, const Node *node, uint64_t bytes)
{
    return spend(context, node, bytes / BYTES_PER_STEP);
}

/* A value out of a container or the data, which may be a flawed token. */
INLINE Value usable(Context *context, const Node *node, Value value)
{
    return UNLIKELY(value.type == VALUE_FLAWED) ? fail_flawed(context, node, value) : value;
}

/* A value about to be written out or handed to the host: all of it usable, and paid for. */
Value settle(Context *context, const Node *node, Value value);

#endif
