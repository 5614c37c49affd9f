#include "cli/repl/completion.h"

#include "cli/repl/commands.h"

#include <ctype.h>
#include <glob.h>
#include <strings.h>

enum {
    MOST_LISTED = 300 /* enough for all the operators */
};

static void add_name(Completion *completion, const char *name, size_t length)
{
    Text *shared = &completion->shared;
    if (completion->count++ == 0)
        text_add(shared, name, length);
    size_t same = 0;
    while (same < shared->length && same < length && shared->bytes[same] == name[same])
        same++;
    while (same > 0 && same < length && (name[same] & 0xC0) == 0x80)
        same--;
    shared->length = same;
    if (completion->count <= MOST_LISTED) {
        text_add_string(&completion->list, completion->count > 1 ? "  " : "");
        text_add_printable(&completion->list, name, length);
    } else if (completion->count == MOST_LISTED + 1) {
        text_add_string(&completion->list, "  ...");
    }
}

static void offer_in_any_case(Completion *completion, const char *name)
{
    if (strncasecmp(name, completion->word, completion->length) == 0)
        add_name(completion, name, strlen(name));
}

/* Any byte beyond ASCII is taken for part of a letter. */
static bool in_wildcard_name(char c)
{
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c > 0x7F;
}

/* Offers a key only if a wildcard can spell it. */
static void offer_key(Completion *completion, const char *key, size_t length)
{
    size_t spelled = 0;
    while (spelled < length && in_wildcard_name(key[spelled]))
        spelled++;
    if (length > 0 && spelled == length && length >= completion->length &&
        memcmp(key, completion->word, completion->length) == 0)
        add_name(completion, key, length);
}

/* Offers the keys that an array expression gives for the current record; none if it fails. */
static void offer_keys(Completion *completion, const Session *session, const Text *expression)
{
    arrexp_options settings = {.size = sizeof settings,
                               .flags = options_data_flags(&session->options),
                               .constants = session->options.constants};
    arrexp_program *program = arrexp_compile(expression->bytes, expression->length, &settings);
    arrexp_context *context = program ? arrexp_context_new() : NULL;
    Span record = session_record(session);
    arrexp_value keys =
        context ? arrexp_eval_json(context, program, record.text, record.length) : arrexp_null();
    for (uint32_t i = 0; keys.type == ARREXP_ARRAY && i < keys.length; i++)
        offer_key(completion, keys.as.items[i].as.string, keys.as.items[i].length);
    arrexp_context_free(context);
    arrexp_program_free(program);
}

/* The wildcard starts at `dollar`, and the word is its last name. */
static void offer_fields(Completion *completion, const Session *session, const char *dollar)
{
    const Options *options = &session->options;
    Text expression = {0};
    if (completion->word == dollar + 1) {
        for (size_t i = 0; i < options->definition_count; i++)
            offer_key(completion, options->definitions[i].name,
                      strlen(options->definitions[i].name));
        text_add_string(&expression, "[\"keys\", [\"data\"]]");
    } else {
        text_format(&expression, "[\"keys\", \"%.*s\"]", (int)(completion->word - 1 - dollar),
                    dollar);
    }
    offer_keys(completion, session, &expression);
    text_free(&expression);
}

static void offer_files(Completion *completion)
{
    Text pattern = {0};
    for (size_t i = 0; i < completion->length; i++)
        text_format(&pattern, "%s%c", strchr("*?[\\", completion->word[i]) ? "\\" : "",
                    completion->word[i]);
    text_format(&pattern, "*");
    glob_t found = {0};
    if (!pattern.failed && glob(pattern.bytes, GLOB_MARK, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc; i++)
            add_name(completion, found.gl_pathv[i], strlen(found.gl_pathv[i]));
    }
    globfree(&found);
    text_free(&pattern);
}

/* Punctuation separates words, unless it is part of an operator's name, as '=' is in "==". */
static bool separates_words(arrexp_syntax syntax, char c)
{
    if (!strchr(" \t\"[](),=+-*/&<>^", c))
        return false;
    arrexp_operator row;
    for (size_t i = 0; arrexp_operator_at(syntax, i, &row); i++) {
        if (strchr(row.name, c))
            return false;
    }
    return true;
}

static Completion starting_at(const char *word, const char *cursor)
{
    return (Completion){.word = word, .length = (size_t)(cursor - word)};
}

static Completion complete_expression(const Session *session, const char *line, const char *cursor)
{
    const char *word = cursor;
    while (word > line && in_wildcard_name(word[-1]))
        word--;
    const char *path = word;
    while (path > line && (in_wildcard_name(path[-1]) || path[-1] == '.'))
        path--;
    Completion completion = starting_at(word, cursor);
    if (path > line && path[-1] == '$') {
        offer_fields(&completion, session, path - 1);
        return completion;
    }
    while (word > line && !separates_words(session->options.syntax, word[-1]))
        word--;
    completion = starting_at(word, cursor);
    arrexp_operator row;
    for (size_t i = 0; arrexp_operator_at(session->options.syntax, i, &row); i++)
        offer_in_any_case(&completion, row.name);
    return completion;
}

static bool has_command(const char *line, const char *cursor, const char *command)
{
    return (size_t)(cursor - line) > strlen(command) && memcmp(line, command, strlen(command)) == 0;
}

Completion completion_find(const Session *session, const char *line, const char *cursor)
{
    line = skip_blanks(line, cursor);
    const char *word = cursor;
    while (word > line && !is_blank(word[-1]))
        word--;
    Completion completion = starting_at(word, cursor);
    if (word == line && line < cursor && *line == ':') {
        for (size_t i = 0; command_name(i); i++)
            offer_in_any_case(&completion, command_name(i));
    } else if (has_command(line, cursor, ":lang")) {
        for (arrexp_syntax syntax = 0; arrexp_syntax_at(syntax); syntax++)
            offer_in_any_case(&completion, arrexp_syntax_at(syntax)->name);
    } else if (has_command(line, cursor, ":data")) {
        offer_files(&completion);
    } else {
        completion = complete_expression(session, line, cursor);
    }
    return completion;
}

void completion_free(Completion *completion)
{
    text_free(&completion->shared);
    text_free(&completion->list);
}
