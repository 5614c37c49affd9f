/* A host of queries, which writes a line for all that it is told, and some queries to try. */
#ifndef TESTS_QUERY_HOST_H
#define TESTS_QUERY_HOST_H

#include "support/text.h"

#include <arrexp/query.h>

#define CLAUSE(text)           \
    {                          \
        text, sizeof(text) - 1 \
    }

typedef struct {
    Text lines;
    arrexp_context *context;
    size_t results;
    size_t most;        /* results before it ends the input; 0 for no limit */
    bool out_of_memory; /* it has been told of such an error */
} Host;

/* Writes a value as JSON, or the last error as "error", its kind and its `rule`. */
void host_write(Host *host, arrexp_value value);

/* For `on_result`. It writes the formula's index too, unless that is 0. */
bool host_result(const arrexp_result *result, void *user);

/* Writes "row" and each row of the query. */
void host_write_rows(Host *host, arrexp_query *query);

/* Makes a query whose `print` and `warn` write to the host. */
arrexp_query *host_query(Host *host, arrexp_query_options options, arrexp_syntax syntax);

/* Streams a text through a query. */
arrexp_stream_status host_stream(Host *host, arrexp_query *query, arrexp_stream_options options,
                                 const char *text);

/* Runs a query on each line of a text alone. Returns the first status that is not OK. */
arrexp_stream_status host_run_lines(Host *host, arrexp_query *query, const char *text);

void host_free(Host *host);

typedef struct {
    arrexp_query_options options;
    arrexp_syntax syntax;
    const char *lines; /* the host's, with the rows */
    uint64_t truthy;
} Example;

enum {
    EXAMPLE_COUNT = 18
};

/* What each query gives for the records. */
extern const Example examples[EXAMPLE_COUNT];
extern const char example_records[];

#endif
