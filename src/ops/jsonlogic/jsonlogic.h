/*
 * JSONLogic's conversions and errors.
 *
 * Each operator in this folder has two meanings. In a lenient program it follows json-logic-js,
 * which converts anything as JavaScript does, and where MISSING is undefined. In any other it
 * follows the JSONLogic community's suites, where what cannot be converted is an error with a type.
 */
#ifndef OPS_JSONLOGIC_JSONLOGIC_H
#define OPS_JSONLOGIC_JSONLOGIC_H

#include "ops/core/common.h"
#include "ops/family.h"
#include "value/coerce.h"

INLINE bool is_lenient(const Context *context)
{
    return context->program->lenient;
}

/* Unlike in JavaScript, an empty array is falsy. */
INLINE bool is_true_in_jsonlogic(Value value)
{
    if (LIKELY(value.type == ARREXP_BOOLEAN))
        return value.as.boolean;
    return value.type == ARREXP_ARRAY ? value.length != 0 : is_truthy(value);
}

/* Each function below reports its errors at `node`, and returns FAILURE if it is given that. */

/* An array or object as JavaScript's String() spells it. A scalar stays as it is. */
Value jsonlogic_scalar(Context *context, const Node *node, Value value);

/* As Array.join: the items' text with a separator between, where null is empty. */
Value jsonlogic_join(Context *context, const Node *node, Spread parts, Value separator);

/* String(value). The text of a number is written to `room`. */
Value jsonlogic_text(Context *context, const Node *node, Value value, char room[NUMBER_SIZE]);

/* Number(value). Unless lenient, an array, an object and a result that is not finite are errors. */
Value jsonlogic_number(Context *context, const Node *argument, Value value);

/* The length of a string: in UTF-16 units if lenient, and otherwise in code points. */
size_t jsonlogic_length(const Context *context, Value text);

/* The part of a string between two such positions. Half of a character becomes U+FFFD. */
Value jsonlogic_cut(Context *context, const Node *node, Value text, size_t start, size_t end);

/* Whether a call has one argument. If so, that is allowed to be an array of the operands. */
bool jsonlogic_spreads(Call *call);

/*
 * Each error has a type, which starts its message. The type is also the error's payload, so that
 * `try` has it even when the message is never written.
 */
extern const Value not_a_number;
extern const Value invalid_arguments;

/* Fails with "TYPE: 'operator' " and then the formatted message. */
COLD Value jsonlogic_fail(Context *context, const Node *node, const Value *type, const char *format,
                          ...) PRINTF(4);

/* Fails with "TYPE: 'operator' needs NEEDS, but got VALUE". */
COLD Value jsonlogic_refuse(Context *context, const Node *argument, const Value *type,
                            const char *needs, Value got);

#endif
