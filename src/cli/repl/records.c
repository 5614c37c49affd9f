/*
 * Moves about in a file of records. The file is read on demand, and only a window of the latest
 * records is kept, so memory stays bounded. Going back past the window reads the file again.
 */
#include "cli/repl/records.h"

#include "cli/input/input.h"
#include "cli/json.h"
#include "cli/output/console.h"
#include "cli/output/report.h"
#include "cli/text.h"

#include <inttypes.h>
#include <stdlib.h>

/* The stream points to this, so it must not move until it is closed. */
typedef struct {
    const DataFile *file;
    InputFile *input;
    arrexp_program *program;
    arrexp_stream *stream;
    uint64_t dropped; /* how many records came before the kept ones */
    Text entries;     /* one for each kept record */
    Text bytes;       /* their texts and error messages */
    bool ended;
    Status failure; /* why it ended early */
} RecordWindow;

/* ---- The window ----------------------------------------------------------------------------- */

enum {
    READ_SIZE = 16 << 10,
    MOST_KEPT = 16 << 20, /* bytes; past this, the window is emptied */
};

typedef struct {
    size_t start, length; /* of its text in the window; any error message comes next */
    arrexp_place place;
    arrexp_error error;
} KeptRecord;

static uint64_t count_read(const RecordWindow *window)
{
    return window->dropped + window->entries.length / sizeof(KeptRecord);
}

static bool keep_record(const arrexp_result *result, void *user)
{
    RecordWindow *window = user;
    KeptRecord entry = {.start = window->bytes.length,
                        .length = result->length,
                        .place = arrexp_worker_place(result->worker, result->text)};
    text_add(&window->bytes, result->text, result->length);
    if (result->value.type == ARREXP_ERROR) {
        entry.error = *arrexp_last_error();
        text_add(&window->bytes, entry.error.message, strlen(entry.error.message) + 1);
    }
    if (!window->bytes.failed)
        text_add(&window->entries, &entry, sizeof entry);
    return !window->bytes.failed && !window->entries.failed;
}

/* `flags` say what the data may hold. A failure is reported. Call window_close() in either case. */
static Status window_open(RecordWindow *window, const DataFile *file, InputFile *input,
                          unsigned flags)
{
    *window = (RecordWindow){.file = file, .input = input, .program = compile_validator(flags)};
    window->stream = arrexp_stream_new(
        window->program, &(arrexp_stream_options){.size = sizeof(arrexp_stream_options),
                                                  .framing = framing_of(file),
                                                  .path = file->path,
                                                  .on_result = keep_record,
                                                  .user = window});
    return window->stream ? STATUS_OK : complain_of_memory();
}

static void window_close(RecordWindow *window)
{
    arrexp_stream_free(window->stream);
    arrexp_program_free(window->program);
    text_free(&window->entries);
    text_free(&window->bytes);
    *window = (RecordWindow){.ended = true};
}

static Status read_more(RecordWindow *window)
{
    char bytes[READ_SIZE];
    size_t length = input_read(window->input, bytes, sizeof bytes);
    window->ended = length == 0;
    if (window->ended && window->input->error)
        return input_complain(window->input);
    arrexp_stream_status status = window->ended ? arrexp_stream_finish(window->stream)
                                                : arrexp_stream_feed(window->stream, bytes, length);
    if (status == ARREXP_STREAM_OK)
        return STATUS_OK;
    window->ended = true;
    return status == ARREXP_STREAM_STOPPED
               ? complain_of_memory()
               : report_framing(window->file, window->input, window->stream, status);
}

/* Reads up to a record, counted from 1, and returns how many have been read. Reports a failure. */
static uint64_t window_read_to(RecordWindow *window, uint64_t number)
{
    while (count_read(window) < number && !window->ended) {
        if (window->bytes.length + window->entries.length > MOST_KEPT) {
            window->dropped = count_read(window);
            window->bytes.length = window->entries.length = 0;
        }
        window->failure = read_more(window);
    }
    return count_read(window);
}

/* Gives a kept record, which holds until the next read. The error's kind is NONE if it is valid. */
static Snippet window_record(const RecordWindow *window, uint64_t number, arrexp_error *error)
{
    KeptRecord entry;
    size_t index = (size_t)(number - 1 - window->dropped);
    memcpy(&entry, window->entries.bytes + index * sizeof entry, sizeof entry);
    const char *text = window->bytes.bytes + entry.start;
    *error = entry.error;
    error->message = error->kind ? text + entry.length : "";
    return (Snippet){text, entry.length, entry.place};
}

/* ---- The current record --------------------------------------------------------------------- */

enum {
    MOST_SHOWN = 400 /* bytes of a record */
};

struct Records {
    char *name, *path; /* copies that `file` points to */
    DataFile file;
    unsigned flags;
    InputFile input;
    bool is_open; /* whether `input` is open */
    RecordWindow window;

    /* The current record is a copy, since a move that fails may still have moved the window. */
    uint64_t number;
    Text text;
    arrexp_place place;
};

static Status open_input(Records *records)
{
    Status status = input_open(&records->input, records->name);
    records->is_open = status == STATUS_OK;
    if (status)
        return status;
    records->file.encoding = records->input.encoding;
    if (!records->file.layout)
        return STATUS_OK;
    status = window_open(&records->window, &records->file, &records->input, records->flags);
    if (status)
        window_close(&records->window);
    return status;
}

static void close_input(Records *records)
{
    window_close(&records->window);
    if (records->is_open)
        input_close(&records->input);
    records->is_open = false;
}

static Status read_whole(Records *records)
{
    Status status = input_read_record(&records->input, &records->text, records->flags);
    close_input(records);
    records->number = 1;
    Snippet snippet = records_current(records);
    if (status || validate_json(snippet.text, snippet.length, records->flags))
        return status;
    status = report_data(&records->file, &snippet, arrexp_last_error());
    if (arrexp_last_error()->cause == ARREXP_CAUSE_EXTRA_TEXT)
        report_hint("to step through the values, put --seq before the file's name");
    return status;
}

Status records_open(Records **opened, const Options *options, const char *name)
{
    Records *records = malloc(sizeof *records);
    if (!records)
        return complain_of_memory();
    *records = (Records){.name = strdup(name),
                         .path = options->each_in ? strdup(options->each_in) : NULL,
                         .flags = options_data_flags(options)};
    records->file = (DataFile){
        .name = records->name, .layout = options_layout(options, name), .path = records->path};
    bool copied = records->name && (records->path || !options->each_in);
    Status status = copied ? open_input(records) : complain_of_memory();
    if (!status)
        status = records->file.layout ? records_move(records, 1) : read_whole(records);
    if (status)
        records_close(records);
    *opened = status ? NULL : records;
    return status;
}

void records_close(Records *records)
{
    if (!records)
        return;
    close_input(records);
    text_free(&records->text);
    free(records->name);
    free(records->path);
    free(records);
}

/* Reopens the file, to reach a record that the window has dropped. */
static Status rewind_input(Records *records)
{
    if (records->is_open && !records->input.regular)
        return complain(STATUS_IO,
                        "%s cannot be read again, and records before %" PRIu64 " are gone",
                        records->name, records->window.dropped + 1);
    close_input(records);
    return open_input(records);
}

static Status complain_of_end(const Records *records, uint64_t count)
{
    Status failure = records->window.failure;
    if (count == 0)
        return failure ? failure : complain(STATUS_DATA, "%s has no records", records->name);
    return complain(STATUS_DATA, "the last record %s %s is number %" PRIu64,
                    failure ? "that can be read from" : "of", records->name, count);
}

static Status make_current(Records *records, uint64_t number)
{
    arrexp_error error;
    Snippet snippet = window_record(&records->window, number, &error);
    Text copy = {0};
    if (!text_reserve(&copy, snippet.length))
        return complain_of_memory();
    text_add(&copy, snippet.text, snippet.length);
    text_free(&records->text);
    records->text = copy;
    records->place = snippet.place;
    records->number = number;
    return error.kind ? report_data(&records->file, &snippet, &error) : STATUS_OK;
}

Status records_move(Records *records, uint64_t number)
{
    if (!records->file.layout)
        return number == 1 ? STATUS_OK
                           : complain(STATUS_USAGE,
                                      "%s was loaded as one record; see :help for other layouts",
                                      records->name);
    bool gone = !records->is_open || number <= records->window.dropped;
    Status status = gone ? rewind_input(records) : STATUS_OK;
    if (status)
        return status;
    uint64_t count = window_read_to(&records->window, number);
    return count < number ? complain_of_end(records, count) : make_current(records, number);
}

uint64_t records_number(const Records *records)
{
    return records->number;
}

Snippet records_current(const Records *records)
{
    return (Snippet){records->text.bytes, records->text.length, records->place};
}

void records_show(const Records *records)
{
    Snippet snippet = records_current(records);
    Text compacted = {0};
    add_compacted(&compacted, snippet.text, snippet.length);
    Text text = {.failed = compacted.failed};
    text_format(&text, "record %" PRIu64 ", at ", records->number);
    add_record_place(&text, &records->file, &snippet);
    text_add_string(&text, ": ");
    text_add_shortened(&text, compacted.bytes, compacted.length, MOST_SHOWN);
    text_add_string(&text, "\n");
    output_messages(&text);
    text_free(&compacted);
}
