/* Recognises files that are not JSON at all, for which advice on quotes or layout would mislead. */
#include "cli/hints/hints.h"

#include <ctype.h>
#include <strings.h>

static const char *end_of_line(const char *at, const char *end)
{
    const char *newline = memchr(at, '\n', (size_t)(end - at));
    return newline ? newline : end;
}

/* Whether a text is one of a list of words, which ends with NULL. */
static bool is_one_of(const char *at, const char *end, const char *const *words)
{
    size_t length = (size_t)(end - at);
    while (*words && (strlen(*words) != length || memcmp(*words, at, length) != 0))
        words++;
    return *words != NULL;
}

/* ---- CSV and TSV ---------------------------------------------------------------------------- */

/* Finds where the first cell would end if the text were CSV or TSV. It skips quoted commas. */
static const char *end_of_field(const char *text, const char *end)
{
    bool quoted = false;
    for (; text < end && (quoted || !strchr(",\t:[{", *text)); text++) {
        if (*text == '\\' && text + 1 < end)
            text++;
        else if (*text == '"')
            quoted = !quoted;
    }
    return text;
}

/* Whether the first line looks like a table's header: it has a second cell, and is not JSON. */
static bool starts_like_table(const char *text, const char *end)
{
    text = skip_blanks(text, end);
    end = end_of_line(text, end);
    const char *separator = end_of_field(text, end);
    if (separator == end || (*separator != ',' && *separator != '\t'))
        return false;
    const char *second = skip_blanks(separator + 1, end);
    return second < end && *second != '{';
}

/* ---- YAML ----------------------------------------------------------------------------------- */

static bool has_yaml_name(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0);
}

/* Whether a line starts with "key:", a list's "-", or a marker that opens a document. */
static bool is_yaml_line(const char *at, const char *end)
{
    static const char *const markers[] = {"-", "---", "%YAML", NULL};
    static const char *const log_levels[] = {
        "DEBUG:", "INFO:", "WARN:", "WARNING:", "ERROR:", NULL};
    const char *after = at;
    while (after < end && !is_blank(*after))
        after++;
    bool is_key = (isalpha((unsigned char)*at) || *at == '_') && after[-1] == ':';
    return is_key ? !is_one_of(at, after, log_levels) : is_one_of(at, after, markers);
}

const char *hint_for_yaml(const Snippet *start)
{
    const char *end = start->text + start->length;
    const char *first = skip_blanks(start->text, end);
    const char *at = first;
    while (at < end && *at == '#')
        at = skip_blanks(end_of_line(at, end), end);
    if (at < end && is_yaml_line(at, end))
        return "this looks like YAML, not JSON; convert it to JSON first";
    /* A stream shows only the first line, and JSON with comments may start in the same way. */
    return at == end && first < end ? "if this is YAML, which is not JSON, convert it to JSON first"
                                    : NULL;
}

/* ---- Plain text ----------------------------------------------------------------------------- */

static const char *skip_digits(const char *at, const char *end)
{
    while (at < end && isdigit((unsigned char)*at))
        at++;
    return at;
}

bool is_json_word(const char *at, const char *end)
{
    static const char *const literals[] = {"true", "false", "null", "NaN", "Infinity", NULL};
    at += *at == '-' || *at == '+';
    const char *after = skip_digits(at, end);
    if (after == at)
        return is_one_of(at, end, literals);
    if (after < end && *after == '.')
        after = skip_digits(after + 1, end);
    if (end - after > 1 && (*after == 'e' || *after == 'E'))
        after = skip_digits(after + 1 + (after[1] == '-' || after[1] == '+'), end);
    return after == end;
}

/*
 * Whether the first line has a stray word outside any brackets or quotes, as a log's lines do. A
 * line that starts as an object is JSON with a mistake, and so is a lone word such as None.
 */
static bool is_plain_text(const char *at, const char *end, bool has_extra_text)
{
    at = skip_blanks(at, end);
    end = end_of_line(at, end);
    if (at == end || strchr("{\"'/#", *at))
        return false;
    size_t count = has_extra_text;
    bool stray = false;
    for (const char *after; at < end; at = skip_blanks(after, end), count++) {
        after = skip_value(at, end);
        stray |= isalnum((unsigned char)*at) && !is_json_word(at, after);
    }
    return stray && count > 1;
}

/* ---- Choosing the hint ---------------------------------------------------------------------- */

enum {
    TAR_MAGIC_OFFSET = 257 /* where POSIX puts "ustar" in a tar header */
};

static const char *hint_for_start(const DataFile *file, const Snippet *start)
{
    if (start->length > TAR_MAGIC_OFFSET + strlen("ustar") &&
        memcmp(start->text + TAR_MAGIC_OFFSET, "ustar", strlen("ustar")) == 0)
        return "this is a tar archive; pipe its files in with tar -xOf";
    const char *yaml = hint_for_yaml(start);
    /* With a path, the text may be only an element, or an excerpt. */
    if (!yaml && !file->path && starts_like_table(start->text, start->text + start->length))
        return "only JSON is read; if this is CSV or TSV, convert it to JSON Lines first";
    return yaml;
}

const char *hint_for_other_format(const arrexp_error *error, const DataFile *file,
                                  const Snippet *record)
{
    if (!error->in_data || error->kind != ARREXP_ERROR_DATA || !record->text ||
        record->place.column)
        return NULL;
    if (has_yaml_name(file->name) && error->cause != ARREXP_CAUSE_LOOSE_DATA)
        return "this is named as YAML, and only JSON is read; convert it to JSON first";
    const char *hint = record->place.line ? NULL : hint_for_start(file, record);
    if (hint || !is_plain_text(record->text, record->text + record->length,
                               error->cause == ARREXP_CAUSE_EXTRA_TEXT))
        return hint;
    return file->layout == LAYOUT_LINES ? "this line is plain text, not JSON; if others are JSON, "
                                          "add --keep-going to skip it"
                                        : "this is plain text, not JSON";
}
