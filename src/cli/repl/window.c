#include "cli/repl/window.h"

#include "cli/framing.h"
#include "cli/output.h"
#include "cli/validate.h"

enum {
    READ_SIZE = 16 << 10,
    MOST_KEPT = 16 << 20, /* bytes, after which the window starts afresh */
};

typedef struct {
    size_t start, length; /* in the window's bytes, where the error's message follows the text */
    arrexp_place place;
    arrexp_error error;
} Entry;

static uint64_t count_read(const Window *window)
{
    return window->dropped + window->entries.length / sizeof(Entry);
}

static void *open_worker(arrexp_worker *worker, void *user)
{
    Window *window = user;
    window->worker = worker;
    return window;
}

static unsigned keep_record(void *user, const char *text, size_t length, arrexp_value value)
{
    Window *window = user;
    Entry entry = {.start = window->bytes.length, .length = length};
    if (value.type == ARREXP_ERROR)
        entry.error = *arrexp_last_error();
    if (arrexp_worker_await_turn(window->worker))
        entry.place = arrexp_worker_place(window->worker, text);
    text_add(&window->bytes, text, length);
    if (entry.error.kind)
        text_add(&window->bytes, entry.error.message, strlen(entry.error.message) + 1);
    if (!window->bytes.failed)
        text_add(&window->entries, &entry, sizeof entry);
    return window->bytes.failed || window->entries.failed ? ARREXP_LAST_RECORD : ARREXP_GO_ON;
}

/* With one thread the records come in order, so there is nothing to collect, merge or release. */

static void release_nothing(void *unused)
{
    (void)unused;
}

static void collect_nothing(void *state, void *result)
{
    (void)state;
    (void)result;
}

static bool merge_nothing(void *result, uint64_t records, void *user)
{
    (void)result;
    (void)records;
    (void)user;
    return true;
}

Status window_open(Window *window, const DataFile *file, Input *input, unsigned flags)
{
    *window = (Window){.file = file, .input = input, .program = compile_validator(flags)};
    arrexp_stream_options options = {
        .size = sizeof options,
        .framing = framing_of(file),
        .path = file->path,
        .user = window,
        .open_worker = open_worker,
        .close_worker = release_nothing,
        .take = keep_record,
        .collect = collect_nothing,
        .merge = merge_nothing,
        .release = release_nothing,
    };
    window->stream = window->program ? arrexp_stream_new(window->program, &options) : NULL;
    return window->stream ? STATUS_OK : complain_of_memory();
}

void window_close(Window *window)
{
    arrexp_stream_free(window->stream);
    arrexp_program_free(window->program);
    text_free(&window->entries);
    text_free(&window->bytes);
    *window = (Window){.ended = true};
}

static Status read_more(Window *window)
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

uint64_t window_read_to(Window *window, uint64_t number)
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

Span window_record(const Window *window, uint64_t number, arrexp_error *error)
{
    Entry entry;
    size_t index = (size_t)(number - 1 - window->dropped);
    memcpy(&entry, window->entries.bytes + index * sizeof entry, sizeof entry);
    const char *text = window->bytes.bytes + entry.start;
    *error = entry.error;
    error->message = error->kind ? text + entry.length : "";
    return (Span){text, entry.length, entry.place};
}
