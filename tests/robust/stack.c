/*
 * The deepest expressions must run on a small stack, even when their innermost call uses the
 * deepest data.
 */
#include "support/suite.h"
#include "support/trial.h"

#include <pthread.h>

enum {
    EXPRESSION_DEPTH = 512,
    DATA_DEPTH = 1024,
    CORE_DEPTH = 4, /* at most, as an array expression */
};

/* docs/limits.md allows twice as much on 32 bits, where a value does not fit in two registers. */
static const size_t stack_size = (size_t)STACK_KIB * 1024 * (sizeof(void *) == 4 ? 2 : 1);

/* Each level of `open` and `close` is `levels` deep as an array expression. */
static const struct {
    arrexp_syntax syntax;
    size_t levels;
    const char *open, *core, *close;
} shapes[] = {
#define DEEP_WORK "[\"length\", [\"to-string\", [\"data\"]]]"
#define TEN(text) text text text text text text text text text text
#define DEEP_PATTERN \
    "[\"substitute\", [\"to-string\", [\"data\"]], \"" TEN(TEN("(b|c")) TEN(TEN(")*")) "\", \"\"]"
#define DEEP_TEST "[\"==\", \"$a\", [\"get\", \"a\", [\"data\"]]]"
    {ARREXP_JSON, 1, "[\"+\", 1, ", DEEP_WORK, "]"},
    {ARREXP_JSON, 1, "[\"+\", 1, ", "2", ", 3]"},
    {ARREXP_JSON, 1, "[\"round\", ", DEEP_WORK, ", 2]"},
    {ARREXP_JSON, 1, "[\"==\", true, ", DEEP_TEST, "]"},
    {ARREXP_JSON, 1, "[\"concat\", 1, ", DEEP_TEST, "]"},
    {ARREXP_JSON, 1, "[\"if\", ", DEEP_TEST, ", 1, 2]"},
    {ARREXP_JSON, 1, "[\"try\", \"$absent\", ", DEEP_WORK, "]"},
    {ARREXP_JSON, 1, "[\"let\", \"x\", 1, ", DEEP_WORK, "]"},
    {ARREXP_JSON, 1, "[\"list\", ", DEEP_WORK, "]"},
    {ARREXP_JSON, 1, "[\"dict\", \"k\", ", DEEP_WORK, "]"},
    {ARREXP_JSON, 1, "[\"map\", \"$a\", \"x\", ", DEEP_WORK, "]"},
    {ARREXP_JSON, 1, "[\"reduce\", \"$a\", 0, \"t\", \"x\", ", DEEP_WORK, "]"},
    {ARREXP_JSON, 1, "[\"sort\", ", "[\"list\", " DEEP_WORK "]", ", \"x\", 1]"},
    {ARREXP_JSON, 1, "[\"match\", 1, 1, ", DEEP_WORK, ", 0]"},
    {ARREXP_JSON, 1, "[\"interpolate\", [\"linear\"], ", DEEP_WORK, ", 0, 0, 1, 1]"},
    {ARREXP_JSON, 1, "[\"replace\", ", "[\"to-string\", [\"data\"]]", ", \"x\", \"y\"]"},
    {ARREXP_JSON, 1, "[\"pad-end\", \"\", 1, ", "[\"to-string\", [\"data\"]]", "]"},
    {ARREXP_JSON, 1, "[\"substitute\", ", DEEP_PATTERN, ", \"x\", \"y\"]"},
    {ARREXP_JSON, 2, "[\"first\", [\"split-on\", ", DEEP_PATTERN, ", \"x\"]]"},
    {ARREXP_JSON, 1, "[\"print\", ", "[\"data\"]", "]"},
    {ARREXP_JSON, 2, "[\"length\", [\"number-format\", ", DEEP_WORK, ", 1]]"},
    {ARREXP_DALA, 1, "CONCAT(TRUE, ", "EQ($a, $a)", ")"},
    {ARREXP_DALA, 1, "IF(TRUE, ", "EQ($a, $a)", ", 0)"},
    {ARREXP_DALA, 1, "1 + (", "IF($a = $a, 1)", ")"},
    {ARREXP_DALA, 1, "ROUND(", "LENGTH(TO_STRING(DATA()))", ", 2)"},
    {ARREXP_DALA, 1, "MOD(", "LENGTH(TO_STRING(DATA()))", ", -7)"},
    {ARREXP_ELISE, 1, "@let([x 1] ", "@println($a)", ")"},
    {ARREXP_ELISE, 1, "@or(nil ", "@eq($a $a $a)", ")"},
#define DEEP_TEXT "{\"in\": [\"1\", {\"to-string\": {\"var\": \"\"}}]}"
    {ARREXP_JSONLOGIC, 1, "{\"!!\": ", DEEP_TEXT, "}"},
    {ARREXP_JSONLOGIC, 1, "{\"-\": ", DEEP_TEXT, "}"},
    {ARREXP_JSONLOGIC, 2, "{\"var\": ", "{\"cat\": " DEEP_TEXT "}", "}"},
    {ARREXP_JSONLOGIC, 1, "[", DEEP_TEXT, "]"},
    {ARREXP_JSONLOGIC, 2, "{\"try\": [", DEEP_TEXT, ", 0]}"},
    {ARREXP_JSONLOGIC, 2, "{\"substr\": [", DEEP_TEXT, ", 0]}"},
    {ARREXP_JSONLOGIC, 2, "{\"reduce\": [[1], ", DEEP_TEXT, ", 0]}"},
};

static void *cross_check(void *trial)
{
    Outcome plain = trial_run(trial, WAY_PLAIN);
    Text report = {0};
    outcome_describe(&report, way_name(WAY_PLAIN), &plain);
    if (!outcome_has(&plain, ARREXP_ERROR_NONE) || !trial_ways_agree(trial, &plain, false, &report))
        die("%.60s\n%s", ((Trial *)trial)->expression.bytes, report.bytes);
    text_free(&report);
    outcome_free(&plain);
    return trial;
}

/* cJSON will not parse text this deep, so the tree comes from the library. */
static void add_deepest_data(Trial *trial)
{
    trial->data = text_nested("{\"a\":[", "1", "]}", DATA_DEPTH / 2);
    arrexp_program *whole = arrexp_compile("[\"data\"]", 8, NULL);
    arrexp_context *context = arrexp_context_new();
    ck_assert(whole && context);
    const Text *data = &trial->data;
    trial->data_tree = arrexp_to_tree(arrexp_eval_json(context, whole, data->bytes, data->length));
    ck_assert_ptr_nonnull(trial->data_tree);
    trial->data_value = host_value(trial->data_tree);
    arrexp_context_free(context);
    arrexp_program_free(whole);
}

START_TEST(the_deepest_inputs_fit)
{
    Trial trial = {.options.syntax = shapes[_i].syntax};
    trial.expression = text_nested(shapes[_i].open, shapes[_i].core, shapes[_i].close,
                                   (EXPRESSION_DEPTH - CORE_DEPTH) / shapes[_i].levels);
    trial_prepare(&trial);
    add_deepest_data(&trial);
    pthread_attr_t attributes;
    pthread_t thread;
    void *finished = NULL;
    ck_assert_int_eq(pthread_attr_init(&attributes), 0);
    ck_assert_int_eq(pthread_attr_setstacksize(&attributes, stack_size), 0);
    ck_assert_int_eq(pthread_create(&thread, &attributes, cross_check, &trial), 0);
    ck_assert_int_eq(pthread_join(thread, &finished), 0);
    ck_assert_ptr_eq(finished, &trial);
    pthread_attr_destroy(&attributes);
    trial_free(&trial);
}

void add_tests(TCase *tests)
{
    add_test_for_each(tests, the_deepest_inputs_fit, shapes);
}
