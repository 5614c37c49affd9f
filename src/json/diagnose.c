/* The messages for invalid JSON, with advice for the usual mistakes. */
#include "json/diagnose.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/utf8.h"
#include "value/value.h"
#include "json/token.h"

static const char *const expectations[] = {
    [FAULT_VALUE] = "a value",
    [FAULT_KEY] = "a key in double quotes",
    [FAULT_COLON] = "':' after the key",
    [FAULT_AFTER_ITEM] = "a comma or ']'",
    [FAULT_AFTER_MEMBER] = "a comma or '}'",
    [FAULT_EXTRA] = "nothing after the value",
};

/* The run of letters, digits and the like at `at`, or else its one character. */
static Value word_at(const char *at, const char *end)
{
    const char *stop = at;
    while (stop < end && stop - at < EXCERPT_SIZE &&
           (is_letter(*stop) || is_digit(*stop) || (*stop && strchr("$_.+-", *stop))))
        stop++;
    uint32_t code;
    return make_string(at, stop > at ? (size_t)(stop - at) : utf8_decode(at, end, &code));
}

static bool is_one_of(Value word, const char *const *words)
{
    while (*words && !same_text(word, make_string(*words, strlen(*words))))
        words++;
    return *words != NULL;
}

static void explain_encoding(char byte)
{
    error_append("byte 0x%02X is not valid UTF-8; if the text is in a legacy code page such as "
                 "Windows-1252, save it as UTF-8",
                 (unsigned char)byte);
}

void diagnose_unexpected(const char *expected, const char *at, const char *end)
{
    uint32_t c = 0;
    if (at == end) {
        error_append("the text ends where %s should be", expected);
        error_set_cause(ARREXP_CAUSE_CUT_SHORT);
    } else if (!utf8_decode(at, end, &c)) {
        explain_encoding(*at);
    } else if (end - at >= 3 && memcmp(at, "```", 3) == 0) {
        error_append("this is a Markdown code fence; remove it and the one that closes it");
    } else if (c == '\'' || c == '`') {
        error_append("strings need double quotes (\"), not single quotes");
    } else if ((c >= 0x2018 && c <= 0x201F) || c == 0xAB || c == 0xBB) {
        error_append("strings need straight double quotes (\"), not curly quotes");
    } else if (c == '#' || (c == '/' && end - at > 1 && (at[1] == '/' || at[1] == '*'))) {
        error_append("comments are not allowed; remove this one");
    } else if (c == 0xFEFF) {
        error_append("a byte-order mark is not allowed here; remove it");
    } else if (c == 0xA0 || c == 0x202F || c == 0x3000 || (c >= 0x2000 && c <= 0x200D)) {
        error_append("U+%04X is not an ordinary space; replace it with one", (unsigned)c);
    } else {
        Value word = word_at(at, end);
        error_append("expected %s, but found '%s'", expected,
                     excerpt(word.as.string, word.length).text);
    }
}

/* Explains a bare word where a value should be; returns false if it has no advice. */
static bool explain_word(Value word, bool may_be_path)
{
    static const char *const numbers[] = {"NaN",  "nan",       "Infinity", "-Infinity",
                                          "-inf", "+Infinity", "inf",      NULL};
    static const char *const words[] = {"True", "TRUE", "False", "FALSE",     "None",
                                        "Null", "NULL", "nil",   "undefined", NULL};
    Excerpt text = excerpt(word.as.string, word.length);
    char first = text.text[0];
    if (is_one_of(word, numbers))
        error_append("JSON has no %s; write null or a string instead", text.text);
    else if (is_one_of(word, words))
        error_append("JSON has no %s; write true, false or null", text.text);
    else if (is_letter(first) && may_be_path && !strpbrk(text.text, "$+-"))
        error_append("'%s' is not a JSON value; write \"$%s\" to read the data, or \"%s\" for text",
                     text.text, text.text, text.text);
    else if (is_letter(first))
        error_append("'%s' is not a JSON value; text needs double quotes", text.text);
    else if (is_digit(first) || (word.length > 1 && strchr("+-.", first)))
        error_append("'%s' is not a JSON number; write it like -0.5, 12 or 1e9", text.text);
    else
        return false;
    return true;
}

static void explain_character(const char *at)
{
    if ((unsigned char)*at > 127)
        explain_encoding(*at);
    else if (*at == '\n' || *at == '\r')
        error_append("the line ends inside a string; close the string, or write \\n for a break");
    else
        error_append("a string cannot hold a raw control character; write \\u%04x", (unsigned)*at);
}

/* The last byte before `at` that is not white space, or NULL. */
static const char *previous_token(const char *text, const char *at)
{
    while (at > text && is_space(at[-1]))
        at--;
    return at > text ? at - 1 : NULL;
}

static bool starts_value(const char *at, const char *end)
{
    return *at == '{' || *at == '[' || *at == '"' || match_number(at, end) || match_word(at, end);
}

/* Explains a wrong token and returns the position to report. */
static const char *explain_token(Fault fault, const char *text, const char *at, const char *end,
                                 TextKind kind)
{
    const char *previous = previous_token(text, at);
    if (at == end) {
        diagnose_unexpected(expectations[fault], at, end);
        if (kind == TEXT_DATA && previous)
            error_append("; it may be cut off");
        return previous ? previous + 1 : text;
    }
    Value word = word_at(at, end);
    if (previous && *previous == ',' && (*at == ']' || *at == '}')) {
        error_append("a trailing comma is not allowed before '%c'; remove it", *at);
        return previous;
    }
    if (fault == FAULT_EXTRA && starts_value(at, end)) {
        error_append("a second value follows the first");
        error_set_cause(ARREXP_CAUSE_EXTRA_TEXT);
    } else if (fault != FAULT_VALUE ||
               !explain_word(word, kind == TEXT_EXPRESSION && !(previous && *previous == '['))) {
        diagnose_unexpected(expectations[fault], at, end);
    }
    return at;
}

/* Whether more text could complete the token that starts at `at` and runs to `end`. */
static bool is_start_of_token(Fault fault, const char *at, const char *end)
{
    size_t length = (size_t)(end - at);
    if (fault == FAULT_CHARACTER)
        return utf8_is_cut(at, length);
    if (fault == FAULT_VALUE)
        return length < 5 && (!strncmp(at, "true", length) || !strncmp(at, "false", length) ||
                              !strncmp(at, "null", length));
    /* If any text can complete a number or an escape, then zeros can. */
    char completed[EXCERPT_SIZE];
    if (length >= sizeof completed)
        return false;
    memcpy(memset(completed, '0', sizeof completed), at, length);
    if (fault == FAULT_NUMBER)
        return match_number(completed, completed + length + 1) == completed + length + 1;
    return fault == FAULT_ESCAPE &&
           (length == 1 || (length < 6 && escape_size(completed, completed + 6) == 6));
}

/* Whether the data stops in the middle of a token, as that of a file still being written may. */
static bool is_cut_in_token(Fault fault, const char *at, const char *end)
{
    const char *last = previous_token(at, end);
    return last && is_start_of_token(fault, at, last + 1);
}

static bool is_allowed_if_loose(Fault fault, const char *at, const char *end)
{
    if (fault == FAULT_CHARACTER)
        return (unsigned char)*at > 127;
    const char *after = match_not_finite(at, end);
    return (fault == FAULT_VALUE || fault == FAULT_NUMBER) && after && ends_token(after, end);
}

void diagnose(Fault fault, const char *text, const char *at, const char *end, TextKind kind)
{
    bool in_data = kind == TEXT_DATA;
    error_begin(in_data ? ARREXP_ERROR_DATA : ARREXP_ERROR_PARSE);
    if (in_data && is_allowed_if_loose(fault, at, end))
        error_set_cause(ARREXP_CAUSE_LOOSE_DATA);
    if (fault == FAULT_DEPTH) {
        error_too_deep(in_data ? "the data" : "the expression",
                       in_data ? MAX_VALUE_DEPTH : MAX_EXPRESSION_DEPTH);
    } else if (in_data && is_cut_in_token(fault, at, end)) {
        error_append("the text is cut off in the middle of this %s",
                     fault == FAULT_CHARACTER ? "UTF-8 character" : "value");
        error_set_cause(ARREXP_CAUSE_CUT_SHORT);
    } else if (fault == FAULT_OPEN_STRING) {
        error_append("the text ends inside this string; %s",
                     in_data ? "it is cut off, or lacks a closing double quote"
                             : "it needs a closing double quote");
        error_set_cause(ARREXP_CAUSE_CUT_SHORT);
    } else if (fault == FAULT_CHARACTER) {
        explain_character(at);
    } else if (fault == FAULT_ESCAPE) {
        error_append("this is not a JSON escape; write \\\\ for a backslash, or \\u and four "
                     "hexadecimal digits");
    } else {
        at = explain_token(fault == FAULT_NUMBER ? FAULT_VALUE : fault, text, at, end, kind);
    }
    error_set_position(position_advance(TEXT_START, text, (size_t)(at - text)), in_data);
}
