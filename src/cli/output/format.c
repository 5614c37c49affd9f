/*
 * The output formats. --pretty indents as JSON.stringify(value, null, 2) does. With --csv or --tsv,
 * a run writes one table, whose header all of its files and threads share.
 */
#include "cli/output/format.h"

#include "cli/json.h"
#include "cli/output/console.h"

#include <inttypes.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>

/* ---- Messages and limits -------------------------------------------------------------------- */

/* Writes the earlier results, and starts a message with the record's place. */
static Status start_message(const Formatter *formatter, Text *text)
{
    Status status = sink_flush(formatter->sink);
    if (status)
        return status;
    if (formatter->record && formatter->record->text) {
        Snippet placed = sink_locate(formatter->sink, formatter->record);
        add_record_place(text, formatter->file, &placed);
    } else {
        text_add_string(text, "arrexp");
    }
    text_add_string(text, ": ");
    return STATUS_OK;
}

/*
 * The library charges for a result's JSON, but indentation and a table's empty cells can make that
 * many times longer. So each byte of those is a step too, and is charged before it is written.
 */
static Status charge_layout(const Formatter *formatter, uint64_t bytes)
{
    RecordCost *cost = sink_cost(formatter->sink, formatter->record);
    uint64_t limit = options_max_steps(formatter->options);
    cost->layout += bytes;
    if (cost->layout <= limit)
        return STATUS_OK;
    Text text = {0};
    Status status = start_message(formatter, &text);
    if (status)
        return status;
    text_format(&text,
                "%s passes the limit of %" PRIu64 " steps\n"
                "  hint: print plain JSON, or raise the limit with --max-steps\n",
                formatter->options->format == FORMAT_PRETTY ? "indenting the result"
                                                            : "writing the result as a table",
                limit);
    output_messages(&text);
    return STATUS_LIMIT;
}

/* ---- --pretty ------------------------------------------------------------------------------- */

enum {
    INDENT = 2
};

typedef struct {
    size_t depth;
    uint64_t spaces; /* how many have started lines so far */
} Indentation;

static void start_line(Text *out, Indentation *indentation, size_t depth)
{
    *indentation = (Indentation){depth, indentation->spaces + depth * INDENT};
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

/* Adds the token or bracket at the start of `rest`, with its indentation. Returns where it ends. */
static const char *add_piece(Text *out, Compact rest, Indentation *indentation, bool colour)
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
        start_line(out, indentation, indentation->depth + 1);
        return at + 1;
    case ']':
    case '}':
        start_line(out, indentation, indentation->depth - 1);
        text_add(out, at, 1);
        return at + 1;
    case ',':
        text_add(out, at, 1);
        start_line(out, indentation, indentation->depth);
        return at + 1;
    case ':':
        text_add_string(out, ": ");
        return at + 1;
    default:
        return add_token(out, rest, colour);
    }
}

/* The spaces with which add_piece() will start the lines of a value. */
static uint64_t measure_indentation(Compact json)
{
    uint64_t levels = 0;
    size_t depth = 0;
    for (const char *at = json.start; at < json.end; at++) {
        if (*at == '"')
            at = compact_value(at, json.end).end - 1;
        else if ((*at == '[' || *at == '{') && (at[1] == ']' || at[1] == '}'))
            at++;
        else if (*at == '[' || *at == '{')
            levels += ++depth;
        else if (*at == ']' || *at == '}')
            levels += --depth;
        else if (*at == ',')
            levels += depth;
    }
    return levels * INDENT;
}

/* Indenting can make a value far longer, so the sink is flushed as it grows. */
static Status add_pretty(const Formatter *formatter, Compact json)
{
    Sink *sink = formatter->sink;
    RecordCost *cost = sink_cost(sink, formatter->record);
    /* The spaces are fewer than the square of the length, so most values need not be measured. */
    uint64_t length = compact_length(json);
    bool measured = cost->layout + length * length > options_max_steps(formatter->options);
    Status status = measured ? charge_layout(formatter, measure_indentation(json)) : STATUS_OK;
    if (status)
        return status;
    bool colour = formatter->options->colour;
    Indentation indentation = {0};
    while (json.start < json.end) {
        json.start = add_piece(&sink->text, json, &indentation, colour);
        status = sink_flush_if_full(sink);
        if (status)
            return status;
    }
    cost->layout += measured ? 0 : indentation.spaces;
    text_add_string(&sink->text, "\n");
    return STATUS_OK;
}

/* ---- A table's header ----------------------------------------------------------------------- */

typedef struct {
    Text name;    /* unescaped */
    size_t place; /* from the left */
} TableColumn;

/* A table's columns are the keys of its first object. Threads share this, as it never changes. */
typedef struct {
    size_t count;
    TableColumn *columns; /* from left to right */
    TableColumn *sorted;  /* the same, by name */
} TableHeader;

static int compare_names(const void *left, const void *right)
{
    const Text *a = &((const TableColumn *)left)->name;
    const Text *b = &((const TableColumn *)right)->name;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return a->length ? memcmp(a->bytes, b->bytes, a->length) : 0;
}

static int compare_names_and_places(const void *left, const void *right)
{
    int order = compare_names(left, right);
    if (order)
        return order;
    return ((const TableColumn *)left)->place < ((const TableColumn *)right)->place ? -1 : 1;
}

static void sort_columns(TableHeader *header)
{
    memcpy(header->sorted, header->columns, header->count * sizeof(TableColumn));
    qsort(header->sorted, header->count, sizeof(TableColumn), compare_names_and_places);
}

/* A record that passes --filter may repeat a key. Only the first of them gets a column. */
static void drop_repeats(TableHeader *header)
{
    size_t count = header->count;
    for (size_t i = 1; i < count; i++) {
        if (compare_names(&header->sorted[i - 1], &header->sorted[i]) == 0)
            header->columns[header->sorted[i].place].place = count;
    }
    header->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (header->columns[i].place == count) {
            text_free(&header->columns[i].name);
        } else {
            header->columns[header->count] = (TableColumn){header->columns[i].name, header->count};
            header->count++;
        }
    }
}

/* Returns false if memory runs out. Call header_free() in either case. */
static bool header_make(TableHeader *header, Compact object)
{
    size_t members = 0;
    Compact key;
    Compact value;
    for (Compact rest = compact_inside(object); compact_member(&rest, &key, &value);)
        members++;
    *header = (TableHeader){.columns = calloc(members + 1, sizeof(TableColumn)),
                            .sorted = calloc(members + 1, sizeof(TableColumn))};
    if (!header->columns || !header->sorted)
        return false;
    for (Compact rest = compact_inside(object); compact_member(&rest, &key, &value);) {
        TableColumn *column = &header->columns[header->count];
        column->place = header->count++;
        add_unescaped(&column->name, key);
        if (column->name.failed)
            return false;
    }
    sort_columns(header);
    drop_repeats(header);
    sort_columns(header);
    return true;
}

static void header_free(TableHeader *header)
{
    for (size_t i = 0; i < header->count; i++)
        text_free(&header->columns[i].name);
    free(header->columns);
    free(header->sorted);
    *header = (TableHeader){0};
}

/* Finds a column by name, trying `guess` first. Returns the count of columns if there is none. */
static size_t header_find(const TableHeader *header, const Text *name, size_t guess)
{
    TableColumn wanted = {.name = *name};
    if (guess < header->count && compare_names(&wanted, &header->columns[guess]) == 0)
        return guess;
    const TableColumn *found =
        bsearch(&wanted, header->sorted, header->count, sizeof(TableColumn), compare_names);
    return found ? found->place : header->count;
}

/* ---- --csv and --tsv ------------------------------------------------------------------------ */

enum {
    LONGEST_KEY_SHOWN = 80
};

static TableHeader table_header;
static atomic_bool has_header; /* once this is set, any thread may read the header */

/* A spreadsheet would run a cell that starts with one of these as a formula (CSV injection). */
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

/* These two write a cell, after an apostrophe if `guard` is set, and return where it ends. */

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

/* Decodes a JSON string. The result holds until the next call. */
static const Text *unescape(Sink *sink, Compact string)
{
    sink->string.length = 0;
    add_unescaped(&sink->string, string);
    return &sink->string;
}

/* A null gives an empty cell, and so does an absent value, whose text is NULL. */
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

/* Only the first such row in the text is mentioned. */
static Status warn_of_blank_line(const Formatter *formatter)
{
    static atomic_bool warned;
    Text text = {0};
    Status status = atomic_load(&warned) ? STATUS_OK : start_message(formatter, &text);
    if (!status && !atomic_exchange(&warned, true)) {
        text_add_string(&text, "warning: a row of one empty cell is a blank line in TSV, which "
                               "many readers skip; use --csv, or add a second column\n");
        output_messages(&text);
    }
    text_free(&text);
    return status;
}

/* Ends the row that began at `start`. Readers skip a blank line, so a lone empty cell is quoted. */
static Status end_row(const Formatter *formatter, size_t start, size_t cell_count)
{
    Sink *sink = formatter->sink;
    bool blank = cell_count == 1 && sink->text.length == start;
    bool quoted = blank && formatter->options->format == FORMAT_CSV;
    text_add_string(&sink->text, quoted ? "\"\"\n" : "\n");
    if (!sink->text.failed && !sink->string.failed)
        return blank && !quoted ? warn_of_blank_line(formatter) : STATUS_OK;
    sink->text.length = start; /* a partial row would look like a whole one */
    return sink_run_out(sink);
}

/* Takes the header from an object's keys and adds it, unless an earlier object has given one. */
static Status table_add_header(const Formatter *formatter, Compact object)
{
    if (atomic_load(&has_header))
        return STATUS_OK;
    /* Flushing waits for all earlier records, and one of those may supply the header instead. */
    Status status = sink_flush(formatter->sink);
    if (status || atomic_load(&has_header))
        return status;
    if (!header_make(&table_header, object)) {
        header_free(&table_header);
        return sink_run_out(formatter->sink);
    }
    atomic_store(&has_header, true);
    size_t start = formatter->sink->text.length;
    for (size_t i = 0; i < table_header.count; i++) {
        start_cell(formatter, i);
        add_text(formatter, table_header.columns[i].name.bytes, table_header.columns[i].name.length,
                 true);
    }
    return end_row(formatter, start, table_header.count);
}

static Status refuse_key(const Formatter *formatter, Compact key)
{
    Text text = {0};
    Status status = start_message(formatter, &text);
    if (status)
        return status;
    text_add_string(&text, "the key ");
    text_add_shortened(&text, key.start, compact_length(key), LONGEST_KEY_SHOWN);
    text_add_string(&text,
                    " has no column, since the header has only the first object's keys\n"
                    "  hint: print objects that dict builds, which all have the same keys\n");
    output_messages(&text);
    return STATUS_RUNTIME;
}

/* Adds an object's values in the order of the header. One that does not fit that adds nothing. */
static Status add_object_row(const Formatter *formatter, Compact object)
{
    Sink *sink = formatter->sink;
    Status status = table_add_header(formatter, object);
    if (!status)
        status = charge_layout(formatter, table_header.count);
    if (status)
        return status;
    if (!text_reserve(&sink->cells, table_header.count * sizeof(Compact)))
        return sink_run_out(sink);
    Compact *cells = memset(sink->cells.bytes, 0, table_header.count * sizeof(Compact));
    Compact key;
    Compact value;
    size_t next = 0;
    for (Compact rest = compact_inside(object); compact_member(&rest, &key, &value);) {
        size_t place = header_find(&table_header, unescape(sink, key), next);
        if (sink->string.failed)
            return sink_run_out(sink);
        if (place == table_header.count)
            return refuse_key(formatter, key);
        cells[place] = value;
        next = place + 1;
    }
    size_t start = sink->text.length;
    for (size_t i = 0; i < table_header.count; i++) {
        start_cell(formatter, i);
        add_cell(formatter, cells[i]);
    }
    return end_row(formatter, start, table_header.count);
}

static Status table_add_row(const Formatter *formatter, Compact json)
{
    if (*json.start == '{')
        return add_object_row(formatter, json);
    size_t start = formatter->sink->text.length;
    size_t count = 0;
    Compact item;
    /* A scalar reads as the contents of an array that has only that item. */
    for (Compact rest = *json.start == '[' ? compact_inside(json) : json;
         compact_next(&rest, &item); count++) {
        start_cell(formatter, count);
        add_cell(formatter, item);
    }
    return end_row(formatter, start, count);
}

/* ---- Choosing the format -------------------------------------------------------------------- */

static bool is_table(OutputFormat format)
{
    return format == FORMAT_CSV || format == FORMAT_TSV;
}

static Status add_one(const Formatter *formatter, Compact json)
{
    const Options *options = formatter->options;
    Sink *sink = formatter->sink;
    Status status = STATUS_OK;
    if (is_table(options->format)) {
        status = table_add_row(formatter, json);
    } else if (options->raw && !options->filter && *json.start == '"') {
        add_unescaped(&sink->text, json);
        text_add_string(&sink->text, "\n");
    } else if (options->format == FORMAT_PRETTY) {
        status = add_pretty(formatter, json);
    } else {
        text_add_line(&sink->text, json.start, compact_length(json));
    }
    return status ? status : sink_flush_if_full(sink);
}

static Status add_each(const Formatter *formatter, Compact array)
{
    Status status = STATUS_OK;
    Compact item;
    for (Compact rest = compact_inside(array); compact_next(&rest, &item);) {
        Status added = add_one(formatter, item);
        status = first_failure(status, added);
        if (added == STATUS_LIMIT ||
            (status && (!formatter->options->keep_going || formatter->sink->stopped)))
            break;
    }
    return status;
}

Status format_json(const Formatter *formatter, const char *json, size_t length)
{
    Compact value = {json, json + length};
    return formatter->options->unwind && *json == '[' ? add_each(formatter, value)
                                                      : add_one(formatter, value);
}

Status format_record(const Formatter *formatter)
{
    Text *compacted = &formatter->sink->record;
    compacted->length = 0;
    (formatter->options->loose ? add_repaired : add_compacted)(compacted, formatter->record->text,
                                                               formatter->record->length);
    return compacted->failed ? sink_run_out(formatter->sink)
                             : format_json(formatter, compacted->bytes, compacted->length);
}

Status format_columns(const Formatter *formatter, const char *json, size_t length)
{
    return is_table(formatter->options->format)
               ? table_add_header(formatter, (Compact){json, json + length})
               : STATUS_OK;
}

void format_close(void)
{
    header_free(&table_header);
}
