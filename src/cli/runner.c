#include "cli/runner.h"

#include "cli/format/format.h"
#include "cli/output.h"
#include "cli/query/prepare.h"
#include "cli/query/rules.h"
#include "cli/query/summary.h"
#include "cli/verdict.h"

enum {
    MOST_HELD_ALONE = 256 << 10 /* the output that is gathered for one write, outside a stream */
};

Runner runner_make(Expression *expression, const DataFile *file, arrexp_context *context,
                   Sink *sink)
{
    const Options *options = expression->options;
    bool selects = has_parts(options) || options->filter || options->count || options->aggregate;
    bool watches = options->trace || options->exit_status;
    return (Runner){.expression = expression,
                    .file = file,
                    .context = context,
                    .sink = sink,
                    .plain = !selects && !watches && format_is_plain(options) &&
                             !expression->prints_results && options->mode != MODE_REPL};
}

void runner_finish(Runner *runner)
{
    runner->expression->truthy += runner->truthy;
    text_free(&runner->held);
}

/* Takes the value of one formula of the main expression. */
static inline Status take_result(Runner *runner, const Span *record, arrexp_value value)
{
    const Options *options = runner->expression->options;
    if (value.type == ARREXP_ERROR)
        return result_report(runner, record, 0);
    if (options->exit_status && result_is_truthy(runner, value))
        verdict_note_truthy();
    if (options->count) {
        runner->truthy += result_is_truthy(runner, value);
        return STATUS_OK;
    }
    return (options->aggregate ? summary_take : result_output)(runner, record, value);
}

/* Takes the values of the main expression, when it is the first of several parts. */
static Status take_main_part(Runner *runner, const Span *record)
{
    const Options *options = runner->expression->options;
    Status status = STATUS_OK;
    for (arrexp_value value = result_of_part(runner, record, 1); value.type != ARREXP_MISSING;) {
        Status next = take_result(runner, record, value);
        status = first_failure(status, next);
        if (options->group_by || ends_record(next) || runner->sink->stopped)
            break;
        value = arrexp_eval_next(runner->context);
        if (value.type != ARREXP_MISSING)
            result_show_notes(runner, record, 1);
    }
    return status;
}

/* Evaluates the parts for a record that is open. */
static Status take_parts(Runner *runner, const Span *record)
{
    size_t where = runner->expression->parts.where;
    if (where) {
        arrexp_value wanted = result_of_part(runner, record, where);
        if (!result_is_truthy(runner, wanted))
            return wanted.type == ARREXP_ERROR ? result_report(runner, record, where) : STATUS_OK;
    }
    return (runner->expression->options->rules ? rules_take : take_main_part)(runner, record);
}

Status runner_take_fully(Runner *runner, const char *text, size_t length, arrexp_value value)
{
    Span record = {.text = text, .length = length};
    const Options *options = runner->expression->options;
    if (has_parts(options) && value.type != ARREXP_ERROR)
        return take_parts(runner, &record);
    if (runner->sink->warning_count || options->trace)
        result_show_notes(runner, &record, 0);
    return take_result(runner, &record, value);
}

static Status run_formulas(Runner *runner, const char *text, size_t length)
{
    Status status = STATUS_OK;
    for (arrexp_value value =
             arrexp_eval_json(runner->context, runner->expression->program, text, length);
         value.type != ARREXP_MISSING; value = arrexp_eval_next(runner->context)) {
        Status next = runner_take(runner, text, length, value);
        status = first_failure(status, next);
        if (ends_record(next) || runner->sink->stopped || has_parts(runner->expression->options))
            break;
    }
    return status;
}

Status run_one(Expression *expression, const DataFile *file, const char *text, size_t length)
{
    Sink *sink = &expression->sink;
    report_warnings(expression);
    *sink = (Sink){.most_held = MOST_HELD_ALONE};
    Runner runner = runner_make(expression, file, arrexp_context_new(), sink);
    Status status = runner.context ? run_formulas(&runner, text, length) : complain_of_memory();
    if (sink->line_open && expression->options->mode == MODE_REPL)
        text_add(&sink->text, "\n", 1);
    status = first_failure(status, sink_flush(sink));
    sink_free(sink);
    runner_finish(&runner);
    arrexp_context_free(runner.context);
    return status;
}
