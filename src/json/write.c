#include "json/write.h"

#include "base/error.h"
#include "base/number.h"
#include "json/token.h"

#include <math.h>

typedef struct {
    const Heap *heap;
    Buffer *out;
    size_t limit;
} Writer;

static bool write_value(const Writer *writer, Value value, int depth);

INLINE bool put(const Writer *writer, const char *text, size_t length)
{
    if (UNLIKELY(writer->out->length + length > writer->limit))
        return heap_out_of_budget(writer->heap, SIZE_MAX);
    return buffer_append(writer->out, text, length);
}

static bool write_escape(const Writer *writer, char c)
{
    static const char letters['\\' + 1] = {['"'] = '"',  ['\\'] = '\\', ['\b'] = 'b', ['\f'] = 'f',
                                           ['\n'] = 'n', ['\r'] = 'r',  ['\t'] = 't'};
    char letter = letters[(unsigned char)c];
    if (letter)
        return put(writer, (char[]){'\\', letter}, 2);
    char high = (char)('0' + (c >> 4));
    return put(writer, (char[]){'\\', 'u', '0', '0', high, "0123456789abcdef"[c & 15]}, 6);
}

static bool write_string(const Writer *writer, const char *text, size_t length)
{
    if (length == 0)
        return put(writer, "\"\"", 2);
    const char *end = text + length;
    if (!put(writer, "\"", 1))
        return false;
    for (;;) {
        const char *special = find_special(text, end, false);
        if (!put(writer, text, (size_t)(special - text)))
            return false;
        if (special == end)
            return put(writer, "\"", 1);
        if (!write_escape(writer, *special))
            return false;
        text = special + 1;
    }
}

static NOINLINE bool write_number(const Writer *writer, double number)
{
    char text[NUMBER_SIZE];
    if (!isfinite(number))
        return put(writer, "null", 4);
    return put(writer, text, (size_t)(number_write(text, number) - text));
}

static bool write_container(const Writer *writer, Value value, int depth)
{
    bool array = value.type == ARREXP_ARRAY;
    if (depth > MAX_VALUE_DEPTH) {
        error_too_deep("a value", MAX_VALUE_DEPTH);
        return false;
    }
    bool ok = put(writer, array ? "[" : "{", 1);
    for (uint32_t i = 0; ok && i < value.length; i++) {
        ok = i == 0 || put(writer, ",", 1);
        if (!array)
            ok = ok && write_value(writer, value.as.members[i].key, depth) && put(writer, ":", 1);
        ok =
            ok && write_value(writer, array ? value.as.items[i] : value.as.members[i].value, depth);
    }
    return ok && put(writer, array ? "]" : "}", 1);
}

static bool write_value(const Writer *writer, Value value, int depth)
{
    if (value.type == ARREXP_BOOLEAN)
        return put(writer, value.as.boolean ? "true" : "false", 5 - (size_t)value.as.boolean);
    if (value.type == ARREXP_NUMBER)
        return write_number(writer, value.as.number);
    if (value.type == ARREXP_STRING)
        return write_string(writer, value.as.string, value.length);
    if (is_container(value))
        return write_container(writer, value, depth + 1);
    return put(writer, "null", 4);
}

bool json_write(const Heap *heap, Buffer *out, Value value)
{
    /* However small the limit, it lets a number through. */
    size_t limit = heap->limits.memory > NUMBER_SIZE ? heap->limits.memory : NUMBER_SIZE;
    return write_value(&(Writer){heap, out, limit}, value, 0);
}

bool json_write_string(Buffer *out, const char *text, size_t length)
{
    return write_string(&(Writer){NULL, out, SIZE_MAX}, text, length);
}
