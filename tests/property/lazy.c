/*
 * Reading a value in place, or copying it from the text, gives the same result as building it. A
 * traced program builds everything, and trial_cross_check() compares it with the others.
 */
#include "property/random.h"
#include "support/suite.h"
#include "support/trial.h"

/* Throughout this file, ' stands for a double quote. */

static const char *const keys[] = {"a", "b", "id", "0", NULL};

static void add_form(Text *out, const char *form)
{
    for (; *form; form++)
        text_append(out, *form == '\'' ? "\"" : form, 1);
}

static void add_total(Text *out, int depth);

/* A loop's item is x, and that of the loop around it is y. */
static void add_body(Text *out, int depth)
{
    static const char *const bodies[] = {
        "'$x'",
        "'$x'",
        "'$x.a'",
        "['var','x']",
        "['>',['coalesce','$x.a',0],2]",
        "['*',['coalesce','$x.a',1],['coalesce','$x.id',3]]",
        "['try',['+','$x.a','$x.b.0'],['to-json','$x']]",
        "['coalesce','$x.b',['list',1,'$n']]",
        "['coalesce','$x.b.1.a','$x.0',['field','x','b',-1],7]",
        "['dict','a',['length',['to-json','$x']],'b','$list']",
        "['let','z',['coalesce','$x.id',0],['==','$z',['coalesce','$y.id',2]]]",
        "['length',['concat','$text',['typeof','$x'],['to-json',['coalesce','$y.b',0]]]]",
        "['if',['==',['coalesce','$x.id',0],3],['error','three'],1]",
        "['print',['coalesce','$x.id','-']]",
    };
    if (depth == 0 || random_below(4)) {
        add_form(out, PICK(bodies));
        return;
    }
    add_form(out, "['let','y','$x',");
    add_total(out, depth - 1);
    text_add(out, "]");
}

static void add_array(Text *out, int stages, int depth)
{
    static const char *const sources[] = {
        "'$items'", "'$items'", "'$items'", "'$list'", "['slice','$items',1]", "'$x.b'", "'$x.b'"};
    if (stages == 0) {
        add_form(out, PICK(sources));
        return;
    }
    add_form(out, random_below(2) ? "['map'," : "['filter',");
    add_array(out, stages - 1, depth);
    add_form(out, ",'x',");
    add_body(out, depth);
    text_add(out, "]");
}

static void add_total(Text *out, int depth)
{
    static const struct {
        const char *before, *between, *after; /* with no `between` there is no body */
    } totals[] = {
        {"", NULL, ""},
        {"['sum',", NULL, "]"},
        {"['length',", NULL, "]"},
        {"['some',", ",'x',", "]"},
        {"['every',", ",'x',", "]"},
        {"['reduce',", ",0,'t','x',['+','$t',", "]]"},
        {"['reduce',", ",0,'t','x',['list','$t',", "]]"},
    };
    size_t kind = random_below(LENGTH_OF(totals));
    add_form(out, totals[kind].before);
    add_array(out, (int)random_below(random_below(8) ? 3 : 7), depth);
    if (totals[kind].between) {
        add_form(out, totals[kind].between);
        add_body(out, depth);
    }
    add_form(out, totals[kind].after);
}

static void add_item(Text *out)
{
    static const char *const odd[] = {"18446744073709551615", "{'a':1e999}", "{'a':1,'a':5}",
                                      "{'b':[1,2],'b':3}",    "'\\ud83d'",   "{'\\u0061':4}"};
    size_t kind = random_below(30);
    if (kind == 0) {
        add_form(out, PICK(odd));
    } else if (kind < 3) {
        random_json(out, keys, 3);
    } else {
        text_printf(out, "{\"id\":%zu,\"a\":%zu.5,\"b\":[", random_below(20), random_below(5));
        add_form(out, random_below(2) ? "4,{'a':'\\n'}]}" : "1,2,3]}");
    }
}

static void add_data(Text *out)
{
    add_form(out, "{'n':2,'text':'a\\tb','list':[3,1,2],'x':{'b':[5,6]},'items':[");
    for (size_t left = random_below(random_below(4) ? 5 : 24); left > 0; left--) {
        add_item(out);
        text_add(out, left > 1 ? "," : "");
    }
    add_form(out, "],'y':{'id':2}}");
}

START_TEST(passes_give_what_plain_loops_do)
{
    static const unsigned flags[] = {ARREXP_WIDE_INTEGERS, ARREXP_LENIENT};
    size_t values = 0;
    for (int i = 0; i < 4000; i++) {
        Trial trial = {.options = {.flags = flags[_i], .max_steps = 100000}};
        add_total(&trial.expression, 2);
        add_data(&trial.data);
        values += trial_cross_check(&trial);
        trial_free(&trial);
    }
    ck_assert_uint_gt(values, 1500);
    ck_assert_uint_lt(values, 3500);
}

static void add_digits(Text *out, size_t count)
{
    while (count--)
        text_printf(out, "%zu", random_below(3) ? random_below(10) : 0);
}

static void add_number(Text *out)
{
    text_add(out, random_below(3) ? "" : "-");
    size_t whole = random_below(random_below(2) ? 3 : 22);
    text_printf(out, "%zu", whole ? 1 + random_below(9) : 0);
    add_digits(out, whole ? whole - 1 : 0);
    if (random_below(3)) {
        text_add(out, ".");
        text_repeat(out, "0", random_below(4) ? 0 : random_below(9));
        add_digits(out, 1 + random_below(17));
    }
    if (!random_below(8))
        text_printf(out, "e%d", (int)random_below(50) - 25);
}

static bool is_copied(const Trial *trial)
{
    arrexp_options options = trial->options;
    options.flags |= ARREXP_RAW_RESULTS;
    arrexp_program *program =
        arrexp_compile(trial->expression.bytes, trial->expression.length, &options);
    arrexp_context *context = arrexp_context_new();
    arrexp_value value = arrexp_eval_json(context, program, trial->data.bytes, trial->data.length);
    arrexp_context_free(context);
    arrexp_program_free(program);
    return value.type == ARREXP_RAW;
}

START_TEST(copies_are_what_the_writer_gives)
{
    static const unsigned flags[] = {ARREXP_WIDE_INTEGERS, ARREXP_LENIENT, 0};
    size_t copied = 0;
    for (int i = 0; i < 12000; i++) {
        Trial trial = {.options.flags = PICK(flags)};
        add_form(&trial.expression, "['data']");
        text_add(&trial.data, "[");
        if (i % 3)
            add_number(&trial.data);
        else
            random_json(&trial.data, keys, 3);
        text_add(&trial.data, "]");
        trial_cross_check(&trial);
        copied += is_copied(&trial);
        trial_free(&trial);
    }
    ck_assert_uint_gt(copied, 9000);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, passes_give_what_plain_loops_do, 0, 2);
    tcase_add_test(tests, copies_are_what_the_writer_gives);
}
