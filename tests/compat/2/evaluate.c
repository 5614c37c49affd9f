/*
 * A host of release 1.1.0 that evaluates stored expressions. For each line of expressions.jsonl on
 * standard input it writes a JSON array of strings. Each formula gives its value as JSON text, or
 * "!" and the kind of its error. If anything was printed, ">" and that text come last.
 */
#include <arrexp/arrexp.h>

#include <cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(bool holds, const char *problem)
{
    if (holds)
        return;
    (void)fprintf(stderr, "evaluate: %s\n", problem);
    exit(EXIT_FAILURE);
}

static const char *text_at(const cJSON *stored, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(stored, key));
}

static bool has_option(const cJSON *stored, const char *word)
{
    const char *options = text_at(stored, "options");
    return options && strstr(options, word);
}

typedef struct {
    char text[1024];
    size_t length;
} Printed;

static bool keep_printed(const char *text, size_t length, void *user)
{
    Printed *printed = user;
    require(length < sizeof printed->text - printed->length, "an expression prints too much");
    memcpy(printed->text + printed->length, text, length);
    printed->length += length;
    return true;
}

static double stopped_clock(void *user)
{
    (void)user;
    return 1772368200000; /* 2026-03-01T12:30:00Z */
}

static arrexp_options options_of(const cJSON *stored, Printed *printed)
{
    arrexp_options options = {.size = sizeof options, .print = keep_printed, .user = printed};
    if (has_option(stored, "dala"))
        options.syntax = ARREXP_DALA;
    if (has_option(stored, "elise"))
        options.syntax = ARREXP_ELISE;
    if (has_option(stored, "jsonlogic"))
        options.syntax = ARREXP_JSONLOGIC;
    if (has_option(stored, "clock"))
        options.clock = stopped_clock;
    if (!has_option(stored, "narrow"))
        options.flags |= ARREXP_WIDE_INTEGERS;
    if (has_option(stored, "deny"))
        options.flags |= ARREXP_DENY_WARNINGS;
    if (has_option(stored, "lenient"))
        options.flags |= ARREXP_LENIENT;
    if (has_option(stored, "check"))
        options.flags |= ARREXP_CHECK;
    if (has_option(stored, "defer"))
        options.flags |= ARREXP_DEFER_ERRORS;
    return options;
}

static const char *spell(arrexp_context *context, arrexp_value value)
{
    static const char *const kinds[] = {"!none",    "!parse", "!build", "!data",
                                        "!runtime", "!limit", "!memory"};
    const char *json = arrexp_to_json(context, value, NULL);
    size_t kind = arrexp_last_error()->kind;
    require(json || kind < sizeof kinds / sizeof *kinds, "an error is of an unknown kind");
    return json ? json : kinds[kind];
}

static void add_text(cJSON *array, const char *text)
{
    require(cJSON_AddItemToArray(array, cJSON_CreateString(text)), "out of memory");
}

static cJSON *evaluate(arrexp_context *context, const cJSON *stored)
{
    const char *text = text_at(stored, "expression");
    const char *data = text_at(stored, "data");
    require(text != NULL, "a line has no expression");
    Printed printed = {">", 1};
    arrexp_options options = options_of(stored, &printed);
    arrexp_program *program = arrexp_compile(text, strlen(text), &options);
    cJSON *results = cJSON_CreateArray();
    arrexp_value value = arrexp_eval_json(context, program, data, data ? strlen(data) : 0);
    for (; value.type != ARREXP_MISSING; value = arrexp_eval_next(context))
        add_text(results, spell(context, value));
    if (printed.length > 1)
        add_text(results, printed.text);
    arrexp_program_free(program);
    return results;
}

int main(void)
{
    arrexp_context *context = arrexp_context_new();
    require(context != NULL, "out of memory");
    char line[8192];
    while (fgets(line, sizeof line, stdin)) {
        cJSON *stored = cJSON_Parse(line);
        cJSON *results = evaluate(context, stored);
        char *json = cJSON_PrintUnformatted(results);
        require(json && puts(json) >= 0, "cannot write");
        free(json);
        cJSON_Delete(results);
        cJSON_Delete(stored);
    }
    require(!ferror(stdin) && fflush(stdout) == 0, "cannot read or write");
    arrexp_context_free(context);
    return EXIT_SUCCESS;
}
