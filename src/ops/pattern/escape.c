/* Reading a pattern's escapes, and its classes in square brackets. */
#include "ops/pattern/reader.h"

#define NO_CHARACTER UINT32_MAX

static bool read_property(PatternReader *reader, const char *from, bool negated)
{
    const char *close = reader_skips(reader, '{')
                            ? memchr(reader->at, '}', (size_t)(reader->end - reader->at))
                            : NULL;
    if (!close)
        return reader_refuse(reader, from, "needs a name in braces, as in \\p{L}");
    Property property;
    const char *fault = property_read(reader->at, (size_t)(close - reader->at), &property);
    reader->at = close + 1;
    if (fault)
        return reader_refuse(reader, from, fault);
    property.negated = negated;
    return draft_add_property(reader->heap, &reader->draft, &property);
}

bool escape_read_set(PatternReader *reader)
{
    const char *from = reader->at - 1;
    char letter = *reader->at++;
    if (letter == 'p' || letter == 'P')
        return read_property(reader, from, letter == 'P');
    return draft_add_shorthand(reader->heap, &reader->draft, letter, reader->flags & IGNORE_CASE);
}

static bool sees_hex(const PatternReader *reader)
{
    return reader->at < reader->end && hex_value(*reader->at) < 16;
}

static bool read_hex(PatternReader *reader, int digits, uint32_t *code)
{
    for (*code = 0; digits > 0 && sees_hex(reader); digits--)
        *code = *code * 16 + hex_value(*reader->at++);
    return digits == 0;
}

static bool read_braced_hex(PatternReader *reader, uint32_t *code)
{
    bool any = sees_hex(reader);
    for (*code = 0; *code <= LAST_CODE_POINT && sees_hex(reader);)
        *code = *code * 16 + hex_value(*reader->at++);
    return reader_skips(reader, '}') && any && *code <= LAST_CODE_POINT;
}

/* Two escapes that are a surrogate pair make one character. Half of a pair matches nothing. */
static bool read_unicode(PatternReader *reader, uint32_t *code)
{
    if (reader_skips(reader, '{'))
        return read_braced_hex(reader, code);
    if (!read_hex(reader, 4, code))
        return false;
    const char *after = reader->at;
    uint32_t low;
    if (*code >= 0xD800 && *code < 0xDC00 && reader_skips(reader, '\\') &&
        reader_skips(reader, 'u') && read_hex(reader, 4, &low) && low >= 0xDC00 && low < 0xE000)
        *code = 0x10000 + ((*code - 0xD800) << 10 | (low - 0xDC00));
    else
        reader->at = after;
    return true;
}

static const char *why_unknown(uint32_t code)
{
    if (code == 'k' || (code >= '1' && code <= '9'))
        return "is a back-reference, which is not supported";
    if (code == 'A')
        return "is not an escape; for the start of the text, write ^";
    if (code == 'z' || code == 'Z')
        return "is not an escape; for the end of the text, write $";
    if (code < ASCII_END && is_letter((char)code))
        return "is not an escape; for a backslash, write two";
    return "is not an escape; leave out the backslash";
}

bool escape_read_character(PatternReader *reader, uint32_t *code)
{
    static const char controls[] = "tnvfr"; /* in the order of their codes */
    const char *from = reader->at - 1;
    if (reader->at == reader->end)
        return reader_refuse(reader, from, "has nothing after it; for a backslash, write two");
    if (reader_sees_any(reader, controls)) {
        *code = '\t' + (uint32_t)(strchr(controls, *reader->at++) - controls);
        return true;
    }
    bool special = reader_sees_any(reader, "^$\\.*+?()[]{}|/");
    *code = reader_take(reader);
    switch (*code) {
    case '0':
        *code = 0;
        return !reader_sees_any(reader, "0123456789") ||
               reader_refuse(reader, from, "starts an octal escape; write one such as \\x1B");
    case 'c':
        if (reader->at == reader->end || !is_letter(*reader->at))
            return reader_refuse(reader, from, "needs a letter after it");
        *code = reader_take(reader) % 32;
        return true;
    case 'x':
        return read_hex(reader, 2, code) ||
               reader_refuse(reader, from, "needs two hexadecimal digits");
    case 'u':
        return read_unicode(reader, code) ||
               reader_refuse(reader, from,
                             "needs four hexadecimal digits, or a code up to 10FFFF in braces");
    default:
        return special || reader_refuse(reader, from, why_unknown(*code));
    }
}

/* Reads a character of a class. An escape for a set is added at once, and gives NO_CHARACTER. */
static bool read_class_atom(PatternReader *reader, uint32_t *code)
{
    *code = reader_take(reader);
    if (*code != '\\')
        return true;
    if (reader_sees_any(reader, "b-")) {
        *code = *reader->at++ == 'b' ? '\b' : '-';
        return true;
    }
    *code = NO_CHARACTER;
    return escape_is_set(reader) ? escape_read_set(reader) : escape_read_character(reader, code);
}

static bool read_class_member(PatternReader *reader)
{
    const char *from = reader->at;
    uint32_t first;
    if (!read_class_atom(reader, &first))
        return false;
    if (reader->end - reader->at < 2 || reader->at[0] != '-' || reader->at[1] == ']')
        return first == NO_CHARACTER || draft_add_range(reader->heap, &reader->draft, first, first);
    reader->at++;
    uint32_t last;
    if (!read_class_atom(reader, &last))
        return false;
    if (first == NO_CHARACTER || last == NO_CHARACTER)
        return reader_refuse(reader, from,
                             "is a range with a set at one end; for a hyphen, put it last");
    if (first > last)
        return reader_refuse(reader, from, "is a range that runs backwards");
    return draft_add_range(reader->heap, &reader->draft, first, last);
}

const Charset *class_read(PatternReader *reader)
{
    const char *open = reader->at - 1;
    bool negated = reader_skips(reader, '^');
    while (!reader_skips(reader, ']')) {
        if (reader->at == reader->end) {
            reader->at = open + 1;
            reader_refuse(reader, open, "is never closed; to match it, put a backslash before it");
            return NULL;
        }
        if (!read_class_member(reader))
            return NULL;
    }
    return draft_finish(reader->heap, &reader->draft, negated, reader->flags & IGNORE_CASE);
}
