/* Reads the expression, splits a file of rules, and maps a query's errors back to their text. */
#include "cli/expression.h"

#include "cli/input/input.h"
#include "cli/json.h"
#include "cli/options.h"
#include "cli/output/console.h"

enum {
    LONGEST_NAME_SHOWN = 80,
    UNIT_ESCAPE_LENGTH = sizeof "\\u0000" - 1,
    FIRST_OF_FOUR_BYTES = 0xF0 /* such a character is escaped as a surrogate pair */
};

Status expression_read(Expression *expression, const Options *options)
{
    *expression = (Expression){.options = options, .name = "<expr>"};
    if (options->expression) {
        text_add_line(&expression->text, options->expression, strlen(options->expression));
        return expression->text.failed ? complain_of_memory() : STATUS_OK;
    }
    const char *path = options->expression_file;
    InputFile input;
    Status status = input_open(&input, path);
    if (status)
        return strpbrk(path, "[($") ? complain(status, "to give the expression itself, use -e")
                                    : status;
    status = input_read_all(&input, &expression->text, LARGEST_EXPRESSION);
    expression->name = input.name;
    expression->encoding = input.encoding;
    input_close(&input);
    return status;
}

void expression_free(Expression *expression)
{
    arrexp_query_free(expression->query);
    expression->query = NULL;
    text_free(&expression->text);
    text_free(&expression->rules);
    text_free(&expression->strings);
    sink_forget_warnings(&expression->sink);
}

/* ---- Rules and clauses ---------------------------------------------------------------------- */

const FileRule *expression_rule(const Expression *expression, size_t number)
{
    bool found = number > 0 && number <= expression_rule_count(expression);
    return found ? (const FileRule *)(const void *)expression->rules.bytes + (number - 1) : NULL;
}

const char *expression_option(const Expression *expression, size_t number)
{
    if (number == expression_clause(expression, ARREXP_CLAUSE_WHERE))
        return "--where";
    return number == expression_clause(expression, ARREXP_CLAUSE_GROUP_BY) ? "--group-by" : NULL;
}

static Snippet snippet_of(const char *string)
{
    return (Snippet){.text = string, .length = string ? strlen(string) : 0};
}

Snippet expression_source(const Expression *expression, size_t number)
{
    const Options *options = expression->options;
    const FileRule *rule = expression_rule(expression, number);
    if (rule)
        return (Snippet){.text = expression->strings.bytes + rule->source.start,
                         .length = rule->source.length};
    /* With --slurp, --where picks the records to gather, and does not test their array. */
    bool slurped = options->slurp && options->mode == MODE_EVALUATE && !expression->gathers;
    if (number == expression_clause(expression, ARREXP_CLAUSE_WHERE))
        return snippet_of(slurped ? NULL : options->where);
    if (number == expression_clause(expression, ARREXP_CLAUSE_GROUP_BY))
        return snippet_of(expression->gathers ? NULL : options->group_by);
    return (Snippet){.text = expression->text.bytes, .length = expression->text.length};
}

void expression_add_label(Text *text, const Expression *expression, size_t number)
{
    const FileRule *rule = expression_rule(expression, number);
    const char *option = expression_option(expression, number);
    if (!rule) {
        text_add_string(text, option ? option : "the expression");
        return;
    }
    text_add_string(text, "rule '");
    text_add_shortened(text, rule_name(expression, rule), rule->name.length, LONGEST_NAME_SHOWN);
    text_add_string(text, "'");
}

/* ---- The file of rules ---------------------------------------------------------------------- */

static StoredString store(Text *strings, Compact json, bool unescaped)
{
    size_t start = strings->length;
    if (unescaped)
        add_unescaped(strings, json);
    else
        text_add(strings, json.start, compact_length(json));
    StoredString stored = {start, strings->length - start};
    text_add(strings, "", 1);
    return stored;
}

void expression_split_rules(Expression *expression)
{
    const char *file = expression->text.bytes;
    const char *end = file + expression->text.length;
    const char *mark = skip_blanks(file, end); /* the brace or comma before a member */
    FileRule rule = {0};
    for (const char *at; *mark != '}' && *(at = skip_blanks(mark + 1, end)) != '}';) {
        Compact name = compact_value(at, end);
        Compact value = compact_value(skip_blanks(skip_blanks(name.end, end) + 1, end), end);
        rule.place = place_after(rule.place, file + rule.name_offset, name.start);
        rule.name_offset = (size_t)(name.start - file);
        rule.value_offset = (size_t)(value.start - file);
        rule.quoted = !is_written_as_json(expression->options->syntax) && *value.start == '"';
        rule.name = store(&expression->strings, name, true);
        rule.source = store(&expression->strings, value, rule.quoted);
        text_add(&expression->rules, &rule, sizeof rule);
        mark = skip_blanks(value.end, end);
    }
}

/* Finds the place in a JSON string, which starts at `quote`, of a byte of its decoded contents. */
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

void expression_place_error(const Expression *expression, const FileRule *rule, arrexp_error *error)
{
    const char *file = expression->text.bytes;
    const char *source = expression->strings.bytes + rule->source.start;
    const char *name = file + rule->name_offset;
    const char *value = file + rule->value_offset;
    const char *at = name;
    if (error->line)
        at = rule->quoted ? find_in_string(value, source, error->offset) : value + error->offset;
    arrexp_place place = place_after(rule->place, name, at);
    error->offset = (size_t)(at - file);
    error->line = (size_t)place.line + 1;
    error->column = (size_t)place.column + 1;
}
