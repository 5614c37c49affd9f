/*
 * What every family of operators includes. A family is the table of operators at the end of a file.
 *
 * Each opcode is listed once, beside its function. The enumeration, the declarations and the
 * dispatch table are all made from that list, so no entry can be missing or out of place.
 */
#ifndef OPS_FAMILY_H
#define OPS_FAMILY_H

#include "compile/call.h"
#include "eval/nodes.h"
#include "ops/collection/opcodes.h"
#include "ops/core/opcodes.h"
#include "ops/dialect/opcodes.h"
#include "ops/identifier/opcodes.h"
#include "ops/jsonlogic/opcodes.h"
#include "ops/math/opcodes.h"
#include "ops/pair.h"
#include "ops/regex/opcodes.h"
#include "ops/text/opcodes.h"
#include "ops/time/opcodes.h"

#define OPERATOR_OPCODES(X) \
    MATH_OPCODES(X)         \
    CORE_OPCODES(X)         \
    TEXT_OPCODES(X)         \
    IDENTIFIER_OPCODES(X)   \
    REGEX_OPCODES(X)        \
    TIME_OPCODES(X)         \
    COLLECTION_OPCODES(X)   \
    JSONLOGIC_OPCODES(X)    \
    DIALECT_OPCODES(X)

enum {
    LAST_COMPILER_OPCODE = COMPILER_OPCODE_COUNT - 1,
    OPERATOR_OPCODES(OPCODE_ENUMERATOR) OPCODE_COUNT
};

_Static_assert(OPCODE_COUNT - 1 <= (Opcode)-1, "every opcode must fit in a node");

OPERATOR_OPCODES(OPCODE_DECLARATION)

/* The operators of one source file. */
typedef struct {
    const Operator *operators;
    size_t count;
} Family;

/* The index of names is sized by this. A family that outgrows it should be split. */
enum {
    LARGEST_FAMILY = 24
};

#define DEFINE_FAMILY(name, operators)                    \
    const Family name = {operators, COUNT_OF(operators)}; \
    _Static_assert(COUNT_OF(operators) <= LARGEST_FAMILY, "the family has too many operators")

#endif
