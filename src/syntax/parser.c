/* The tokens that Dala and Elise share. */
#include "syntax/parser.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/utf8.h"
#include "syntax/name.h"
#include "json/diagnose.h"
#include "json/token.h"

Parser parser_start(Source *source)
{
    return (Parser){.source = source, .at = source->text, .end = source->text + source->length};
}

static void place_error(const Source *source, const char *at)
{
    size_t offset = (size_t)(at - source->text);
    error_set_position(position_advance(TEXT_START, source->text, offset), false);
}

cJSON *parser_fail(const Source *source, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_begin(ARREXP_ERROR_PARSE);
    error_append_list(format, arguments);
    va_end(arguments);
    place_error(source, at);
    return NULL;
}

cJSON *parser_expected(const Parser *parser, const char *expected)
{
    const char *at = parser->at;
    error_begin(ARREXP_ERROR_PARSE);
    diagnose_unexpected(expected, at, parser->end);
    while (parser->at == parser->end && at > parser->source->text && is_space(at[-1]))
        at--;
    place_error(parser->source, at);
    return NULL;
}

bool parser_descend(Parser *parser)
{
    if (parser->depth == MAX_EXPRESSION_DEPTH) {
        error_too_deep("the expression", MAX_EXPRESSION_DEPTH);
        place_error(parser->source, parser->at);
        return false;
    }
    parser->depth++;
    parser->at++;
    return true;
}

void parser_ascend(Parser *parser)
{
    parser->depth--;
    parser->at++;
}

const char *parser_escape(const Source *source, const char *at, uint32_t *code)
{
    const char *after = walk_escape(at, source->text + source->length, code);
    if (*code == 0)
        parser_fail(source, at, "an expression cannot hold \\u0000; pass such text in the data");
    else if (is_surrogate(*code))
        parser_fail(source, at, "%.6s is half of a surrogate pair; add the other half", at);
    else
        return after;
    return NULL;
}

/* Reads one character of a string and returns its end. */
static const char *read_character(const Parser *parser, const Dialect *dialect, const char *at,
                                  uint32_t *code)
{
    if (*at == '\\') {
        if (escape_size(at, parser->end) && strchr(dialect->escapes, at[1]))
            return parser_escape(parser->source, at, code);
        parser_fail(parser->source, at, "this is not an escape; write \\\\ for a backslash");
        return NULL;
    }
    size_t size = utf8_decode(at, parser->end, code);
    if (!size || !*code) {
        parser_expected(&(Parser){.source = parser->source, .at = at, .end = parser->end}, "text");
        return NULL;
    }
    /* A doubled quote is one, and a line break is the same however the file was saved. */
    if (*at == '"' || (*at == '\r' && at[1] == '\n')) {
        *code = (unsigned char)at[1];
        return at + 2;
    }
    return at + size;
}

static const char *find_closing_quote(const Parser *parser, const Dialect *dialect)
{
    for (const char *at = parser->at + 1; at < parser->end; at++) {
        bool more = parser->end - at > 1;
        if (more && (*at == '\\' || (dialect->doubled_quotes && *at == '"' && at[1] == '"')))
            at++;
        else if (*at == '"')
            return at;
    }
    parser_fail(parser->source, parser->at,
                "the text ends inside this string; it needs a closing double quote");
    error_set_cause(ARREXP_CAUSE_CUT_SHORT);
    return NULL;
}

static cJSON *parse_string(Parser *parser, const Dialect *dialect)
{
    const char *open = parser->at;
    const char *close = find_closing_quote(parser, dialect);
    cJSON *node = close ? node_text(parser, open, open + 1, (size_t)(close - open - 1)) : NULL;
    if (!node)
        return NULL;
    char *out = node->valuestring;
    for (const char *at = open + 1; at < close;) {
        uint32_t code;
        at = read_character(parser, dialect, at, &code);
        if (!at)
            return NULL;
        out = utf8_encode(out, code);
    }
    *out = '\0';
    parser->at = close + 1;
    size_t length = (size_t)(out - node->valuestring);
    if (is_wildcard(node->valuestring, length))
        return node_wrap(parser, node, "literal", node);
    if (!is_false_wildcard(node->valuestring, length))
        return node;
    /* A string is never taken for a wildcard here, so `literal` spares it the warning. */
    if (!node_wrap(parser, node, "literal", node))
        return NULL;
    note_built_in(node, true);
    return node;
}

static cJSON *parse_number(Parser *parser)
{
    const char *start = parser->at;
    const char *end = match_number(start, parser->end);
    if (!end || name_end(end, parser->end, ".") != end) {
        end = name_end(start, parser->end, ".+-");
        return parser_fail(parser->source, start,
                           "'%s' is not a number; write it like -0.5, 12 or 1e9",
                           excerpt(start, (size_t)(end - start)).text);
    }
    cJSON *node = node_new(parser, cJSON_Number, start);
    parser->at = end;
    return node && source_read_number(parser->source, node, start, end) ? node : NULL;
}

cJSON *parser_atom(Parser *parser, const Dialect *dialect, const char *expected)
{
    const char *start = parser->at;
    if (start == parser->end)
        return parser_expected(parser, expected);
    if (*start == '"')
        return parse_string(parser, dialect);
    if (is_digit(*start) || *start == '-' || *start == '+' || *start == '.')
        return parse_number(parser);
    const char *end = wildcard_end(start, parser->end);
    if (!end)
        return parser_expected(parser, expected);
    parser->at = end;
    return node_text(parser, start, start, (size_t)(end - start));
}
