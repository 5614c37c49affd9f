#include "query/host.h"

#include <stdio.h>
#include <string.h>

/* text_printf() frees a block that the allocation test never saw allocated, so this is used. */
static void write_number(Host *host, const char *before, size_t number, const char *after)
{
    char line[64];
    if (snprintf(line, sizeof line, "%s%zu%s", before, number, after) > 0)
        text_add(&host->lines, line);
}

void host_write(Host *host, arrexp_value value)
{
    if (!host->context && value.type != ARREXP_ERROR)
        host->context = arrexp_context_new();
    const char *json = arrexp_to_json(host->context, value, NULL);
    const arrexp_error *error = arrexp_last_error();
    if (json) {
        text_add(&host->lines, json);
        text_add(&host->lines, "\n");
    } else {
        write_number(host, "error ", error->kind, " in ");
        write_number(host, "", error->rule, "\n");
    }
    host->out_of_memory |= !json && error->kind == ARREXP_ERROR_MEMORY;
}

bool host_result(const arrexp_result *result, void *user)
{
    Host *host = user;
    if (result->index)
        write_number(host, "", result->index, ": ");
    host_write(host, result->value);
    return ++host->results != host->most;
}

void host_write_rows(Host *host, arrexp_query *query)
{
    arrexp_value row = arrexp_null();
    for (size_t i = 0; row.type != ARREXP_ERROR; i++) {
        if ((row = arrexp_query_row(query, i)).type == ARREXP_MISSING)
            break;
        text_add(&host->lines, "row ");
        host_write(host, row);
    }
}

static bool write_printed(const char *text, size_t length, void *user)
{
    Host *host = user;
    text_append(&host->lines, text, length);
    return true;
}

static void write_warning(const arrexp_error *warning, void *user)
{
    write_number(user, "warning in ", warning->rule, "\n");
}

arrexp_query *host_query(Host *host, arrexp_query_options options, arrexp_syntax syntax)
{
    arrexp_options compile = options.compile ? *options.compile : (arrexp_options){0};
    compile.size = sizeof compile;
    compile.syntax = syntax;
    compile.print = write_printed;
    compile.warn = write_warning;
    compile.user = host;
    options.size = sizeof options;
    options.compile = &compile;
    return arrexp_query_new(&options);
}

arrexp_stream_status host_stream(Host *host, arrexp_query *query, arrexp_stream_options options,
                                 const char *text)
{
    options.size = sizeof options;
    options.on_result = host_result;
    options.user = host;
    arrexp_stream *stream = arrexp_query_stream(query, &options);
    arrexp_stream_feed(stream, text, strlen(text));
    arrexp_stream_status status = arrexp_stream_finish(stream);
    arrexp_stream_free(stream);
    return status;
}

arrexp_stream_status host_run_lines(Host *host, arrexp_query *query, const char *text)
{
    arrexp_context *context = query ? arrexp_context_new() : NULL;
    arrexp_stream_status status = ARREXP_STREAM_OK;
    for (size_t length; *text && status == ARREXP_STREAM_OK; text += length + 1) {
        length = strcspn(text, "\n");
        status = arrexp_query_run(query, context, text, length, host_result, host);
    }
    arrexp_context_free(context);
    return status;
}

void host_free(Host *host)
{
    text_free(&host->lines);
    arrexp_context_free(host->context);
    *host = (Host){0};
}

const char example_records[] = "{\"n\":1,\"k\":\"a\",\"list\":[1]}\n"
                               "{\"n\":0,\"k\":\"b\",\"list\":[]}\n"
                               "{\"n\":\"x\",\"k\":\"a\",\"list\":[]}\n"
                               "{\"n\":4}\n"
                               "{\n";

static const arrexp_rule rules[] = {
    {"is \"a\"", "[\"==\", \"$k\", \"a\"]", 17},
    {"twice", "[\"*\", \"$n\", 2]", 14},
};

#define N CLAUSE("\"$n\"")
#define K CLAUSE("\"$k\"")
#define IS_A CLAUSE("[\"==\", \"$k\", \"a\"]")
#define TOTALS(list) .output = ARREXP_QUERY_TOTALS, .aggregates = list

/* Kind 3 is an error in the data, and kind 4 a runtime error. */
const Example examples[EXAMPLE_COUNT] = {
    {{.select = N}, ARREXP_JSON, "1\n0\n\"x\"\n4\nerror 3 in 0\n", 3},
    {{.select = K}, ARREXP_JSON, "\"a\"\n\"b\"\n\"a\"\nerror 4 in 0\nerror 3 in 0\n", 3},
    {{.select = K, .where = N}, ARREXP_JSON, "\"a\"\n\"a\"\nerror 4 in 1\nerror 3 in 0\n", 2},
    {{.select = N, .where = IS_A}, ARREXP_JSON, "1\n\"x\"\nerror 4 in 2\nerror 3 in 0\n", 2},
    {{.select = N, .output = ARREXP_QUERY_MATCHES}, ARREXP_JSON, "1\n\"x\"\n4\nerror 3 in 0\n", 3},
    {{.select = CLAUSE("{\"var\": \"list\"}"), .output = ARREXP_QUERY_COUNT},
     ARREXP_JSONLOGIC,
     "error 3 in 0\nrow 1\n",
     1},
    {{.select = CLAUSE("$n\n7")},
     ARREXP_DALA,
     "1\n1: 7\n0\n1: 7\n\"x\"\n1: 7\n4\n1: 7\nerror 3 in 0\n",
     7},
    {{.select = CLAUSE("$n\n7"), .where = CLAUSE("$k = \"b\"\nTRUE")},
     ARREXP_DALA,
     "warning in 2\n0\n1: 7\nerror 4 in 2\nerror 3 in 0\n",
     1},
    {{.select = N, TOTALS("count,sum")},
     ARREXP_JSON,
     "error 4 in 4\nerror 3 in 0\nrow {\"count\":3,\"sum\":5}\n",
     3},
    {{.select = N, .group_by = K, TOTALS("sum")},
     ARREXP_JSON,
     "error 4 in 4\nerror 4 in 3\nerror 3 in 0\n"
     "row {\"group\":\"a\",\"sum\":1}\nrow {\"group\":\"b\",\"sum\":0}\n",
     3},
    {{.select = CLAUSE("[\"concat\", \"$k\", \"!\"]"),
      .group_by = CLAUSE("[\"concat\", \"<\", \"$k\"]"),
      .where = N,
      TOTALS("max")},
     ARREXP_JSON,
     "error 4 in 1\nerror 3 in 0\nrow {\"group\":\"<a\",\"max\":\"a!\"}\n",
     2},
    {{.select = CLAUSE("\"$list\""), .group_by = CLAUSE("\"$list\""), TOTALS("count")},
     ARREXP_JSON,
     "error 4 in 1\nerror 3 in 0\nrow {\"group\":[1],\"count\":1}\nrow "
     "{\"group\":[],\"count\":2}\n",
     3},
    {{.select = CLAUSE("[\"println\", \"$n\"]"), .where = CLAUSE("[\"==\", \"$n\", 4]")},
     ARREXP_JSON,
     "4\nnull\nerror 3 in 0\n",
     0},
    {{.rules = rules, .rule_count = 2, .where = N},
     ARREXP_JSON,
     "{\"is \\\"a\\\"\":true,\"twice\":2}\nerror 4 in 2\n{\"is \\\"a\\\"\":true}\n"
     "error 4 in 1\n{\"twice\":8}\nerror 3 in 0\n",
     4},
    {{.rules = rules, .rule_count = 2, .where = K, .output = ARREXP_QUERY_MATCHES},
     ARREXP_JSON,
     "[\"is \\\"a\\\"\",\"twice\"]\n[]\nerror 4 in 2\n[\"is \\\"a\\\"\"]\nerror 4 in 4\n"
     "error 3 in 0\n",
     3},
    {{.rules = rules}, ARREXP_JSON, "{}\n{}\n{}\n{}\nerror 3 in 0\n", 0},
    {{.where = CLAUSE("[\"==\", \"$n\", 4]"), .output = ARREXP_QUERY_RECORDS},
     ARREXP_JSON,
     "error 3 in 0\nrow [{\"n\":4}]\n",
     0},
    {{.where = CLAUSE("false"), .output = ARREXP_QUERY_RECORDS},
     ARREXP_JSON,
     "error 3 in 0\nrow []\n",
     0},
};
