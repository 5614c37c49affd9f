/* A compiled expression is a tree of nodes, each of which names its function by an opcode. */
#ifndef PROGRAM_NODE_H
#define PROGRAM_NODE_H

#include "ast/ast.h"

/* An index into the dispatch table, which holds the function that evaluates a node. */
typedef uint16_t Opcode;

/*
 * The nodes that the compiler makes itself, each with its function in eval/nodes.c. The operators'
 * opcodes follow these. OP_CUSTOM must be last, because has_arguments() is true from there on.
 */
#define COMPILER_OPCODES(X)                                                                    \
    X(OP_CONSTANT, op_constant)                                                                \
    X(OP_SLOT, op_slot)                   /* a field of the data, or of a fused loop's item */ \
    X(OP_RAW_SLOT, op_raw_slot)           /* the same, but it may give JSON text */            \
    X(OP_SLOT_PATH, op_slot_path)         /* a path that goes on from a slot */                \
    X(OP_LOCAL, op_local)                 /* a bound name */                                   \
    X(OP_LOCAL_PATH, op_local_path)       /* a path that goes on from one */                   \
    X(OP_CONSTANT_PATH, op_constant_path) /* a path that a host's constant does not have */    \
    X(OP_BROKEN, op_broken)               /* a formula whose build error was deferred */       \
    X(OP_TRACE, op_trace)                 /* reports on the node inside it */                  \
    X(OP_FINISH, op_finish)               /* applies finish_value() to the node inside it */   \
    X(OP_CUSTOM, op_custom)               /* calls a custom function */

#define OPCODE_ENUMERATOR(opcode, function) opcode,

enum {
    COMPILER_OPCODES(OPCODE_ENUMERATOR) COMPILER_OPCODE_COUNT
};

_Static_assert(OP_CUSTOM + 1 == COMPILER_OPCODE_COUNT, "OP_CUSTOM must be last");

/* In a node's `accepts`: any other scalar is converted to a number, as JavaScript does it. */
enum {
    COERCIBLE = TYPE_BIT(HIGHEST_TYPE + 1)
};

/* What a path gives if there is nothing there. */
typedef enum {
    ABSENT_FAILS,
    ABSENT_NULL,      /* as under `coalesce` */
    ABSENT_UNDEFINED, /* MISSING, as a lenient wildcard gives */
} Absent;

typedef struct Node {
    Opcode opcode;
    Types accepts; /* what the parent takes here; 0 for a name or label, which is not evaluated */
    union {
        uint32_t count; /* of a call's arguments */
        int32_t slot;   /* where a path starts: a slot, or the local of a bound name */
    };
    const Ast *ast; /* what it was compiled from */
    union {
        Value constant;
        struct {
            const Path *path;
            Absent absent;
        };
        struct {
            struct Node *args; /* side by side, so that a leaf is read without a call */
            union {
                const void *table; /* whatever the operator prepared at compile time */
                uint64_t word;     /* or a short string, as bytes_pack() gives it */
                struct {
                    uint32_t local; /* the first name that it binds */
                    uint32_t cost;  /* the steps in one iteration of its loop */
                };
            };
        };
    };
} Node;

typedef arrexp_context Context;

/* Evaluates a node. */
typedef Value Run(Context *context, const Node *node);

#define OPCODE_DECLARATION(opcode, function) Run function;

INLINE bool is_constant(const Node *node)
{
    return node->opcode == OP_CONSTANT;
}

INLINE bool has_arguments(const Node *node)
{
    return node->opcode >= OP_CUSTOM;
}

/* The value of an argument that is constant; MISSING if it is not, or if there is none. */
INLINE Value literal_arg(const Node *node, size_t index)
{
    return index < node->count && is_constant(&node->args[index]) ? node->args[index].constant
                                                                  : MISSING;
}

#endif
