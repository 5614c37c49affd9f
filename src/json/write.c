/*
 * Writes values as JSON text. A container that goes from the data straight to the output is never
 * built: its text is copied, with white space, escapes and numbers put in canonical form.
 */
#include "json/write.h"

#include "base/error.h"
#include "base/utf8.h"
#include "json/token.h"

#include <math.h>

/* ---- Writing values ------------------------------------------------------------------------- */

/* Each function below takes where to write, and returns the end of what it wrote, or NULL. */
typedef struct {
    const Heap *heap;
    Buffer *out;
    size_t limit;
    const char *room_end;
} JsonWriter;

/* The room that is kept free after every write: enough for punctuation, or any scalar but text. */
enum {
    SLACK = NUMBER_SIZE + 8
};

static NOINLINE char *grow(JsonWriter *writer, const char *at, size_t size)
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
INLINE char *reserve(JsonWriter *writer, char *at, size_t size)
{
    return LIKELY(size + SLACK < (size_t)(writer->room_end - at)) ? at : grow(writer, at, size);
}

/* Writes the escape for a quote, a backslash or a control character. */
static char *write_escape(char *at, char c)
{
    static const char letters['\\' + 1] = {['"'] = '"',  ['\\'] = '\\', ['\b'] = 'b', ['\f'] = 'f',
                                           ['\n'] = 'n', ['\r'] = 'r',  ['\t'] = 't'};
    char letter = letters[(unsigned char)c];
    if (letter)
        return bytes_copy(at, (char[]){'\\', letter}, 2);
    char high = (char)('0' + (c >> 4));
    return bytes_copy(at, (char[]){'\\', 'u', '0', '0', high, "0123456789abcdef"[c & 15]}, 6);
}

/* Writes a string's characters and its closing quote. */
static NOINLINE char *write_characters(JsonWriter *writer, char *at, const char *text,
                                       const char *end)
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
        at = write_escape(at, *special);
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

INLINE char *write_string(JsonWriter *writer, char *at, Value string)
{
    *at++ = '"';
    if (string.length > SHORT_RUN ||
        (string.length && !is_plain_run(string.as.string, string.length)))
        return write_characters(writer, at, string.as.string, string.as.string + string.length);
    at = bytes_copy(at, string.as.string, string.length);
    *at = '"';
    return at + 1;
}

static char *write_raw(JsonWriter *writer, char *at, Value raw)
{
    at = reserve(writer, at, raw.length);
    return at ? bytes_copy(at, raw.as.string, raw.length) : NULL;
}

static char *write_container(JsonWriter *writer, char *at, Value value, int depth);

/* The caller has reserved the slack. */
INLINE char *write_value(JsonWriter *writer, char *at, Value value, int depth)
{
    if (value.type == ARREXP_STRING)
        return write_string(writer, at, value);
    if (value.type == ARREXP_BOOLEAN) {
        memcpy(at, value.as.boolean ? "true" : "false", 5);
        return at + 5 - value.as.boolean;
    }
    if (is_int64(value) || (value.type == ARREXP_NUMBER && isfinite(value.as.number)))
        return numeric_write(at, value);
    if (is_container(value))
        return write_container(writer, at, value, depth + 1);
    return value.type == ARREXP_RAW ? write_raw(writer, at, value) : bytes_copy(at, "null", 4);
}

/* Writes a value and the comma or colon that follows it, and leaves the slack after them. */
INLINE char *write_child(JsonWriter *writer, char *at, Value value, char mark, int depth)
{
    at = write_value(writer, at, value, depth);
    if (UNLIKELY(!at))
        return NULL;
    *at = mark;
    return reserve(writer, at + 1, 0);
}

static char *write_container(JsonWriter *writer, char *at, Value value, int depth)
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
            at = write_child(writer, at, value.as.members[i].key, ':', depth);
        if (at)
            at = write_child(writer, at, array ? value.as.items[i] : value.as.members[i].value, ',',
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
    JsonWriter writer = {heap, out, limit, at ? out->bytes + out->capacity : NULL};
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

/* ---- Copying text --------------------------------------------------------------------------- */

enum {
    LONGEST_ESCAPE = 6,
    DEEPEST_COPIED = 64,
    MOST_OPEN_KEYS = 1024, /* in all the objects that are open at once */
    PLAIN_DIGITS = 15,     /* any decimal with this many survives a round trip through a double */
};

/* Text that needs no change is skipped, and is copied only when a change follows it. */
typedef struct {
    Heap *heap;
    const char *end;
    NumberMode numbers;
    const char *unchanged; /* the start of what has been skipped but not copied */
    size_t base;           /* where the copy starts on the heap's scratch stack */
    bool failed;           /* the error is set */
    size_t key_count;
    uint32_t key_hashes[MOST_OPEN_KEYS];
} Copier;

/* Each function takes the start of some JSON and returns its end, or NULL if it gives up. */

static const char *copy_container(Copier *copier, const char *at, int depth);

/* Puts some bytes in place of the text from `from` to `to`, and returns `to`. */
static NOINLINE const char *replace(Copier *copier, const char *from, const char *to,
                                    const char *bytes, size_t length)
{
    Buffer *out = &copier->heap->scratch;
    size_t kept = (size_t)(from - copier->unchanged);
    char *at = heap_affords(copier->heap, (uint64_t)out->length - copier->base + kept + length)
                   ? buffer_reserve(out, kept + length)
                   : NULL;
    copier->failed = !at;
    if (!at)
        return NULL;
    bytes_copy(bytes_copy(at, copier->unchanged, kept), bytes, length);
    out->length += kept + length;
    copier->unchanged = to;
    return to;
}

INLINE const char *drop_space(Copier *copier, const char *at)
{
    if (LIKELY(!at || (unsigned char)*at > ' '))
        return at;
    return replace(copier, at, skip_space(at, copier->end), "", 0);
}

static NOINLINE const char *copy_escape(Copier *copier, const char *at)
{
    if (at[1] != 'u' && at[1] != '/')
        return at + 2;
    uint32_t code;
    const char *after = walk_escape(at, copier->end, &code);
    if (is_surrogate(code))
        return NULL;
    char bytes[LONGEST_ESCAPE];
    bool special = code < ' ' || code == '"' || code == '\\';
    char *end = special ? write_escape(bytes, (char)code) : utf8_encode(bytes, code);
    return replace(copier, at, after, bytes, (size_t)(end - bytes));
}

INLINE const char *copy_string(Copier *copier, const char *at)
{
    for (at++; at; at = copy_escape(copier, at)) {
        at = find_special(at, copier->end, false);
        if (LIKELY(*at == '"'))
            return at + 1;
    }
    return NULL;
}

static NOINLINE const char *rewrite_number(Copier *copier, const char *at)
{
    NumberReading reading = number_read(at, copier->end);
    Value number = number_from_reading(at, reading, copier->numbers);
    if (!is_number(number) || !isfinite(nearest_double(number)))
        return NULL;
    char digits[NUMBER_SIZE];
    size_t length = (size_t)(numeric_write(digits, number) - digits);
    if (length == (size_t)(reading.end - at) && memcmp(digits, at, length) == 0)
        return reading.end;
    return replace(copier, at, reading.end, digits, length);
}

/* A number in a container is followed by some other byte, so these loops need no bound. */
INLINE const char *copy_number(Copier *copier, const char *start)
{
    const char *first = start + (*start == '-');
    const char *at = first + 1;
    while (is_digit(*at))
        at++;
    bool plain = *first != '0' || first == start;
    if (*at == '.') {
        for (at += 2; is_digit(*at);)
            at++;
        /* JavaScript drops a trailing zero, and gives a very small number an exponent. */
        plain = at[-1] != '0' && (*first != '0' || first[2] != '0');
    }
    return LIKELY(plain && at - first <= PLAIN_DIGITS && (*at | 0x20) != 'e')
               ? at
               : rewrite_number(copier, start);
}

INLINE const char *copy_value(Copier *copier, const char *at, int depth)
{
    if (*at == '"')
        return copy_string(copier, at);
    if (*at <= '9')
        return copy_number(copier, at);
    if (*at == '[' || *at == '{')
        return copy_container(copier, at, depth + 1);
    return at + 4 + (*at == 'f');
}

/* The keys of one object so far. A Bloom filter saves nearly every search of their hashes. */
typedef struct {
    size_t first; /* among the copier's hashes */
    uint64_t bits[4];
} SeenKeys;

static NOINLINE bool has_hash(const Copier *copier, const SeenKeys *seen, uint32_t hash)
{
    bool found = false;
    for (size_t i = seen->first; i < copier->key_count; i++)
        found |= copier->key_hashes[i] == hash;
    return found;
}

/* Copies a key and its colon. It gives up on one that has an escape, or may be a repeat. */
INLINE const char *copy_key(Copier *copier, const char *at, SeenKeys *seen)
{
    const char *close = find_special(at + 1, copier->end, false);
    uint32_t hash = bytes_hash(at + 1, (size_t)(close - at - 1));
    uint64_t *word = &seen->bits[hash / 64 % COUNT_OF(seen->bits)];
    uint64_t bit = UINT64_C(1) << hash % 64;
    if (UNLIKELY(*close != '"' || copier->key_count == MOST_OPEN_KEYS ||
                 (*word & bit && has_hash(copier, seen, hash))))
        return NULL;
    *word |= bit;
    copier->key_hashes[copier->key_count++] = hash;
    at = drop_space(copier, close + 1);
    return at ? drop_space(copier, at + 1) : NULL;
}

static const char *copy_container(Copier *copier, const char *at, int depth)
{
    bool object = *at == '{';
    SeenKeys seen = {.first = copier->key_count};
    at = depth <= DEEPEST_COPIED ? drop_space(copier, at + 1) : NULL;
    while (at && *at != ']' && *at != '}') {
        at = object ? copy_key(copier, at, &seen) : at;
        at = at ? drop_space(copier, copy_value(copier, at, depth)) : NULL;
        if (at && *at == ',')
            at = drop_space(copier, at + 1);
    }
    copier->key_count = seen.first;
    return at ? at + 1 : NULL;
}

/* Moves the changed text, which ends at `end`, from the scratch stack to the heap. */
static Value keep_copy(Copier *copier, const char *end)
{
    if (!replace(copier, end, end, "", 0))
        return FAILURE;
    const Buffer *out = &copier->heap->scratch;
    size_t length = out->length - copier->base;
    char *copy = heap_alloc(copier->heap, length);
    return copy ? make_view(ARREXP_RAW, memcpy(copy, out->bytes + copier->base, length), length)
                : FAILURE;
}

Value json_copy(Heap *heap, const char *text, const char *end, NumberMode numbers)
{
    if (*text != '[' && *text != '{')
        return MISSING;
    Copier copier; /* an initialiser would clear all the hashes */
    copier.heap = heap;
    copier.end = end;
    copier.numbers = numbers;
    copier.unchanged = text;
    copier.base = heap->scratch.length;
    copier.failed = false;
    copier.key_count = 0;
    const char *after = copy_container(&copier, text, 1);
    Value raw = copier.failed ? FAILURE : MISSING;
    if (after && !heap_charge(heap, (size_t)(after - text) / BYTES_PER_STEP))
        raw = FAILURE;
    else if (after)
        raw = copier.unchanged == text ? make_view(ARREXP_RAW, text, (size_t)(after - text))
                                       : keep_copy(&copier, after);
    heap->scratch.length = copier.base;
    return raw;
}
