#include "stream/splitter.h"

#include "stream/sequence.h"

/* How much text goes with a fault, for its message and for the host to show. */
enum {
    BEFORE_FAULT = 64,
    AFTER_FAULT = 128
};

void splitter_init(Splitter *splitter, arrexp_framing framing, const char *path, bool loose)
{
    assert(path || framing == ARREXP_SEQUENCE);
    *splitter = (Splitter){.framing = framing, .cursor.vector = scan_path(0)};
    if (path)
        envelope_init(&splitter->envelope, path, loose, framing == ARREXP_SEQUENCE);
}

void splitter_free(Splitter *splitter)
{
    envelope_free(&splitter->envelope);
}

/* The byte that ends a value wherever it stands; NUL if the text is one value. */
static char barrier_of(const Splitter *splitter)
{
    static const char barriers[] = {[ARREXP_LINES] = '\n', [ARREXP_SEQUENCE] = RECORD_SEPARATOR};
    return barriers[splitter->framing];
}

static bool is_fatal(Piece fault)
{
    return fault.fault == FRAME_MEMORY || fault.fault == FRAME_RECORD_SIZE;
}

/* Sets the start and the end of the cursor's fault. False if that has to wait for more text. */
static bool surround_fault(Cursor *cursor, char barrier)
{
    Piece *fault = &cursor->fault;
    const char *text = cursor->text;
    size_t start = fault->at;
    while (start > 0 && fault->at - start < BEFORE_FAULT &&
           !(barrier && text[start - 1] == barrier))
        start--;
    size_t end = fault->at;
    bool enough = is_fatal(*fault);
    while (!enough && end < cursor->limit)
        enough = text[end++] == '\n' || end - fault->at == AFTER_FAULT;
    fault->start = (uint32_t)start;
    fault->end = (uint32_t)end;
    return enough || cursor->closed;
}

/* Goes up to the cursor's limit. Returns false at a fault that is fatal, or that has to wait. */
static bool pass_values(Splitter *splitter)
{
    Cursor *cursor = &splitter->cursor;
    for (;;) {
        envelope_advance(&splitter->envelope, cursor);
        Piece *fault = &cursor->fault;
        if (!fault->fault)
            return true;
        if (splitter->framing == ARREXP_ELEMENTS || is_fatal(*fault) ||
            !surround_fault(cursor, barrier_of(splitter)))
            return false;
        Piece surrounded = *fault;
        *fault = (Piece){0};
        cursor_add(cursor, surrounded);
    }
}

static void pass_envelopes(Splitter *splitter, size_t length, bool last)
{
    Cursor *cursor = &splitter->cursor;
    char barrier = barrier_of(splitter);
    for (;;) {
        const char *from = cursor->text + cursor->split.at;
        const char *found = barrier ? memchr(from, barrier, length - cursor->split.at) : NULL;
        cursor->limit = found ? (size_t)(found - cursor->text) : length;
        cursor->closed = found || last;
        if (!pass_values(splitter) || !found)
            break;
        splitter->envelope.now = (Descent){0};
        cursor->start = cursor->limit + 1;
        cursor->split = (SplitState){.at = cursor->start};
    }
    if (last && !barrier && envelope_is_idle(&splitter->envelope))
        cursor_fail(cursor, FRAME_EMPTY_TEXT, length);
}

Piece splitter_advance(Splitter *splitter, const Buffer *text, bool last, Buffer *pieces)
{
    Cursor *cursor = &splitter->cursor;
    cursor->text = text->bytes;
    cursor->limit = text->length;
    cursor->closed = last;
    cursor->pieces = pieces;
    if (splitter->envelope.path)
        pass_envelopes(splitter, text->length, last);
    else
        sequence_advance(cursor);
    cursor_fits(cursor);
    bool ends = cursor->fault.fault && surround_fault(cursor, barrier_of(splitter));
    return ends ? cursor->fault : (Piece){0};
}

size_t splitter_release(Splitter *splitter)
{
    Cursor *cursor = &splitter->cursor;
    bool waiting = cursor->fault.fault;
    size_t needed = waiting && cursor->fault.at < cursor->start ? cursor->fault.at : cursor->start;
    size_t done = needed > BEFORE_FAULT ? needed - BEFORE_FAULT : 0;
    cursor->split.at -= done;
    cursor->start -= done;
    cursor->fault.at -= waiting ? (uint32_t)done : 0;
    return done;
}
