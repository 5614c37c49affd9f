#include "cli/query/rules.h"

#include "cli/format/format.h"
#include "cli/output.h"
#include "cli/verdict.h"

/* Adds a rule's name to the array or the object that is being built. */
static void add_key(Text *out, const Parts *parts, size_t index)
{
    Slice key = parts_at(parts, index)->key;
    if (out->length > 1)
        text_add_string(out, ",");
    text_add(out, parts_string(parts, key), key.length);
}

/* The first object of a table gives its header, which must have even the rules that fail there. */
static Status name_columns(Runner *runner, const Span *record)
{
    const Parts *parts = &runner->expression->parts;
    Text object = {0};
    text_add_string(&object, "{");
    for (size_t i = 0; i < parts->rule_count; i++) {
        add_key(&object, parts, i);
        text_add_string(&object, ":0");
    }
    text_add_string(&object, "}");
    Formatter formatter = result_formatter(runner, record);
    Status status = object.failed ? sink_run_out(runner->sink)
                                  : format_columns(&formatter, object.bytes, object.length);
    text_free(&object);
    return status;
}

/* Each rule has a memory limit of its own, so that limit does not bound all of them together. */
static Status refuse_size(Runner *runner, const Span *record, size_t index)
{
    arrexp_error error = {.kind = ARREXP_ERROR_LIMIT,
                          .message = "the rules' values together pass the size limit of 1 GiB",
                          .rule = index + 1};
    return result_report_error(runner, record, &error);
}

static Status add_member(Runner *runner, const Span *record, size_t index, arrexp_value value)
{
    size_t length;
    const char *json = arrexp_to_json(runner->context, value, &length);
    if (!json)
        return result_report(runner, record, index + 1);
    if (runner->held.length + length > LARGEST_RECORD)
        return refuse_size(runner, record, index);
    add_key(&runner->held, &runner->expression->parts, index);
    text_add_string(&runner->held, ":");
    text_add(&runner->held, json, length);
    return STATUS_OK;
}

static Status add_rule(Runner *runner, const Span *record, size_t index, arrexp_value value)
{
    const Options *options = runner->expression->options;
    if (options->exit_status && result_is_truthy(runner, value))
        verdict_note_truthy();
    if (!options->matches)
        return add_member(runner, record, index, value);
    if (result_is_truthy(runner, value))
        add_key(&runner->held, &runner->expression->parts, index);
    return value.type == ARREXP_ERROR ? result_report(runner, record, index + 1) : STATUS_OK;
}

static Status add_every_rule(Runner *runner, const Span *record)
{
    Status status = STATUS_OK;
    for (size_t i = 0; i < runner->expression->parts.rule_count && !runner->sink->stopped; i++) {
        arrexp_value value = result_of_part(runner, record, i + 1);
        status = first_failure(status, add_rule(runner, record, i, value));
    }
    return status;
}

/* Lets the library skip the rules that cannot match. */
static Status add_matches(Runner *runner, const Span *record)
{
    Status status = STATUS_OK;
    while (!runner->sink->stopped) {
        size_t index;
        arrexp_value value = arrexp_next_match(runner->context, &index);
        if (runner->sink->warning_count)
            result_show_notes(runner, record, 0);
        if (value.type == ARREXP_MISSING || index >= runner->expression->parts.rule_count)
            break;
        status = first_failure(status, add_rule(runner, record, index, value));
    }
    return status;
}

/* A search for matches runs --where again, last, which would show if it is traced or prints. */
static bool may_search(const Expression *expression)
{
    return expression->options->matches && !expression->options->trace &&
           !(expression->parts.where && arrexp_program_info(expression->program)->prints);
}

Status rules_take(Runner *runner, const Span *record)
{
    const Options *options = runner->expression->options;
    Text *json = &runner->held;
    json->length = 0;
    text_add_string(json, options->matches ? "[" : "{");
    Status status = (may_search(runner->expression) ? add_matches : add_every_rule)(runner, record);
    text_add_string(json, options->matches ? "]" : "}");
    if (status && !options->matches)
        status = first_failure(status, name_columns(runner, record));
    if (runner->sink->stopped)
        return first_failure(status, STATUS_IO);
    Formatter formatter = result_formatter(runner, record);
    return first_failure(status, json->failed ? sink_run_out(runner->sink)
                                              : format_json(&formatter, json->bytes, json->length));
}
