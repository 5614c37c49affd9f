/*
 * The abstract syntax tree (AST): an expression that is resolved, but not yet optimised.
 *
 * Every call in it has found its operator and has the right number of arguments, every argument has
 * its role, and every wildcard knows whether it reads the data, a bound name or a host's constant.
 * Nothing is folded, so the tree still has the shape of the array expression. passes/resolve.h
 * builds it, and from then on it never changes.
 *
 * The tree lives as long as its program. Each compiled node points back at the AST node that it
 * came from, which gives errors and traces their names and places.
 */
#ifndef AST_AST_H
#define AST_AST_H

#include "ast/signature.h"
#include "base/error.h"
#include "value/container.h"

typedef enum {
    AST_LITERAL,  /* a `value`: a scalar, the JSON in a `literal`, or a name or a label */
    AST_DATA,     /* a `path` in the data */
    AST_LOCAL,    /* a `path` that starts from the bound name `local` */
    AST_CONSTANT, /* a `path` that starts from one of the host's constants */
    AST_CALL,     /* a call of `callee` */
    AST_OPTIONS,  /* an object of options, whose values are its `args` */
} AstKind;

/* The bytes of the source text that a node covers. Both are 0 if there is no text. */
typedef struct {
    uint32_t start, end;
} Span;

typedef struct {
    uint32_t count;
    /*
     * The keys before this one say where the path starts: at a bound name, a constant, or the
     * deepest field of the data that has a fixed place.
     */
    uint32_t first;
    Value constant; /* for AST_CONSTANT, the value that the first key names */
    Value keys[];   /* each is a string, or a negative number for an item from an array's end */
} Path;

/* The fields are packed, since writing them is much of the time that compiling takes. */
typedef struct Ast {
    AstKind kind : 8;
    Role role : 8;
    Types takes;     /* what the parent takes here; 0 if the role is a literal */
    uint16_t option; /* under AST_OPTIONS, an index into the signature's options */
    bool
        broken : 1; /* resolving failed here or below, so only its place and its `args` are sound */
    bool made_up : 1; /* a front end added it while lowering, so its author would not know it */
    /*
     * It is a call that is kept for a trace to show. Without tracing, its arguments take its place
     * at the end of its parent's, and a JSON Pointer counts them so.
     */
    bool inlined : 1;
    uint32_t id; /* from 0 in each source, with a call before its arguments */
    Span span;
    Position position; /* where errors point: the first byte, or an infix operator */
    uint32_t count;    /* of `args` */
    union {
        uint32_t local;   /* for a name and for AST_LOCAL: how many names are bound outside it */
        uint32_t skipped; /* for AST_CALL, if a front end made it up: see Notes */
    };
    const struct Ast *parent;
    const Signature *signature; /* if it is written as a call, as ["var", "a"] is; else NULL */
    const char *label;          /* the operator or wildcard as its author spelled it; else "" */
    union {
        Value value;
        struct {
            struct Ast *args;
            union {
                Path *path;
                const struct Operator *callee; /* for an overloaded operator, the overload */
            };
        };
    };
} Ast;

INLINE bool ast_is_wildcard(const Ast *ast)
{
    return !ast->signature && *ast->label;
}

/* Whether it stands in the text as a plain value, with no `literal` around it. */
INLINE bool ast_is_bare_literal(const Ast *ast)
{
    return ast->kind == AST_LITERAL && !ast->signature;
}

/* In a dialect, whether it is a plain value around which the front end put a `literal`. */
INLINE bool ast_is_lowered_literal(const Ast *ast)
{
    return ast->kind == AST_LITERAL && ast->signature && ast->label == ast->signature->name;
}

INLINE bool ast_is_option(const Ast *ast)
{
    return ast->parent && ast->parent->kind == AST_OPTIONS;
}

/* The call that has this node as an argument or an option; NULL for the root. */
INLINE const Ast *ast_call(const Ast *ast)
{
    return ast_is_option(ast) ? ast->parent->parent : ast->parent;
}

/* Its index in the array of that call, in which the first argument is 1. */
INLINE uint32_t ast_index(const Ast *argument)
{
    const Ast *item = ast_is_option(argument) ? argument->parent : argument;
    return (uint32_t)(item - item->parent->args) + 1;
}

/* Which argument it is, as the author of the source text would count. */
INLINE unsigned ast_argument_number(const Ast *argument)
{
    return ast_call(argument)->skipped + ast_index(argument);
}

/* Follows one key of a Path; MISSING if there is nothing there. */
INLINE Value path_child(Value parent, Value key)
{
    if (LIKELY(key.type == ARREXP_STRING))
        return value_child(parent, key);
    if (parent.type != ARREXP_ARRAY || -key.as.number > parent.length)
        return MISSING;
    return parent.as.items[parent.length - (uint32_t)-key.as.number];
}

/* The name of the item in the innermost loop body around a node; MISSING if it is in none. */
Value ast_loop_item(const Ast *ast);

/*
 * The rest of these report an error, and return false. ast_place() gives the error that is already
 * set a node's position and JSON Pointer, and the others set a build error there.
 */
COLD bool ast_place(const Ast *ast);
COLD bool ast_fail(const Ast *ast, const char *format, ...) PRINTF(2);

/* "'operator' needs NEEDS as argument N, but got VALUE" */
COLD bool ast_refuse(const Ast *argument, const arrexp_syntax_info *syntax, const char *needs,
                     Value got);

/* Adds a value to the error's message, as in: the string "a". */
COLD void error_append_value(const arrexp_syntax_info *syntax, Value value);

#endif
