#include "cli/format/table.h"

#include "cli/format/header.h"
#include "cli/output.h"

#include <limits.h>
#include <stdatomic.h>

enum {
    LONGEST_KEY_SHOWN = 80
};

static Header header;
static atomic_bool has_header; /* set by the thread that made it, which others may then read */

/* A spreadsheet runs a cell that starts with one of these as a formula. */
static bool starts_formula(char c)
{
    return c == '=' || c == '+' || c == '-' || c == '@' || c == '\t' || c == '\r';
}

static bool needs_quotes(const char *text, size_t length)
{
    bool needed = false;
    for (size_t i = 0; i < length; i++)
        needed |= text[i] == ',' || text[i] == '"' || text[i] == '\n' || text[i] == '\r';
    return needed;
}

/* Each of these stores a cell's text, and returns where it ends. */

static char *store_csv(char *to, const char *text, size_t length, bool guard)
{
    bool quoted = needs_quotes(text, length);
    if (quoted)
        *to++ = '"';
    if (guard)
        *to++ = '\'';
    if (!quoted)
        return mempcpy(to, text, length);
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '"')
            *to++ = '"';
        *to++ = text[i];
    }
    *to++ = '"';
    return to;
}

static char *store_tsv(char *to, const char *text, size_t length, bool guard)
{
    static const char letters[UCHAR_MAX + 1] = {
        ['\t'] = 't', ['\n'] = 'n', ['\r'] = 'r', ['\\'] = '\\'};
    if (guard)
        *to++ = '\'';
    for (size_t i = 0; i < length; i++) {
        char letter = letters[(unsigned char)text[i]];
        if (letter) {
            *to++ = '\\';
            *to++ = letter;
        } else {
            *to++ = text[i];
        }
    }
    return to;
}

static void add_text(const Formatter *formatter, const char *text, size_t length, bool is_string)
{
    Text *out = &formatter->sink->text;
    if (length == 0 || !text_reserve(out, 2 * length + sizeof "\"'\""))
        return;
    bool guard = is_string && !formatter->options->raw && starts_formula(*text);
    char *to = out->bytes + out->length;
    to = formatter->options->format == FORMAT_CSV ? store_csv(to, text, length, guard)
                                                  : store_tsv(to, text, length, guard);
    out->length = (size_t)(to - out->bytes);
}

/* A string's characters, which hold until the next call. */
static const Text *unescape(Sink *sink, Compact string)
{
    sink->string.length = 0;
    add_unescaped(&sink->string, string);
    return &sink->string;
}

/* An absent value, whose text is NULL, is as empty as a null. */
static void add_cell(const Formatter *formatter, Compact value)
{
    if (!value.start || *value.start == 'n')
        return;
    if (*value.start == '"') {
        const Text *string = unescape(formatter->sink, value);
        add_text(formatter, string->bytes, string->length, true);
    } else {
        add_text(formatter, value.start, compact_length(value), false);
    }
}

static void start_cell(const Formatter *formatter, size_t place)
{
    if (place > 0)
        text_add(&formatter->sink->text, formatter->options->format == FORMAT_CSV ? "," : "\t", 1);
}

Status table_add_header(const Formatter *formatter, Compact object)
{
    if (atomic_load(&has_header))
        return STATUS_OK;
    /* A flush waits for all earlier records, one of which may turn out to have the first object. */
    Status status = sink_flush(formatter->sink);
    if (status || atomic_load(&has_header))
        return status;
    if (!header_make(&header, object)) {
        header_free(&header);
        return sink_run_out(formatter->sink);
    }
    atomic_store(&has_header, true);
    for (size_t i = 0; i < header.count; i++) {
        start_cell(formatter, i);
        add_text(formatter, header.columns[i].name.bytes, header.columns[i].name.length, true);
    }
    text_add_string(&formatter->sink->text, "\n");
    return STATUS_OK;
}

static Status refuse_key(const Formatter *formatter, Compact key)
{
    Status status = sink_flush(formatter->sink);
    if (status)
        return status;
    Text text = {0};
    if (formatter->record && formatter->record->text) {
        Span placed = sink_locate(formatter->sink, formatter->record);
        add_record_place(&text, formatter->file, &placed);
    } else {
        text_add_string(&text, "arrexp");
    }
    text_add_string(&text, ": the key ");
    text_add_shortened(&text, key.start, compact_length(key), LONGEST_KEY_SHOWN);
    text_add_string(&text,
                    " has no column, since the header has only the first object's keys\n"
                    "  hint: print objects that dict builds, which all have the same keys\n");
    output_messages(&text);
    return STATUS_RUNTIME;
}

/* Adds an object's values in the order of the header. */
static Status add_members(const Formatter *formatter, Compact object)
{
    Sink *sink = formatter->sink;
    if (!text_reserve(&sink->cells, header.count * sizeof(Compact)))
        return sink_run_out(sink);
    Compact *cells = memset(sink->cells.bytes, 0, header.count * sizeof(Compact));
    Compact key;
    Compact value;
    size_t next = 0;
    for (Compact rest = compact_inside(object); compact_member(&rest, &key, &value);) {
        size_t place = header_find(&header, unescape(sink, key), next);
        if (sink->string.failed)
            return sink_run_out(sink);
        if (place == header.count)
            return refuse_key(formatter, key);
        cells[place] = value;
        next = place + 1;
    }
    for (size_t i = 0; i < header.count; i++) {
        start_cell(formatter, i);
        add_cell(formatter, cells[i]);
    }
    return STATUS_OK;
}

static void add_items(const Formatter *formatter, Compact array)
{
    Compact item;
    size_t place = 0;
    for (Compact rest = compact_inside(array); compact_next(&rest, &item); place++) {
        start_cell(formatter, place);
        add_cell(formatter, item);
    }
}

static Status add_cells(const Formatter *formatter, Compact json)
{
    if (*json.start == '{')
        return add_members(formatter, json);
    if (*json.start == '[')
        add_items(formatter, json);
    else
        add_cell(formatter, json);
    return STATUS_OK;
}

Status table_add_row(const Formatter *formatter, Compact json)
{
    Sink *sink = formatter->sink;
    Status status = *json.start == '{' ? table_add_header(formatter, json) : STATUS_OK;
    size_t row_start = sink->text.length;
    if (!status)
        status = add_cells(formatter, json);
    if (status)
        return status;
    text_add_string(&sink->text, "\n");
    if (!sink->text.failed && !sink->string.failed)
        return STATUS_OK;
    sink->text.length = row_start; /* part of a row would pass for a whole one */
    return sink_run_out(sink);
}

void table_close(void)
{
    header_free(&header);
}
