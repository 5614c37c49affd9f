/* An expression on its way to the compiler: its text, and the trees parsed from that. */
#ifndef SYNTAX_SOURCE_H
#define SYNTAX_SOURCE_H

#include "ast/signature.h"
#include "base/arena.h"
#include "base/buffer.h"
#include "base/error.h"
#include "syntax/notes.h"
#include "syntax/syntax.h"

struct Source {
    const char *text; /* NULL for a caller's own tree, which has no notes */
    size_t length;
    const Syntax *syntax;
    const arrexp_options *options;
    const Signatures *signatures; /* needed only if the syntax has a dialect */
    const Position *marks;        /* for a dialect: checkpoints for source_position() */
    const cJSON *formulas;        /* the first; the rest are its siblings */
    size_t formula_count;
    size_t rule;   /* as in arrexp_error */
    cJSON *parsed; /* owns the nodes that cJSON made */
    Arena arena;   /* owns the notes, and the nodes that a front end made */
};

/*
 * These fill in a source's formulas, from its text or from a caller's tree. A formula is a
 * top-level expression. Call source_free() even after a failure.
 */
bool source_parse(Source *source);
bool source_adopt(Source *source, const cJSON *tree);
void source_free(Source *source);

/* Parses the text as JSON into `parsed`, and notes the span of each node. */
bool source_parse_json(Source *source);

/*
 * Gives a number node the value of the text at `at`, and returns the end of that text, or NULL if
 * memory runs out. The node holds NaN if the number cannot be held faithfully.
 */
const char *source_read_number(Source *source, cJSON *node, const char *at, const char *end);

/* The line and column of an offset. `last` is the previous answer, from which it counts on. */
Position source_position(const Source *source, Position last, size_t offset);

/* Gives the error that is set the position of an offset. */
COLD void source_place_error(const Source *source, size_t offset);

/* Whether a custom function has this name, and so hides the operator. */
bool source_hides(const Source *source, const char *name);

/* Appends each formula as a line of JSON. */
bool source_emit(const Source *source, Buffer *out);

#endif
