/* The three syntaxes. Each turns text into array expressions, held as cJSON trees. */
#ifndef SYNTAX_SYNTAX_H
#define SYNTAX_SYNTAX_H

#include "base/arena.h"
#include "base/buffer.h"
#include "json/tree.h"

typedef struct {
    const char *text; /* NULL for a caller's own tree, which has no notes */
    size_t length;
    const arrexp_options *options;
    const cJSON *formulas; /* the first; the rest are its siblings */
    size_t formula_count;
    cJSON *parsed; /* owns the nodes that cJSON made */
    Arena arena;   /* owns the nodes that a front end made */
} Source;

/* Fill in a source's formulas. It needs source_free() whether or not they succeed. */
bool source_parse(Source *source);
bool source_adopt(Source *source, const cJSON *tree);
void source_free(Source *source);

/* Appends each formula as a line of JSON. */
bool source_emit(const Source *source, Buffer *out);

bool parse_json(Source *source);
bool parse_dala(Source *source);
bool parse_elise(Source *source);

/* The description of a front end's function, or NULL past the last. */
const arrexp_operator *dala_function_at(size_t index);
const arrexp_operator *elise_function_at(size_t index);

/*
 * Notes for the compiler ride in fields that cJSON leaves idle:
 *
 *   valueint      of any node: its offset in the text
 *   valuedouble   of a call: how many bytes at that offset are the user's name for it, or 0
 *                 of a number: NaN if the text has no faithful value
 *   cJSON_Raw     a call that a front end found wrong; valuestring is the build error
 */

INLINE size_t noted_offset(const cJSON *tree)
{
    return (size_t)tree->valueint;
}

INLINE size_t noted_name_length(const cJSON *call)
{
    return (size_t)call->valuedouble;
}

#endif
