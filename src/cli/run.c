/*
 * Feeds each data file to the query: as one record, or as a stream on several threads.
 *
 * In a stream, each worker formats its batch's results in a sink of its own, and the batches are
 * written in order. A worker that must write sooner, as for an error, waits for the earlier batches
 * first. So the output is the same for any number of threads.
 */
#include "cli/run.h"

#include "cli/cores.h"
#include "cli/output/console.h"
#include "cli/output/report.h"
#include "cli/output/result.h"
#include "cli/prepare.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MOST_FILES_NAMED = 5,
    ALL_HELD_SIZE = 8 << 20, /* all the output that may be waiting to be written */
    TEXTS_PER_THREAD = 3     /* a worker fills one, and two more can wait to be merged */
};

/* Whether the run continues after a failure. */
static bool goes_on(const Expression *expression)
{
    return expression->options->keep_going && output_works() && !expression->output_lost;
}

/*
 * Whether the rest of a record's results are skipped. Its formulas share their limits, so once one
 * has passed a limit the rest would fail too. Each rule has limits of its own.
 */
static bool ends_record(const Printer *printer, Status status)
{
    return printer->sink.stopped ||
           (status == STATUS_LIMIT && !printer->expression->options->rules);
}

/* ---- One record ----------------------------------------------------------------------------- */

typedef struct {
    Printer printer; /* comes first, because the query gives this to the printer's callbacks */
    Status status;
} RecordRun;

static bool take_alone(const arrexp_result *result, void *user)
{
    RecordRun *run = user;
    Status status = result_take(&run->printer, result->text, result->length, result->value);
    run->status = first_failure(run->status, status);
    return !ends_record(&run->printer, status);
}

Status run_record(Expression *expression, const DataFile *file, const char *text, size_t length)
{
    arrexp_context *context = arrexp_context_new();
    RecordRun run = {.printer = printer_make(expression, file, context, NULL, SINK_HELD_ALONE)};
    if (arrexp_query_run(expression->query, context, text, length, take_alone, &run) ==
        ARREXP_STREAM_FAILED)
        run.status = complain_of_memory();
    Sink *sink = &run.printer.sink;
    if (sink->line_open && expression->options->mode == MODE_REPL)
        text_add(&sink->text, "\n", 1);
    Status status = first_failure(run.status, sink_flush(sink));
    sink_free(sink);
    arrexp_context_free(context);
    return status;
}

/* ---- A stream ------------------------------------------------------------------------------- */

/* One data file, as all of the workers see it. */
typedef struct {
    Expression *expression;
    DataFile file;
    size_t most_held; /* the output that one batch may hold */
    InputFile *input;
    _Atomic uint64_t position; /* a copy of the input's, which only the reading thread may use */

    /* A worker may use these only once the earlier batches are merged. */
    Progress progress;
    Status status;
} StreamRun;

typedef struct {
    Printer printer; /* comes first, as in a RecordRun */
    StreamRun *run;
} WorkerState;

static void *open_worker(arrexp_worker *worker, void *user)
{
    StreamRun *run = user;
    WorkerState *state = malloc(sizeof *state);
    if (state)
        *state = (WorkerState){printer_make(run->expression, &run->file,
                                            arrexp_worker_context(worker), worker, run->most_held),
                               run};
    return state;
}

static void close_worker(void *user)
{
    WorkerState *state = user;
    sink_free(&state->printer.sink);
    free(state);
}

static unsigned take_result(void *user, const char *text, size_t length, arrexp_value value)
{
    WorkerState *state = user;
    Printer *printer = &state->printer;
    Status status = result_take(printer, text, length, value);
    if (!status)
        return ARREXP_GO_ON;
    StreamRun *run = state->run;
    if (arrexp_worker_await_turn(printer->sink.worker))
        run->status = first_failure(run->status, status);
    bool last = printer->sink.stopped || !run->expression->options->keep_going;
    return (ends_record(printer, status) ? ARREXP_SKIP_FORMULAS : 0U) |
           (last ? ARREXP_LAST_RECORD : 0U);
}

/* The query sends here only the errors of its totals or of its gathered records. */
static bool take_output_error(const arrexp_result *result, void *user)
{
    StreamRun *run = user;
    Printer printer = printer_make(run->expression, &run->file, NULL, result->worker, 0);
    Status status = result_take_fully(&printer, result->text, result->length, result->value);
    run->status = first_failure(run->status, status);
    return goes_on(run->expression);
}

/* Hands over a batch's output. The worker gets an empty text in exchange. */
static void collect_output(void *user, void *share)
{
    WorkerState *state = user;
    Text *output = share;
    Text empty = *output;
    *output = state->printer.sink.text;
    state->printer.sink.text = empty;
    state->printer.sink.cost = (RecordCost){0}; /* the next batch's records reuse the addresses */
}

static bool write_output(void *share, uint64_t records, void *user)
{
    StreamRun *run = user;
    Text *output = share;
    if (run->status && run->expression->options->keep_going && !output->length)
        output_check_reader();
    Status status = output_results(output);
    /* Texts circulate among the workers, so a few huge results would in time enlarge them all. */
    if (output->capacity > 2 * run->most_held)
        text_free(output);
    run->status = first_failure(run->status, status);
    progress_advance(&run->progress, records, run->position);
    return status == STATUS_OK;
}

static void release_output(void *share)
{
    text_free(share);
}

static size_t read_input(char *bytes, size_t size, void *user)
{
    StreamRun *run = user;
    size_t count = input_read(run->input, bytes, size);
    run->position = run->input->position;
    return count;
}

static void cancel_input(void *user)
{
    StreamRun *run = user;
    input_cancel(run->input);
}

/* Streams the whole input. Returns the failure, if any, that came after its last record. */
static Status read_to_end(StreamRun *run, arrexp_stream *stream)
{
    InputFile *input = run->input;
    arrexp_stream_status status =
        arrexp_stream_read(stream, &(arrexp_source){read_input, cancel_input, run});
    /* A failed read may have cut the last record short, so that record is not evaluated. */
    if (status == ARREXP_STREAM_OK && input->error)
        return input_complain(input);
    /* An empty pipe means that there is no data, rather than that an array is missing. */
    if (status == ARREXP_STREAM_OK && (input->position > 0 || input->regular))
        status = arrexp_stream_finish(stream);
    return status == ARREXP_STREAM_OK || status == ARREXP_STREAM_STOPPED
               ? STATUS_OK
               : report_framing(&run->file, input, stream, status);
}

static size_t count_threads(const Expression *expression)
{
    uint64_t count = expression->traced ? 1 : expression->options->jobs;
    if (count == 0)
        count = count_cores();
    return count < ARREXP_STREAM_MOST_THREADS ? (size_t)count : ARREXP_STREAM_MOST_THREADS;
}

static Status run_stream(Expression *expression, InputFile *input, RecordLayout layout)
{
    size_t threads = count_threads(expression);
    if (threads > 1 && !input_allow_cancel(input))
        threads = 1;
    StreamRun run = {
        .expression = expression,
        .file = {input->name, input->encoding, layout, expression->options->each_in, false},
        .most_held = ALL_HELD_SIZE / (TEXTS_PER_THREAD * threads),
        .input = input,
        .progress = progress_start(input->size),
    };
    arrexp_stream_options options = {
        .size = sizeof options,
        .framing = framing_of(&run.file),
        .path = run.file.path,
        .threads = threads,
        .share_size = sizeof(Text),
        .on_result = take_output_error,
        .user = &run,
        .open_worker = open_worker,
        .close_worker = close_worker,
        .take = take_result,
        .collect = collect_output,
        .merge = write_output,
        .release = release_output,
    };
    arrexp_stream *stream = arrexp_query_stream(expression->query, &options);
    Status last = stream ? read_to_end(&run, stream) : complain_of_memory();
    arrexp_stream_free(stream);
    progress_finish();
    return first_failure(run.status, last);
}

/* ---- The files ------------------------------------------------------------------------------ */

/* Whether the options make no sense without data, even if the expression reads none. */
static bool needs_records(const Expression *expression)
{
    return expression->gathers || expression->options->filter || expression->options->layout;
}

static Status run_without_data(Expression *expression)
{
    if (needs_records(expression))
        return complain(STATUS_USAGE,
                        "there are no records; name a data file, or - for standard input");
    return run_record(expression, &(DataFile){.name = ""}, NULL, 0);
}

static void warn_if_empty(const Expression *expression, const InputFile *input)
{
    if (input->fd == STDIN_FILENO && input->position == 0 && !input->error &&
        expression->info.variable_count)
        complain(STATUS_OK, "warning: standard input was empty, so there was no data");
}

static Status run_whole(Expression *expression, InputFile *input)
{
    Text text = {0};
    Status status = input_read_record(input, &text, options_data_flags(expression->options));
    warn_if_empty(expression, input);
    if (!status && text.length == 0 && input->fd == STDIN_FILENO)
        status = expression->gathers ? STATUS_OK : run_without_data(expression);
    else if (!status)
        status =
            run_record(expression, &(DataFile){.name = input->name, .encoding = input->encoding},
                       text.bytes, text.length);
    text_free(&text);
    return status;
}

/* Whether a file that does not exist was probably meant as the data itself. */
static bool is_text_for_file(const InputFile *input, const char *path)
{
    char first = *skip_blanks(path, strchr(path, '\0'));
    return (input->error == ENOENT || input->error == ENAMETOOLONG) &&
           (first == '{' || first == '[' || first == '"');
}

static Status run_file(Expression *expression, const char *path)
{
    InputFile input;
    Status status = input_open(&input, path);
    if (status && is_text_for_file(&input, path))
        report_hint("data comes from a file or standard input; pipe this text in, as in echo '{}' "
                    "| arrexp ...");
    if (status)
        return status;
    RecordLayout layout = options_layout(expression->options, path);
    status = layout ? run_stream(expression, &input, layout) : run_whole(expression, &input);
    if (layout)
        warn_if_empty(expression, &input);
    input_close(&input);
    return status;
}

static bool wants_standard_input(const Expression *expression)
{
    bool needed = needs_records(expression) || expression->info.variable_count;
    return needed && options_input_readers(expression->options) == 0 && !isatty(STDIN_FILENO);
}

static Status run_files(Expression *expression)
{
    const Options *options = expression->options;
    if (options->data_file_count == 0)
        return wants_standard_input(expression) ? run_file(expression, "-")
                                                : run_without_data(expression);
    Status status = STATUS_OK;
    for (size_t i = 0; i < options->data_file_count; i++) {
        status = first_failure(status, run_file(expression, options->data_files[i]));
        if (status && !goes_on(expression))
            break;
    }
    return status;
}

/* Evaluates the array of --slurp, under a name such as "the records of a.json, b.json". */
static Status run_array(Expression *expression, arrexp_value array)
{
    const Options *options = expression->options;
    size_t count = options->data_file_count;
    Text name = {0};
    text_format(&name, "the records of %s", count ? "" : "<stdin>");
    for (size_t i = 0; i < count && i < MOST_FILES_NAMED; i++) {
        const char *path = options->data_files[i];
        text_format(&name, "%s%s", i ? ", " : "", strcmp(path, "-") == 0 ? "<stdin>" : path);
    }
    if (count > MOST_FILES_NAMED)
        text_format(&name, " and %zu more", count - MOST_FILES_NAMED);
    Status status = name.failed
                        ? complain_of_memory()
                        : run_record(expression, &(DataFile){.name = name.bytes, .slurped = true},
                                     array.as.string, array.length);
    text_free(&name);
    return status;
}

/* One query gathers the records of all the files, and the expression is run on their array. */
static Status run_slurped(Expression *expression)
{
    Expression gatherer = {.options = expression->options, .name = "<expr>", .gathers = true};
    Status status = prepare_expression(&gatherer, 0);
    bool invalid = status == STATUS_PARSE || status == STATUS_BUILD;
    if (!status)
        status = run_files(&gatherer);
    expression->output_lost = gatherer.output_lost;
    if (!status || (goes_on(expression) && !invalid)) {
        arrexp_value array =
            gatherer.query ? arrexp_query_row(gatherer.query, 0) : arrexp_string("[]", 2);
        status = first_failure(status, run_array(expression, array));
    }
    expression_free(&gatherer);
    return status;
}

/* A deferred build error would be reported for every record, so it suits only a single one. */
static bool defers_errors(const Options *options)
{
    const char *path = options->data_file_count ? options->data_files[0] : "";
    bool alone = !options->rules && !options->group_by && (!options->where || options->slurp);
    return alone && options->data_file_count <= 1 && options_layout(options, path) == LAYOUT_WHOLE;
}

Status run_expression(Expression *expression)
{
    const Options *options = expression->options;
    Status status =
        prepare_expression(expression, defers_errors(options) ? ARREXP_DEFER_ERRORS : 0U);
    if (status)
        return status;
    status = options->slurp ? run_slurped(expression) : run_files(expression);
    if (!status || goes_on(expression))
        status = first_failure(status, result_write_rows(expression));
    /* The status of an earlier error would suggest that the run went on to the end. */
    if (options->keep_going && output_is_unread())
        return STATUS_IO;
    bool none_truthy = options->exit_status && arrexp_query_count(expression->query) == 0;
    return first_failure(status, none_truthy ? STATUS_NONE_TRUTHY : STATUS_OK);
}
