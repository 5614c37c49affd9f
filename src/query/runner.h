/*
 * Runs a query over records. Each thread has a runner, which takes every record through the stages:
 *
 *     where -> select or the rules -> a result for the host
 *                                  -> a partial result, merged with its batch: a count, records
 *                                  -> group_by -> the totals, added in the order of the records
 *
 * In a stream, the runner's callbacks wrap the host's. <arrexp/query.h> describes these functions.
 */
#ifndef QUERY_RUNNER_H
#define QUERY_RUNNER_H

#include "program/context.h"
#include "query/query.h"

/* The caller has checked the options. */
arrexp_stream *query_stream(Query *query, const arrexp_stream_options *options);

arrexp_stream_status query_run(Query *query, Context *context, const char *text, size_t length,
                               bool (*on_result)(const arrexp_result *result, void *user),
                               void *user);

#endif
