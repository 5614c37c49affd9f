/* An expression on its way to the compiler: its text, and the trees parsed from that. */
#ifndef SYNTAX_SOURCE_H
#define SYNTAX_SOURCE_H

#include "base/arena.h"
#include "base/buffer.h"
#include "base/error.h"
#include "syntax/builtin.h"
#include "syntax/notes.h"
#include "syntax/syntax.h"

struct Source {
    const char *text; /* NULL for a caller's own tree, which has no notes */
    size_t length;
    const Syntax *syntax;
    const arrexp_options *options;
    const Builtins *builtins; /* needed only if the syntax has a dialect */
    const Position *marks;    /* for a dialect, the positions of evenly spaced bytes of the text */
    const cJSON *formulas;    /* the first; the rest are its siblings */
    size_t formula_count;
    cJSON *parsed; /* owns the nodes that cJSON made */
    Arena arena;   /* owns the nodes that a front end made */
};

/* Each fills in a source's formulas. The source needs source_free() even after a failure. */
bool source_parse(Source *source);
bool source_adopt(Source *source, const cJSON *tree);
void source_free(Source *source);

/* Parses the text as JSON into `parsed`, and notes where each node stands. */
bool source_parse_json(Source *source);

/*
 * Gives a number node the value of the text at `at`, and returns the end of that text; NULL if
 * memory runs out. The node holds NaN if the number has no faithful value.
 */
const char *source_read_number(Source *source, cJSON *node, const char *at, const char *end);

/* The position of a byte of the text. `last` is the one that was asked for before. */
Position source_position(const Source *source, Position last, size_t offset);

/* Whether the host has a function that hides this operator. */
bool source_hides(const Source *source, const char *name);

/* Appends each formula as a line of JSON. */
bool source_emit(const Source *source, Buffer *out);

#endif
