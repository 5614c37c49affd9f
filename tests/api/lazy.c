/*
 * Counting, summing and copying the data are lazy: they build no values, and read only what they
 * need.
 */
#include "api/common.h"

#include <string.h>

static const struct {
    const char *expression, *result;
} totals[] = {
    {"[\"length\", \"$a\"]", "301"},
    {"[\"length\", [\"filter\", \"$a\", \"x\", [\"<\", \"$x.n\", 3]]]", "300"},
    {"[\"sum\", [\"map\", \"$a\", \"x\", [\"length\", [\"list\", \"$x.n\", \"$x.b\"]]]]", "602"},
    {"[\"sum\", [\"map\", \"$a\", \"x\", [\"sum\", \"$x.b\"]]]", "900"},
    {"[\"reduce\", \"$a\", 0, \"t\", \"x\", [\"max\", \"$t\", \"$x.n\"]]", "4"},
    {"[\"every\", \"$a\", \"x\", \"$x\"]", "true"},
};

START_TEST(a_total_needs_the_memory_of_one_item)
{
    Text data = text_of("{\"a\": [", 7);
    text_repeat(&data, "{\"n\": 1, \"b\": [1, 2]}, ", 300);
    text_add(&data, "{\"n\": 4, \"b\": []}]}");
    assert_gives(run(totals[_i].expression, data.bytes, OPTIONS(.max_memory = 256)),
                 totals[_i].result);
    cJSON *tree = cJSON_Parse(data.bytes);
    assert_gives(eval_tree(tree), totals[_i].result);
    cJSON_Delete(tree);
    text_free(&data);
}

START_TEST(only_what_is_read_of_a_slot_is_checked)
{
    arrexp_member members[] = {{STRING("n"), arrexp_number(2)}, {STRING("s"), STRING("\xFF")}};
    arrexp_value items[] = {arrexp_object(members, 2), arrexp_object(members, 1)};
    arrexp_value slots[] = {arrexp_array(items, 2)};
    compile("[\"sum\", [\"map\", \"$a\", \"x\", \"$x.n\"]]", OPTIONS(.max_memory = 1));
    assert_gives(eval_slots(slots), "4");
    compile("[\"some\", \"$a\", \"x\", \"$x.s\"]", NULL);
    assert_fails(eval_slots(slots), ARREXP_ERROR_DATA, "UTF-8");
}

/*
 * Pairs of keys that differ in one byte. Their lengths straddle those at which keys are compared in
 * another way.
 */
static const char *const keys[] = {"a",        "b",        "abc",       "axc",
                                   "abcd",     "abxd",     "abcde",     "abxde",
                                   "abcdefgh", "abcdxfgh", "abcdefghi", "abcdxfghi"};

START_TEST(an_item_in_a_slot_gives_the_last_member_with_exactly_the_key)
{
    arrexp_member members[LENGTH_OF(keys) + 2];
    const char *key = keys[_i];
    uint32_t length = (uint32_t)strlen(key);
    members[0] = (arrexp_member){arrexp_string(key, length), arrexp_number(-1)};
    for (size_t i = 0; i < LENGTH_OF(keys); i++) {
        members[i + 1] = (arrexp_member){arrexp_string(keys[i], (uint32_t)strlen(keys[i])),
                                         arrexp_number(keys[i] == key ? 7 : 0)};
    }
    members[LENGTH_OF(keys) + 1] = members[0];
    members[LENGTH_OF(keys) + 1].key.type = ARREXP_NULL;
    arrexp_value items[] = {arrexp_object(members, LENGTH_OF(members)), arrexp_object(NULL, 0),
                            arrexp_number(1)};
    arrexp_value slots[] = {arrexp_array(items, LENGTH_OF(items))};
    Text expression = {0};
    text_printf(&expression, "[\"map\", \"$a\", \"x\", [\"coalesce\", \"$x.%s\", 2]]", key);
    compile(expression.bytes, NULL);
    assert_gives(eval_slots(slots), "[7,2,2]");
    text_free(&expression);
}

START_TEST(a_tree_whose_items_form_a_ring_meets_a_limit)
{
    cJSON item = {.type = cJSON_Number};
    cJSON array = {.type = cJSON_Array, .child = &item};
    item.next = &item;
    compile(_i ? "[\"length\", [\"data\"]]" : "[\"sum\", [\"data\"]]", OPTIONS(.max_steps = 1000));
    assert_fails(eval_tree(&array), ARREXP_ERROR_LIMIT, "steps");
}

/* Returns the value that its previous call kept, or null the first time. */
static arrexp_value swap(arrexp_context *caller, const arrexp_value *args, size_t count, void *user)
{
    (void)count;
    arrexp_value *kept = user;
    arrexp_value earlier = *kept;
    *kept = arrexp_keep(caller, args[0]);
    return earlier;
}

START_TEST(what_a_host_keeps_outlasts_the_turn)
{
    arrexp_value kept = arrexp_null();
    arrexp_function function = {"swap", 1, 1, NULL, swap, &kept, false};
    assert_gives(run("[\"map\", [\"data\"], \"x\", [\"==\", [\"swap\", \"$x\"], \"aa\"]]",
                     "[\"aa\", \"bb\", \"cc\"]",
                     OPTIONS(.functions = &function, .function_count = 1)),
                 "[false,true,false]");
}

START_TEST(a_raw_result_is_the_text_itself_where_that_will_do)
{
    const char *data = "{\"a\": [1,{\"b\":\"x\"}], \"c\": [ 1.0 ]}";
    arrexp_value raw = run("\"$a\"", data, OPTIONS(.flags = ARREXP_RAW_RESULTS));
    ck_assert(raw.type == ARREXP_RAW && raw.as.string == data + 6 && arrexp_truthy(raw));
    assert_gives(raw, "[1,{\"b\":\"x\"}]");
    assert_error(!arrexp_to_tree(raw), ARREXP_ERROR_RUNTIME, "ARREXP_RAW_RESULTS");
    arrexp_value list = run("[\"list\", \"$c\"]", data, OPTIONS(.flags = ARREXP_RAW_RESULTS));
    ck_assert(list.as.items[0].type == ARREXP_RAW);
    assert_gives(list, "[[1]]");
    ck_assert(run("\"$a\"", data, NULL).type == ARREXP_ARRAY);
}

void add_tests(TCase *tests)
{
    use_context(tests);
    add_test_for_each(tests, a_total_needs_the_memory_of_one_item, totals);
    tcase_add_test(tests, only_what_is_read_of_a_slot_is_checked);
    add_test_for_each(tests, an_item_in_a_slot_gives_the_last_member_with_exactly_the_key, keys);
    tcase_add_loop_test(tests, a_tree_whose_items_form_a_ring_meets_a_limit, 0, 2);
    tcase_add_test(tests, what_a_host_keeps_outlasts_the_turn);
    tcase_add_test(tests, a_raw_result_is_the_text_itself_where_that_will_do);
}
