/* Tests ARREXP_LOOSE_DATA. */
#include "api/common.h"

#define LOOSE OPTIONS(.flags = ARREXP_LOOSE_DATA)
#define FFFD "\xEF\xBF\xBD"

/* The expected strings are those that JavaScript's TextDecoder and toWellFormed() give. */
static const struct {
    const char *data, *mended;
} cases[] = {
    {"NaN", "null"},
    {" [NaN,-NaN, Infinity ,-Infinity,+Infinity,-1e+2]", "[null,null,null,null,null,-100]"},
    {"{\"NaN\":\"Infinity \\\"NaN\",\"b\":NaN}", "{\"NaN\":\"Infinity \\\"NaN\",\"b\":null}"},
    {"\"caf\xE9\"", "\"caf" FFFD "\""},
    {"{\"\xFF\\udc00\":\"\xC3\xA9\x80\"}", "{\"" FFFD FFFD "\":\"\xC3\xA9" FFFD "\"}"},
    {"\"\xF0\x9F\x98 \xE2\x82\"", "\"" FFFD " " FFFD "\""},
    {"\"\xC0\x80 \xED\xA0\x80\"", "\"" FFFD FFFD " " FFFD FFFD FFFD "\""},
    {"\"\xF4\x90\xE2\xE2\x82\xAC\"", "\"" FFFD FFFD FFFD "\xE2\x82\xAC\""},
    {"\"cut \\ud83d\"", "\"cut " FFFD "\""},
    {"\"\\uDE00\\ud83d\\ud83d\\ude00\\ud83d\\n\"", "\"" FFFD FFFD "\xF0\x9F\x98\x80" FFFD "\\n\""},
    {"[\"\\\\ud83d\",NaN]", "[\"\\\\ud83d\",null]"},
};

START_TEST(only_the_flag_mends_data)
{
    assert_gives(run("[\"data\"]", cases[_i].data, LOOSE), cases[_i].mended);
    ck_assert_int_eq(run("[\"data\"]", cases[_i].data, NULL).type, ARREXP_ERROR);
    ck_assert_int_eq(arrexp_last_error()->cause, ARREXP_CAUSE_LOOSE_DATA);
}

static const struct {
    const char *data;
    size_t offset;
} invalid[] = {
    {"[NaN,\"\xFF\",x]", 9}, {"[nan]", 1},  {"[NaNa]", 1},   {"[Infinity1]", 9},
    {"[--NaN]", 1},          {"[\xFF]", 1}, {"{NaN:1}", 1},  {"[\"\xFF\t\"]", 3},
    {"[\"\xE2", 1},          {"[NaN,]", 4}, {"[Infinit", 1},
};

START_TEST(other_errors_keep_their_place)
{
    assert_fails(run("1", invalid[_i].data, LOOSE), ARREXP_ERROR_DATA, "");
    ck_assert_uint_eq(arrexp_last_error()->offset, invalid[_i].offset);
    ck_assert_int_ne(arrexp_last_error()->cause, ARREXP_CAUSE_LOOSE_DATA);
}

START_TEST(a_predicted_record_is_mended_too)
{
    ck_assert(compile("\"$a\"", LOOSE));
    for (int i = 0; i < 100; i++)
        assert_gives(eval_json("{\"a\":\"\\ud83d\\ude00\"}"), "\"\xF0\x9F\x98\x80\"");
    for (int i = 0; i < 100; i++) {
        assert_gives(eval_json("{\"a\":\"\\ud83d\"}"), "\"" FFFD "\"");
        assert_gives(eval_json("{\"a\":NaN}"), "null");
    }
}

START_TEST(text_that_an_expression_parses_stays_strict)
{
    static const char *const records[] = {"[\"NaN\"]", "[\"\\\"\\\\ud83d\\\"\"]"};
    for (size_t i = 0; i < LENGTH_OF(records); i++) {
        assert_fails(run("[\"parse-json\", \"$0\"]", records[i], LOOSE), ARREXP_ERROR_RUNTIME, "");
        ck_assert_int_ne(arrexp_last_error()->cause, ARREXP_CAUSE_LOOSE_DATA);
    }
}

void add_tests(TCase *tests)
{
    use_context(tests);
    add_test_for_each(tests, only_the_flag_mends_data, cases);
    add_test_for_each(tests, other_errors_keep_their_place, invalid);
    tcase_add_test(tests, a_predicted_record_is_mended_too);
    tcase_add_test(tests, text_that_an_expression_parses_stays_strict);
}
