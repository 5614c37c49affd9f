/* A recursive descent that builds values. The text is valid, so it checks no syntax. */
#include "json/read.h"

#include "value/container.h"
#include "json/token.h"

enum {
    MOST_STACKED = 256 /* keys and values of one container; 4 MiB at the deepest nesting */
};

_Static_assert(sizeof(Member) == 2 * sizeof(Value), "a member is a key and then a value");

typedef struct {
    Heap *heap;
    const char *at;
    const char *end;
    NumberMode numbers;
} TextReader;

static Value read_container(TextReader *reader);

static NOINLINE Value read_escaped(Heap *heap, const char *open, const char *close)
{
    char *text = heap_begin_text(heap, (size_t)(close - open));
    if (!text)
        return FAILURE;
    char *end = walk_unescape(text, open + 1, close);
    return end ? heap_end_text(heap, text, end)
               : make_view(VALUE_FLAWED, open, (size_t)(close + 1 - open));
}

INLINE Value read_value(TextReader *reader)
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
        NumberReading number = number_read(at, reader->end);
        reader->at = number.end;
        return number_from_reading(at, number, reader->numbers);
    }
    if (*at == '[' || *at == '{')
        return read_container(reader);
    reader->at += 4 + (*at == 'f');
    return *at == 'n' ? NULL_VALUE : make_boolean(*at == 't');
}

/* Counts the keys and values that are left in the container being read. */
static size_t count_rest(const TextReader *reader, const char **close)
{
    size_t count = 0;
    const char *at = reader->at;
    for (; *at != ']' && *at != '}'; count++)
        at = walk_next(walk_value(at, reader->end));
    *close = at;
    return count;
}

/* Reads the next key or value of a container. */
INLINE Value read_child(TextReader *reader)
{
    Value child = read_value(reader);
    reader->at = walk_next(reader->at);
    return child;
}

/*
 * Makes a container of the keys and values on the scratch stack above `base`, and of those that are
 * still to be read. A member is a key and then a value, so both kinds are filled as arrays.
 */
static Value collect(TextReader *reader, size_t base, bool object)
{
    Heap *heap = reader->heap;
    const char *close;
    size_t stacked = (heap->scratch.length - base) / sizeof(Value);
    size_t count = stacked + count_rest(reader, &close);
    if (!heap_charge(heap, (size_t)(close - reader->at) / BYTES_PER_STEP))
        return FAILURE;
    void *memory = object ? (void *)object_new(heap, count / 2) : (void *)array_new(heap, count);
    if (!memory)
        return FAILURE;
    Value *children = memory;
    if (stacked)
        memcpy(children, heap->scratch.bytes + base, stacked * sizeof *children);
    heap->scratch.length = base;
    for (size_t i = stacked; i < count; i++) {
        children[i] = read_child(reader);
        if (failed(children[i]))
            return FAILURE;
    }
    reader->at++;
    return object ? object_seal(heap, memory, count / 2) : array_seal(heap, children, count);
}

/* A long container is counted and then read in place, so that it is never in memory twice. */
static bool stack_first_children(TextReader *reader)
{
    reader->at = walk_next(reader->at + 1);
    for (size_t count = 0; count < MOST_STACKED && *reader->at != ']' && *reader->at != '}';
         count++) {
        Value child = read_child(reader);
        if (failed(child) || !buffer_append(&reader->heap->scratch, &child, sizeof child))
            return false;
    }
    return true;
}

static Value read_container(TextReader *reader)
{
    Heap *heap = reader->heap;
    bool object = *reader->at == '{';
    size_t base = heap->scratch.length;
    Value container = stack_first_children(reader) ? collect(reader, base, object) : FAILURE;
    heap->scratch.length = base;
    return container;
}

Value json_read(Heap *heap, const char *text, const char *end, NumberMode numbers)
{
    TextReader reader = {heap, text, end, numbers};
    Value value = read_value(&reader);
    if (failed(value) || !heap_charge(heap, (size_t)(reader.at - text) / BYTES_PER_STEP))
        return FAILURE;
    return value;
}
