/*
 * The form of the operator table. Checking, tuning, listing and completion all come from an
 * operator's row. ops/ fills the table in, and api/ hands it to the compiler and to each context.
 */
#ifndef PROGRAM_OPERATOR_H
#define PROGRAM_OPERATOR_H

#include "program/node.h"
#include "syntax/arity.h"

typedef struct Call Call;
typedef struct Guard Guard;
typedef struct Block Block;
typedef struct Mask Mask;
typedef struct Operand Operand;

/* Evaluates a call for the live rows of a block. See columns/block.h. */
typedef void BlockRun(Block *block, const Node *node, const Mask *live, Operand *out);

/* The flags of a row. */
enum {
    COERCES = 1,  /* it is the JavaScript library's: when lenient, it converts scalars to numbers */
    UNFOLDED = 2, /* it is never evaluated at compile time */
    SLOW = 4,     /* it costs several steps */
    EXACT = 8,    /* its numbers may be wide integers; other operators get the nearest double */
    COMPARES = 16,     /* it compares two values, so two literals probably lack a $ */
    HOLDS = 32,        /* it only puts its arguments in a container, and never looks into them */
    KEEPS_ARRAYS = 64, /* if its first argument is an array, it gives that */
    RAISES = 128,      /* it always fails */
    SEARCHES = 256,    /* it looks for one argument in another, which may be an array */
    FORMATS = 512,     /* its later arguments say how to write a number */
};

/* The kinds of node that an operand of a pair variant can be. */
typedef enum {
    SIDE_NUMBER, /* a constant number */
    SIDE_SLOT,
    SIDE_OTHER,
    SIDE_COUNT
} Side;

/* Another function for those calls of an operator that fit it. */
typedef struct {
    Opcode opcode;
    Types gives; /* if that differs from the row's */
    /*
     * A fast path gives what the operator's own function would, and hands it any unusual case. A
     * traced program uses none, which is how the tests hold the two together.
     */
    bool fast_path;
    bool paid; /* a string that it gives is short or paid for, and so needs no finish_value() */
    /* Looks at a call whose arguments are compiled. If it fits, it may prepare the node. */
    bool (*fits)(Call *call);
} Variant;

/* A row's variants, of which the first that fits is used. */
#define VARIANTS(...) ((const Variant[]){__VA_ARGS__, {.fits = NULL}})

/*
 * What to tell an author who gave one argument a value of the wrong type. The text for a path that
 * is missing follows the word "if".
 */
typedef struct {
    uint32_t argument; /* from 1; 0 stands for any */
    Types got;
    const char *text;
} Advice;

#define ADVICE(...) ((const Advice[]){__VA_ARGS__, {.text = NULL}})

/*
 * Lets a row use another's functions, fast paths included, under rules of its own for the operands
 * that those hand to their slow paths. Each gives a value or FAILURE.
 */
typedef struct {
    /* An argument's value is of a type that the row does not take. */
    Value (*convert)(Context *context, const Node *argument, Value value);
    /* Arithmetic on a and b gave NaN or an infinity. */
    Value (*not_finite)(Context *context, const Node *node, double result, double a, double b);
    /* The sides of a comparison are neither two doubles nor two strings. */
    Value (*compare)(Context *context, const Node *node, Value a, Value b);
} Conversions;

typedef struct Operator {
    const char *name;
    const char *arguments; /* their names, as the reference shows them */
    const char *summary;
    uint32_t min_args, max_args;
    /*
     * A letter for each argument: b boolean, n number, s string, a array, o object, x anything,
     * v scalar, c number or string, q string or array. The letters after a '*' repeat. An argument
     * with no letter may be anything.
     */
    const char *takes;
    unsigned flags;
    Types gives;
    Opcode opcode; /* left out if `build` always makes the call another kind of node */
    /* Compiles the arguments, if they are not all plain expressions. */
    bool (*build)(Call *call);
    /*
     * For ARREXP_CHECK: raises the runtime error that the call's literal arguments make certain,
     * whatever the others are. Their types have been checked already.
     */
    bool (*check)(Context *context, const Node *node);
    /* For a rule set's index: fills in a guard, if the call has one. See rules/index.h. */
    bool (*guard)(const Node *node, Guard *guard);
    BlockRun *block;
    const Advice *advice; /* for mistakes on which the general advice would mislead */
    const Conversions *conversions;
    const Variant *variants;
    /* Fast paths for two operands, by the kinds of the left and the right one. */
    const Opcode (*pairs)[SIDE_COUNT];
} Operator;

/* The rows of one file. */
typedef struct {
    const Operator *rows;
    size_t count;
} Family;

typedef struct {
    Run *const *dispatch; /* by opcode */
    const Family *const *families;
    size_t family_count;
    const Operator *(*find)(const char *name); /* NULL if there is none */
} OperatorTable;

/* Counts through the rows of all the families; NULL past the last. */
const Operator *operator_at(const OperatorTable *table, size_t index);

/* The types that `takes` allows for an argument, counted from 0. */
Types operator_accepts(const char *takes, uint32_t index);

/* The variant that a call uses; NULL if it uses none, or one of the row's `pairs`. */
const Variant *variant_of(const Node *call);

/* The types that a node's value may have. */
Types node_gives(const Node *node);

#endif
