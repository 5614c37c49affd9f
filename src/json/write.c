#include "json/write.h"

#include "base/error.h"
#include "value/numeric.h"
#include "json/token.h"

#include <math.h>

/* Each function below takes where to write, and returns the end of what it wrote, or NULL. */
typedef struct {
    const Heap *heap;
    Buffer *out;
    size_t limit;
    const char *room_end;
} Writer;

/* The room after every piece, which is enough for punctuation or a scalar other than a string. */
enum {
    SLACK = NUMBER_SIZE + 8
};

static NOINLINE char *grow(Writer *writer, const char *at, size_t size)
{
    Buffer *out = writer->out;
    out->length = (size_t)(at - out->bytes);
    if (out->length > writer->limit || size > writer->limit - out->length) {
        heap_out_of_budget(writer->heap, SIZE_MAX);
        return NULL;
    }
    char *end = buffer_reserve(out, size + SLACK);
    writer->room_end = end ? out->bytes + out->capacity : NULL;
    return end;
}

/* Makes room for `size` bytes that will certainly be written, and for the slack. */
INLINE char *reserve(Writer *writer, char *at, size_t size)
{
    return LIKELY(size + SLACK < (size_t)(writer->room_end - at)) ? at : grow(writer, at, size);
}

char *json_write_escape(char *at, char c)
{
    static const char letters['\\' + 1] = {['"'] = '"',  ['\\'] = '\\', ['\b'] = 'b', ['\f'] = 'f',
                                           ['\n'] = 'n', ['\r'] = 'r',  ['\t'] = 't'};
    char letter = letters[(unsigned char)c];
    if (letter)
        return bytes_copy(at, (char[]){'\\', letter}, 2);
    char high = (char)('0' + (c >> 4));
    return bytes_copy(at, (char[]){'\\', 'u', '0', '0', high, "0123456789abcdef"[c & 15]}, 6);
}

/* Writes a string's inside and its closing quote. */
static NOINLINE char *write_characters(Writer *writer, char *at, const char *text, const char *end)
{
    for (;;) {
        const char *special = find_special(text, end, false);
        at = reserve(writer, at, (size_t)(special - text));
        if (!at)
            return NULL;
        at = bytes_copy(at, text, (size_t)(special - text));
        if (special == end) {
            *at = '"';
            return at + 1;
        }
        at = json_write_escape(at, *special);
        text = special + 1;
    }
}

/* Whether a run of 1 to 16 bytes holds nothing that needs an escape. */
INLINE bool is_plain_run(const char *text, size_t length)
{
    if (length > 8)
        return !(special_bytes(load64(text)) | special_bytes(load64(text + length - 8)));
    /* Fewer than four bytes are packed into three, and spaces stand in for the other five. */
    return !special_bytes(bytes_pack(text, length) | (length < 4 ? EACH_BYTE(' ') << 24 : 0));
}

INLINE char *write_string(Writer *writer, char *at, Value string)
{
    *at++ = '"';
    if (string.length > SHORT_RUN ||
        (string.length && !is_plain_run(string.as.string, string.length)))
        return write_characters(writer, at, string.as.string, string.as.string + string.length);
    at = bytes_copy(at, string.as.string, string.length);
    *at = '"';
    return at + 1;
}

static char *write_raw(Writer *writer, char *at, Value raw)
{
    at = reserve(writer, at, raw.length);
    return at ? bytes_copy(at, raw.as.string, raw.length) : NULL;
}

static char *write_container(Writer *writer, char *at, Value value, int depth);

/* The slack must be there already. */
INLINE char *write_value(Writer *writer, char *at, Value value, int depth)
{
    if (value.type == ARREXP_STRING)
        return write_string(writer, at, value);
    if (value.type == ARREXP_BOOLEAN) {
        memcpy(at, value.as.boolean ? "true" : "false", 5);
        return at + 5 - value.as.boolean;
    }
    if (is_wide(value) || (value.type == ARREXP_NUMBER && isfinite(value.as.number)))
        return numeric_write(at, value);
    if (is_container(value))
        return write_container(writer, at, value, depth + 1);
    return value.type == ARREXP_RAW ? write_raw(writer, at, value) : bytes_copy(at, "null", 4);
}

/* Writes a value and the mark that follows it, and leaves the slack after them. */
INLINE char *write_part(Writer *writer, char *at, Value value, char mark, int depth)
{
    at = write_value(writer, at, value, depth);
    if (UNLIKELY(!at))
        return NULL;
    *at = mark;
    return reserve(writer, at + 1, 0);
}

static char *write_container(Writer *writer, char *at, Value value, int depth)
{
    bool array = value.type == ARREXP_ARRAY;
    if (depth > MAX_VALUE_DEPTH) {
        error_too_deep("a value", MAX_VALUE_DEPTH);
        return NULL;
    }
    *at = array ? '[' : '{';
    at = reserve(writer, at + 1, 0);
    for (uint32_t i = 0; at && i < value.length; i++) {
        if (!array)
            at = write_part(writer, at, value.as.members[i].key, ':', depth);
        if (at)
            at = write_part(writer, at, array ? value.as.items[i] : value.as.members[i].value, ',',
                            depth);
    }
    if (!at)
        return NULL;
    at -= value.length > 0; /* the bracket takes the place of the last comma */
    *at = array ? ']' : '}';
    return at + 1;
}

/* The limit is tested when the buffer grows and at the end, so its earlier size does not matter. */
static bool write_whole(const Heap *heap, Buffer *out, size_t limit, Value value)
{
    char *at = buffer_reserve(out, SLACK);
    Writer writer = {heap, out, limit, at ? out->bytes + out->capacity : NULL};
    at = at ? write_value(&writer, at, value, 0) : NULL;
    if (!at)
        return false;
    out->length = (size_t)(at - out->bytes);
    return LIKELY(out->length <= limit) || heap_out_of_budget(heap, SIZE_MAX);
}

bool json_write(const Heap *heap, Buffer *out, Value value)
{
    /* A number can always be written, however small the limit. */
    size_t limit = heap->limits.memory > NUMBER_SIZE ? heap->limits.memory : NUMBER_SIZE;
    return write_whole(heap, out, limit, value);
}

bool json_write_string(Buffer *out, const char *text, size_t length)
{
    return write_whole(NULL, out, SIZE_MAX, make_string(text, length));
}
