/*
 * What a front end notes on a tree for the compiler. A cJSON node has no room for anything of ours,
 * so the notes ride in fields that its type leaves idle. Only this file knows which.
 */
#ifndef SYNTAX_NOTES_H
#define SYNTAX_NOTES_H

#include "json/tree.h"

/* Where a node starts in the text. */

INLINE void note_offset(cJSON *tree, size_t offset)
{
    assert(offset <= MAX_EXPRESSION_SIZE);
    tree->valueint = (int)offset;
}

INLINE size_t noted_offset(const cJSON *tree)
{
    return (size_t)tree->valueint;
}

/* How many bytes at a call's offset are its name as the author spelled it; 0 if none are. */

INLINE void note_name_length(cJSON *call, size_t length)
{
    call->valuedouble = (double)length;
}

INLINE size_t noted_name_length(const cJSON *call)
{
    return (size_t)call->valuedouble;
}

/* Whether a call means the built-in operator, even if the host has a function of that name. */

INLINE void note_built_in(cJSON *call, bool built_in)
{
    call->child->valuedouble = built_in;
}

INLINE bool noted_built_in(const cJSON *call)
{
    return call->child->valuedouble != 0;
}

/*
 * A front end may wrap an argument in a call of its own. This is how many of the author's arguments
 * came before that one, so that an error can number it as the author would. It rides in the key of
 * the call's name, which is an array's item and so has none.
 */

INLINE void note_skipped(cJSON *call, uintptr_t count)
{
    memcpy(&call->child->string, &count, sizeof count);
}

INLINE uint32_t noted_skipped(const cJSON *call)
{
    return (uint32_t)(uintptr_t)call->child->string;
}

/* A warning about a whole formula, in static text. A formula has no key, so that field is idle. */

INLINE void note_warning(cJSON *formula, const char *message)
{
    memcpy(&formula->string, &message, sizeof message);
}

INLINE const char *noted_warning(const cJSON *formula)
{
    return formula->string;
}

/*
 * A build error that the front end found. It is reported when the compiler reaches the node, so
 * that each formula can have its own. The node keeps its children.
 */

INLINE void note_error(cJSON *tree, char *message)
{
    tree->type = cJSON_Raw;
    tree->valuestring = message;
    tree->valuedouble = 0;
}

INLINE const char *noted_error(const cJSON *tree)
{
    return tree_type(tree) == cJSON_Raw ? tree->valuestring : NULL;
}

/* Marks such an error as a form that is wrong alone, but that an enclosing call may take apart. */

INLINE void note_fragment(cJSON *tree)
{
    assert(noted_error(tree));
    tree->valuedouble = 1;
}

INLINE bool noted_fragment(const cJSON *tree)
{
    return noted_error(tree) && tree->valuedouble != 0;
}

#endif
