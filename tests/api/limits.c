/* Limits that are too large for a fixture, and the cost of work on large inputs, in steps. */
#include "api/common.h"
#include "base/bytes.h"

#include <stdio.h>
#include <sys/mman.h>

enum {
    EXPRESSION_SIZE = 16 << 20,
    RECORD_SIZE = 1 << 30,
    MANY = 20000
};

START_TEST(an_expression_may_fill_its_size_limit_but_not_pass_it)
{
    char *text = memset(allocate(EXPRESSION_SIZE + 2, 1), ' ', EXPRESSION_SIZE);
    text[0] = '7';
    assert_gives(run(text, NULL, OPTIONS(.syntax = (arrexp_syntax)_i)), "7");
    text[EXPRESSION_SIZE] = ' ';
    assert_error(!compile(text, OPTIONS(.syntax = (arrexp_syntax)_i)), ARREXP_ERROR_LIMIT,
                 "16 MiB");
    free(text);
}

START_TEST(a_record_past_its_size_limit_is_refused_unread)
{
    size_t size = (size_t)RECORD_SIZE + 1;
    char *text = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    ck_assert(text != MAP_FAILED && compile("1", NULL));
    assert_fails(arrexp_eval_json(context, program, text, size), ARREXP_ERROR_LIMIT, "1 GiB");
    ck_assert_int_eq(munmap(text, size), 0);
}

START_TEST(the_defaults_are_100_million_steps_and_256_mib)
{
    Text shared = text_nested("[\"let\", \"v\", [\"list\", \"$v\", \"$v\"], ", "\"$v\"", "]", 60);
    assert_fails(run(shared.bytes, "{\"v\": 1}", NULL), ARREXP_ERROR_LIMIT, "100000000 steps");
    ck_assert_int_eq(arrexp_last_error()->cause, ARREXP_CAUSE_MAX_STEPS);
    assert_fails(run("[\"pad-end\", \"\", 268435457]", NULL, OPTIONS(.max_steps = UINT64_MAX)),
                 ARREXP_ERROR_LIMIT, "268435456 bytes");
    text_free(&shared);
}

START_TEST(one_value_has_a_limit_whatever_the_options)
{
    assert_fails(run("[\"pad-end\", \"\", 3e9]", NULL,
                     OPTIONS(.max_steps = UINT64_MAX, .max_memory = SIZE_MAX)),
                 ARREXP_ERROR_LIMIT, "2 GiB");
}

START_TEST(each_evaluation_has_the_whole_budget)
{
    ck_assert(compile("[\"length\", [\"pad-end\", \"\", \"$0\"]]",
                      OPTIONS(.max_steps = 20000, .max_memory = 6000)));
    for (int i = 0; i < 20; i++) {
        assert_gives(eval_json("[5000]"), "5000");
        assert_fails(eval_json("[7000]"), ARREXP_ERROR_LIMIT, "6000 bytes");
    }
}

START_TEST(formulas_share_one_budget)
{
    Text data = {0};
    text_add(&data, "[\"");
    text_repeat(&data, "x", 600);
    text_add(&data, "\"]");
    arrexp_value first = run("CONCAT($0, 1) CONCAT($0, 2)", data.bytes,
                             OPTIONS(.syntax = ARREXP_DALA, .max_memory = 1000));
    ck_assert_uint_eq(first.length, 601);
    assert_fails(arrexp_eval_next(context), ARREXP_ERROR_LIMIT, "memory");
    text_free(&data);
}

START_TEST(a_context_works_on_after_a_huge_evaluation)
{
    assert_gives(run("[\"ends-with\", [\"pad-end\", \"\", \"$0\", \"abcdefgh\"], \"h\"]",
                     "[20000000]", NULL),
                 "true");
    assert_gives(eval_slots((arrexp_value[]){arrexp_number(9)}), "false");
}

/*
 * Each of these is true. The array `a` holds the numbers below MANY, shuffled, and the object `o`
 * has each of them with its text as the key.
 */
static const char *const large_jobs[] = {
    "[\"every\", \"$a\", \"i\", [\">=\", [\"at\", \"$i\", \"$a\"], 0]]",
    "[\"every\", \"$a\", \"i\", [\"==\", [\"get\", [\"string\", \"$i\"], \"$o\"], \"$i\"]]",
    "[\"let\", \"s\", [\"sort\", \"$a\"],"
    " [\"every\", \"$a\", \"i\", [\"==\", [\"at\", \"$i\", \"$s\"], \"$i\"]]]",
    "[\"==\", [\"sort\", [\"sort\", \"$a\"], \"i\", 0], [\"sort\", [\"values\", \"$o\"]]]",
    "[\"==\", \"$o\", [\"get\", \"o\", [\"data\"]]]",
    "[\"!\", [\"in\", [\"pad-start\", \"b\", 10000, \"a\"], [\"pad-end\", \"\", 200000, \"a\"]]]",
    "[\"==\", [\"reduce\", \"$a\", \"\", \"t\", \"i\", [\"concat\", \"$t\", \"$i\"]],"
    " [\"join\", [\"keys\", \"$o\"], \"\"]]",
};

static Text large_record(void)
{
    Text items = {0};
    Text members = {0};
    for (int i = 0; i < MANY; i++) {
        int number = i * 7919 % MANY;
        text_printf(&items, ",%d", number);
        text_printf(&members, ",\"%d\":%d", number, number);
    }
    Text record = {0};
    text_printf(&record, "{\"a\": [%s], \"o\": {%s}}", items.bytes + 1, members.bytes + 1);
    text_free(&items);
    text_free(&members);
    return record;
}

/* Quadratic work would take MANY times MANY steps. */
START_TEST(work_on_large_values_is_not_quadratic)
{
    Text record = large_record();
    assert_gives(run(large_jobs[_i], record.bytes, OPTIONS(.max_steps = (uint64_t)MANY * 200)),
                 "true");
    text_free(&record);
}

START_TEST(match_does_not_scan_its_labels)
{
    Text match = {0};
    text_add(&match, "[\"every\", \"$a\", \"i\", [\"match\", \"$i\", [0");
    for (int i = 1; i < MANY; i++)
        text_printf(&match, ",%d", i);
    text_add(&match, "], true, false]]");
    Text record = large_record();
    assert_gives(run(match.bytes, record.bytes, OPTIONS(.max_steps = (uint64_t)MANY * 200)),
                 "true");
    text_free(&match);
    text_free(&record);
}

/* Makes 100 keys that collide in any small hash table, each between `before` and `after`. */
static Text colliding(const char *open, const char *before, const char *after, const char *close)
{
    Text text = text_of(open, strlen(open));
    for (unsigned i = 0, found = 0; found < 100; i++) {
        char key[16];
        int length = snprintf(key, sizeof key, "k%u", i);
        if (bytes_hash(key, (size_t)length) % 1024 == 0) {
            text_printf(&text, "%s%s%s", before, key, after);
            found++;
        }
    }
    text_add(&text, close);
    return text;
}

START_TEST(keys_made_to_collide_meet_a_limit_instead_of_quadratic_time)
{
    Text texts[] = {
        colliding("{", "\"", "\": 1, ", "\"\": 1}"),
        colliding("[\"list\"", ", \"$", "\"", "]"),
        colliding("[\"let\"", ", \"", "\", 1", ", 2]"),
        colliding("[\"match\", 1", ", \"", "\", 1", ", 2]"),
    };
    assert_fails(run("[\"data\"]", texts[0].bytes, NULL), ARREXP_ERROR_LIMIT, "hash");
    for (size_t i = 1; i < LENGTH_OF(texts); i++)
        assert_error(!compile(texts[i].bytes, NULL), ARREXP_ERROR_LIMIT, "hash");
    for (size_t i = 0; i < LENGTH_OF(texts); i++)
        text_free(&texts[i]);
}

START_TEST(a_list_that_shares_its_parts_cannot_become_a_huge_tree)
{
    Text text = text_nested("[\"let\", \"x\", ", "1",
                            ", [\"list\", \"$x\", \"$x\", \"$x\", \"$x\", \"$x\", \"$x\", \"$x\", "
                            "\"$x\", \"$x\", \"$x\"]]",
                            7);
    assert_error(!arrexp_to_tree(run(text.bytes, NULL, OPTIONS(.max_memory = 4096))),
                 ARREXP_ERROR_LIMIT, "4096 bytes");
    text_free(&text);
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_loop_test(tests, an_expression_may_fill_its_size_limit_but_not_pass_it, ARREXP_JSON,
                        ARREXP_JSONLOGIC + 1);
    tcase_add_test(tests, a_record_past_its_size_limit_is_refused_unread);
    tcase_add_test(tests, the_defaults_are_100_million_steps_and_256_mib);
    tcase_add_test(tests, one_value_has_a_limit_whatever_the_options);
    tcase_add_test(tests, each_evaluation_has_the_whole_budget);
    tcase_add_test(tests, formulas_share_one_budget);
    tcase_add_test(tests, a_context_works_on_after_a_huge_evaluation);
    add_test_for_each(tests, work_on_large_values_is_not_quadratic, large_jobs);
    tcase_add_test(tests, match_does_not_scan_its_labels);
    tcase_add_test(tests, keys_made_to_collide_meet_a_limit_instead_of_quadratic_time);
    tcase_add_test(tests, a_list_that_shares_its_parts_cannot_become_a_huge_tree);
}
