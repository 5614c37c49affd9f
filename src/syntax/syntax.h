/*
 * The table of syntaxes. A syntax is a front end that turns text into array expressions, held as
 * cJSON trees. Its row holds all that the rest of the library knows about it.
 */
#ifndef SYNTAX_SYNTAX_H
#define SYNTAX_SYNTAX_H

#include "value/value.h"

typedef struct Source Source;

typedef struct {
    arrexp_syntax_info about;
    bool (*parse)(Source *source); /* fills in the source's formulas */
    unsigned ignored_flags;        /* of arrexp_options */
    /*
     * The functions that it translates into operators. It is NULL for array expressions, whose
     * authors write the operators themselves and can be advised to use any of them.
     */
    const struct Dialect *dialect;
    const char *binder; /* what binds a name, for hints; NULL if nothing does */
    const char *quote;  /* what goes on each side of a wildcard */
    /* What goes before and after a list of keys, to read any path; NULL if nothing does. */
    const char *field_start, *field_end;
    bool bare_key; /* what goes between those is not a list, but a single key without quotes */
    bool empty_array_is_falsy; /* as a rule's result */
    /* For a dialect: advice on an argument of the wrong type, given the call's label; or NULL. */
    const char *(*advise)(const char *label, Types accepts, Value got);
} Syntax;

extern const Syntax array_syntax;
extern const Syntax dala_syntax;
extern const Syntax elise_syntax;
extern const Syntax jsonlogic_syntax;

/* NULL if there is no such syntax. */
const Syntax *syntax_of(arrexp_syntax syntax);

#endif
