#include "stream/framer.h"

enum {
    BATCH_SIZE = 256 << 10, /* stays in a core's cache between the read and the scan */
    LARGEST_KEPT = 4 << 20  /* a buffer that one huge record has grown past this is freed */
};

static_assert((int)BATCH_SIZE >= (int)ARREXP_STREAM_SMALLEST_READ,
              "sources rely on the size of a read");

static_assert(MAX_RECORD_SIZE < UINT32_MAX / 2, "a RecordSpan holds any offset in a batch");

bool framer_init(Framer *framer, arrexp_framing framing, const char *path, bool loose)
{
    *framer = (Framer){.of_lines = framing == ARREXP_LINES && !path};
    bool has_path = path || framing == ARREXP_ELEMENTS;
    const char *segments = !path ? "" : path + (*path == '.');
    if (!buffer_append(&framer->path, segments, strlen(segments) + 1))
        return false;
    if (!framer->of_lines)
        splitter_init(&framer->splitter, framing, has_path ? framer->path.bytes : NULL, loose);
    return true;
}

static void swap_buffers(Buffer *a, Buffer *b)
{
    Buffer first = *a;
    *a = *b;
    *b = first;
}

static void reserve(Framer *framer, Buffer *text, size_t size)
{
    if (!buffer_reserve(text, size + SHAPE_PADDING))
        framer->fault = (RecordSpan){.fault = FRAME_MEMORY};
}

/* Starts a batch with the bytes that the last one left over. */
static bool start_batch(Framer *framer, Batch *batch)
{
    if (batch->text.capacity > LARGEST_KEPT)
        batch_free(batch);
    batch->text.length = batch->spans.length = batch->used = 0;
    batch->of_lines = framer->of_lines;
    batch->path = framer->path.bytes;
    /* A long record that is fed in small chunks must not be copied again for each of them. */
    if (framer->incomplete)
        swap_buffers(&batch->text, &framer->rest);
    framer->incomplete = false;
    size_t length = framer->rest.length;
    framer->rest.length = 0;
    reserve(framer, &batch->text, length + BATCH_SIZE);
    return !framer->fault.fault && buffer_append(&batch->text, framer->rest.bytes, length);
}

/* Returns false if no more bytes came. */
static bool read_more(Framer *framer, Buffer *text, const arrexp_source *source)
{
    reserve(framer, text, BATCH_SIZE);
    if (framer->fault.fault)
        return false;
    size_t count = source->read(text->bytes + text->length, BATCH_SIZE, source->user);
    assert(count <= BATCH_SIZE);
    text->length += count;
    return count > 0;
}

/* Ends the batch after its last newline. Only the bytes from `from` on can hold one. */
static void find_lines(Framer *framer, Batch *batch, size_t from)
{
    const Buffer *text = &batch->text;
    const char *fresh = text->bytes + from;
    if (text->length > MAX_RECORD_SIZE && !memchr(fresh, '\n', MAX_RECORD_SIZE + 1 - from)) {
        framer->fault = (RecordSpan){.fault = FRAME_RECORD_SIZE};
        return;
    }
    const char *newline = memrchr(fresh, '\n', text->length - from);
    batch->used = newline ? (size_t)(newline + 1 - text->bytes) : 0;
}

static void find_spans(Framer *framer, Batch *batch, bool last)
{
    RecordSpan fault = splitter_advance(&framer->splitter, &batch->text, last, &batch->spans);
    framer->fault = fault;
    batch->used = fault.fault ? fault.start : splitter_release(&framer->splitter);
}

static bool is_empty(const Batch *batch)
{
    return batch->used == 0 && batch->spans.length == 0;
}

/* Drops any text that no record or fault refers to, and puts zeros after the rest. */
static void pad_text(Framer *framer, Batch *batch)
{
    Buffer *text = &batch->text;
    if (batch->of_lines || (is_empty(batch) && framer->fault.end == 0))
        text->length = batch->used;
    assert(!text->length || text->capacity - text->length >= SHAPE_PADDING);
    if (text->length)
        memset(text->bytes + text->length, 0, SHAPE_PADDING);
}

/* Keeps the bytes that this batch has not used for the next. */
static void keep_rest(Framer *framer, Batch *batch)
{
    Buffer *text = &batch->text;
    framer->incomplete = is_empty(batch);
    if (framer->incomplete)
        swap_buffers(text, &framer->rest);
    else if (!buffer_append(&framer->rest, text->bytes + batch->used, text->length - batch->used))
        framer->fault = (RecordSpan){.fault = FRAME_MEMORY};
}

bool framer_next(Framer *framer, Batch *batch, const arrexp_source *source)
{
    bool more = start_batch(framer, batch);
    while (more && is_empty(batch) && !framer->fault.fault) {
        size_t from = batch->text.length;
        more = read_more(framer, &batch->text, source);
        if (more && framer->of_lines)
            find_lines(framer, batch, from);
        else if (more)
            find_spans(framer, batch, false);
    }
    if (!framer->fault.fault)
        keep_rest(framer, batch);
    pad_text(framer, batch);
    return more && !framer->fault.fault;
}

void framer_finish(Framer *framer, Batch *batch)
{
    bool started = start_batch(framer, batch);
    if (started && framer->of_lines)
        batch->used = batch->text.length;
    else if (started)
        find_spans(framer, batch, true);
    pad_text(framer, batch);
}

void framer_free(Framer *framer)
{
    splitter_free(&framer->splitter);
    buffer_free(&framer->path);
    buffer_free(&framer->rest);
}

void batch_free(Batch *batch)
{
    buffer_free(&batch->text);
    buffer_free(&batch->spans);
}
