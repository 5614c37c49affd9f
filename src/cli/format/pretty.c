#include "cli/format/pretty.h"

enum {
    INDENT = 2
};

static void start_line(Text *out, size_t depth)
{
    if (!text_reserve(out, 1 + depth * INDENT))
        return;
    out->bytes[out->length++] = '\n';
    memset(out->bytes + out->length, ' ', depth * INDENT);
    out->length += depth * INDENT;
}

/* The escape sequence (ECMA-48) that colours a key or a scalar. */
static const char *colour_of(Compact token, bool is_key)
{
    switch (*token.start) {
    case '"':
        return is_key ? "\033[1;34m" : "\033[32m"; /* bold blue, green */
    case 'n':
        return "\033[2m"; /* faint */
    case 't':
    case 'f':
        return "\033[33m"; /* yellow */
    default:
        return "\033[36m"; /* cyan */
    }
}

/* Adds the key or scalar at the start of `rest`, and returns where it ends. */
static const char *add_token(Text *out, Compact rest, bool colour)
{
    Compact token = compact_value(rest.start, rest.end);
    if (colour)
        text_add_string(out, colour_of(token, token.end < rest.end && *token.end == ':'));
    text_add(out, token.start, compact_length(token));
    if (colour)
        text_add_string(out, "\033[0m");
    return token.end;
}

/* Adds the piece at the start of `rest` with the white space around it. Returns where it ends. */
static const char *add_piece(Text *out, Compact rest, size_t *depth, bool colour)
{
    const char *at = rest.start;
    switch (*at) {
    case '[':
    case '{':
        if (at[1] == ']' || at[1] == '}') {
            text_add(out, at, 2);
            return at + 2;
        }
        text_add(out, at, 1);
        start_line(out, ++*depth);
        return at + 1;
    case ']':
    case '}':
        start_line(out, --*depth);
        text_add(out, at, 1);
        return at + 1;
    case ',':
        text_add(out, at, 1);
        start_line(out, *depth);
        return at + 1;
    case ':':
        text_add_string(out, ": ");
        return at + 1;
    default:
        return add_token(out, rest, colour);
    }
}

Status add_pretty(Sink *sink, Compact json, bool colour)
{
    size_t depth = 0;
    while (json.start < json.end) {
        json.start = add_piece(&sink->text, json, &depth, colour);
        Status status = sink_flush_if_full(sink);
        if (status)
            return status;
    }
    text_add_string(&sink->text, "\n");
    return STATUS_OK;
}
