#include "support/splitters.h"

#include "base/error.h"
#include "stream/framer.h"
#include "support/text.h"

#include <stdlib.h>

/* All that a host could learn from framing a text. */
typedef struct {
    Text log;
    size_t offset; /* of the current batch */
    size_t records;
    bool invalid;     /* a record, or the text around the records, is not JSON */
    bool path_failed; /* the array is not there */
} Framed;

typedef struct {
    const char *at, *end;
} Unread;

static bool is_json(const char *text, const char *end, bool loose)
{
    static const Wanted nothing;
    return loose ? scan_loosely(text, end)
                 : scan_portable(text, end, &(Search){.wanted = &nothing});
}

static size_t read_piece(char *bytes, size_t size, void *user)
{
    Unread *unread = user;
    size_t left = (size_t)(unread->end - unread->at);
    size_t count = size < left ? size : left;
    memcpy(bytes, unread->at, count);
    unread->at += count;
    return count;
}

static void note_piece(Framed *framed, const Batch *batch, RecordSpan piece, bool loose)
{
    if (piece.start > piece.end || piece.end > batch->text.length)
        die("a piece lies outside its batch");
    const char *text = batch->text.bytes;
    text_printf(&framed->log, "\n%zu:", framed->offset + piece.start);
    text_append(&framed->log, text + piece.start, piece.end - piece.start);
    if (!piece.fault) {
        framed->records++;
        framed->invalid |= !is_json(text + piece.start, text + piece.end, loose);
        return;
    }
    frame_fault_raise(piece, text, batch->path);
    text_printf(&framed->log, " at %zu: %s", error_last()->offset, error_last()->message);
    bool of_path = piece.fault == FRAME_NO_ARRAY || piece.fault == FRAME_NOT_ARRAY ||
                   piece.fault == FRAME_REPEATED_KEY;
    framed->path_failed |= of_path;
    framed->invalid |= !of_path;
}

static void note_batch(Framed *framed, const Framer *framer, const Batch *batch, bool loose)
{
    const RecordSpan *pieces = (const void *)batch->spans.bytes;
    for (size_t i = 0; i < batch->spans.length / sizeof *pieces; i++)
        note_piece(framed, batch, pieces[i], loose);
    if (framer->fault.fault)
        note_piece(framed, batch, framer->fault, loose);
    if (batch->of_lines && batch->used)
        text_append(&framed->log, batch->text.bytes, batch->used);
    framed->offset += batch->used;
}

static Framed frame(const ScanPath *path, Framing framing, const char *text, size_t length,
                    size_t piece)
{
    Framed framed = {0};
    Framer framer;
    Batch batch = {0};
    if (!framer_init(&framer, framing.framing, framing.path, framing.loose))
        die("out of memory");
    framer.splitter.cursor.simd = path;
    for (Unread unread = {text, text}; unread.at < text + length && !framer.fault.fault;) {
        size_t left = (size_t)(text + length - unread.at);
        unread.end = unread.at + (piece < left ? piece : left);
        framer_next(&framer, &batch, &(arrexp_source){.read = read_piece, .user = &unread});
        note_batch(&framed, &framer, &batch, framing.loose);
    }
    if (!framer.fault.fault) {
        framer_finish(&framer, &batch);
        note_batch(&framed, &framer, &batch, framing.loose);
    }
    framer_free(&framer);
    batch_free(&batch);
    return framed;
}

/* Each record has its own limit on depth, so only a text with few brackets can be judged whole. */
static bool may_be_too_deep(const char *text, size_t length)
{
    size_t opens = 0;
    for (size_t i = 0; i < length; i++)
        opens += text[i] == '[' || text[i] == '{';
    return opens > MAX_VALUE_DEPTH;
}

static void check_validity(const Framed *framed, Framing framing, const char *text, size_t length)
{
    if (framed->path_failed || may_be_too_deep(text, length))
        return;
    bool valid = is_json(text, text + length, framing.loose);
    bool wrong = framing.framing == ARREXP_ELEMENTS
                     ? valid == framed->invalid
                     : framing.framing == ARREXP_SEQUENCE && valid && framed->invalid;
    if (wrong)
        die("the scanner and the framing disagree on: %.*s", (int)length, text);
}

static void check_count(const ScanPath *path, const char *text, size_t length, size_t expected)
{
    const char *end = text + length;
    if (!length || *text != '[' || !is_json(text, end, false))
        return;
    size_t count;
    const char *after = scan_count(path, text, end, &count);
    if (count != expected || skip_space(after, end) != end)
        die("the %s path counts %zu items in: %.*s", path->name, count, (int)length, text);
}

size_t splitters_compare(const ScanPath *path, Framing framing, const char *text, size_t length,
                         size_t piece)
{
    static const ScanPath no_vector = {.name = "plain"};
    char *copy = exact_copy(text, length);
    Framed expected = frame(&no_vector, framing, copy, length, length);
    Framed got = frame(path, framing, copy, length, piece);
    if (!text_equal(&expected.log, &got.log))
        die("the %s path, in pieces of %zu, frames differently: %.*s\nexpected:%s\ngot:%s",
            path->name, piece, (int)length, text, text_string(&expected.log),
            text_string(&got.log));
    check_validity(&got, framing, copy, length);
    if (framing.framing == ARREXP_ELEMENTS && !framing.path)
        check_count(path, copy, length, got.records);
    text_free(&expected.log);
    text_free(&got.log);
    free(copy);
    return got.records;
}
