/*
 * What a front end may know of the built-in operators. Their table is in a higher layer, so it is
 * handed down in this form.
 */
#ifndef SYNTAX_BUILTIN_H
#define SYNTAX_BUILTIN_H

#include "value/value.h"

typedef struct {
    const char *name;
    const char *arguments;
    uint32_t min_args, max_args;
    Types gives;
} Builtin;

/* Each returns false if there is no such operator. */
typedef struct {
    bool (*find)(const char *name, Builtin *builtin);
    bool (*at)(size_t index, Builtin *builtin);
    /*
     * Lowers `max_args` to leave out the arguments that are not plain expressions, such as a name
     * to bind. Returns false if the operator cannot do without them.
     */
    bool (*keep_plain)(Builtin *builtin);
} Builtins;

#endif
