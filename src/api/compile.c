/* The public ways to make a program. */
#include "engine/compile.h"

#include <stdlib.h>

static COLD bool refuse(const char *problem)
{
    error_set(ARREXP_ERROR_BUILD, "arrexp_options: %s", problem);
    return false;
}

static bool check_function(const arrexp_function *function)
{
    if (!function->name || !function->call)
        return refuse("a function needs a name and a `call`");
    if (function->min_args > function->max_args)
        return refuse("a function's min_args is above its max_args");
    const char *types = function->types ? function->types : "";
    const char *star = strchr(types, '*');
    if (types[strspn(types, "bnsaox*")] || (star && (!star[1] || strchr(star + 1, '*'))))
        return refuse("a function's types must be letters of \"bnsaox\", with at most one '*', "
                      "which comes before those that repeat");
    return true;
}

/* The caller's structure may be from an earlier release, and shorter; or later, and longer. */
static bool copy_options(arrexp_options *options, const arrexp_options *given)
{
    *options = (arrexp_options){0};
    if (!given)
        return true;
    if (given->size < offsetof(arrexp_options, user) + sizeof given->user)
        return refuse("set `size` to sizeof(arrexp_options)");
    for (size_t i = sizeof *options; i < given->size; i++) {
        if (((const char *)given)[i])
            return refuse("a field is set that this release does not have");
    }
    memcpy(options, given, given->size < sizeof *options ? given->size : sizeof *options);
    return true;
}

static bool read_options(arrexp_options *options, const arrexp_options *given)
{
    if (!copy_options(options, given))
        return false;
    if ((unsigned)options->syntax > ARREXP_ELISE)
        return refuse("unknown syntax");
    if (options->flags & ~(unsigned)(ARREXP_LENIENT | ARREXP_CHECK | ARREXP_DEFER_ERRORS))
        return refuse("unknown flag");
    if (options->function_count && !options->functions)
        return refuse("`functions` is NULL");
    for (size_t i = 0; i < options->function_count; i++) {
        if (!check_function(&options->functions[i]))
            return false;
    }
    return true;
}

/* Compiles text, leaving its trees in `source`, which the caller frees. */
static Program *compile_text(Source *source, arrexp_options *options, const char *text,
                             size_t length)
{
    if (options->syntax != ARREXP_JSON)
        options->flags &= ~(unsigned)ARREXP_LENIENT;
    if (options->syntax != ARREXP_DALA)
        options->flags &= ~(unsigned)ARREXP_DEFER_ERRORS;
    *source = (Source){.text = text ? text : "", .length = text ? length : 0, .options = options};
    return source_parse(source) ? compile_program(source) : NULL;
}

Program *arrexp_compile(const char *text, size_t length, const arrexp_options *options)
{
    arrexp_options own;
    if (!read_options(&own, options))
        return NULL;
    Source source;
    Program *program = compile_text(&source, &own, text, length);
    source_free(&source);
    return program;
}

Program *arrexp_compile_tree(const cJSON *tree, const arrexp_options *options)
{
    arrexp_options own;
    if (!read_options(&own, options))
        return NULL;
    own.syntax = ARREXP_JSON;
    own.flags &= ~(unsigned)ARREXP_DEFER_ERRORS;
    Source source = {.options = &own};
    return source_adopt(&source, tree) ? compile_program(&source) : NULL;
}

char *arrexp_emit(const char *text, size_t length, const arrexp_options *options)
{
    arrexp_options own;
    if (!read_options(&own, options))
        return NULL;
    own.flags &= ~(unsigned)ARREXP_DEFER_ERRORS;
    Source source;
    Program *program = compile_text(&source, &own, text, length);
    Buffer json = {0};
    if (!program || !source_emit(&source, &json) || !buffer_text(&json))
        buffer_free(&json);
    arrexp_program_free(program);
    source_free(&source);
    return json.bytes;
}
