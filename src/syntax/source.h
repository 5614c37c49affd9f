/* An expression on its way to the compiler: its text, and the trees parsed from that. */
#ifndef SYNTAX_SOURCE_H
#define SYNTAX_SOURCE_H

#include "ast/signature.h"
#include "base/arena.h"
#include "base/buffer.h"
#include "base/error.h"
#include "syntax/syntax.h"
#include "json/tree.h"

/* What the host does with the values of a source's formulas. */
typedef enum {
    USE_EACH,
    USE_ONE,       /* it expects one formula, as for a rule */
    USE_CONDITION, /* the same, and it asks only whether the value is truthy */
} SourceUse;

struct Source {
    const char *text; /* NULL for a caller's own tree, which has no notes */
    size_t length;
    bool one_ascii_line; /* as most are, so that a column need not be counted */
    const Syntax *syntax;
    const arrexp_options *options;
    const Signatures *signatures; /* needed only if the syntax has a dialect */
    const Position *marks;        /* for a dialect: checkpoints for source_position() */
    const cJSON *formulas;        /* the first; the rest are its siblings */
    size_t formula_count;
    SourceUse use;
    /*
     * The nodes that front ends have made, less those that the length of the text pays for. Each
     * rule of a set starts from the count of the rule before it.
     */
    ptrdiff_t excess_nodes;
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

/* ---- Notes ----------------------------------------------------------------------------------- */

/*
 * What a front end notes on each node of a tree, for the compiler. A cJSON node has no room for
 * anything of ours, so its `prev` field points at its Notes: nothing walks these trees backwards,
 * and cJSON_Delete() does not read that field. A caller's own tree has no notes.
 *
 * Positions are byte offsets into the source text, with start <= offset <= end. For the Dala
 * formula `(a + b) * c`, the multiplication starts at 0 and ends at 11, and its offset is 8.
 */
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
    bool written;  /* in a dialect: its value is that of something that the author wrote */
    bool inlined;  /* see Ast */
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

/*
 * The class of a warning about the expression is the set of flags that deny it. A warning about an
 * expression that an earlier release accepted must be an extra one, or it would stop a program
 * that works.
 */
typedef enum {
    WARNING_BASIC = ARREXP_DENY_ALL_WARNINGS | ARREXP_DENY_WARNINGS,
    WARNING_EXTRA = ARREXP_DENY_ALL_WARNINGS,
} WarningClass;

typedef struct Warning {
    WarningClass denied_by;
    const char *message;
} Warning;

/* A dialect's static warning about an expression. An expression has no key, so it goes there. */

INLINE void note_warning(cJSON *tree, const Warning *warning)
{
    const void *pointer = warning;
    memcpy(&tree->string, &pointer, sizeof pointer);
}

INLINE const Warning *noted_warning(const cJSON *tree)
{
    return (const void *)tree->string;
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
