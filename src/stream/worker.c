#include "stream/worker.h"

#include "base/error.h"
#include "ops/table.h"
#include "runtime/rules.h"
#include "runtime/run.h"

/* ---- The backlog ----------------------------------------------------------------------------- */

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

INLINE void *keep_bytes(Backlog *backlog, const void *bytes, uint64_t size)
{
    char *copy = make_room(backlog, size) ? arena_alloc(&backlog->arena, (size_t)size) : NULL;
    if (copy)
        bytes_copy(copy, bytes, (size_t)size);
    return copy;
}

static bool keep_container(Backlog *backlog, Value *value, int depth);

/* Makes a value point to copies of its parts. */
INLINE bool keep(Backlog *backlog, Value *value, int depth)
{
    if (is_container(*value))
        return depth < MAX_VALUE_DEPTH && keep_container(backlog, value, depth + 1);
    if (value->type != ARREXP_STRING && value->type != ARREXP_RAW)
        return !failed(*value);
    value->as.string = keep_bytes(backlog, value->as.string, value->length);
    return value->as.string != NULL;
}

static bool keep_container(Backlog *backlog, Value *value, int depth)
{
    _Static_assert(sizeof(Member) == 2 * sizeof(Value), "members are copied as pairs of items");
    uint64_t count = (uint64_t)value->length * (value->type == ARREXP_OBJECT ? 2 : 1);
    Value *parts = keep_bytes(backlog, value->as.items, count * sizeof *parts);
    if (!parts)
        return false;
    *value = make_view(value->type, parts, value->length);
    for (size_t i = 0; i < count; i++) {
        if (!keep(backlog, &parts[i], depth))
            return false;
    }
    return true;
}

static bool backlog_add(Backlog *backlog, const arrexp_result *result)
{
    Value value = result->value;
    if (!keep(backlog, &value, 0) || !make_room(backlog, sizeof *result) ||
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

/* ---- Delivery -------------------------------------------------------------------------------- */

/*
 * Passes results to the host's `on_result`, in order. The worker whose turn it is passes them on as
 * it makes them. Any other keeps them in its backlog, and waits for its turn when that is full,
 * when a result is an error, and at the end of its batch.
 */

/* `on_result` writes JSON in a buffer of its own, since `take` may still be using the context's. */
INLINE void swap_json(arrexp_worker *worker)
{
    Buffer json = worker->context->json;
    worker->context->json = worker->other_json;
    worker->other_json = json;
}

/* A result's record is numbered within its batch until its turn comes. */
INLINE bool deliver(arrexp_worker *worker, arrexp_result result)
{
    result.record += worker->turns->records;
    swap_json(worker);
    worker->ended = !worker->options->on_result(&result, worker->options->user);
    swap_json(worker);
    return !worker->ended;
}

/* The record being taken may have failed, so the thread's error is kept. */
static void deliver_backlog(arrexp_worker *worker)
{
    ErrorState error = error_save();
    for (size_t i = 0; i < backlog_count(&worker->backlog) && !worker->ended; i++)
        deliver(worker, *backlog_at(&worker->backlog, i));
    error_restore(&error);
}

bool delivery_await_turn(arrexp_worker *worker)
{
    if (!worker->has_turn && !worker->ended) {
        worker->has_turn = turns_await(worker->turns, worker->number);
        worker->ended = !worker->has_turn;
        deliver_backlog(worker);
        backlog_clear(&worker->backlog);
    }
    return !worker->ended;
}

bool delivery_send(arrexp_worker *worker, Value value)
{
    if (!worker->options->on_result)
        return false;
    worker->result.value = value;
    if (!worker->has_turn && !worker->ended && backlog_add(&worker->backlog, &worker->result))
        return true;
    return delivery_await_turn(worker) && deliver(worker, worker->result);
}

static unsigned delivery_take(void *state, const char *text, size_t length, Value value)
{
    (void)text;
    (void)length;
    arrexp_worker *worker = state;
    if (!worker->program->rules || failed(value)) {
        delivery_send(worker, value);
        return ARREXP_GO_ON;
    }
    do
        value = rules_next_match(worker->context, &worker->result.index);
    while (value.type != ARREXP_MISSING && delivery_send(worker, value));
    return ARREXP_GO_ON;
}

static void delivery_start_batch(arrexp_worker *worker)
{
    worker->has_turn = false;
    worker->ended = false;
    /* What a program prints or traces must keep its order among the results, so it runs in turn. */
    bool speaks = worker->program->info.prints || worker->program->options.trace;
    if ((speaks && !worker->options->take) || turns_has_come(worker->turns, worker->number))
        delivery_await_turn(worker);
}

static void delivery_end_batch(arrexp_worker *worker)
{
    if (backlog_count(&worker->backlog))
        delivery_await_turn(worker);
}

/* ---- Evaluation ------------------------------------------------------------------------------ */

bool worker_open(arrexp_worker *worker, const Program *program, Turns *turns)
{
    const arrexp_stream_options *options = turns->options;
    *worker = (arrexp_worker){.program = program,
                              .options = options,
                              .turns = turns,
                              .context = context_new(&operator_table),
                              .take = options->take ? options->take : delivery_take,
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
    context_free(worker->context);
    batch_free(&worker->batch);
    backlog_free(&worker->backlog);
    buffer_free(&worker->other_json);
}

/* The distance to an offset in the batch. Counting resumes, so many errors cost only one pass. */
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

/* Passes the value of each formula to the host. Returns false if the host ends the stream. */
INLINE bool pass_values(arrexp_worker *worker, const char *text, const char *end, Value value)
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

static Tally evaluate_lines(arrexp_worker *worker)
{
    const Buffer *text = &worker->batch.text;
    Tally tally = {0};
    /* Each round passes one newline, so the batch's lines need not be counted afterwards. */
    for (size_t at = 0; at < text->length && !tally.stopped; tally.extent.line++) {
        const char *line = text->bytes + at;
        const char *end = blank_line_end(line, text->bytes + text->length);
        if (LIKELY(!end)) {
            end = text->bytes + text->length;
            Value value = run_line(worker->context, worker->program, line, &end,
                                   batch_readable(&worker->batch));
            tally.records++;
            tally.stopped = !pass_values(worker, line, end, value);
        }
        at += (size_t)(end - line) + 1;
    }
    return tally;
}

/* A fault that spoils only one value of the text counts as a record that cannot be read. */
static COLD Value refuse_piece(arrexp_worker *worker, Piece piece)
{
    fault_raise(piece, worker->batch.text.bytes, worker->batch.path);
    worker->context->program = NULL;
    return FAILURE;
}

static Tally evaluate_pieces(arrexp_worker *worker)
{
    const Batch *batch = &worker->batch;
    const Piece *pieces = (const void *)batch->pieces.bytes;
    size_t count = batch->pieces.length / sizeof *pieces;
    Tally tally = {0};
    while (tally.records < count && !tally.stopped) {
        Piece next = pieces[tally.records++];
        const char *text = batch->text.bytes + next.start;
        const char *end = batch->text.bytes + next.end;
        Value value = UNLIKELY(next.fault) ? refuse_piece(worker, next)
                                           : run_padded(worker->context, worker->program, text, end,
                                                        batch_readable(batch));
        tally.stopped = !pass_values(worker, text, end, value);
    }
    tally.extent = distance_to(worker, batch->used);
    return tally;
}

Tally worker_evaluate(arrexp_worker *worker)
{
    context_forget_text(worker->context);
    worker->counted = 0;
    worker->distance = (arrexp_place){0, 0};
    worker->result.record = 0;
    delivery_start_batch(worker);
    if (worker->ended)
        return (Tally){.stopped = true};
    Tally tally = worker->batch.of_lines ? evaluate_lines(worker) : evaluate_pieces(worker);
    delivery_end_batch(worker);
    tally.stopped |= worker->ended;
    return tally;
}

arrexp_place worker_place(arrexp_worker *worker, const char *at)
{
    assert(worker->has_turn);
    return place_add(worker->turns->place,
                     distance_to(worker, (size_t)(at - worker->batch.text.bytes)));
}
