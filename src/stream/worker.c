#include "stream/worker.h"

#include "ops/table.h"
#include "runtime/run.h"
#include "stream/delivery.h"
#include "stream/place.h"
#include "json/token.h"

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
