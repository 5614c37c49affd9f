/* Tests slots with values that JSON text cannot spell. The fixtures cover the ordinary ones. */
#include "api/common.h"

#include <math.h>

static arrexp_value with_item(arrexp_value item)
{
    arrexp_value array = arrexp_array(&item, 1);
    return eval_slots(&array);
}

static arrexp_value with_member(arrexp_value key, arrexp_value value)
{
    arrexp_value object = arrexp_object(&(arrexp_member){key, value}, 1);
    return eval_slots(&object);
}

START_TEST(a_zeroed_slot_is_missing)
{
    ck_assert(compile("[\"list\", [\"has\", \"a\"], [\"get\", \"a\"], \"$b.c\"]", NULL));
    arrexp_value slots[2] = {0};
    assert_fails(eval_slots(slots), ARREXP_ERROR_RUNTIME, "b.c");
    ck_assert_int_eq(arrexp_last_error()->cause, ARREXP_CAUSE_MISSING);
    slots[1] = STRING("a\0b");
    assert_gives(eval_slots(slots), "[false,null,\"a\\u0000b\"]");
}

START_TEST(too_few_slots_are_refused)
{
    ck_assert(compile("[\"list\", \"$a\", \"$b\"]", NULL));
    arrexp_value slots[] = {arrexp_null(), arrexp_null(), arrexp_missing()};
    assert_fails(arrexp_eval_slots(context, program, slots, 1), ARREXP_ERROR_DATA, "2 slots");
    assert_gives(arrexp_eval_slots(context, program, slots, 3), "[null,null]");
    assert_fails(arrexp_eval_slots(context, program, slots + 1, 2), ARREXP_ERROR_RUNTIME, "$b");
}

START_TEST(a_failure_to_compile_is_passed_on)
{
    ck_assert(!arrexp_compile("[\"nope\"]", 8, NULL));
    arrexp_value slot = arrexp_null();
    assert_fails(arrexp_eval_slots(context, NULL, &slot, 1), ARREXP_ERROR_BUILD, "nope");
    assert_fails(arrexp_eval_json(context, NULL, "{}", 2), ARREXP_ERROR_BUILD, "nope");
    assert_fails(arrexp_eval_tree(NULL, NULL, NULL), ARREXP_ERROR_BUILD, "nope");
    ck_assert_int_eq(arrexp_eval_next(context).type, ARREXP_MISSING);
    ck_assert_int_eq(arrexp_eval_next(NULL).type, ARREXP_MISSING);
    ck_assert(!arrexp_to_json(NULL, slot, NULL));
}

START_TEST(containers_are_checked_when_read)
{
    ck_assert(compile("\"$a\"", NULL));
    assert_gives(with_item((arrexp_value){0}), "[null]");
    assert_gives(with_item(arrexp_string(NULL, 0)), "[\"\"]");
    assert_fails(with_item(STRING("\xFF")), ARREXP_ERROR_DATA, "UTF-8");
    assert_fails(with_item(arrexp_number(NAN)), ARREXP_ERROR_RUNTIME, "not finite");
    assert_fails(with_item((arrexp_value){.type = ARREXP_ERROR}), ARREXP_ERROR_DATA, "type");
    assert_fails(with_member(arrexp_number(1), arrexp_null()), ARREXP_ERROR_DATA, "key");
    assert_fails(with_member(STRING("\xC3"), arrexp_null()), ARREXP_ERROR_DATA, "UTF-8");
    assert_fails(with_member(STRING("k"), STRING("\xC3")), ARREXP_ERROR_DATA, "UTF-8");
}

START_TEST(a_slot_that_is_not_read_is_not_checked)
{
    ck_assert(compile("[\"if\", \"$use\", \"$cycle\", 0]", NULL));
    arrexp_value slots[2] = {arrexp_boolean(false), arrexp_array(&slots[1], 1)};
    assert_gives(eval_slots(slots), "0");
    slots[0] = arrexp_boolean(true);
    assert_fails(eval_slots(slots), ARREXP_ERROR_LIMIT, "nesting");
}

START_TEST(a_slot_that_shares_its_parts_meets_a_limit)
{
    arrexp_value levels[60][2] = {{arrexp_null(), arrexp_null()}};
    for (size_t i = 1; i < LENGTH_OF(levels); i++)
        levels[i][0] = levels[i][1] = arrexp_array(levels[i - 1], 2);
    ck_assert(compile("\"$a\"", OPTIONS(.max_memory = 1 << 20)));
    assert_fails(eval_slots(levels[59]), ARREXP_ERROR_LIMIT, "limit");
}

static const char *const users[] = {
    "[\"upcase\", \"$a\"]",
    "[\"downcase\", \"$a\"]",
    "[\"trim\", \"$a\"]",
    "[\"split\", \"$a\", \"\"]",
    "[\"slice\", \"$a\", 1, -1]",
    "[\"pad-end\", \"\", 9, \"$a\"]",
    "[\"index-of\", \"$a\", \"$a\"]",
    "[\"<\", \"$a\", \"é\"]",
    "[\"to-number\", \"$a\"]",
    "[\"number-format\", \"$a\", 2]",
    "[\"number-format\", 1, \"$a\"]",
    "[\"round\", \"$a\", 2]",
    "[\"round\", 1, \"$a\"]",
    "[\"slice\", \"abc\", \"$a\"]",
    "[\"at\", \"$a\", [\"list\", 1]]",
    "[\"pad-end\", \"\", \"$a\"]",
    "[\"%\", \"$a\", 2]",
    "[\"match\", \"$a\", 1, 2, 3]",
    "[\"interpolate\", [\"linear\"], \"$a\", 0, 0, 1, 1]",
    "[\"sort\", [\"list\", \"$a\", \"$a\"]]",
};

/* The result is unspecified, so this is mostly for the sanitizers. */
START_TEST(a_broken_promise_about_a_scalar_is_memory_safe)
{
    static const char *const texts[] = {"\xF0\x9F", "\x80\x80\x80", "a\xE2", "\xFF \xC3"};
    ck_assert(compile(users[_i], NULL));
    for (size_t i = 0; i < LENGTH_OF(texts); i++) {
        char *text = exact_copy(texts[i], strlen(texts[i]));
        arrexp_value slot = arrexp_string(text, (uint32_t)strlen(texts[i]));
        ck_assert_str_ne(shown(eval_slots(&slot)), "");
        free(text);
    }
    arrexp_value numbers[] = {arrexp_number(NAN), arrexp_number(INFINITY),
                              arrexp_number(-INFINITY)};
    for (size_t i = 0; i < LENGTH_OF(numbers); i++)
        ck_assert_str_ne(shown(eval_slots(&numbers[i])), "");
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_test(tests, a_zeroed_slot_is_missing);
    tcase_add_test(tests, too_few_slots_are_refused);
    tcase_add_test(tests, a_failure_to_compile_is_passed_on);
    tcase_add_test(tests, containers_are_checked_when_read);
    tcase_add_test(tests, a_slot_that_is_not_read_is_not_checked);
    tcase_add_test(tests, a_slot_that_shares_its_parts_meets_a_limit);
    add_test_for_each(tests, a_broken_promise_about_a_scalar_is_memory_safe, users);
}
