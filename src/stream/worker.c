#include "stream/worker.h"

#include "base/error.h"
#include "base/utf8.h"
#include "eval/run.h"
#include "ops/table.h"
#include "rules/index.h"

/* ---- The backlog ---------------------------------------------------------------------------- */

INLINE size_t backlog_count(const Backlog *backlog)
{
    return backlog->results.length / sizeof(arrexp_result);
}

INLINE arrexp_result *backlog_at(const Backlog *backlog, size_t index)
{
    return (arrexp_result *)(void *)backlog->results.bytes + index;
}

enum {
    LARGEST_BACKLOG = 2 << 20 /* enough for a whole batch, unless its records are tiny */
};

INLINE bool make_room(Backlog *backlog, uint64_t size)
{
    if (size > LARGEST_BACKLOG - backlog->size)
        return false;
    backlog->size += (size_t)size;
    return true;
}

INLINE void *copy_bytes(Backlog *backlog, const void *bytes, uint64_t size)
{
    char *copy = make_room(backlog, size) ? arena_alloc(&backlog->arena, (size_t)size) : NULL;
    if (copy)
        bytes_copy(copy, bytes, (size_t)size);
    return copy;
}

static bool copy_container(Backlog *backlog, Value *value, int depth);

/* Makes a deep copy of a value, since the next evaluation reuses its memory. */
INLINE bool copy_value(Backlog *backlog, Value *value, int depth)
{
    if (is_container(*value))
        return depth < MAX_VALUE_DEPTH && copy_container(backlog, value, depth + 1);
    if (value->type != ARREXP_STRING && value->type != ARREXP_RAW)
        return !failed(*value);
    value->as.string = copy_bytes(backlog, value->as.string, value->length);
    return value->as.string != NULL;
}

static bool copy_container(Backlog *backlog, Value *value, int depth)
{
    _Static_assert(sizeof(Member) == 2 * sizeof(Value), "members are copied as pairs of items");
    uint64_t count = (uint64_t)value->length * (value->type == ARREXP_OBJECT ? 2 : 1);
    Value *items = copy_bytes(backlog, value->as.items, count * sizeof *items);
    if (!items)
        return false;
    *value = make_view(value->type, items, value->length);
    for (size_t i = 0; i < count; i++) {
        if (!copy_value(backlog, &items[i], depth))
            return false;
    }
    return true;
}

/* Returns false, and adds nothing, if the value is an error or there is no room for it. */
static bool backlog_add(Backlog *backlog, const arrexp_result *result)
{
    Value value = result->value;
    if (!copy_value(backlog, &value, 0) || !make_room(backlog, sizeof *result) ||
        !buffer_reserve(&backlog->results, sizeof *result))
        return false;
    arrexp_result *copy = backlog_at(backlog, backlog_count(backlog));
    *copy = *result;
    copy->value = value;
    backlog->results.length += sizeof *copy;
    return true;
}

static void backlog_clear(Backlog *backlog)
{
    backlog->results.length = 0;
    backlog->size = 0;
    if (backlog->arena.chunk)
        arena_reset(&backlog->arena);
}

static void backlog_free(Backlog *backlog)
{
    buffer_free(&backlog->results);
    arena_free(&backlog->arena);
}

/* ---- Delivery ------------------------------------------------------------------------------- */

/* `on_result` writes JSON in a buffer of its own, since `take` may still be using the context's. */
INLINE void swap_json(arrexp_worker *worker)
{
    Buffer json = worker->context->json;
    worker->context->json = worker->other_json;
    worker->other_json = json;
}

/* Calls `on_result`. Only now that the batch is the head is the record's full number known. */
INLINE bool deliver(arrexp_worker *worker, arrexp_result result)
{
    result.record += worker->reorder->records;
    swap_json(worker);
    worker->ended = !worker->options->on_result(&result, worker->options->user);
    swap_json(worker);
    return !worker->ended;
}

/* The current record may have failed, so the thread's error must survive these calls. */
static void deliver_backlog(arrexp_worker *worker)
{
    ErrorState error = error_save();
    for (size_t i = 0; i < backlog_count(&worker->backlog) && !worker->ended; i++)
        deliver(worker, *backlog_at(&worker->backlog, i));
    error_restore(&error);
}

bool worker_await_head(arrexp_worker *worker)
{
    if (!worker->at_head && !worker->ended) {
        worker->at_head = reorder_await_head(worker->reorder, worker->number);
        worker->ended = !worker->at_head;
        deliver_backlog(worker);
        backlog_clear(&worker->backlog);
    }
    return !worker->ended;
}

bool worker_send(arrexp_worker *worker, Value value)
{
    if (!worker->options->on_result)
        return false;
    worker->result.value = value;
    if (!worker->at_head && !worker->ended && backlog_add(&worker->backlog, &worker->result))
        return true;
    return worker_await_head(worker) && deliver(worker, worker->result);
}

/* Stands in for the host's `take`, if it has none. Its state is the worker. */
static unsigned default_take(void *state, const char *text, size_t length, Value value)
{
    (void)text;
    (void)length;
    arrexp_worker *worker = state;
    if (!worker->program->rules || failed(value)) {
        worker_send(worker, value);
        return ARREXP_GO_ON;
    }
    do
        value = rules_next_match(worker->context, &worker->result.index);
    while (value.type != ARREXP_MISSING && worker_send(worker, value));
    return ARREXP_GO_ON;
}

static void start_delivery(arrexp_worker *worker)
{
    worker->at_head = false;
    worker->ended = false;
    /* Printed and traced output cannot be held back, so such a program waits to be the head. */
    bool has_output = worker->program->info.prints || worker->program->options.trace;
    if ((has_output && !worker->options->take) || reorder_is_head(worker->reorder, worker->number))
        worker_await_head(worker);
}

/* ---- Lines and columns ---------------------------------------------------------------------- */

static size_t count_newlines(const char *text, size_t length)
{
    /* A count that fits in a byte lets the compiler add sixteen at a time. */
    const size_t stretch = 240;
    size_t count = 0;
    size_t at = 0;
    for (; length - at >= stretch; at += stretch) {
        uint8_t newlines = 0;
        for (size_t i = 0; i < stretch; i++)
            newlines = (uint8_t)(newlines + (text[at + i] == '\n'));
        count += newlines;
    }
    for (; at < length; at++)
        count += text[at] == '\n';
    return count;
}

/* The distance from the start of a text to its end. */
static arrexp_place place_across(const char *text, size_t length)
{
    const char *newline = memrchr(text, '\n', length);
    size_t lines = newline ? (size_t)(newline + 1 - text) : 0;
    return (arrexp_place){count_newlines(text, lines), utf8_count(text + lines, length - lines)};
}

/*
 * The distance to an offset in the batch. Counting resumes, so many errors still cost only one
 * scan.
 */
static arrexp_place distance_to(arrexp_worker *worker, size_t offset)
{
    assert(offset <= worker->batch.text.length);
    if (offset < worker->counted) {
        worker->counted = 0;
        worker->distance = (arrexp_place){0, 0};
    }
    if (offset > worker->counted) {
        const char *from = worker->batch.text.bytes + worker->counted;
        worker->distance =
            place_add(worker->distance, place_across(from, offset - worker->counted));
        worker->counted = offset;
    }
    return worker->distance;
}

arrexp_place worker_place(arrexp_worker *worker, const char *at)
{
    assert(worker->at_head);
    return place_add(worker->reorder->place,
                     distance_to(worker, (size_t)(at - worker->batch.text.bytes)));
}

/* ---- Evaluation ----------------------------------------------------------------------------- */

/* Gives the value of each formula to the host. Returns false if the host ends the stream. */
INLINE bool take_values(arrexp_worker *worker, const char *text, const char *end, Value value)
{
    unsigned flags = ARREXP_GO_ON;
    arrexp_result *result = &worker->result;
    result->text = text;
    result->length = (size_t)(end - text);
    for (result->index = 0; value.type != ARREXP_MISSING; result->index++) {
        flags |= worker->take(worker->state, text, result->length, value);
        if (worker->program->info.formula_count == 1 || flags & ARREXP_SKIP_FORMULAS ||
            worker->ended)
            break;
        value = run_next(worker->context);
    }
    result->record++;
    return !(flags & ARREXP_LAST_RECORD) && !worker->ended;
}

/* The end of a line that is blank; NULL for any other. */
INLINE const char *blank_line_end(const char *at, const char *end)
{
    while (at < end && is_space(*at) && *at != '\n')
        at++;
    return at == end || *at == '\n' ? at : NULL;
}

/* NULL if the batch is too small to repay reading ahead, or the program does not suit it. */
static Lookahead *lookahead_for_batch(arrexp_worker *worker)
{
    if (worker->batch.text.length < LEAST_READ_AHEAD)
        return NULL;
    if (!worker->ahead)
        worker->ahead = lookahead_new(worker->context, worker->program, worker->filter);
    return worker->ahead;
}

/* Evaluates a line by itself, unless it is blank, and returns its end. */
INLINE const char *evaluate_line(arrexp_worker *worker, const char *line, BatchOutcome *outcome)
{
    const Buffer *text = &worker->batch.text;
    const char *end = blank_line_end(line, text->bytes + text->length);
    if (LIKELY(!end)) {
        end = text->bytes + text->length;
        Value value =
            run_line(worker->context, worker->program, line, &end, batch_readable(&worker->batch));
        outcome->stopped = !take_values(worker, line, end, value);
    }
    return end;
}

/* Takes the lines that have been read ahead, and returns the start of the next. */
static const char *take_lines(arrexp_worker *worker, const char *line, BatchOutcome *outcome)
{
    const Lookahead *ahead = worker->ahead;
    size_t row = 0;
    for (; row < ahead->found.count && !outcome->stopped; row++) {
        const char *end = ahead->found.ends[row];
        if (LIKELY(lookahead_has(ahead, row)))
            outcome->stopped = !take_values(worker, line, end, lookahead_take(ahead, row));
        else
            evaluate_line(worker, line, outcome);
        line = end + 1;
    }
    outcome->extent.line += row;
    return line;
}

/* Each line that is taken is counted, so the batch's lines need not be counted afterwards. */
static BatchOutcome evaluate_lines(arrexp_worker *worker)
{
    const Batch *batch = &worker->batch;
    BatchOutcome outcome = {0};
    if (!batch->text.length)
        return outcome;
    Lookahead *ahead = lookahead_for_batch(worker);
    const char *end = batch->text.bytes + batch->text.length;
    for (const char *line = batch->text.bytes; line < end && !outcome.stopped;) {
        if (ahead && lookahead_lines(ahead, line, end, batch_readable(batch))) {
            line = take_lines(worker, line, &outcome);
            continue;
        }
        for (size_t i = 0; i < BLOCK_ROWS && line < end && !outcome.stopped; i++) {
            line = evaluate_line(worker, line, &outcome) + 1;
            outcome.extent.line++;
        }
    }
    outcome.records = worker->result.record;
    return outcome;
}

/* A fault that spoils only one value of the text counts as a record that cannot be read. */
static COLD Value fail_record(arrexp_worker *worker, RecordSpan span)
{
    frame_fault_raise(span, worker->batch.text.bytes, worker->batch.path);
    worker->context->program = NULL;
    return FAILURE;
}

static bool read_spans_ahead(arrexp_worker *worker, const RecordSpan *spans, size_t count)
{
    Lookahead *ahead = lookahead_for_batch(worker);
    if (!ahead || !lookahead_start(ahead, batch_readable(&worker->batch)))
        return false;
    const char *text = worker->batch.text.bytes;
    for (size_t i = 0; i < count; i++)
        lookahead_add(ahead, spans[i].fault ? NULL : text + spans[i].start, text + spans[i].end);
    lookahead_evaluate(ahead);
    return true;
}

/* Evaluates up to a block of records. Returns false if the host ends the stream. */
static bool evaluate_some_spans(arrexp_worker *worker, const RecordSpan *spans, size_t count)
{
    const Batch *batch = &worker->batch;
    bool read_ahead = read_spans_ahead(worker, spans, count);
    for (size_t row = 0; row < count; row++) {
        const char *text = batch->text.bytes + spans[row].start;
        const char *end = batch->text.bytes + spans[row].end;
        Value value;
        if (read_ahead && LIKELY(lookahead_has(worker->ahead, row)))
            value = lookahead_take(worker->ahead, row);
        else if (UNLIKELY(spans[row].fault))
            value = fail_record(worker, spans[row]);
        else
            value = run_padded(worker->context, worker->program, text, end, batch_readable(batch));
        if (!take_values(worker, text, end, value))
            return false;
    }
    return true;
}

static BatchOutcome evaluate_spans(arrexp_worker *worker)
{
    const Batch *batch = &worker->batch;
    const RecordSpan *spans = (const void *)batch->spans.bytes;
    size_t count = batch->spans.length / sizeof *spans;
    BatchOutcome outcome = {0};
    for (size_t first = 0; first < count && !outcome.stopped; first += BLOCK_ROWS) {
        size_t left = count - first;
        outcome.stopped =
            !evaluate_some_spans(worker, spans + first, left < BLOCK_ROWS ? left : BLOCK_ROWS);
    }
    outcome.records = worker->result.record;
    outcome.extent = distance_to(worker, batch->used);
    return outcome;
}

BatchOutcome worker_evaluate(arrexp_worker *worker)
{
    context_forget_text(worker->context);
    worker->counted = 0;
    worker->distance = (arrexp_place){0, 0};
    worker->result.record = 0;
    start_delivery(worker);
    if (worker->ended)
        return (BatchOutcome){.stopped = true};
    BatchOutcome outcome = worker->batch.of_lines ? evaluate_lines(worker) : evaluate_spans(worker);
    if (backlog_count(&worker->backlog))
        worker_await_head(worker);
    outcome.stopped |= worker->ended;
    return outcome;
}

/* ---- Opening and closing -------------------------------------------------------------------- */

bool worker_open(arrexp_worker *worker, const Program *program, ReorderBuffer *reorder)
{
    const arrexp_stream_options *options = reorder->options;
    *worker = (arrexp_worker){.program = program,
                              .options = options,
                              .reorder = reorder,
                              .context = context_new(&operator_table),
                              .take = options->take ? options->take : default_take,
                              .result.worker = worker};
    if (!worker->context)
        return false;
    worker->state = options->take ? options->open_worker(worker, options->user) : worker;
    worker->context->callback_user = options->take ? worker->state : NULL;
    return worker->state != NULL;
}

void worker_close(arrexp_worker *worker)
{
    if (worker->state && worker->options->close_worker)
        worker->options->close_worker(worker->state);
    lookahead_free(worker->ahead);
    context_free(worker->context);
    batch_free(&worker->batch);
    backlog_free(&worker->backlog);
    buffer_free(&worker->other_json);
}
