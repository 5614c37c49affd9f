#include "cli/query/summary.h"

#include "cli/format/format.h"
#include "cli/output.h"

enum {
    MOST_HELD = 256 << 10 /* the output that is gathered for one write */
};

/* An entry is a result, or with --group-by an array of the group and the result. */
static bool add_entry(const Expression *expression, arrexp_value entry)
{
    return expression->parts.group
               ? arrexp_totals_add(expression->totals, entry.as.items[0], entry.as.items[1])
               : arrexp_totals_add(expression->totals, arrexp_null(), entry);
}

static Status report_entry(Runner *runner, const Span *record)
{
    runner->expression->totals_lost = arrexp_last_error()->kind != ARREXP_ERROR_RUNTIME;
    return result_report(runner, record, 0);
}

Status summary_receive(Expression *expression, const DataFile *file, const arrexp_result *result)
{
    if (add_entry(expression, result->value))
        return STATUS_OK;
    Runner runner = {expression, file, .sink = &(Sink){.worker = result->worker}};
    return report_entry(&runner, &(Span){.text = result->text, .length = result->length});
}

static Status send_entry(Runner *runner, const Span *record, arrexp_value entry)
{
    Sink *sink = runner->sink;
    /* What this record printed must be out before it can fail, and no later record's may be. */
    Status status = sink->text.length ? sink_flush(sink) : STATUS_OK;
    if (status)
        return status;
    if (!sink->worker)
        return add_entry(runner->expression, entry) ? STATUS_OK : report_entry(runner, record);
    arrexp_worker_send(sink->worker, entry);
    return STATUS_OK;
}

/* Copies what a value points to. A container is kept as its JSON text. */
static arrexp_value hold(Runner *runner, arrexp_value value)
{
    size_t length = value.length;
    bool built = value.type == ARREXP_ARRAY || value.type == ARREXP_OBJECT;
    if (!built && value.type != ARREXP_STRING && value.type != ARREXP_RAW)
        return value;
    const char *text = built ? arrexp_to_json(runner->context, value, &length) : value.as.string;
    if (!text)
        return (arrexp_value){.type = ARREXP_ERROR};
    runner->held.length = 0;
    text_add(&runner->held, text, length);
    arrexp_value copy = arrexp_string(length ? runner->held.bytes : "", (uint32_t)length);
    copy.type = built ? ARREXP_RAW : value.type;
    return copy;
}

Status summary_take(Runner *runner, const Span *record, arrexp_value value)
{
    size_t group = runner->expression->parts.group;
    if (!group)
        return send_entry(runner, record, value);
    arrexp_value pair[2] = {[1] = hold(runner, value)};
    if (pair[1].type == ARREXP_ERROR)
        return result_report(runner, record, 0);
    if (runner->held.failed)
        return sink_run_out(runner->sink);
    pair[0] = result_of_part(runner, record, group);
    return pair[0].type == ARREXP_ERROR ? result_report(runner, record, group)
                                        : send_entry(runner, record, arrexp_array(pair, 2));
}

static Status write_row(const Formatter *formatter, arrexp_context *context, arrexp_value row)
{
    size_t length;
    const char *json = arrexp_to_json(context, row, &length);
    if (json)
        return format_json(formatter, json, length);
    const arrexp_error *error = arrexp_last_error();
    Status status = sink_flush(formatter->sink);
    return status ? status : complain(report_status(error), "%s", error->message);
}

static Status write_rows(const Formatter *formatter, arrexp_context *context, arrexp_totals *totals)
{
    Status status = STATUS_OK;
    arrexp_value row;
    for (size_t i = 0; (row = arrexp_totals_row(totals, i)).type != ARREXP_MISSING; i++) {
        status = first_failure(status, write_row(formatter, context, row));
        if (status && (!formatter->options->keep_going || formatter->sink->stopped))
            break;
    }
    return status;
}

Status summary_write(Expression *expression)
{
    const Options *options = expression->options;
    if (!options->count && !options->aggregate)
        return STATUS_OK;
    arrexp_context *context = arrexp_context_new();
    if (!context)
        return complain_of_memory();
    Sink sink = {.most_held = MOST_HELD};
    Formatter formatter = {.options = options, .sink = &sink};
    Status status = options->count
                        ? write_row(&formatter, context, arrexp_integer(false, expression->truthy))
                        : write_rows(&formatter, context, expression->totals);
    status = first_failure(status, sink_flush(&sink));
    sink_free(&sink);
    arrexp_context_free(context);
    return status;
}
