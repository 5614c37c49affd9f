/*
 * A trial is an expression with its data. There are many ways to run one, and all must give the
 * same answer.
 */
#ifndef SUPPORT_TRIAL_H
#define SUPPORT_TRIAL_H

#include "support/host.h"
#include "support/outcome.h"

typedef struct {
    Text expression;
    Text data; /* if `bytes` is NULL, there is no data */
    arrexp_options options;
    bool without_sink, without_clock;
    /* From trial_prepare(). A tree is NULL if it cannot hold the text. */
    cJSON *expression_tree;
    cJSON *data_tree;
    arrexp_value data_value;
} Trial;

typedef enum {
    WAY_PLAIN,
    WAY_UNFOLDED,
    WAY_RAW,
    WAY_TREE_DATA,
    WAY_SLOT_DATA,
    WAY_COLUMN_DATA,
    WAY_TREE_EXPRESSION,
    WAY_EMITTED,
    WAY_RULE,
    WAY_COUNT
} Way;

const char *way_name(Way way);

/* Builds the trees and C values, so that running a trial allocates only within the library. */
void trial_prepare(Trial *trial);

bool trial_fits(const Trial *trial, Way way);
Outcome trial_run(const Trial *trial, Way way);

/* Adds the results of a program that is already compiled. */
void trial_evaluate(const Trial *trial, Way way, const arrexp_program *program,
                    arrexp_context *context, Outcome *outcome);

/*
 * Runs every other way that applies, and describes in `report` those that differ from the plain
 * one. The ways are charged different steps, so with `excuse_limits` a limit error is not a
 * difference.
 */
bool trial_ways_agree(const Trial *trial, const Outcome *plain, bool excuse_limits, Text *report);

/* Dies unless all ways agree, limits excused. Returns whether the plain way gave a value. */
bool trial_cross_check(Trial *trial);

void trial_free(Trial *trial);

#endif
