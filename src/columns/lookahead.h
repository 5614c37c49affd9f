/*
 * Reads ahead in a stream, so that records of JSON text can be evaluated a block at a time.
 *
 * First the skeleton scanner, or else the shape predictor, validates up to a block of records and
 * finds their fields. Then the block evaluator runs, and reads from the text only the values that
 * its live rows need. Last, the caller takes the results in order. Nothing before that has an
 * effect or an error: a record that was missed or deferred is evaluated when it is taken, in the
 * ordinary way. So results, errors, warnings and limits are the same as without reading ahead.
 */
#ifndef COLUMNS_LOOKAHEAD_H
#define COLUMNS_LOOKAHEAD_H

#include "base/backoff.h"
#include "columns/block.h"
#include "eval/run.h"
#include "json/skeleton.h"

enum {
    LEAST_READ_AHEAD = 4096 /* a shorter text does not repay it */
};

typedef struct {
    Block block; /* comes first, because its loader is given only this */
    Context *context;
    const Program *program;
    const Formula *filter;      /* see lookahead_new() */
    const char *readable;       /* the end of the memory that may be read after the records */
    Skeletons *skeletons;       /* NULL if there is no skeleton scanner */
    Backoff backoff;            /* from evaluating blocks */
    Mask evaluated;             /* the rows whose result is in the first operand */
    struct TextColumn *columns; /* by slot */
    FoundRecords found;
    Operand operands[MOST_OPERANDS];
} Lookahead;

/*
 * NULL, with no error set, if the program does not suit it or memory is short. A rule set has no
 * blocks of results, but it may name one of its formulas as a filter. Blocks then evaluate that,
 * and a record that they find falsy has no values.
 */
Lookahead *lookahead_new(Context *context, const Program *program, const Formula *filter);
void lookahead_free(Lookahead *ahead);

/*
 * Reads ahead through the first lines of a text, with a row for each, and returns how many. If that
 * is none, the caller should evaluate BLOCK_ROWS lines by itself before it tries again.
 */
size_t lookahead_lines(Lookahead *ahead, const char *text, const char *end, const char *readable);

/*
 * For other records: if lookahead_start() returns true, add up to BLOCK_ROWS of them and then
 * evaluate them. A record with no text is missed.
 */
bool lookahead_start(Lookahead *ahead, const char *readable);
void lookahead_add(Lookahead *ahead, const char *text, const char *end);
void lookahead_evaluate(Lookahead *ahead);

INLINE const void *const *lookahead_places(const Lookahead *ahead, size_t row)
{
    return ahead->found.places + row * ahead->found.width;
}

/* Whether a row's record was found. If not, the caller must evaluate it. */
INLINE bool lookahead_has(const Lookahead *ahead, size_t row)
{
    return lookahead_places(ahead, row)[0];
}

/* The first value of a record that was found. It holds until the next is taken. */
INLINE Value lookahead_take(const Lookahead *ahead, size_t row)
{
    if (mask_has(&ahead->evaluated, row))
        return operand_at(ahead->operands, row);
    return run_found(ahead->context, ahead->program, lookahead_places(ahead, row),
                     ahead->found.ends[row], ahead->readable);
}

#endif
