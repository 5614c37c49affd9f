#include "cli/batch.h"

#include <errno.h>

enum {
    LARGEST_KEPT = 4 << 20 /* one huge record must not pin its memory for good */
};

/* The length of the whole records in a text, of which the part from `from` on is new. */
static size_t whole_records(Batcher *batcher, Batch *batch, size_t from)
{
    const Text *text = &batch->text;
    if (batcher->layout == LAYOUT_LINES) {
        const char *newline = memrchr(text->bytes + from, '\n', text->length - from);
        return newline ? (size_t)(newline + 1 - text->bytes) : 0;
    }
    splitter_advance(&batcher->splitter, text, &batch->elements);
    return batcher->splitter.fault ? text->length : splitter_release(&batcher->splitter);
}

/* What is left is a last record, unless reading failed and so may have cut it. */
static size_t last_records(Batcher *batcher, Batch *batch)
{
    const Input *input = batcher->input;
    batch->last = true;
    if (input->error || (input->position == 0 && !input->regular))
        return 0;
    if (batcher->layout == LAYOUT_EACH)
        splitter_finish(&batcher->splitter, &batch->text, &batch->elements);
    return batch->text.length;
}

static size_t fill(Batcher *batcher, Batch *batch)
{
    size_t whole = 0;
    while (whole == 0) {
        size_t from = batch->text.length;
        if (from > LARGEST_RECORD) {
            batch->fault = "the record passes the size limit of 1 GiB";
            batch->fault_status = STATUS_LIMIT;
            return 0;
        }
        if (!input_read(batcher->input, &batch->text, batcher->size))
            return last_records(batcher, batch);
        whole = whole_records(batcher, batch, from);
    }
    return whole;
}

void batch_next(Batcher *batcher, Batch *batch)
{
    Text *text = &batch->text;
    Text *rest = &batcher->rest;
    if (text->capacity > LARGEST_KEPT)
        batch_free(batch);
    text->length = 0;
    batch->elements.length = 0;
    text_reserve(text, rest->length + batcher->size);
    text_add(text, rest->bytes, rest->length);
    size_t whole = text->failed ? 0 : fill(batcher, batch);
    if (batcher->splitter.fault) {
        batch->fault = batcher->splitter.fault;
        batch->fault_status = STATUS_DATA;
        batch->fault_offset = batcher->splitter.at;
    }
    rest->length = 0;
    if (whole)
        text_add(rest, text->bytes + whole, text->length - whole);
    text->length = whole;
    if (text->failed || rest->failed || batch->elements.failed)
        batcher->input->error = ENOMEM;
    batch->last |= batch->fault || batcher->input->error;
}

void batch_free(Batch *batch)
{
    text_free(&batch->text);
    text_free(&batch->elements);
}
