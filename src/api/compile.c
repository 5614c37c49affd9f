/* The public functions that make a program, and that describe the language. */
#include "api/compile.h"

#include "api/sized.h"
#include "compile/program.h"
#include "ops/table.h"
#include "program/constants.h"
#include "syntax/parser.h"

#include <stdlib.h>

enum {
    KNOWN_FLAGS = ARREXP_LENIENT | ARREXP_CHECK | ARREXP_DEFER_ERRORS | ARREXP_WIDE_INTEGERS |
                  ARREXP_DENY_WARNINGS | ARREXP_RAW_RESULTS | ARREXP_LOOSE_DATA |
                  ARREXP_DENY_ALL_WARNINGS
};

static const SizedType options_type = SIZED_TYPE(arrexp_options, user);

static COLD bool refuse(const char *problem)
{
    return sized_refuse(&options_type, problem);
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

bool read_compile_options(arrexp_options *options, const arrexp_options *given)
{
    *options = (arrexp_options){0};
    if (given && !sized_copy(&options_type, options, given))
        return false;
    if (!syntax_of(options->syntax))
        return refuse("unknown syntax");
    if (options->flags & ~(unsigned)KNOWN_FLAGS)
        return refuse("unknown flag");
    if (options->function_count && !options->functions)
        return refuse("`functions` is NULL");
    for (size_t i = 0; i < options->function_count; i++) {
        if (!check_function(&options->functions[i]))
            return false;
    }
    return true;
}

/* A source that has no text yet. */
static Source start_source(arrexp_options *options)
{
    const Syntax *syntax = syntax_of(options->syntax);
    options->flags &= ~syntax->ignored_flags;
    return (Source){.syntax = syntax, .options = options, .signatures = &operator_table.signatures};
}

/* Parses text into a source, which the caller frees. */
static bool parse_text(Source *source, arrexp_options *options, const char *text, size_t length)
{
    *source = start_source(options);
    source->text = text ? text : "";
    source->length = text ? length : 0;
    return source_parse(source);
}

static Program *compile_one(const Source *source)
{
    return compile_program(&(Compilation){.operators = &operator_table, .source = *source});
}

Program *compile_text(const char *text, size_t length, SourceUse use, arrexp_options *options)
{
    Source source;
    bool parsed = parse_text(&source, options, text, length);
    source.use = use;
    Program *program = parsed ? compile_one(&source) : NULL;
    source_free(&source);
    return program;
}

Program *arrexp_compile(const char *text, size_t length, const arrexp_options *options)
{
    arrexp_options own;
    return read_compile_options(&own, options) ? compile_text(text, length, USE_EACH, &own) : NULL;
}

Program *arrexp_compile_tree(const cJSON *tree, const arrexp_options *options)
{
    arrexp_options own;
    if (!read_compile_options(&own, options))
        return NULL;
    own.flags &= ~array_syntax.ignored_flags;
    Source source = {.syntax = &array_syntax, .options = &own};
    return source_adopt(&source, tree) ? compile_one(&source) : NULL;
}

/* A set as a whole has the size limit of one expression. */
static bool check_rules(const arrexp_rule *rules, size_t count, size_t clause_count)
{
    size_t room = MAX_EXPRESSION_SIZE;
    for (size_t i = 0; i < count + clause_count; i++) {
        if (i < count && (!rules || !rules[i].name)) {
            error_set(ARREXP_ERROR_BUILD, "a rule needs a name");
            error_set_rule(i + 1);
            return false;
        }
        size_t overhead = i < count ? strlen(rules[i].name) + RULE_OVERHEAD : 0;
        if (overhead > room || rules[i].length > room - overhead) {
            error_set(ARREXP_ERROR_LIMIT, "the rules together pass the size limit of 16 MiB");
            error_set_rule(i + 1);
            return false;
        }
        room -= overhead + rules[i].length;
    }
    return true;
}

Program *compile_sources(const arrexp_rule *sources, size_t rule_count, size_t clause_count,
                         SourceUse select_use, arrexp_options *options)
{
    if (!check_rules(sources, rule_count, clause_count))
        return NULL;
    Source source = start_source(options);
    source.use = select_use;
    return compile_program(
        &(Compilation){&operator_table, source, sources, rule_count, clause_count});
}

Program *arrexp_compile_rules(const arrexp_rule *rules, size_t count, const arrexp_options *options)
{
    static const arrexp_rule no_rules[1];
    arrexp_options own;
    return read_compile_options(&own, options)
               ? compile_sources(count ? rules : no_rules, count, 0, USE_ONE, &own)
               : NULL;
}

char *arrexp_emit(const char *text, size_t length, const arrexp_options *options)
{
    arrexp_options own;
    if (!read_compile_options(&own, options))
        return NULL;
    own.flags &= ~(unsigned)ARREXP_DEFER_ERRORS;
    Source source;
    Program *program = parse_text(&source, &own, text, length) ? compile_one(&source) : NULL;
    Buffer json = {0};
    if (!program || !source_emit(&source, &json) || !buffer_text(&json))
        buffer_free(&json);
    program_free(program);
    source_free(&source);
    return json.bytes;
}

void arrexp_program_free(Program *program)
{
    program_free(program);
}

const arrexp_info *arrexp_program_info(const Program *program)
{
    return &program->info;
}

Constants *arrexp_constants_new(const char *text, size_t length)
{
    return constants_new(text ? text : "", text ? length : 0);
}

void arrexp_constants_free(Constants *constants)
{
    constants_free(constants);
}

/* ---- About the library ----------------------------------------------------------------------- */

const char *arrexp_version(void)
{
    return ARREXP_VERSION;
}

const arrexp_error *arrexp_last_error(void)
{
    return error_last();
}

static bool describe_operator(size_t index, arrexp_operator *out)
{
    const Operator *entry = operator_table.at(index);
    if (entry)
        *out = (arrexp_operator){entry->signature.name, entry->signature.arguments, entry->summary};
    return entry != NULL;
}

bool arrexp_operator_at(arrexp_syntax syntax, size_t index, arrexp_operator *out)
{
    const Syntax *entry = syntax_of(syntax);
    if (entry && !entry->dialect)
        return describe_operator(index, out);
    if (!entry || index >= entry->dialect->function_count)
        return false;
    *out = entry->dialect->functions[index].about;
    return true;
}

const char *arrexp_operator_group(arrexp_syntax syntax, size_t index)
{
    const Syntax *entry = syntax_of(syntax);
    return entry && !entry->dialect ? operator_group(index) : NULL;
}

const arrexp_syntax_info *arrexp_syntax_at(arrexp_syntax syntax)
{
    const Syntax *entry = syntax_of(syntax);
    return entry ? &entry->about : NULL;
}
