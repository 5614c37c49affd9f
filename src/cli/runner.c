#include "cli/runner.h"

#include "cli/output.h"
#include "cli/trace.h"

enum {
    USUALLY_HELD = 256 << 10
};

static _Thread_local Runner *current;

bool runner_start(Runner *runner, const Expression *expression, const DataFile *file)
{
    const arrexp_info *info = arrexp_program_info(expression->program);
    *runner = (Runner){.expression = expression,
                       .file = file,
                       .context = arrexp_context_new(),
                       .most_held = USUALLY_HELD,
                       .silent = info->prints,
                       .several = info->formula_count > 1};
    current = runner;
    return runner->context != NULL;
}

void runner_free(Runner *runner)
{
    arrexp_context_free(runner->context);
    text_free(&runner->out);
    current = NULL;
}

Status runner_flush(Runner *runner)
{
    Status status = STATUS_IO;
    if (!runner->stopped && (!runner->await_turn || runner->await_turn(runner)))
        status = output_results(&runner->out);
    runner->stopped = status != STATUS_OK;
    return status;
}

static Status flush_if_full(Runner *runner)
{
    return runner->out.length > runner->most_held || runner->out.failed ? runner_flush(runner)
                                                                        : STATUS_OK;
}

bool runner_print(const char *text, size_t length, void *user)
{
    (void)user;
    if (current->stopped)
        return false;
    text_add(&current->out, text, length);
    current->line_open = length ? text[length - 1] != '\n' : current->line_open;
    return flush_if_full(current) == STATUS_OK;
}

/* Valid JSON on one line: the white space between its tokens is left out. */
static void add_compacted(Text *out, const Span *record)
{
    if (!text_reserve(out, record->length + 1))
        return;
    bool in_string = false;
    for (size_t i = 0; i < record->length; i++) {
        char c = record->text[i];
        if (in_string || !is_blank(c))
            out->bytes[out->length++] = c;
        if (c == '\\')
            out->bytes[out->length++] = record->text[++i];
        in_string ^= c == '"';
    }
    out->bytes[out->length++] = '\n';
}

static void add_record(Runner *runner, const Span *record)
{
    if (runner->file->layout == LAYOUT_LINES)
        text_add_line(&runner->out, record->text,
                      record->length - (record->text[record->length - 1] == '\r'));
    else
        add_compacted(&runner->out, record);
}

/* How the REPL shows a value that its syntax spells in its own way; otherwise NULL. */
static const char *own_spelling(arrexp_syntax syntax, arrexp_value value)
{
    if (syntax == ARREXP_DALA && value.type == ARREXP_BOOLEAN)
        return value.as.boolean ? "TRUE" : "FALSE";
    return syntax == ARREXP_ELISE && value.type == ARREXP_NULL ? "nil" : NULL;
}

static bool add_value(Runner *runner, arrexp_value value)
{
    const Options *options = runner->expression->options;
    const char *text = options->mode == MODE_REPL ? own_spelling(options->syntax, value) : NULL;
    size_t length = text ? strlen(text) : value.length;
    if (options->raw && value.type == ARREXP_STRING)
        text = length ? value.as.string : "";
    if (!text)
        text = arrexp_to_json(runner->context, value, &length);
    if (text)
        text_add_line(&runner->out, text, length);
    return text != NULL;
}

static bool add_result(Runner *runner, const Span *record, arrexp_value value)
{
    if (value.type == ARREXP_ERROR)
        return false;
    if (!runner->expression->options->filter)
        return runner->silent || add_value(runner, value);
    if (arrexp_truthy(value))
        add_record(runner, record);
    return true;
}

static void show_trace(Runner *runner, const Span *record)
{
    Text text = {0};
    if (runner->file->layout) {
        add_record_place(&text, runner->file, record);
        text_format(&text, ":\n");
    }
    trace_draw(&text);
    if (runner_flush(runner) == STATUS_OK)
        output_messages(&text);
    text_free(&text);
}

static Status take_result(Runner *runner, const Span *record, arrexp_value value)
{
    if (runner->expression->options->trace)
        show_trace(runner, record);
    if (add_result(runner, record, value))
        return flush_if_full(runner);
    /* Earlier results come first. */
    Status status = runner_flush(runner);
    return status ? status : report_evaluating(runner->expression, runner->file, record);
}

Status runner_run(Runner *runner, const Span *record)
{
    const arrexp_program *program = runner->expression->program;
    arrexp_value value = arrexp_eval_json(runner->context, program, record->text, record->length);
    Status status = STATUS_OK;
    while (value.type != ARREXP_MISSING) {
        Status next = take_result(runner, record, value);
        status = first_failure(status, next);
        /* The formulas share the limits, so the rest would only fail in the same way. */
        if (!runner->several || next == STATUS_LIMIT || runner->stopped)
            break;
        value = arrexp_eval_next(runner->context);
    }
    return status;
}

Status run_one(const Expression *expression, const DataFile *file, const Span *record)
{
    Runner runner;
    Status status = runner_start(&runner, expression, file) ? runner_run(&runner, record)
                                                            : complain_of_memory();
    if (runner.line_open && expression->options->mode == MODE_REPL)
        text_add(&runner.out, "\n", 1);
    status = first_failure(status, runner_flush(&runner));
    runner_free(&runner);
    return status;
}
