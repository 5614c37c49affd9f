/* A compiled expression: a tree of nodes, each naming a row of the operator table by opcode. */
#ifndef ENGINE_NODE_H
#define ENGINE_NODE_H

#include "base/error.h"
#include "base/value.h"

/* A row's place among those of all the families. */
typedef uint16_t Opcode;

/* The first family: the nodes that the compiler makes itself. */
enum {
    OP_CONSTANT,
    OP_SLOT,
    OP_OPTIONAL_SLOT, /* null if missing */
    OP_LOCAL,
    OP_LOCAL_PATH,
    OP_OPTIONAL_LOCAL_PATH,
    OP_BROKEN, /* a formula that did not build */
    OP_TRACE,
    OP_SETTLE, /* around a formula whose result might not be ready for the host */
    OP_HOST,   /* from here on, a node has `count` arguments */
    OP_PURE_HOST,
};

/* Where a node came from. Only errors and traces look at it. */
typedef struct Origin {
    const struct Origin *parent;
    const char *label; /* the operator or wildcard, as its author wrote it; "" for a constant */
    Position position;
    uint32_t index; /* in the parent's array, so the first argument is 1 */
} Origin;

/* A set of types, one bit for each. */
typedef uint16_t Types;

#define TYPE_BIT(type) (1U << (type))

enum {
    ANY_SCALAR = TYPE_BIT(ARREXP_NULL) | TYPE_BIT(ARREXP_BOOLEAN) | TYPE_BIT(ARREXP_NUMBER) |
                 TYPE_BIT(ARREXP_STRING),
    ANY_VALUE = ANY_SCALAR | TYPE_BIT(ARREXP_ARRAY) | TYPE_BIT(ARREXP_OBJECT),
    COERCIBLE = 1 << 15, /* lenient: any other scalar becomes a number */
};

typedef struct Node {
    Opcode opcode;
    Types accepts; /* what the parent takes here; 0 for a name or label, which is not evaluated */
    union {
        uint32_t count;
        uint32_t slot; /* of a wildcard; or which local a name reads */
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

INLINE bool is_constant(const Node *node)
{
    return node->opcode == OP_CONSTANT;
}

INLINE bool has_arguments(const Node *node)
{
    return node->opcode >= OP_HOST;
}

#endif
