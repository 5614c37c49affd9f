#include "cli/query/rule_file.h"

#include "cli/format/compact.h"

enum {
    UNIT_ESCAPE_LENGTH = sizeof "\\u0000" - 1,
    FIRST_OF_FOUR_BYTES = 0xF0 /* such a character is escaped as a surrogate pair */
};

static bool starts_character(char c)
{
    return (c & 0xC0) != 0x80;
}

static arrexp_place advance(arrexp_place place, const char *at, const char *end)
{
    for (; at < end; at++)
        place = *at == '\n' ? (arrexp_place){place.line + 1, 0}
                            : (arrexp_place){place.line, place.column + starts_character(*at)};
    return place;
}

static Slice keep_text(Parts *parts, Compact json, bool unescaped)
{
    size_t start = parts->strings.length;
    if (unescaped)
        add_unescaped(&parts->strings, json);
    else
        text_add(&parts->strings, json.start, compact_length(json));
    return parts_end_slice(parts, start);
}

/* The file may have escapes that output never has, so the name is quoted afresh. */
static Slice keep_key(Parts *parts, arrexp_context *context, Slice name)
{
    if (parts->strings.failed)
        return name;
    arrexp_value string = arrexp_string(parts_string(parts, name), (uint32_t)name.length);
    size_t length;
    const char *json = arrexp_to_json(context, string, &length);
    parts->strings.failed = !json;
    return json ? keep_text(parts, (Compact){json, json + length}, false) : name;
}

void rule_file_split(Parts *parts, const Text *file, bool quoted)
{
    const char *end = file->bytes + file->length;
    const char *mark = skip_blanks(file->bytes, end); /* the brace or comma before a member */
    Part rule = {0};
    arrexp_context *context = arrexp_context_new();
    for (const char *at; *mark != '}' && *(at = skip_blanks(mark + 1, end)) != '}';) {
        Compact name = compact_value(at, end);
        Compact value = compact_value(skip_blanks(skip_blanks(name.end, end) + 1, end), end);
        rule.place = advance(rule.place, file->bytes + rule.name_offset, name.start);
        rule.name_offset = (size_t)(name.start - file->bytes);
        rule.value_offset = (size_t)(value.start - file->bytes);
        rule.quoted = quoted && *value.start == '"';
        rule.name = keep_text(parts, name, true);
        rule.key = keep_key(parts, context, rule.name);
        rule.source = keep_text(parts, value, rule.quoted);
        text_add(&parts->list, &rule, sizeof rule);
        mark = skip_blanks(value.end, end);
    }
    parts->rule_count = parts_count(parts);
    arrexp_context_free(context);
}

/* Finds where a byte of a string's contents is written in the string, which starts at `quote`. */
static const char *find_in_string(const char *quote, const char *contents, size_t offset)
{
    const char *at = quote + 1;
    for (size_t i = 0; i < offset; i++) {
        if (*at != '\\' || at[1] != 'u') {
            at += *at == '\\' ? 2 : 1;
            continue;
        }
        bool pair = (unsigned char)contents[i] >= FIRST_OF_FOUR_BYTES;
        at += pair ? 2 * UNIT_ESCAPE_LENGTH : UNIT_ESCAPE_LENGTH;
        while (!starts_character(contents[i + 1]))
            i++;
    }
    return at;
}

void rule_file_place(const Parts *parts, const Part *rule, const Text *file, arrexp_error *error)
{
    const char *name = file->bytes + rule->name_offset;
    const char *value = file->bytes + rule->value_offset;
    const char *at = name;
    if (error->line)
        at = rule->quoted ? find_in_string(value, parts_string(parts, rule->source), error->offset)
                          : value + error->offset;
    arrexp_place place = advance(rule->place, name, at);
    error->offset = (size_t)(at - file->bytes);
    error->line = (size_t)place.line + 1;
    error->column = (size_t)place.column + 1;
}
