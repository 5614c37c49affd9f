/*
 * The evaluator.
 *
 * A program is a tree of nodes. To evaluate one, dispatch() indexes the table with the node's
 * opcode and calls the function there. That function evaluates whichever of its arguments it needs,
 * with the helpers in this file, and returns a value. So `if` is lazy simply because it does not
 * ask for the branch that it skips. The compiler bounds the depth of the tree, and with it this
 * recursion.
 *
 * Constants and slots are most of a tree's nodes, and eval() reads them without a call.
 *
 * An error is a value too, FAILURE, which each caller passes up. No argument accepts its type, so
 * the one test of an argument's type also catches a failure.
 *
 * Time is counted in steps. The nodes of a formula are charged before it starts, and those of a
 * loop's body at each iteration. So an operator charges only for work that grows with its input:
 * the bytes and items that it touches.
 */
#ifndef EVAL_EVAL_H
#define EVAL_EVAL_H

#include "advice/fail.h"
#include "program/context.h"

#include <float.h>
#include <math.h>

/* Most calls have few enough arguments to keep them on the stack. */
enum {
    FEW_ARGS = 8
};

/* The steps charged for each error that is caught. */
enum {
    CATCH_STEPS = 32
};

INLINE Value dispatch(Context *context, const Node *node)
{
    return context->dispatch[node->opcode](context, node);
}

/* Any value, FAILURE, or MISSING for a lenient undefined. Leaves are read without a call. */
INLINE Value eval(Context *context, const Node *node)
{
    if (is_constant(node))
        return node->constant;
    if (node->opcode == OP_SLOT && LIKELY(is_plain_scalar(context->slots[node->slot])))
        return context->slots[node->slot];
    return dispatch(context, node);
}

/*
 * Handles a value that an argument does not accept. A 64-bit integer becomes its nearest double, a
 * lenient argument converts as JavaScript would, and anything else fails, unless the operator has
 * conversions of its own.
 */
COLD Value mismatch(Context *context, const Node *argument, Value value);

/* Evaluates an argument to a type that the signature takes, or to FAILURE. */
INLINE Value arg(Context *context, const Node *node, size_t index)
{
    assert(index < node->count);
    const Node *argument = &node->args[index];
    Value value = eval(context, argument);
    return LIKELY(argument->accepts >> value.type & 1) ? value : mismatch(context, argument, value);
}

/* Checks the value of an argument that takes a number. It gives a double or FAILURE. */
INLINE Value as_number(Context *context, const Node *argument, Value value)
{
    return LIKELY(value.type == ARREXP_NUMBER) ? value : mismatch(context, argument, value);
}

/* The same, but a 64-bit integer stays as it is. */
INLINE Value as_exact_number(Context *context, const Node *argument, Value value)
{
    return is_number(value) ? value : mismatch(context, argument, value);
}

/* Evaluates such an argument, as a double. This is quicker than arg(). */
INLINE Value number_arg(Context *context, const Node *node, size_t index)
{
    return as_number(context, &node->args[index], eval(context, &node->args[index]));
}

/* As arg() for such an argument, refusing the NaN or infinity that a lenient program allows. */
Value finite_arg(Context *context, const Node *node, size_t index);

/* As arg(), but an empty array is an error. */
INLINE Value filled_array_arg(Context *context, const Node *node, size_t index)
{
    Value array = arg(context, node, index);
    if (UNLIKELY(array.type == ARREXP_ARRAY && array.length == 0))
        return fail_argument(context, &node->args[index], "an array that is not empty", array);
    return array;
}

/* As js_number() and js_parse_float(), charging for the text that they read. */
Value coerce_number(Context *context, const Node *node, Value value);
Value coerce_prefix(Context *context, const Node *node, Value text);

/* Whether a call with arguments follows JavaScript's coercions. */
INLINE bool coerces(const Node *node)
{
    return node->args[0].accepts & COERCIBLE;
}

/* Every argument, as arg() gives it. */
bool all_args(Context *context, const Node *node, Value *values);

/* The same, with finish_value() applied to each. */
bool finished_args(Context *context, const Node *node, Value *values);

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

/* A position as JavaScript's slice() takes it: truncated, from the end if negative, and clamped. */
INLINE size_t position_within(double position, uint32_t length)
{
    return (size_t)fmin(fmax(position <= -1 ? trunc(position) + length : position, 0), length);
}

INLINE bool is_finite(double number)
{
    /*
     * NaN and the infinities set every bit of the exponent. Testing bits is quicker here, because
     * the caller is about to move the number to an integer register anyway.
     */
    return LIKELY(payload_of(&number, sizeof number) << 1 < UINT64_C(0x7FF) << 53);
}

/*
 * Prepares a value to be written out or handed to the host. It fails if the value holds a flawed
 * token, charges for the writing, and turns a lenient undefined into null.
 */
Value finish_value(Context *context, const Node *node, Value value);

#endif
