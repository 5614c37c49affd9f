#include "cli/elements.h"

static bool element_is_blank(const Splitter *splitter, const Text *text)
{
    const char *end = text->bytes + splitter->at;
    return skip_blanks(text->bytes + splitter->start, end) == end;
}

static void add_element(Splitter *splitter, Text *elements)
{
    text_add(elements, &(Element){splitter->start, splitter->at}, sizeof(Element));
}

/* At the comma or bracket after an element. */
static void end_element(Splitter *splitter, const Text *text, Text *elements)
{
    bool last = text->bytes[splitter->at] == ']';
    if (!element_is_blank(splitter, text))
        add_element(splitter, elements);
    else if (!last)
        splitter->fault = "expected a value, but found ','";
    else if (splitter->any_comma)
        splitter->fault = "a trailing comma is not allowed before ']'; remove it";
    if (splitter->fault)
        return;
    splitter->any_comma = true;
    splitter->phase = last ? AFTER_ARRAY : IN_ARRAY;
    splitter->start = ++splitter->at;
}

/* No string holds a raw newline, so one ends a string too, and a stray quote spoils one line. */
static void pass_string(Splitter *splitter, const Text *text)
{
    size_t at = splitter->at;
    bool escaped = splitter->escaped;
    for (; at < text->length && (escaped || (text->bytes[at] != '"' && text->bytes[at] != '\n'));
         at++)
        escaped = !escaped && text->bytes[at] == '\\';
    splitter->escaped = escaped;
    splitter->in_string = at == text->length;
    splitter->at = at + !splitter->in_string;
}

static void pass_token(Splitter *splitter, const Text *text, Text *elements)
{
    static const bool marks[256] = {
        ['"'] = true, [','] = true, ['['] = true, [']'] = true, ['{'] = true, ['}'] = true};
    size_t at = splitter->at;
    while (at + 1 < text->length && !marks[(unsigned char)text->bytes[at]])
        at++;
    splitter->at = at;
    char c = text->bytes[at];
    if (splitter->depth == 0 && (c == ',' || c == ']')) {
        end_element(splitter, text, elements);
        return;
    }
    splitter->in_string = c == '"';
    splitter->depth += c == '[' || c == '{';
    splitter->depth -= splitter->depth && (c == ']' || c == '}');
    splitter->at++;
}

static void pass_outside(Splitter *splitter, const Text *text, Text *elements)
{
    char c = text->bytes[splitter->at];
    bool before = splitter->phase == BEFORE_ARRAY;
    if (is_blank(c) || (before && c == '[')) {
        splitter->phase = c == '[' ? IN_ARRAY : splitter->phase;
        splitter->start = ++splitter->at;
        return;
    }
    splitter->fault = before ? "--each needs an array; for one record leave it out, and for one on "
                               "each line use --lines"
                             : "text follows the array; for one record on each line, use --lines";
    /* What cannot start a value, such as a comment, is better explained by the library. */
    if (!c || !strchr("[{\"-0123456789tfn", c))
        text_add(elements, &(Element){splitter->at, text->length}, sizeof(Element));
}

void splitter_advance(Splitter *splitter, const Text *text, Text *elements)
{
    while (splitter->at < text->length && !splitter->fault) {
        if (splitter->phase != IN_ARRAY)
            pass_outside(splitter, text, elements);
        else if (splitter->in_string)
            pass_string(splitter, text);
        else
            pass_token(splitter, text, elements);
    }
}

void splitter_finish(Splitter *splitter, const Text *text, Text *elements)
{
    if (splitter->phase == BEFORE_ARRAY)
        splitter->fault = "the text ends where --each needs an array";
    if (splitter->phase != IN_ARRAY)
        return;
    splitter->fault = "the text ends before the array's closing ']'";
    if (element_is_blank(splitter, text))
        return;
    /* A number at the very end may have lost digits. Anything else is whole, or fails as such. */
    char last = text->bytes[text->length - 1];
    if (splitter->depth || splitter->in_string || last < '0' || last > '9')
        add_element(splitter, elements);
}

size_t splitter_release(Splitter *splitter)
{
    size_t done = splitter->start;
    splitter->at -= done;
    splitter->start = 0;
    return done;
}
