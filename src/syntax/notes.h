/*
 * What a front end notes on each node of a tree, for the compiler. A cJSON node has no room for
 * anything of ours, so its `prev` field points at its Notes: nothing walks these trees backwards,
 * and cJSON_Delete() does not read that field. A caller's own tree has no notes.
 *
 * Positions are byte offsets into the source text, with start <= offset <= end. For the Dala
 * formula `(a + b) * c`, the multiplication starts at 0 and ends at 11, and its offset is 8.
 */
#ifndef SYNTAX_NOTES_H
#define SYNTAX_NOTES_H

#include "json/tree.h"

typedef struct {
    uint32_t offset;
    uint32_t start, end;  /* `end` is 0 until the front end has read the whole node */
    uint32_t name_length; /* how many bytes at `offset` are a call's name, as the author wrote it */
    /*
     * A front end may wrap an argument in a call of its own. This is how many of the author's
     * arguments came before that one, so that an error can number it as the author would.
     */
    uint32_t skipped;
    bool built_in; /* a call means the built-in operator, even if a custom function has its name */
    bool fragment; /* a build error is a form that an enclosing call may still take apart */
    cJSON *last;   /* the last child of an array that a front end is building */
} Notes;

/* Gives a node fresh notes, which must live as long as it does. */
INLINE void notes_attach(cJSON *tree, Notes *notes, size_t offset)
{
    assert(offset <= MAX_EXPRESSION_SIZE);
    *notes = (Notes){.offset = (uint32_t)offset, .start = (uint32_t)offset};
    tree->prev = (void *)notes;
}

INLINE Notes *notes_of(const cJSON *tree)
{
    return (void *)tree->prev;
}

/* Where an error about the node points: its first byte, or the name of its operator. */
INLINE size_t noted_offset(const cJSON *tree)
{
    return notes_of(tree)->offset;
}

/*
 * The span of a node, from its first byte to just past its last. A node that a front end makes up
 * has the span of the text that it stands for.
 */

INLINE void note_span(cJSON *tree, size_t start, size_t end)
{
    assert(start <= noted_offset(tree) && noted_offset(tree) <= end);
    notes_of(tree)->start = (uint32_t)start;
    notes_of(tree)->end = (uint32_t)end;
}

INLINE size_t noted_start(const cJSON *tree)
{
    return notes_of(tree)->start;
}

INLINE size_t noted_end(const cJSON *tree)
{
    return notes_of(tree)->end;
}

/* A warning about a whole formula, in static text. A formula has no key, so it goes there. */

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
    notes_of(tree)->name_length = 0;
    notes_of(tree)->fragment = false;
}

INLINE const char *noted_error(const cJSON *tree)
{
    return tree_type(tree) == cJSON_Raw ? tree->valuestring : NULL;
}

#endif
