/* Turns one value of a record into output, or its error into a report. */
#ifndef CLI_RESULT_H
#define CLI_RESULT_H

#include "cli/format/formatter.h"

/* What one thread needs to deal with the values of a file's records. */
typedef struct {
    Expression *expression;
    const DataFile *file;
    arrexp_context *context;
    Sink *sink;
    bool plain;      /* each result is only a line of output */
    uint64_t truthy; /* results so far, with --count */
    Text held;       /* what must outlast the evaluation of a record's next part */
} Runner;

/* JSONLogic alone takes an empty array for false. */
static inline bool result_is_truthy(const Runner *runner, arrexp_value value)
{
    bool empty = value.type == ARREXP_ARRAY ? value.length == 0
                                            : value.type == ARREXP_RAW && value.as.string[1] == ']';
    return empty ? runner->expression->options->syntax != ARREXP_JSONLOGIC : arrexp_truthy(value);
}

static inline Formatter result_formatter(const Runner *runner, const Span *record)
{
    return (Formatter){runner->expression->options, runner->sink, runner->file, record};
}

/* Adds a value as a line. Returns false, and leaves the error set, if it has no text. */
static inline bool result_add_line(Runner *runner, arrexp_value value)
{
    Text *out = &runner->sink->text;
    if (value.type == ARREXP_BOOLEAN) {
        /* Copying one length for both words needs no branch, which mixed results would mislead. */
        static const char lines[2][8] = {"false\n", "true\n"};
        if (text_reserve(out, sizeof *lines)) {
            memcpy(out->bytes + out->length, lines[value.as.boolean], sizeof *lines);
            out->length += strlen("false\n") - value.as.boolean;
        }
        return true;
    }
    size_t length = value.length;
    const char *text = value.type != ARREXP_STRING || !runner->expression->options->raw
                           ? arrexp_to_json(runner->context, value, &length)
                       : length ? value.as.string
                                : "";
    if (text)
        text_add_line(out, text, length);
    return text != NULL;
}

/* Shows the warnings and the trace of an evaluation. `part` is as arrexp_error's `rule`. */
void result_show_notes(Runner *runner, const Span *record, size_t part);

/* Evaluates one part of the open record, and shows its warnings and its trace. */
static inline arrexp_value result_of_part(Runner *runner, const Span *record, size_t part)
{
    arrexp_value value = arrexp_eval_rule(runner->context, part - 1);
    if (runner->sink->warning_count || runner->expression->options->trace)
        result_show_notes(runner, record, part);
    return value;
}

/* Reports an error, after writing the results that come before it. */
Status result_report_error(Runner *runner, const Span *record, const arrexp_error *error);

/* The same for arrexp_last_error(), as the error of a part. */
Status result_report(Runner *runner, const Span *record, size_t part);

/* Outputs a value that is not an error, or with --filter its record, in the format asked for. */
Status result_output(Runner *runner, const Span *record, arrexp_value value);

#endif
