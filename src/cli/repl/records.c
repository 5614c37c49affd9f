#include "cli/repl/records.h"

#include "cli/format/compact.h"
#include "cli/output.h"
#include "cli/repl/window.h"
#include "cli/report.h"
#include "cli/validate.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_SHOWN = 400 /* bytes of a record */
};

struct Records {
    char *name, *path; /* copies, for `file` */
    DataFile file;
    unsigned flags;
    Input input;
    bool is_open; /* the input is */
    Window window;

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
    Status status = input_read_all(&records->input, &records->text, LARGEST_RECORD);
    close_input(records);
    records->number = 1;
    Span span = records_current(records);
    if (status || validate_json(span.text, span.length, records->flags))
        return status;
    status = report_data(&records->file, &span, arrexp_last_error());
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

/* Starts again, for a record that the window has dropped. */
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
    Span span = window_record(&records->window, number, &error);
    Text copy = {0};
    if (!text_reserve(&copy, span.length))
        return complain_of_memory();
    text_add(&copy, span.text, span.length);
    text_free(&records->text);
    records->text = copy;
    records->place = span.place;
    records->number = number;
    return error.kind ? report_data(&records->file, &span, &error) : STATUS_OK;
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

Span records_current(const Records *records)
{
    return (Span){records->text.bytes, records->text.length, records->place};
}

void records_show(const Records *records)
{
    Span span = records_current(records);
    Text compacted = {0};
    add_compacted(&compacted, span.text, span.length);
    Text text = {.failed = compacted.failed};
    text_format(&text, "record %" PRIu64 ", at ", records->number);
    add_record_place(&text, &records->file, &span);
    text_add_string(&text, ": ");
    text_add_shortened(&text, compacted.bytes, compacted.length, MOST_SHOWN);
    text_add_string(&text, "\n");
    output_messages(&text);
    text_free(&compacted);
}
