/*
 * Constants and the clock.
 *
 * The library takes constants as the members of one JSON object, so this file writes that object.
 * Each value is validated alone first, so that it cannot run on into its neighbours. Each value
 * also starts a line, so that an error in it has the same column as in the user's own text.
 */
#include "cli/constants.h"

#include "cli/input/input.h"
#include "cli/json.h"
#include "cli/output/console.h"
#include "cli/output/report.h"

#include <arrexp/arrexp.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistr.h>

/* ---- Constants ------------------------------------------------------------------------------ */

static const char *const option_names[] = {
    [DEFINED_BY_TEXT] = "--arg", [DEFINED_BY_JSON] = "--argjson", [DEFINED_BY_FILE] = "--argfile"};

/* Where a definition's value lies in the object's text. */
typedef struct {
    size_t start, end;
} ValueExtent;

static const char *find_bad_utf8(const char *text)
{
    return (const char *)u8_check((const uint8_t *)text, strlen(text));
}

/*
 * Says why a name is probably a mistake, or returns NULL. A name that $NAME cannot spell is not
 * refused for that alone, since `field` can read it.
 */
static const char *fault_of_name(const char *name)
{
    if (*name == '$')
        return "leave out the $";
    if (strchr(name, '='))
        return "give the name and the value as two arguments";
    if (strchr(name, '.'))
        return "a dot would start a path; use a name without one";
    if (!*name)
        return "it is empty";
    return find_bad_utf8(name) ? "it is not valid UTF-8" : NULL;
}

Status constants_define(Options *options, Definition definition)
{
    const char *option = option_names[definition.kind];
    const char *fault = fault_of_name(definition.name);
    if (fault)
        return complain(STATUS_USAGE, "%s cannot take the name '%s': %s", option, definition.name,
                        fault);
    for (size_t i = 0; i < options->definition_count; i++) {
        if (strcmp(options->definitions[i].name, definition.name) == 0)
            return complain(STATUS_USAGE, "%s defines '%s', but an earlier %s already does", option,
                            definition.name, option_names[options->definitions[i].kind]);
    }
    Definition *all =
        reallocarray(options->definitions, options->definition_count + 1, sizeof *all);
    if (!all)
        return complain_of_memory();
    all[options->definition_count++] = definition;
    options->definitions = all;
    return STATUS_OK;
}

static bool looks_like_json(const char *text)
{
    text = skip_blanks(text, strchr(text, '\0'));
    return *text == '[' || *text == '{' || *text == '"' || !text[strspn(text, "+-.0123456789Ee")];
}

static const char *hint_for(const Definition *definition, const arrexp_error *error)
{
    if (definition->kind == DEFINED_BY_JSON)
        return looks_like_json(definition->value) ? NULL : "to give a string as it is, use --arg";
    return error->cause == ARREXP_CAUSE_EXTRA_TEXT
               ? "make one array of the values with arrexp --seq --slurp -e '[\"data\"]'"
               : NULL;
}

static void note_option(const Definition *definition)
{
    Text text = {0};
    text_format(&text, "  in %s ", option_names[definition->kind]);
    text_add_printable(&text, definition->name, strlen(definition->name));
    text_add_string(&text, "\n");
    output_messages(&text);
}

/* Reports an error whose place counts from the start of a definition's JSON. */
static Status report_value(const Definition *definition, const char *encoding, const Snippet *json,
                           const arrexp_error *error)
{
    if (error->kind == ARREXP_ERROR_MEMORY)
        return complain_of_memory();
    DataFile file = {.name = "<json>", .encoding = encoding};
    if (definition->kind == DEFINED_BY_FILE)
        file.name = strcmp(definition->value, "-") == 0 ? "<stdin>" : definition->value;
    Status status = report_data(&file, json, error);
    note_option(definition);
    const char *hint = hint_for(definition, error);
    if (hint)
        report_hint(hint);
    return status;
}

static Status add_json(Text *object, const Definition *definition, const char *encoding,
                       const Snippet *json)
{
    if (!validate_json(json->text, json->length, 0))
        return report_value(definition, encoding, json, arrexp_last_error());
    text_add(object, json->text, json->length);
    return STATUS_OK;
}

static Status add_file(Text *object, const Definition *definition)
{
    InputFile input;
    Text json = {0};
    Status status = input_open(&input, definition->value);
    const char *encoding = NULL;
    if (!status) {
        status = input_read_all(&input, &json, LARGEST_RECORD);
        encoding = input.encoding;
        input_close(&input);
    }
    if (status)
        note_option(definition);
    else
        status = add_json(object, definition, encoding,
                          &(Snippet){.text = json.bytes, .length = json.length});
    text_free(&json);
    return status;
}

static Status add_value(Text *object, const Definition *definition)
{
    const char *value = definition->value;
    if (definition->kind == DEFINED_BY_FILE)
        return add_file(object, definition);
    if (definition->kind == DEFINED_BY_JSON)
        return add_json(object, definition, NULL,
                        &(Snippet){.text = value, .length = strlen(value)});
    const char *bad = find_bad_utf8(value);
    if (bad)
        return complain(STATUS_DATA, "--arg %s is not valid UTF-8 at byte %td: '%.*s'",
                        definition->name, bad - value + 1, (int)(bad - value + 1), value);
    text_add_quoted(object, value, strlen(value));
    return STATUS_OK;
}

static Status write_object(Text *object, const Options *options, ValueExtent *extents)
{
    for (size_t i = 0; i < options->definition_count; i++) {
        const Definition *definition = &options->definitions[i];
        text_add_string(object, i ? "," : "{");
        text_add_quoted(object, definition->name, strlen(definition->name));
        text_add_string(object, ":\n");
        extents[i].start = object->length;
        Status status = add_value(object, definition);
        if (status)
            return status;
        extents[i].end = object->length;
    }
    text_add_string(object, "}");
    return object->failed ? complain_of_memory() : STATUS_OK;
}

/* Reports why the library refused valid JSON, such as a number that no double can hold. */
static Status report_object(const Text *object, const Options *options, const ValueExtent *extents)
{
    arrexp_error error = *arrexp_last_error();
    if (!error.line)
        return complain(STATUS_LIMIT, "%s", error.message);
    size_t index = options->definition_count - 1;
    while (index > 0 && error.offset < extents[index].start)
        index--;
    Snippet json = {.text = object->bytes + extents[index].start,
                    .length = extents[index].end - extents[index].start};
    error.offset -= extents[index].start;
    for (const char *at = object->bytes; at < json.text; at++)
        error.line -= *at == '\n';
    return report_value(&options->definitions[index], NULL, &json, &error);
}

Status constants_load(Options *options)
{
    if (options->definition_count == 0)
        return STATUS_OK;
    ValueExtent *extents = calloc(options->definition_count, sizeof *extents);
    if (!extents)
        return complain_of_memory();
    Text object = {0};
    Status status = write_object(&object, options, extents);
    if (!status) {
        options->constants = arrexp_constants_new(object.bytes, object.length);
        status = options->constants ? STATUS_OK : report_object(&object, options, extents);
    }
    text_free(&object);
    free(extents);
    return status;
}

void constants_release(Options *options)
{
    arrexp_constants_free(options->constants);
    free(options->definitions);
}

/* ---- The clock ------------------------------------------------------------------------------ */

static arrexp_value fixed;

static arrexp_value number_or_text(const char *text)
{
    const char *digits = text + (*text == '-');
    if (*digits && !digits[strspn(digits, "0123456789")])
        return arrexp_number((double)strtoll(text, NULL, 10));
    return arrexp_string(text, (uint32_t)strlen(text));
}

static bool is_date_without_dashes(double number)
{
    double month = fmod(floor(number / 100), 100);
    double day = fmod(number, 100);
    return number >= 19700101 && number <= 20991231 && month >= 1 && month <= 12 && day >= 1 &&
           day <= 31;
}

/* `date +%Y%m%d` and `date +%s` print numbers that, as milliseconds, fall in January 1970. */
static Status warn_of_unit(const char *time, double number)
{
    static const char taken[] = "warning: --now takes a number as milliseconds since 1970";
    if (strlen(time) == strlen("20260301") && is_date_without_dashes(number))
        return complain(STATUS_OK, "%s; for a date, write %.4s-%.2s-%.2s", taken, time, time + 4,
                        time + 6);
    if (number > 1e9 && number < 3e9) /* as seconds, from 2001 to 2065 */
        return complain(STATUS_OK, "%s; for seconds, write %s000", taken, time);
    return STATUS_OK;
}

/* An expression parses the time, so that --now accepts exactly what the time operators do. */
Status clock_fix(const char *time)
{
    static const char as_time[] = "[\"start-of\", \"$time\", \"millisecond\"]";
    arrexp_program *program = arrexp_compile(as_time, strlen(as_time), NULL);
    arrexp_context *context = program ? arrexp_context_new() : NULL;
    arrexp_value given = number_or_text(time);
    fixed = arrexp_eval_slots(context, program, &given, 1);
    arrexp_context_free(context);
    arrexp_program_free(program);
    if (fixed.type == ARREXP_NUMBER)
        return given.type == ARREXP_NUMBER ? warn_of_unit(time, given.as.number) : STATUS_OK;
    if (arrexp_last_error()->kind == ARREXP_ERROR_MEMORY)
        return complain_of_memory();
    return complain(STATUS_USAGE,
                    "--now needs a time such as 2026-03-01 or 2026-03-01T12:30:00Z, or "
                    "milliseconds since 1970, but got '%s'",
                    time);
}

double clock_read(void *unused)
{
    (void)unused;
    if (fixed.type == ARREXP_NUMBER)
        return fixed.as.number;
    struct timespec now;
    if (clock_gettime(CLOCK_REALTIME, &now) != 0)
        return NAN;
    return (double)now.tv_sec * 1e3 + floor((double)now.tv_nsec / 1e6);
}
