/* Warnings about values in the data, on every route that a comparison can take. */
#include "api/common.h"

#include <arrexp/columns.h>

static Text heard;
static size_t heard_rule;

static void forget(void)
{
    text_free(&heard);
}

static void hear(const arrexp_error *warning, void *user)
{
    (void)user;
    text_printf(&heard, "%s\n", warning->message);
    heard_rule = warning->rule;
}

static void assert_heard_once(const char *words)
{
    ck_assert_msg(strstr(text_string(&heard), words), "wanted '%s' in '%s'", words,
                  text_string(&heard));
    ck_assert_ptr_eq(strchr(heard.bytes, '\n'), heard.bytes + heard.length - 1);
    forget();
}

#define WARNED(...) OPTIONS(.warn = hear, .flags = ARREXP_WIDE_INTEGERS, __VA_ARGS__)

/* In these tables, an apostrophe stands for a double quote. */
static const char *quoted(const char *text)
{
    static char rooms[2][256];
    static size_t next;
    char *room = rooms[next++ % 2];
    for (size_t i = 0; i <= strlen(text); i++)
        room[i] = (char)(text[i] == '\'' ? '"' : text[i]);
    return room;
}

static const struct {
    arrexp_syntax syntax;
    const char *mistaken, *data, *wrong, *advice, *advised, *right;
} mistakes[] = {
    /* clang-format off */
    {ARREXP_JSON, "['==','$s',404]", "{'s':'404'}", "false", "with parse-number",
     "['==',['parse-number','$s'],404]", "true"},
    {ARREXP_JSON, "['!=','$s','404']", "{'s':404}", "true", "with to-string",
     "['!=',['to-string','$s'],'404']", "false"},
    {ARREXP_JSON, "['==','$s','9.50']", "{'s':9.5}", "false", "with parse-number",
     "['==','$s',['parse-number','9.50']]", "true"},
    {ARREXP_JSON, "['==',true,'$s']", "{'s':1}", "false", "with to-boolean",
     "['==',true,['to-boolean','$s']]", "true"},
    {ARREXP_JSON, "['==','$s',false]", "{'s':'false'}", "false", "with parse-json",
     "['==',['parse-json','$s'],false]", "true"},
    {ARREXP_JSON, "['all-equal',0,'$s']", "{'s':false}", "false", "with to-number",
     "['all-equal',0,['to-number','$s']]", "true"},
    {ARREXP_JSON, "['if',['==','$s','1'],1,2]", "{'s':1}", "2", "with to-string",
     "['if',['==',['to-string','$s'],'1'],1,2]", "1"},
    {ARREXP_JSON, "['in','$s',['list',1,2]]", "{'s':'2'}", "false", "with parse-number",
     "['in',['parse-number','$s'],['list',1,2]]", "true"},
    {ARREXP_JSON, "['in','$s',['list',1,2,3,4,5]]", "{'s':'2'}", "false", "with parse-number",
     "['in',['parse-number','$s'],['list',1,2,3,4,5]]", "true"},
    {ARREXP_JSON, "['contains','$s',2]", "{'s':['1','2']}", "false", "with to-string",
     "['contains','$s',['to-string',2]]", "true"},
    {ARREXP_JSON, "['match','$s',[4,5],1,2]", "{'s':'5'}", "2", "with parse-number",
     "['match',['parse-number','$s'],[4,5],1,2]", "1"},
    {ARREXP_JSON, "['some','$s','i',['==','$i.n',1]]", "{'s':[{'n':'1'}]}", "false", "parse-number",
     "['some','$s','i',['==',['parse-number','$i.n'],1]]", "true"},
    {ARREXP_DALA, "$s = 404", "{'s':'404'}", "false", "with PARSE_NUMBER",
     "PARSE_NUMBER($s) = 404", "true"},
    {ARREXP_ELISE, "@eq($s 404)", "{'s':'404'}", "false", "with @parse-number",
     "@eq(@parse-number($s) 404)", "true"},
    {ARREXP_JSONLOGIC, "{'in':[{'var':'s'},[404]]}", "{'s':'404'}", "false", "with {\"+\"",
     "{'in':[{'+':[{'var':'s'}]},[404]]}", "true"},
    {ARREXP_JSONLOGIC, "{'===':[{'var':'s'},'404']}", "{'s':404}", "false", "with {\"cat\"",
     "{'===':[{'cat':[{'var':'s'}]},'404']}", "true"},
    {ARREXP_JSONLOGIC, "{'<':[{'var':'s'},'120']}", "{'s':'9.5'}", "false", "with {\"+\"",
     "{'<':[{'+':[{'var':'s'}]},{'+':['120']}]}", "true"},
    {ARREXP_JSON, "['<','$s','-2']", "{'s':'-1'}", "true", "with parse-number",
     "['<',['parse-number','$s'],['parse-number','-2']]", "false"},
    {ARREXP_JSON, "['sort','$s']", "{'s':['9.50','120.00']}", "['120.00','9.50']", "parse-number",
     "['sort','$s','i',['parse-number','$i']]", "['9.50','120.00']"},
    {ARREXP_JSON, "['sort','$s','i',['list',1,'$i']]", "{'s':['9','10']}", "['10','9']",
     "parse-number", "['sort','$s','i',['list',1,['parse-number','$i']]]", "['9','10']"},
    {ARREXP_JSON, "['max-by','$s','i','$i']", "{'s':['10','1','9']}", "'9'", "parse-number",
     "['max-by','$s','i',['parse-number','$i']]", "'10'"},
    {ARREXP_DALA, "$s > $t", "{'s':'2024-03-01T10:00+05:30','t':'2024-03-01T08:00Z'}", "true",
     "offsets; convert each with PARSE_TIME", "PARSE_TIME($s) > PARSE_TIME($t)", "false"},
    {ARREXP_JSON, "['time-part','$s','year']", "{'s':1718000000}", "1970", "seconds",
     "['time-part',['*','$s',1000],'year']", "2024"},
    {ARREXP_JSON, "['in-network','$s','192.0.2.0/24']", "{'s':'::ffff:192.0.2.9'}", "false",
     "with replace", "['in-network',['replace','$s','::ffff:',''],'192.0.2.0/24']", "true"},
    {ARREXP_JSON, "['in-network','$s','$n']", "{'s':'::ffff:a00:1','n':'10.0.0.0/8'}", "false",
     "IPv6; test a mapped", "['in-network','$s','::ffff:10.0.0.0/104']", "true"},
    {ARREXP_JSON, "['coalesce','$s.t',0]", "[{'s':{'t':1}}]", "0", "is an array",
     "['coalesce',['field',0,'s','t'],0]", "1"},
    {ARREXP_JSON, "['try','$s',0]", "[{'s':1}]", "0", "is an array", "['try',['field',0,'s'],0]", "1"},
    {ARREXP_JSONLOGIC, "{'var':'s'}", "[{'s':1}]", "null", "is an array", "{'var':'0.s'}", "1"},
    {ARREXP_JSONLOGIC, "{'var':['s',0]}", "[{'s':1}]", "0", "is an array", "{'var':['0.s',0]}", "1"},
    /* clang-format on */
};

static void assert_runs(arrexp_syntax syntax, const char *text, const char *data, const char *json)
{
    ck_assert(compile(quoted(text), WARNED(.syntax = syntax)));
    /* The later records are predicted, and so take the fast paths. */
    for (int i = 0; i < 20; i++) {
        arrexp_value result = eval_json(quoted(data));
        assert_gives(result, quoted(json));
    }
}

START_TEST(a_mistake_is_warned_of_once_and_the_advice_is_right)
{
    assert_runs(mistakes[_i].syntax, mistakes[_i].mistaken, mistakes[_i].data, mistakes[_i].wrong);
    assert_heard_once(mistakes[_i].advice);
    assert_runs(mistakes[_i].syntax, mistakes[_i].advised, mistakes[_i].data, mistakes[_i].right);
    ck_assert_str_eq(text_string(&heard), "");
}

static const char *const sound[][3] = {
    {"['==','$s',404]", "{'s':'none'}", "false"},
    {"['==','$s',true]", "{'s':2}", "false"},
    {"['==','$s',null]", "{'s':'null'}", "false"},
    {"['==',1,'1']", "{}", "false"},
    {"['any',['==','$s',1],['==','$s','1']]", "{'s':'1'}", "true"},
    {"['in','$s',['list',404,'404']]", "{'s':'200'}", "false"},
    {"['match','$s',1,1,2]", "{'s':'x'}", "2"},
    {"['<','$s','010']", "{'s':'007'}", "true"},
    {"['<','$s','2024-03-01T10:00Z']", "{'s':'2024-03-01T08:00:00+00:00'}", "true"},
    {"['<','$s','2024-03-02']", "{'s':'2024-03-01T08:00+05:00'}", "true"},
    {"['sort','$s']", "{'s':['9','a','10']}", "['10','9','a']"},
    {"['time-part','$s','year']", "{'s':86400000}", "1970"},
    {"['time-part',['parse-time','$s'],'day']", "{'s':'1970-01-20'}", "20"},
    {"['in-network','$s','10.0.0.0/8']", "{'s':'::1'}", "false"},
    {"['coalesce','$5',0]", "[1]", "0"},
    {"['map',['data'],'i',['coalesce','$i.s',0]]", "[{}]", "[0]"},
};

START_TEST(a_sound_expression_is_silent)
{
    assert_runs(ARREXP_JSON, sound[_i][0], sound[_i][1], sound[_i][2]);
    ck_assert_str_eq(text_string(&heard), "");
}

START_TEST(a_rule_that_the_index_would_skip_is_warned_of)
{
    const arrexp_rule rules[] = {{"ok", "$s = 200", 8}, {"lost", "$s = 404", 8}};
    arrexp_program *set = arrexp_compile_rules(rules, 2, WARNED(.syntax = ARREXP_DALA));
    ck_assert_int_eq(arrexp_eval_json(context, set, "{\"s\":\"404\"}", 11).type, ARREXP_NULL);
    ck_assert_int_eq(arrexp_next_match(context, NULL).type, ARREXP_MISSING);
    assert_heard_once("PARSE_NUMBER");
    ck_assert_uint_eq(heard_rule, 2);
    arrexp_program_free(set);
}

static bool take_falsy(size_t first, size_t count, const arrexp_column *results, void *rows)
{
    (void)first;
    for (size_t row = 0; row < count; row++)
        *(size_t *)rows += !arrexp_truthy(arrexp_column_at(results, row));
    return true;
}

static const char *const over_columns[] = {"['==','$s',404]", "['in','$s',['list',404]]",
                                           "['in','$s',['list',1,2,3,4,404]]",
                                           "['match','$s',404,1,0]", "['>','$s','9']"};

START_TEST(a_column_is_warned_of)
{
    arrexp_column column = {.type = ARREXP_STRING, .data = "5404", .offsets = (int32_t[]){0, 1, 4}};
    size_t falsy = 0;
    ck_assert(compile(quoted(over_columns[_i]), WARNED(.syntax = ARREXP_JSON)));
    ck_assert(arrexp_eval_columns(context, program, &column, 1, 2, take_falsy, &falsy));
    ck_assert_uint_eq(falsy, 2);
    assert_heard_once("parse-number");
}

static const char *const on_nanoseconds[] = {
    "['-','$a.1',1718000000000000000]",
    "['reduce','$a',0,'t','i',['-','$i','$t']]",
    "['-',['parse-number','$s'],1718000000000000000]",
    "['-',['to-number','$s'],1718000000000000000]",
    "['-',['parse-json','$s'],1718000000000000000]",
    "['sum',['map',['reverse','$b'],'i',['-','$i.t',1718000000000000000]]]"};

START_TEST(lost_digits_are_warned_of)
{
    static const char data[] = "{'a':[1718000000000000000,1718000000122000000],"
                               "'s':'1718000000122000000','b':[{'t':1718000000122000000}]}";
    assert_gives(run(quoted(on_nanoseconds[_i]), quoted(data), OPTIONS(.warn = hear)), "121999872");
    assert_heard_once("set ARREXP_WIDE_INTEGERS");
    assert_runs(ARREXP_JSON, on_nanoseconds[_i], data, "122000000");
    ck_assert_str_eq(text_string(&heard), "");
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_checked_fixture(tests, NULL, forget);
    add_test_for_each(tests, a_mistake_is_warned_of_once_and_the_advice_is_right, mistakes);
    add_test_for_each(tests, a_sound_expression_is_silent, sound);
    tcase_add_test(tests, a_rule_that_the_index_would_skip_is_warned_of);
    add_test_for_each(tests, a_column_is_warned_of, over_columns);
    add_test_for_each(tests, lost_digits_are_warned_of, on_nanoseconds);
}
