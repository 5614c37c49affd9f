/*
 * The table of syntaxes. A syntax is a front end that turns text into array expressions, held as
 * cJSON trees. Its entry holds all that the rest of the library knows about it, including how hints
 * should spell a path. To add one, define its entry, and list it here, in source.c and in the
 * public arrexp_syntax.
 */
#ifndef SYNTAX_SYNTAX_H
#define SYNTAX_SYNTAX_H

#include "ast/ast.h"

typedef struct Source Source;

typedef struct {
    arrexp_syntax_info about;
    bool (*parse)(Source *source); /* fills in the source's formulas */
    unsigned ignored_flags;        /* the flags of arrexp_options that do not apply */
    /*
     * The functions that it lowers to operators. This is NULL for array expressions, whose authors
     * write operators directly, so that a hint may name any of them.
     */
    const struct Dialect *dialect;
    const char *binder; /* for hints: the function that binds a name, or NULL */
    /* For hints: what goes around a plain path, such as a.b, to read it. */
    const char *path_start, *path_end;
    /* For hints: what goes around a list of keys to read any path; NULL if there is no way. */
    const char *field_start, *field_end;
    bool bare_key;             /* those enclose a single unquoted key, and not a list */
    bool empty_array_is_falsy; /* whether a rule that gives [] does not match */
    /* For a dialect: advice on an argument of the wrong type, given the call's label, or on a path
     * that is MISSING, given its own. It may give NULL. */
    const char *(*advise)(const char *label, Types accepts, Value got);
    /* For a dialect: an extra warning about a call, which only this syntax invites; or NULL. */
    const char *(*suspect)(const Ast *call);
} Syntax;

extern const Syntax array_syntax;
extern const Syntax dala_syntax;
extern const Syntax elise_syntax;
extern const Syntax jsonlogic_syntax;

/* NULL if there is no such syntax. */
const Syntax *syntax_of(arrexp_syntax syntax);

#endif
