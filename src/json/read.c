#include "json/read.h"

#include "base/container.h"
#include "base/number.h"
#include "json/walk.h"

typedef struct {
    Heap *heap;
    const char *at;
    const char *end;
    bool lenient;
} Reader;

static Value read_container(Reader *reader);

static NOINLINE Value read_escaped(Heap *heap, const char *open, const char *close)
{
    char *text = heap_begin_text(heap, (size_t)(close - open));
    if (!text)
        return FAILURE;
    char *end = walk_unescape(text, open + 1, close);
    return end ? heap_end_text(heap, text, end)
               : make_view(VALUE_FLAWED, open, (size_t)(close + 1 - open));
}

INLINE Value read_value(Reader *reader)
{
    const char *at = reader->at;
    if (*at == '"') {
        bool escaped;
        const char *close = walk_string(at, reader->end, &escaped);
        reader->at = close + 1;
        return escaped ? read_escaped(reader->heap, at, close)
                       : make_string(at + 1, (size_t)(close - at - 1));
    }
    if (*at <= '9') {
        Reading number = number_read(at, reader->end);
        reader->at = number.end;
        return number.faithful || reader->lenient
                   ? make_number(number.value)
                   : make_view(VALUE_FLAWED, at, (size_t)(number.end - at));
    }
    if (*at == '[' || *at == '{')
        return read_container(reader);
    reader->at += 4 + (*at == 'f');
    return *at == 'n' ? NULL_VALUE : make_boolean(*at == 't');
}

/* Moves the keys and values on the scratch stack above `base` into a container. */
static Value collect(Heap *heap, size_t base, bool object)
{
    size_t size = heap->scratch.length - base;
    size_t count = size / (object ? sizeof(Member) : sizeof(Value));
    void *parts = object ? (void *)object_new(heap, count) : (void *)array_new(heap, count);
    if (!parts)
        return FAILURE;
    if (size)
        memcpy(parts, heap->scratch.bytes + base, size);
    return object ? object_seal(heap, parts, count) : array_seal(heap, parts, count);
}

static bool stack_parts(Reader *reader)
{
    Heap *heap = reader->heap;
    reader->at = walk_next(reader->at + 1);
    while (*reader->at != ']' && *reader->at != '}') {
        Value part = read_value(reader);
        if (failed(part) || !heap_affords(heap, heap->scratch.length + sizeof part) ||
            !buffer_append(&heap->scratch, &part, sizeof part))
            return false;
        reader->at = walk_next(reader->at);
    }
    reader->at++;
    return true;
}

static Value read_container(Reader *reader)
{
    Heap *heap = reader->heap;
    bool object = *reader->at == '{';
    size_t base = heap->scratch.length;
    Value container = stack_parts(reader) ? collect(heap, base, object) : FAILURE;
    heap->scratch.length = base;
    return container;
}

Value json_read(Heap *heap, const char *text, const char *end, bool lenient)
{
    Reader reader = {heap, text, end, lenient};
    Value value = read_value(&reader);
    if (failed(value) || !heap_spend(heap, (size_t)(reader.at - text) / BYTES_PER_STEP))
        return FAILURE;
    return value;
}
