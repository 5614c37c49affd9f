/*
 * Tests which function a call reaches. A custom function hides a built-in operator only in the
 * lowerings that are marked `hideable`.
 */
#include "compile/program.h"
#include "ops/table.h"
#include "program/context.h"
#include "support/suite.h"
#include "support/text.h"
#include "syntax/parser.h"

#include <stdlib.h>

/* clang-format off */
static const Function functions[] = {
    {.about = {"old", "x", "Lowers as the released functions do"},
     .min_args = 1, .max_args = 1, .lowers_to = "abs", .hideable = true},
    {.about = {"new", "x", "Lowers to the built-in operator"},
     .min_args = 1, .max_args = 1, .lowers_to = "abs"},
};
/* clang-format on */

static const Dialect dialect = {
    .functions = functions, .function_count = LENGTH_OF(functions), .sigil = "", .escapes = ""};

/* formula = atom | name " " formula */
static cJSON *parse_formula(Parser *parser)
{
    const char *name = parser->at;
    const char *space = memchr(name, ' ', (size_t)(parser->end - name));
    if (!space)
        return parser_atom(parser, &dialect, "a value");
    parser->at = space + 1;
    cJSON *call = node_call(parser, "", name, (size_t)(space - name));
    return node_add(call, parse_formula(parser)) ? call_resolve(parser, &dialect, call) : NULL;
}

static bool parse_prefix(Source *source)
{
    Parser parser = parser_start(source);
    source->formulas = parse_formula(&parser);
    source->formula_count = 1;
    return source->formulas != NULL;
}

static const Syntax prefix_syntax = {
    .about = {.name = "prefix",
              .extension = "prefix",
              .noun = "a prefix formula",
              .null_word = "null",
              .true_word = "true",
              .false_word = "false"},
    .parse = parse_prefix,
    .dialect = &dialect,
    .path_start = "$",
    .path_end = "",
};

static arrexp_value subtract_100(arrexp_context *context, const arrexp_value *args, size_t count,
                                 void *user)
{
    (void)context;
    (void)count;
    (void)user;
    return arrexp_number(args[0].as.number - 100);
}

static const struct {
    const Syntax *syntax;
    const char *text;
    const char *host; /* the name of the custom function */
    double result;
} cases[] = {
    {&prefix_syntax, "old -2", "unused", 2},
    {&prefix_syntax, "new -2", "unused", 2},
    {&prefix_syntax, "old -2", "abs", -102},
    {&prefix_syntax, "new -2", "abs", 2},
    {&prefix_syntax, "new $x", "abs", 2},
    {&prefix_syntax, "new old $x", "abs", 102},
    {&prefix_syntax, "old new $x", "abs", -98},
    /* A name that the author writes always reaches the custom function, if there is one. */
    {&prefix_syntax, "new -2", "new", -102},
    {&prefix_syntax, "abs -2", "abs", -102},
    {&array_syntax, "[\"abs\", -2]", "abs", -102},
    {&dala_syntax, "MULTIPLY($x, 3)", "*", -102},
    {&dala_syntax, "SUM($x)", "+", -102},
    {&elise_syntax, "@add($x 3)", "+", -102},
    /* Dala's operators and its spreadsheet functions always reach the built-in operators. */
    {&dala_syntax, "$x * 3", "*", -6},
    {&dala_syntax, "-$x", "-", 2},
    {&dala_syntax, "[x]", "field", -2},
    {&dala_syntax, "INT($x)", "floor", -2},
    {&dala_syntax, "SUM($x)", "dala-sum", -2},
    {&dala_syntax, "AVERAGE($x, 4)", "+", 1},
    {&dala_syntax, "LEN(TRIM($x))", "filter", 2},
    {&dala_syntax, "IF(AND($x < 0, [x] > -3), 1)", "all", 1},
    {&dala_syntax, "0+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1", "let", 20},
    {&dala_syntax, "TO_NUMBER($x)", "to-number", -2},
    /* A custom function hides both a syntax's own function and a built-in operator. */
    {&dala_syntax, "ROUND($x)", "round", -102},
    {&dala_syntax, "TO_NUMBER($x)", "to_number", -102},
    {&dala_syntax, "a-b.c($x) + 1", "a-b.c", -101},
    {&dala_syntax, "TRUE\n($x)", "true", -102},
    {&elise_syntax, "@abs($x)", "abs", -102},
    {&jsonlogic_syntax, "{\"abs\": {\"var\": \"x\"}}", "abs", -102},
    {&jsonlogic_syntax, "{\"max\": {\"var\": \"x\"}}", "max", -102},
    {&jsonlogic_syntax, "{\"?:\": [true, {\"var\": \"x\"}]}", "if", -2},
    {&jsonlogic_syntax, "{\"var\": \"x\"}", "field", -2},
    /* A custom function's name says nothing about the type that it gives. */
    {&dala_syntax, "IFERROR(AND(all($x)), 7)", "all", 7},
    {&dala_syntax, "IFERROR(AND(EQ($x, 1)), 7)", "==", 7},
};

START_TEST(a_call_reaches_the_right_function)
{
    static const char data[] = "{\"x\": -2}";
    arrexp_function host = {
        .name = cases[_i].host, .min_args = 1, .max_args = 2, .types = "n", .call = subtract_100};
    arrexp_options options = {.size = sizeof options, .functions = &host, .function_count = 1};
    Source source = {.text = cases[_i].text,
                     .length = strlen(cases[_i].text),
                     .syntax = cases[_i].syntax,
                     .options = &options,
                     .signatures = &operator_table.signatures};
    Program *program = source_parse(&source)
                           ? compile_program(&(Compilation){&operator_table, .source = source})
                           : NULL;
    source_free(&source);
    Context *context = context_new(&operator_table);
    arrexp_value value = arrexp_eval_json(context, program, data, strlen(data));
    ck_assert_msg(value.type == ARREXP_NUMBER, "%s", arrexp_last_error()->message);
    ck_assert_double_eq(value.as.number, cases[_i].result);
    context_free(context);
    program_free(program);
}

START_TEST(nothing_is_emitted_that_the_host_would_misread)
{
    arrexp_function host = {.name = "floor", .min_args = 1, .max_args = 1, .call = subtract_100};
    arrexp_options options = {
        .size = sizeof options, .syntax = ARREXP_DALA, .functions = &host, .function_count = 1};
    static const char hosts[] = "1 + FLOOR(2)";
    char *json = arrexp_emit(hosts, strlen(hosts), &options);
    ck_assert_pstr_eq(json, "[\"+\",1,[\"floor\",2]]\n");
    free(json);
    static const char ours[] = "1 + INT(2)";
    ck_assert_ptr_null(arrexp_emit(ours, strlen(ours), &options));
    ck_assert_ptr_nonnull(strstr(arrexp_last_error()->message, "'floor'"));
    ck_assert_uint_eq(arrexp_last_error()->column, 5);
}

static bool discard(const char *text, size_t length, void *user)
{
    (void)text;
    (void)length;
    (void)user;
    return true;
}

/* Returns whether a call of the operator builds with this many computed arguments. */
static bool takes_computed(const char *name, uint32_t count)
{
    Text call = {0};
    text_printf(&call, "[\"%s\"", name);
    text_repeat(&call, ", [\"first\", [\"data\"]]", count);
    text_add(&call, "]");
    arrexp_options options = {.size = sizeof options, .print = discard};
    arrexp_program *program = arrexp_compile(call.bytes, call.length, &options);
    arrexp_program_free(program);
    text_free(&call);
    return program != NULL;
}

START_TEST(plain_arguments_are_those_that_can_be_computed)
{
    const Signature *builtin;
    for (size_t i = 0; (builtin = operator_table.signatures.at(i)); i++) {
        /* `literal` takes a call as JSON, and an operator with no arguments has none to judge. */
        if (builtin->max_args == 0 || strcmp(builtin->name, "literal") == 0)
            continue;
        uint32_t most = signature_plain_args(builtin);
        bool plain = most >= builtin->min_args;
        ck_assert_msg(plain == takes_computed(builtin->name, builtin->min_args), "%s",
                      builtin->name);
        ck_assert_msg(!plain || most == MANY || takes_computed(builtin->name, most), "%s",
                      builtin->name);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, nothing_is_emitted_that_the_host_would_misread);
    tcase_add_test(tests, plain_arguments_are_those_that_can_be_computed);
    add_test_for_each(tests, a_call_reaches_the_right_function, cases);
}
