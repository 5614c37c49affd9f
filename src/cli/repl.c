#include "cli/repl.h"

#include "cli/about.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/prompt.h"
#include "cli/runner.h"

#include <errno.h>

static const char help[] = ":lang NAME   switch to json, dala or elise\n"
                           ":data FILE   load the data that wildcards read\n"
                           ":ops         list the operators\n"
                           ":help        print this\n"
                           ":quit        leave, as Ctrl-D does\n";

typedef struct {
    Options options;
    Expression expression; /* its text is what has been typed of the next one */
    Text data;
    bool done;
} Repl;

/* Evaluating any program checks all of the data. */
static Status check_data(const Repl *repl, const Input *input, const Text *data)
{
    Expression nothing = {.options = &repl->options, .name = input->name};
    nothing.program = arrexp_compile("0", 1, NULL);
    arrexp_context *context = nothing.program ? arrexp_context_new() : NULL;
    Status status = context ? STATUS_OK : complain_of_memory();
    if (context &&
        arrexp_eval_json(context, nothing.program, data->bytes, data->length).type == ARREXP_ERROR)
        status = report_evaluating(&nothing,
                                   &(DataFile){.name = input->name, .encoding = input->encoding},
                                   &(Span){.text = data->bytes, .length = data->length});
    arrexp_context_free(context);
    expression_free(&nothing);
    return status;
}

/* After a failure, the data is as it was. */
static Status load_data(Repl *repl, const char *path)
{
    Input input;
    Status status = input_open(&input, path);
    if (status)
        return status;
    Text data = {0};
    status = input_read_all(&input, &data, LARGEST_RECORD);
    status = status ? status : check_data(repl, &input, &data);
    input_close(&input);
    text_free(status ? &data : &repl->data);
    if (!status)
        repl->data = data;
    return status;
}

static void show_commands(void)
{
    Text text = {0};
    text_format(&text, "%s", help);
    output_results(&text);
    text_free(&text);
}

static void obey(Repl *repl, const char *command, const char *argument)
{
    if (strcmp(command, ":lang") == 0) {
        if (!syntax_named(argument, &repl->options.syntax))
            complain(STATUS_USAGE, ":lang needs json, dala or elise");
    } else if (strcmp(command, ":data") == 0) {
        if (*argument && strcmp(argument, "-") != 0)
            load_data(repl, argument);
        else
            complain(STATUS_USAGE, ":data needs the name of a file");
    } else if (strcmp(command, ":ops") == 0) {
        show_operators(repl->options.syntax);
    } else if (strcmp(command, ":help") == 0) {
        show_commands();
    } else if (strcmp(command, ":quit") == 0) {
        repl->done = true;
    } else {
        complain(STATUS_USAGE, "unknown command '%.40s'; see :help", command);
    }
}

static void run_command(Repl *repl, char *command, char *end)
{
    while (is_blank(end[-1]))
        end--;
    *end = '\0';
    char *after = command + strcspn(command, " \t");
    const char *argument = skip_blanks(after, end);
    *after = '\0';
    obey(repl, command, argument);
}

/* Acts on what has been typed. False if it is not complete, and more may come. */
static bool take_text(Repl *repl, bool more)
{
    Expression *expression = &repl->expression;
    char *start = expression->text.bytes;
    char *end = start + expression->text.length;
    start += skip_blanks(start, end) - start;
    if (start == end)
        return true;
    if (*start == ':')
        run_command(repl, start, end);
    else if (expression_compile(expression, ARREXP_DEFER_ERRORS))
        repl->done =
            run_one(expression, &(DataFile){.name = "<data>"},
                    &(Span){.text = repl->data.bytes, .length = repl->data.length}) == STATUS_IO;
    else if (more && arrexp_last_error()->cause == ARREXP_CAUSE_CUT_SHORT)
        return false;
    else
        report_compiling(expression);
    return true;
}

static Status converse(Repl *repl)
{
    static const char *const prompts[] = {"json> ", "dala> ", "elise> "};
    Text *text = &repl->expression.text;
    while (!repl->done) {
        arrexp_syntax syntax = repl->options.syntax;
        Reading reading = prompt_read(text->length ? "... " : prompts[syntax], syntax, text);
        if (reading == READ_FAILED)
            return complain(STATUS_IO, "cannot read <stdin>: %s", strerror(errno));
        if (text->failed)
            return complain_of_memory();
        if (reading == READ_INTERRUPTED || text->length == 0 ||
            take_text(repl, reading == READ_LINE))
            text->length = 0;
        repl->done |= reading == READ_END;
    }
    return STATUS_OK;
}

Status run_repl(const Options *options)
{
    Repl repl = {.options = *options, .expression = {.options = &repl.options, .name = "<repl>"}};
    Status status = options->data_file_count ? load_data(&repl, options->data_files[0]) : STATUS_OK;
    if (status)
        return status;
    prompt_open();
    status = converse(&repl);
    prompt_close();
    expression_free(&repl.expression);
    text_free(&repl.data);
    return status;
}
