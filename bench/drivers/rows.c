#include "rows.h"

#include "driver.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void die_of_error(void)
{
    die(arrexp_last_error()->message);
}

void print_value(arrexp_context *context, arrexp_value value)
{
    const char *json = arrexp_to_json(context, value, NULL);
    if (!json)
        die_of_error();
    if (puts(json) == EOF)
        die("cannot write the results");
}

static arrexp_syntax syntax_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    const arrexp_syntax_info *info;
    for (int i = 0; dot && (info = arrexp_syntax_at((arrexp_syntax)i)); i++) {
        if (strcmp(dot + 1, info->extension) == 0)
            return (arrexp_syntax)i;
    }
    return ARREXP_JSON;
}

static arrexp_constants *load_constants(const char *path)
{
    char *text = read_file(path);
    arrexp_constants *constants = arrexp_constants_new(text, strlen(text));
    if (!constants)
        die_of_error();
    free(text);
    return constants;
}

arrexp_program *compile_file(const char *path, const char *constants_path)
{
    arrexp_options options = {.size = sizeof options,
                              .syntax = syntax_of(path),
                              .flags = getenv("ARREXP_BENCH_LENIENT") ? ARREXP_LENIENT : 0,
                              .constants = constants_path ? load_constants(constants_path) : NULL};
    char *text = read_file(path);
    arrexp_program *program = arrexp_compile(text, strlen(text), &options);
    if (!program)
        die_of_error();
    free(text);
    arrexp_constants_free(options.constants);
    return program;
}

static arrexp_value member(arrexp_value object, const char *key)
{
    for (uint32_t i = 0; object.type == ARREXP_OBJECT && i < object.length; i++) {
        arrexp_value name = object.as.members[i].key;
        if (name.length == strlen(key) && memcmp(name.as.string, key, name.length) == 0)
            return object.as.members[i].value;
    }
    die("a record lacks a key that the expression reads");
}

static void fill_slots(Rows *rows, arrexp_value records)
{
    if (records.type == ARREXP_ERROR)
        die_of_error();
    if (records.type != ARREXP_ARRAY || records.length == 0)
        die("the records must be a JSON array that is not empty");
    const arrexp_info *info = arrexp_program_info(rows->program);
    rows->width = info->variable_count;
    rows->count = records.length;
    rows->slots = allocate(rows->count * rows->width, sizeof *rows->slots);
    for (size_t i = 0; i < rows->count * rows->width; i++) {
        const arrexp_variable *variable = &info->variables[i % rows->width];
        rows->slots[i] = records.as.items[i / rows->width];
        for (size_t depth = 0; depth < variable->key_count; depth++)
            rows->slots[i] = member(rows->slots[i], variable->keys[depth]);
    }
}

Rows rows_load(const char *expression_path, const char *records_path, const char *constants_path)
{
    static const char whole[] = "[\"data\"]";
    Rows rows = {.context = arrexp_context_new(),
                 .program = compile_file(expression_path, constants_path),
                 .text = read_file(records_path),
                 .reader = arrexp_compile(whole, strlen(whole), NULL),
                 .holder = arrexp_context_new()};
    if (!rows.context)
        die_of_error();
    fill_slots(&rows, arrexp_eval_json(rows.holder, rows.reader, rows.text, strlen(rows.text)));
    return rows;
}

void rows_free(Rows *rows)
{
    arrexp_context_free(rows->holder);
    arrexp_program_free(rows->reader);
    free(rows->text);
    free(rows->slots);
    arrexp_program_free(rows->program);
    arrexp_context_free(rows->context);
}
