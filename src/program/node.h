/* A compiled expression: a tree of nodes, each of which names its function by opcode. */
#ifndef PROGRAM_NODE_H
#define PROGRAM_NODE_H

#include "base/error.h"
#include "value/container.h"

/* An index into the dispatch table, which holds the function that evaluates a node. */
typedef uint16_t Opcode;

/*
 * The nodes that the compiler makes itself, each with its function. The operators' opcodes follow
 * these. ORDER OPCODES: OP_HOST is last, because has_arguments() is true from there on.
 */
#define RUNTIME_OPCODES(X)                                                                      \
    X(OP_CONSTANT, op_constant)                                                                 \
    X(OP_SLOT, op_slot)                   /* a field of the data */                             \
    X(OP_OPTIONAL_SLOT, op_optional_slot) /* the same, but null if it is missing */             \
    X(OP_RAW_SLOT, op_raw_slot)           /* the same as OP_SLOT, but it may give JSON text */  \
    X(OP_LOCAL, op_local)                 /* a bound name */                                    \
    X(OP_LOCAL_PATH, op_local_path)       /* a path that starts from one */                     \
    X(OP_OPTIONAL_LOCAL_PATH, op_optional_local_path)                                           \
    X(OP_SLOT_PATH, op_slot_path) /* a path that goes on from a slot */                         \
    X(OP_OPTIONAL_SLOT_PATH, op_optional_slot_path)                                             \
    X(OP_CONSTANT_PATH, op_constant_path) /* one from a host's constant, which leads nowhere */ \
    X(OP_BROKEN, op_broken)               /* a formula that did not build */                    \
    X(OP_TRACE, op_trace)                 /* reports on the node inside it */                   \
    X(OP_FINISH, op_finish)               /* applies finish_value() to the node inside it */    \
    X(OP_HOST, op_host)

#define OPCODE_ENUMERATOR(opcode, function) opcode,

enum {
    RUNTIME_OPCODES(OPCODE_ENUMERATOR) RUNTIME_OPCODE_COUNT
};

_Static_assert(OP_HOST + 1 == RUNTIME_OPCODE_COUNT, "ORDER OPCODES");

/*
 * Where a node came from. It is kept apart so that nodes stay small: a successful evaluation reads
 * it only when it is traced, or when a lenient wildcard with no data gives its own text.
 */
typedef struct Origin {
    const struct Origin *parent;
    const struct Operator *row; /* of a call; otherwise NULL */
    const char *label; /* the operator or wildcard, as its author wrote it; "" for a constant */
    const char *key;   /* of the option that it is, in the object at `index`; otherwise NULL */
    const char *item;  /* the name of the innermost loop's item, in a loop's body; otherwise NULL */
    Position position;
    uint32_t index;   /* in the parent's array, so the first argument is 1 */
    uint32_t skipped; /* of a call that a front end made: see note_skipped() */
    bool optional;    /* of a slot: it is null if the data lacks it */
} Origin;

/* Which argument this is, as the author of the expression would count. */
INLINE unsigned origin_argument(const Origin *origin)
{
    return origin->parent->skipped + origin->index;
}

INLINE bool origin_is_wildcard(const Origin *origin)
{
    return !origin->row && *origin->label;
}

/* In a node's `accepts`: any other scalar is converted to a number, as JavaScript does it. */
enum {
    COERCIBLE = TYPE_BIT(HIGHEST_TYPE + 1)
};

typedef struct Node {
    Opcode opcode;
    Types accepts; /* what the parent takes here; 0 for a name or label, which is not evaluated */
    union {
        uint32_t count;
        int32_t slot; /* of a wildcard; or which local a name reads */
    };
    const Origin *origin;
    union {
        Value constant;
        struct {
            struct Node *args; /* side by side, so that a leaf is read without a call */
            union {
                const void *table; /* whatever the operator prepared at compile time */
                uint64_t word;     /* or a short string, as bytes_pack() gives it */
                struct {
                    uint32_t local; /* the first that it binds */
                    uint32_t cost;  /* the steps in one turn of its loop */
                };
            };
        };
    };
} Node;

typedef arrexp_context Context;

/* Evaluates a node. */
typedef Value Run(Context *context, const Node *node);

#define OPCODE_DECLARATION(opcode, function) Run function;

RUNTIME_OPCODES(OPCODE_DECLARATION)

INLINE bool is_constant(const Node *node)
{
    return node->opcode == OP_CONSTANT;
}

/* The value of an argument that is constant; MISSING if it is not, or if there is none. */
INLINE Value literal_arg(const Node *node, size_t index)
{
    return index < node->count && is_constant(&node->args[index]) ? node->args[index].constant
                                                                  : MISSING;
}

/* Whether a node that reads a slot gives null if the data lacks it. */
INLINE bool slot_is_optional(const Node *node)
{
    return node->opcode == OP_OPTIONAL_SLOT || node->origin->optional;
}

INLINE bool has_arguments(const Node *node)
{
    return node->opcode >= OP_HOST;
}

/* The table of a node that follows a path from a local or a slot. */
typedef struct {
    uint32_t count;
    uint32_t first; /* the keys before this one name the local or the slot */
    Value constant; /* where it starts, if that is a host's constant */
    Value keys[];   /* each is a string, or a negative number for an item from an array's end */
} Path;

/* Follows one key of a Path; MISSING if there is nothing there. */
INLINE Value path_step(Value holder, Value key)
{
    if (LIKELY(key.type == ARREXP_STRING))
        return value_child(holder, key);
    if (holder.type != ARREXP_ARRAY || -key.as.number > holder.length)
        return MISSING;
    return holder.as.items[holder.length - (uint32_t)-key.as.number];
}

#endif
