/* The spans that the front ends note on the nodes of their trees. */
#include "ops/table.h"
#include "support/fixture.h"
#include "support/suite.h"
#include "syntax/source.h"

static Source source_of(const char *text, size_t length, const arrexp_options *options)
{
    return (Source){.text = text,
                    .length = length,
                    .syntax = syntax_of(options->syntax),
                    .options = options,
                    .signatures = &operator_table.signatures};
}

#define SIXTEEN_SUMS "0+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1"

static const struct {
    arrexp_syntax syntax;
    const char *text;
    const char *path; /* each digit is the index of a child, and a call's name is child 0 */
    const char *span;
} cases[] = {
    {ARREXP_JSON, " [\"+\", -1.5e3 , \"$a\"] ", "", "[\"+\", -1.5e3 , \"$a\"]"},
    {ARREXP_JSON, " [\"+\", -1.5e3 , \"$a\"] ", "1", "-1.5e3"},
    {ARREXP_JSON, " [\"+\", -1.5e3 , \"$a\"] ", "2", "\"$a\""},
    {ARREXP_JSON, "[\"literal\", {\"a\": [ ], \"b\": null }]", "10", "[ ]"},
    {ARREXP_JSON, "[\"literal\", {\"a\": [ ], \"b\": null }]", "11", "null"},

    {ARREXP_DALA, "= ($a + 1) * (2) \n", "", "($a + 1) * (2)"},
    {ARREXP_DALA, "= ($a + 1) * (2) \n", "1", "$a + 1"},
    {ARREXP_DALA, "= ($a + 1) * (2) \n", "2", "2"},
    {ARREXP_DALA, "$a & \"b\" & [c d] = TRUE ", "1", "$a & \"b\" & [c d]"},
    {ARREXP_DALA, "$a & \"b\" & [c d] = TRUE ", "13", "[c d]"},
    {ARREXP_DALA, "$a & \"b\" & [c d] = TRUE ", "2", "TRUE"},
    {ARREXP_DALA, "1 + - +$a % ", "2", "- +$a %"},
    {ARREXP_DALA, "1 + - +$a % ", "21", "- +$a"},
    {ARREXP_DALA, "1 + LEFT( \"$a\" ) ", "2", "LEFT( \"$a\" )"},
    {ARREXP_DALA, "1 + LEFT( \"$a\" ) ", "22", "LEFT( \"$a\" )"}, /* the 0 that is made up */
    {ARREXP_DALA, "CONCAT(\"$a\", .5)", "1", "\"$a\""},
    {ARREXP_DALA, "CONCAT(\"$a\", .5)", "2", ".5"},
    {ARREXP_DALA, SIXTEEN_SUMS "+2 ", "", SIXTEEN_SUMS "+2"},
    {ARREXP_DALA, SIXTEEN_SUMS "+2 ", "2", SIXTEEN_SUMS},
    {ARREXP_DALA, "1 + NOPE(2) ", "2", "NOPE(2)"},

    {ARREXP_ELISE, " @if($a @add(1, 2) ) ", "", "@if($a @add(1, 2) )"},
    {ARREXP_ELISE, " @if($a @add(1, 2) ) ", "1", "$a"},
    {ARREXP_ELISE, " @if($a @add(1, 2) ) ", "2", "@add(1, 2)"},
    {ARREXP_ELISE, " 1 nil ", "", "1 nil"},
    {ARREXP_ELISE, "@let([x-y 1] 2 x-y)", "1", "x-y"},
    {ARREXP_ELISE, "@let([x-y 1] 2 x-y)", "3", "2 x-y"},

    {ARREXP_JSONLOGIC, " {\"and\": [{\"var\": \"a\"}, [1]]} ", "",
     "{\"and\": [{\"var\": \"a\"}, [1]]}"},
    {ARREXP_JSONLOGIC, " {\"and\": [{\"var\": \"a\"}, [1]]} ", "1", "{\"var\": \"a\"}"},
    {ARREXP_JSONLOGIC, " {\"and\": [{\"var\": \"a\"}, [1]]} ", "11", "{\"var\": \"a\"}"},
    {ARREXP_JSONLOGIC, " {\"and\": [{\"var\": \"a\"}, [1]]} ", "2", "[1]"},
    {ARREXP_JSONLOGIC, " [2, {\"!\": 1}] ", "", "[2, {\"!\": 1}]"},
};

START_TEST(a_node_spans_its_text)
{
    arrexp_options options = {.size = sizeof options, .syntax = cases[_i].syntax};
    Source source = source_of(cases[_i].text, strlen(cases[_i].text), &options);
    ck_assert(source_parse(&source));
    const cJSON *node = source.formulas;
    for (const char *digit = cases[_i].path; *digit; digit++)
        node = cJSON_GetArrayItem(node, *digit - '0');
    ck_assert(node);
    Text span = text_of(source.text + noted_start(node), noted_end(node) - noted_start(node));
    ck_assert_str_eq(span.bytes, cases[_i].span);
    text_free(&span);
    source_free(&source);
}

/* Checks that a node lies from `start` to `end`, and its children within the node. */
static void check_within(const Fixture *fixture, const cJSON *node, size_t start, size_t end)
{
    require(start <= noted_start(node) && noted_start(node) <= noted_offset(node) &&
                noted_offset(node) < noted_end(node) && noted_end(node) <= end,
            "%s:%zu: %zu to %zu, with the offset %zu, is not within %zu to %zu", fixture->path,
            fixture->line, noted_start(node), noted_end(node), noted_offset(node), start, end);
    /* In lenient JSONLogic, a `var` in the needle of `in` may read through the haystack's. */
    const arrexp_options *options = &fixture->trial.options;
    bool borrows = options->syntax == ARREXP_JSONLOGIC && options->flags & ARREXP_LENIENT &&
                   cJSON_IsArray(node) && cJSON_IsString(node->child) &&
                   strcmp(node->child->valuestring, "jsonlogic-var") == 0;
    for (const cJSON *child = node->child; child; child = child->next)
        check_within(fixture, child, borrows ? 0 : noted_start(node),
                     borrows ? fixture->trial.expression.length : noted_end(node));
}

START_TEST(spans_nest_in_every_fixture)
{
    size_t checked = 0;
    for (size_t file = 0; file < fixture_file_count(); file++) {
        Fixtures fixtures = fixtures_read(file);
        for (size_t i = 0; i < fixtures.count; i++) {
            const Trial *trial = &fixtures.items[i].trial;
            Source source = source_of(text_string(&trial->expression), trial->expression.length,
                                      &trial->options);
            const cJSON *formula = source_parse(&source) ? source.formulas : NULL;
            for (; formula; formula = formula->next, checked++)
                check_within(&fixtures.items[i], formula, 0, source.length);
            source_free(&source);
        }
        fixtures_free(&fixtures);
    }
    ck_assert_uint_gt(checked, 1000);
}

void add_tests(TCase *tests)
{
    add_test_for_each(tests, a_node_spans_its_text, cases);
    tcase_add_test(tests, spans_nest_in_every_fixture);
}
