#include "cli/report.h"

#include "cli/hint.h"
#include "cli/input.h"
#include "cli/output.h"

#include <inttypes.h>

/* How many bytes of a long line are shown on each side of the caret. */
enum {
    BEFORE = 60,
    AFTER = 30
};

static Status status_of(const arrexp_error *error)
{
    static const Status statuses[] = {
        [ARREXP_ERROR_NONE] = STATUS_RUNTIME,    [ARREXP_ERROR_PARSE] = STATUS_PARSE,
        [ARREXP_ERROR_BUILD] = STATUS_BUILD,     [ARREXP_ERROR_DATA] = STATUS_DATA,
        [ARREXP_ERROR_RUNTIME] = STATUS_RUNTIME, [ARREXP_ERROR_LIMIT] = STATUS_LIMIT,
        [ARREXP_ERROR_MEMORY] = STATUS_LIMIT};
    return statuses[error->kind];
}

static bool ends_line(char c)
{
    return c == '\n' || c == '\r';
}

/* Whether to show one more byte: up to the limit, and a little past it to finish a character. */
static bool within(size_t shown, size_t limit, char boundary)
{
    return shown < limit || (shown < limit + 3 && (boundary & 0xC0) == 0x80);
}

/* A tab becomes a space, so that the caret lines up. Returns the width. */
static size_t add_stretch(Text *text, const char *at, const char *end)
{
    size_t width = 0;
    for (const char *tab; (tab = memchr(at, '\t', (size_t)(end - at))) != NULL; at = tab + 1) {
        width += text_add_printable(text, at, (size_t)(tab - at)) + 1;
        text_add(text, " ", 1);
    }
    return width + text_add_printable(text, at, (size_t)(end - at));
}

static void add_excerpt(Text *text, const Span *span, size_t offset)
{
    const char *end = span->text + span->length;
    const char *at = span->text + offset;
    const char *first = at;
    while (first > span->text && !ends_line(first[-1]) &&
           (first == at || within((size_t)(at - first), BEFORE, *first)))
        first--;
    const char *last = at;
    while (last < end && !ends_line(*last) && within((size_t)(last - first), BEFORE + AFTER, *last))
        last++;
    if (first == last)
        return;
    bool cut = first > span->text ? !ends_line(first[-1]) : span->place.column > 0;
    const char *lead = cut ? "  ..." : "  ";
    text_format(text, "%s", lead);
    size_t width = strlen(lead) + add_stretch(text, first, at);
    add_stretch(text, at, last);
    text_format(text, "%s\n%*s^\n", last < end && !ends_line(*last) ? "..." : "", (int)width, "");
}

static void add_place(Text *text, const char *name, Place place, bool column)
{
    text_add_printable(text, name, strlen(name));
    text_format(text, ":%" PRIu64, place.line + 1);
    if (column)
        text_format(text, ":%" PRIu64, place.column + 1);
}

/* `distance` is the offset in lines and columns. */
static void add_fault(Text *text, const DataFile *file, const Span *span, size_t offset,
                      Place distance, const char *message)
{
    Span placed = {span->text, span->length, place_add(file->place, span->place)};
    add_place(text, file->name, place_add(placed.place, distance), true);
    if (file->encoding && offset < span->length && span->text[offset] == INPUT_DAMAGE)
        text_format(text, ": the file is %s, but is damaged or cut short here\n", file->encoding);
    else
        text_format(text, ": %s\n", message);
    add_excerpt(text, &placed, offset);
}

static void add_error(Text *text, const DataFile *file, const Span *span, const arrexp_error *error)
{
    if (error->line) {
        Place distance = {error->line - 1, error->column - 1};
        add_fault(text, file, span, error->offset, distance, error->message);
    } else {
        text_add_printable(text, file->name, strlen(file->name));
        text_format(text, ": %s\n", error->message);
    }
}

static void add_expression_error(Text *text, const Expression *expression,
                                 const arrexp_error *error)
{
    DataFile file = {.name = expression->name, .encoding = expression->encoding};
    add_error(text, &file, &(Span){expression->text.bytes, expression->text.length, {0, 0}}, error);
}

void add_record_place(Text *text, const DataFile *file, const Span *record)
{
    size_t blanks =
        (size_t)(skip_blanks(record->text, record->text + record->length) - record->text);
    Place place = place_after(place_add(file->place, record->place), record->text, blanks);
    add_place(text, file->name, place, file->layout == LAYOUT_EACH);
}

static Status finish(Text *text, const char *hint, const arrexp_error *error)
{
    if (hint)
        text_format(text, "  hint: %s\n", hint);
    output_messages(text);
    return status_of(error);
}

Status report_compiling(const Expression *expression)
{
    const arrexp_error *error = arrexp_last_error();
    Text text = {0};
    add_expression_error(&text, expression, error);
    return finish(&text, hint_for_expression(error, expression), error);
}

Status report_evaluating(const Expression *expression, const DataFile *file, const Span *record)
{
    const arrexp_error *error = arrexp_last_error();
    Text text = {0};
    if (error->in_data)
        add_error(&text, file, record, error);
    else
        add_expression_error(&text, expression, error);
    if (!error->in_data && (file->layout || expression->options->data_file_count > 1)) {
        text_format(&text, "  in the record at ");
        add_record_place(&text, file, record);
        text_format(&text, "\n");
    }
    bool repl = expression->options->mode == MODE_REPL;
    return finish(&text, repl ? NULL : hint_for_record(error, file->layout, record), error);
}

void report_data(const DataFile *file, const Span *span, size_t offset, const char *message)
{
    Text text = {0};
    add_fault(&text, file, span, offset, place_after((Place){0, 0}, span->text, offset), message);
    output_messages(&text);
}
