#include "cli/hint.h"

#include <ctype.h>

/* The syntax that a text's first token belongs to, or else `given`. */
static arrexp_syntax apparent_syntax(const Text *text, arrexp_syntax given)
{
    const char *end = text->bytes + text->length;
    const char *start = skip_blanks(text->bytes, end);
    if (start == end)
        return given;
    if (*start == '@' || *start == '=')
        return *start == '@' ? ARREXP_ELISE : ARREXP_DALA;
    const char *at = start;
    while (at < end && isalpha((unsigned char)*at))
        at++;
    const char *next = skip_blanks(at + (at == start), end);
    if (next == end)
        return given;
    if (at > start)
        return *next == '(' ? ARREXP_DALA : given;
    return *start == '[' && *next == '"' ? ARREXP_JSON : given;
}

const char *hint_for_expression(const arrexp_error *error, const Expression *expression)
{
    static const char *const hints[][2] = {
        {"this looks like an array expression; use --lang json",
         "this looks like an array expression; switch with :lang json"},
        {"this looks like a Dala formula; add --lang dala",
         "this looks like a Dala formula; switch with :lang dala"},
        {"this looks like an Elise program; add --lang elise",
         "this looks like an Elise program; switch with :lang elise"},
    };
    const Options *options = expression->options;
    if (error->kind != ARREXP_ERROR_PARSE && error->kind != ARREXP_ERROR_BUILD)
        return NULL;
    const char *end = expression->text.bytes + expression->text.length;
    const char *first = skip_blanks(expression->text.bytes, end);
    if (first < end && *first == '{' && options->expression_file && options->data_file_count)
        return "the expression's file comes first, and then the data's";
    arrexp_syntax apparent = apparent_syntax(&expression->text, options->syntax);
    if (options->syntax == ARREXP_ELISE && first < end &&
        (*first == '(' || (apparent == ARREXP_DALA && islower((unsigned char)*first))))
        return "a call is written as in @add(1 2)";
    return apparent == options->syntax ? NULL : hints[apparent][options->mode == MODE_REPL];
}

/* The first line of a value that was laid out over several, or one of an array's lines. */
static bool is_part_of_value(const Span *record)
{
    const char *end = record->text + record->length;
    while (end > record->text && is_blank(end[-1]))
        end--;
    return end > record->text && (end[-1] == '{' || end[-1] == '[' || end[-1] == ',');
}

static const char *hint_for_extra_text(Layout layout, char before)
{
    if (layout == LAYOUT_EACH)
        return "put a comma between elements";
    if (before == '\r')
        return "these lines end in CR alone; save the file with LF or CRLF, and use --lines";
    return layout == LAYOUT_LINES ? "put each record on a line of its own"
                                  : "if the file has one record on each line, add --lines";
}

static const char *hint_for_missing(Layout layout, const Span *record)
{
    if (!record->text)
        return "name a data file after the expression";
    bool array = *skip_blanks(record->text, record->text + record->length) == '[';
    return array && layout != LAYOUT_EACH
               ? "the data is an array; to evaluate each element, use --each"
               : NULL;
}

static const char *hint_for_bad_data(Layout layout, const Span *record)
{
    if (record->length >= 2 && memcmp(record->text, "\x1F\x8B", 2) == 0)
        return "the file is compressed; pipe it through zcat";
    if (layout == LAYOUT_LINES && is_part_of_value(record))
        return "--lines needs a whole value on each line; for one array of records, use --each";
    return NULL;
}

const char *hint_for_record(const arrexp_error *error, Layout layout, const Span *record)
{
    switch (error->cause) {
    case ARREXP_CAUSE_MAX_STEPS:
        return "if you trust the expression, raise the limit with --max-steps";
    case ARREXP_CAUSE_MAX_MEMORY:
        return "if you trust the expression, raise the limit with --max-memory";
    case ARREXP_CAUSE_MISSING:
        return hint_for_missing(layout, record);
    case ARREXP_CAUSE_EXTRA_TEXT:
        return hint_for_extra_text(layout, record->text[error->offset - 1]);
    default:
        return error->kind == ARREXP_ERROR_DATA ? hint_for_bad_data(layout, record) : NULL;
    }
}
