/*
 * An operator's signature: what a call of it looks like, as data. It gives the number of arguments,
 * the types that they take and the role of each. The resolver, the compiler, the front ends and the
 * tests' grammar all work from it, so that none of them needs to know an operator by name.
 */
#ifndef AST_SIGNATURE_H
#define AST_SIGNATURE_H

#include "value/value.h"

/* What an argument is for. The roles before ROLE_NAME are expressions, and the rest are literals.
 */
typedef enum {
    ROLE_NONE,
    ROLE_VALUE,     /* an ordinary argument */
    ROLE_LAZY,      /* the operator may short-circuit before it */
    ROLE_BRANCH,    /* one of several results, of which only the chosen one is evaluated */
    ROLE_ATTEMPT,   /* the operator catches its runtime errors */
    ROLE_BODY,      /* it is evaluated for each item of an array */
    ROLE_OPTIONS,   /* an object of named expressions; if it is no object, an ordinary argument */
    ROLE_NAME,      /* a name to bind: for the body that follows, or else after the next argument */
    ROLE_REFERENCE, /* a name that is bound already */
    ROLE_JSON,      /* any JSON, which is the value of the call */
    ROLE_KEY,       /* one key of a path: a string or a whole number */
    ROLE_LABEL,     /* a value, or an array of values, that selects the next branch */
    ROLE_STOP,      /* a number from which the next branch applies */
    ROLE_CURVE,     /* how to interpolate, such as ["linear"] */
    ROLE_OVERLOAD,  /* a string that says which of several operations is meant */
} Role;

/* The flags of a signature. */
enum {
    COERCES = 1 << 0,     /* when lenient, it converts scalars to numbers as JavaScript does */
    EXACT = 1 << 1,       /* it takes 64-bit integers as they are; others get the nearest double */
    SLOW = 1 << 2,        /* a call costs several steps */
    IMPURE = 1 << 3,      /* it has an effect or reads outside state, so it is never folded */
    PRINTS = 1 << 4,      /* it needs the host's `print` */
    READS_CLOCK = 1 << 5, /* it needs the host's `clock` */
    RAISES = 1 << 6,      /* it always fails */
    IS_PATH = 1 << 7,     /* it is another spelling of a wildcard, whose keys are its arguments */
    COMPARES = 1 << 8,    /* it compares two values, so two literals probably lack a $ */
    SEARCHES = 1 << 9,    /* it looks for one argument in another, which may be an array */
    FORMATS = 1 << 10,    /* its later arguments say how to write a number */
    KEYED = 1 << 11,      /* its body tells the items apart, so a constant body is a mistake */
    HOLDS = 1 << 12,      /* it puts its arguments in a container, and never looks into them */
    KEEPS_ARRAYS = 1 << 13, /* if its first argument is an array, it gives that array */
    BLENDS = 1 << 14,       /* it evaluates two neighbouring branches, not one */
    TESTS = 1 << 15,    /* it asks whether its body is truthy, or else each argument but a branch */
    DEFAULTS = 1 << 16, /* it passes over an argument that is null or missing */
    DISCARDS = 1 << 17, /* it ignores the value of every argument but the last */
    SEEKS_TEXT = 1 << 18, /* it looks for its second argument as plain text, and not as a regex */
};

typedef struct {
    const char *name;
    const char *alias; /* another library's name for the option, which earns a hint; or NULL */
} OptionName;

typedef struct {
    const char *name;
    const char *arguments; /* their names, for people to read; nothing parses this */
    uint32_t min_args, max_args;
    /*
     * A letter for the types of each argument: b boolean, n number, s string, a array, o object,
     * x anything, v scalar, c number or string, q string or array. The letters after a '*' repeat.
     * An argument with no letter may be anything.
     */
    const char *takes;
    Types gives;
    unsigned flags;
    /*
     * The roles of the first arguments, of the one or two that then repeat, and of the last. Each
     * may be left out, and an argument that has none is a ROLE_VALUE. So `match` has
     *     .first = {ROLE_VALUE}, .repeated = {ROLE_LABEL, ROLE_BRANCH}, .last = ROLE_BRANCH
     */
    Role first[5], repeated[2], last;
    const OptionName *options; /* for ROLE_OPTIONS; an entry with no name ends them */
} Signature;

#define MANY ARREXP_ANY_COUNT

/* The signatures of the built-in operators, as a front end sees them. Both give NULL for none. */
typedef struct {
    const Signature *(*find)(const char *name);
    const Signature *(*at)(size_t index);
} Signatures;

INLINE bool role_is_expression(Role role)
{
    return role < ROLE_NAME;
}

/* The role of an argument, counted from 0, in a call that has `count` of them. */
Role signature_role(const Signature *signature, uint32_t index, uint32_t count);

/* The types that an argument takes, counted from 0. */
Types signature_takes(const Signature *signature, uint32_t index);

/* How many arguments a call can have before one must be a literal, such as a name to bind. */
uint32_t signature_plain_args(const Signature *signature);

/* Whether a call may have this many arguments. If not, it sets a build error that names `label`. */
bool signature_allows(const Signature *signature, const char *label, size_t count);

/* The same for a count that only has to be within bounds. `arguments` may be NULL. */
bool arity_check(const char *label, const char *arguments, uint32_t min, uint32_t max,
                 size_t count);

#endif
