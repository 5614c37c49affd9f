/* Random expressions give one answer: folded or not, and however the data is supplied. */
#include "property/random.h"
#include "support/suite.h"
#include "support/trial.h"

enum {
    ROUNDS = 5000
};

/*
 * A grammar. In a form, N, S, B, A and O stand for an expression that is usually a number, a
 * string, a boolean, an array or an object; X stands for any; and ' for a double quote. The first
 * LEAVES forms of each have no parts.
 */
enum {
    LEAVES = 6
};

static const char *const numbers[] = {
    "0",
    "2",
    "-1.5",
    "1e308",
    "'$n'",
    "'$o.n'",
    "['+',N,N]",
    "['+',N,N,N]",
    "['-',N]",
    "['-',N,N]",
    "['*',N,N]",
    "['/',N,N]",
    "['%',N,N]",
    "['^',N,N]",
    "['min',N,N]",
    "['max',N,N,N]",
    "['sqrt',N]",
    "['floor',N]",
    "['round',N]",
    "['round',N,1]",
    "['ln',N]",
    "['clamp',N,N,N]",
    "['length',S]",
    "['length',A]",
    "['sum',A]",
    "['index-of',S,S]",
    "['to-number',X,N]",
    "['number',X,N]",
    "['if',B,N,N]",
    "['try',N,N]",
    "['let','n',N,N]",
    "['reduce',A,N,'n','v',N]",
    "['step',N,N,1,N,3,N]",
    "['quotient',N,N,N]",
    "['interpolate',['linear'],N,0,N,4,N]",
    "['match',N,[0,2],N,N]",
};

static const char *const strings[] = {
    "''",
    "'a'",
    "'Straße 7'",
    "'12'",
    "'$s'",
    "'$o.s'",
    "['concat',S,S]",
    "['concat',S,N,B,S]",
    "['upcase',S]",
    "['downcase',S]",
    "['string',N]",
    "['to-string',X]",
    "['typeof',X]",
    "['number-format',N,0,2]",
    "['trim',S]",
    "['slice',S,N]",
    "['replace',S,S,S]",
    "['pad-start',S,5,S]",
    "['join',A,S]",
    "['if',B,S,B,S,S]",
    "['let','s',S,S]",
    "['match',S,'a',S,['','12'],S,S]",
    "['reduce',A,S,'s','v',S]",
};

static const char *const booleans[] = {
    "true",
    "false",
    "null",
    "'$b'",
    "['has','v']",
    "['==','$s','a']",
    "['==',X,X]",
    "['!=',X,X]",
    "['==',S,S]",
    "['<',N,N]",
    "['>=',N,N]",
    "['<=',S,S]",
    "['!',X]",
    "['all',B,B]",
    "['any',B,X,B]",
    "['in',N,A]",
    "['in',S,S]",
    "['starts-with',S,S]",
    "['has',S,O]",
    "['some',A,'n',B]",
    "['every',A,'v',B]",
    "['increasing',N,N,N]",
    "['do',['print',X],B]",
};

static const char *const arrays[] = {
    "['list']",
    "['literal',[3,1,2]]",
    "['literal',['b','a']]",
    "'$a'",
    "'$a'",
    "'$o.a'",
    "['list',N,N,N]",
    "['list',X,X]",
    "['map',A,'n',N]",
    "['map',A,'v',X]",
    "['filter',A,'n',B]",
    "['sort',A]",
    "['sort',A,'n',N]",
    "['split',S,S]",
    "['slice',A,N,N]",
    "['keys',O]",
    "['values',O]",
};

static const char *const objects[] = {
    "['dict']",
    "['literal',{'a':1}]",
    "['data']",
    "'$o'",
    "'$o'",
    "['get','o']",
    "['dict',S,X,S,X]",
    "['dict','n',N,'s',S,'a',A]",
    "['let','o',O,O]",
};

static const char *const anything[] = {
    "'$v'",        "'$v'",
    "'$v.a'",      "'$v.0'",
    "'$absent'",   "['get','v']",
    "N",           "N",
    "S",           "S",
    "B",           "A",
    "O",           "['coalesce',X,X]",
    "['try',X,X]", "['get',S,O]",
    "['at',N,A]",  "['elise-or',X,X]",
    "['+',X,X]",
};

static const struct {
    const char *const *forms;
    size_t count;
} rules[] = {
    {numbers, LENGTH_OF(numbers)}, {strings, LENGTH_OF(strings)}, {booleans, LENGTH_OF(booleans)},
    {arrays, LENGTH_OF(arrays)},   {objects, LENGTH_OF(objects)}, {anything, LENGTH_OF(anything)},
};

static void add_expression(Text *out, size_t rule, int depth)
{
    static const char symbols[] = "NSBAOX";
    if (!random_below(30))
        rule = random_below(LENGTH_OF(rules));
    bool quoted = false;
    const char *form = rules[rule].forms[random_below(depth > 0 ? rules[rule].count : LEAVES)];
    for (; *form; form++) {
        quoted ^= *form == '\'';
        const char *symbol = quoted ? NULL : strchr(symbols, *form);
        if (symbol)
            add_expression(out, (size_t)(symbol - symbols), depth - 1);
        else
            text_append(out, *form == '\'' ? "\"" : form, 1);
    }
}

static void add_record(Text *out)
{
    static const char *const keys[] = {"a", "n", "s", "0", NULL};
    text_printf(out, "{\"n\": %zu, \"s\": \"a\", \"a\": [2, 0.5, -1], \"b\": true, \"v\": ",
                random_below(5));
    random_json(out, keys, 2);
    text_add(out, ", \"o\": {\"n\": 0.25, \"s\": \" é\\n\", \"a\": [\"x\", \"\"]}}");
}

START_TEST(all_ways_agree)
{
    int values = 0;
    for (int i = 0; i < ROUNDS; i++) {
        Trial trial = {.options = {.flags = _i ? ARREXP_LENIENT : 0, .max_steps = 100000}};
        add_expression(&trial.expression, random_below(LENGTH_OF(rules)), 1 + i % 4);
        if (i % 20)
            add_record(&trial.data);
        values += trial_cross_check(&trial);
        trial_free(&trial);
    }
    /* Agreeing on nothing but errors would show little. */
    ck_assert_int_gt(values, ROUNDS / 2);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, all_ways_agree, 0, 2);
}
