/*
 * An entry of the operator table. Resolving, specialising, listing and completion all work from
 * these. src/ops fills the table in, and src/api hands it to the compiler and to each context.
 */
#ifndef PROGRAM_OPERATOR_H
#define PROGRAM_OPERATOR_H

#include "program/node.h"

typedef struct Call Call;
typedef struct Guard Guard;
typedef struct Block Block;
typedef struct Mask Mask;
typedef struct Operand Operand;

/* Evaluates a call for the live rows of a block. See columns/block.h. */
typedef void BlockRun(Block *block, const Node *node, const Mask *live, Operand *out);

/* The kinds of node that an operand of a pair variant can be. */
typedef enum {
    SIDE_NUMBER, /* a constant number */
    SIDE_SLOT,
    SIDE_OTHER,
    SIDE_COUNT
} Side;

/* A specialised function, for those calls of an operator that fit it. */
typedef struct {
    Opcode opcode;
    Types gives; /* if that differs from the signature's */
    /*
     * A fast path gives what the operator's own function would, and hands it any unusual case. A
     * traced program uses no fast path, so the tests compare the two by tracing.
     */
    bool fast_path;
    bool charged; /* its string is short or charged already, and so needs no finish_value() */
    /* Looks at a call whose arguments are compiled. If it fits, it may prepare the node. */
    bool (*fits)(Call *call);
} Variant;

/* An operator's variants, of which the first that fits is used. */
#define VARIANTS(...) ((const Variant[]){__VA_ARGS__, {.fits = NULL}})

/*
 * What to tell an author who gave one argument a value of the wrong type. The text for a missing
 * path must read well after the word "if".
 */
typedef struct {
    uint32_t argument; /* from 1; 0 stands for any */
    Types got;
    const char *text;
} Advice;

#define ADVICE(...) ((const Advice[]){__VA_ARGS__, {.text = NULL}})

/*
 * JSONLogic's operators run the same functions as ours, fast paths included, and differ only in
 * what they do with unusual operands. These are those slow paths. Each gives a value or FAILURE.
 */
typedef struct {
    /* An argument's value is of a type that the signature does not take. */
    Value (*convert)(Context *context, const Node *argument, Value value);
    /* Arithmetic on a and b gave NaN or an infinity. */
    Value (*not_finite)(Context *context, const Node *node, double result, double a, double b);
    /* The sides of a comparison are neither two doubles nor two strings. */
    Value (*compare)(Context *context, const Node *node, Value a, Value b);
} Conversions;

/* What a loop does with its body's value, if it can be fused. See eval/fusion.h. */
typedef enum {
    FUSE_NEVER,
    FUSE_FILTER,
    FUSE_MAP,
    FUSE_TEST, /* as `some` does */
    FUSE_REDUCE,
} Fusion;

/* The operators among which a ROLE_OVERLOAD argument picks one by its name. */
typedef struct {
    const struct Operator *strict, *lenient;
    size_t count;
    const char *needs; /* says which names there are, for the error */
} Overloads;

typedef struct Operator {
    Signature signature;
    const char *summary;
    Opcode opcode; /* left out if a call never becomes a node with arguments */
    Fusion fusion;
    bool (*build)(Call *call); /* see compile/call.h */
    /*
     * For ARREXP_CHECK: raises the runtime error that the call's constant arguments make certain,
     * whatever the others are. Their types have been checked already.
     */
    bool (*check)(Context *context, const Node *node);
    bool (*guard)(const Node *node, Guard *guard); /* see rules/index.h */
    BlockRun *block;
    const Advice *advice; /* for mistakes on which the general advice would mislead */
    const Conversions *conversions;
    const Variant *variants;
    /* Fast paths for two operands, by the kinds of the left and the right one. */
    const Opcode (*pairs)[SIDE_COUNT];
    const Overloads *overloads;
    const arrexp_function *custom; /* for OP_CUSTOM */
} Operator;

/* Starts an entry. The other fields of the signature follow the most arguments, by name. */
#define SIGNATURE(operator_name, argument_names, least, most, ...) \
    .signature = {.name = (operator_name),                         \
                  .arguments = (argument_names),                   \
                  .min_args = (least),                             \
                  .max_args = (most),                              \
                  __VA_ARGS__}

typedef struct {
    Run *const *dispatch; /* by opcode */
    /* Both give NULL if there is no such operator. */
    const Operator *(*find)(const char *name);
    const Operator *(*at)(size_t index);
    Signatures signatures;
} OperatorTable;

/* The operator of a node that has arguments. */
INLINE const Operator *operator_of(const Node *call)
{
    assert(call->ast->kind == AST_CALL);
    return call->ast->callee;
}

/* The variant that a call uses; NULL if it uses none, or one of the `pairs`. */
INLINE const Variant *variant_of(const Node *call)
{
    const Variant *variant = operator_of(call)->variants;
    while (variant && variant->fits && variant->opcode != call->opcode)
        variant++;
    return variant && variant->fits ? variant : NULL;
}

/* The types that a node's value may have. */
INLINE Types node_gives(const Node *node)
{
    if (!has_arguments(node))
        return ANY_VALUE;
    const Variant *variant = variant_of(node);
    return variant && variant->gives ? variant->gives : operator_of(node)->signature.gives;
}

#endif
