/* Tests the callbacks by which a host supplies the clock, and supplies or refuses timezones. */
#include "api/common.h"
#include "ops/time/catalog.h"

#include <math.h>

typedef struct {
    double time;
    int readings;
} Clock;

/* This clock advances each time that it is read. */
static double read_clock(void *user)
{
    Clock *clock = user;
    return clock->time + clock->readings++;
}

START_TEST(an_evaluation_reads_the_clock_once)
{
    Clock clock = {.time = 100};
    ck_assert(compile("[\"list\", [\"now\"], [\"map\", [\"list\", 1], \"x\", [\"now\"]]]",
                      OPTIONS(.clock = read_clock, .user = &clock)));
    ck_assert_int_eq(clock.readings, 0);
    assert_gives(eval_json(NULL), "[100,[100]]");
    assert_gives(eval_tree(NULL), "[101,[101]]");
    assert_gives(eval_slots(NULL), "[102,[102]]");
}

START_TEST(the_plainest_program_reads_the_clock_afresh)
{
    Clock clock = {.time = 100.9};
    assert_gives(run("[\"now\"]", NULL, OPTIONS(.clock = read_clock, .user = &clock)), "100");
    assert_gives(eval_slots(NULL), "101");
    assert_gives(eval_json("{}"), "102");
}

START_TEST(the_clock_is_read_only_if_it_is_needed)
{
    Clock clock = {0};
    const arrexp_options *options =
        OPTIONS(.flags = ARREXP_CHECK, .clock = read_clock, .user = &clock);
    assert_gives(run("[\"if\", \"$late\", [\"now\"], 1]", "{\"late\": false}", options), "1");
    ck_assert_int_eq(clock.readings, 0);
}

START_TEST(the_rules_of_a_set_share_one_reading_for_a_record)
{
    Clock clock = {.time = 100};
    const arrexp_rule rules[] = {{"a", "[\"now\"]", 7}, {"b", "[\"now\"]", 7}};
    program = arrexp_compile_rules(rules, 2, OPTIONS(.clock = read_clock, .user = &clock));
    for (int record = 0; record < 2; record++) {
        assert_gives(eval_json("{}"), "null");
        assert_gives(arrexp_eval_rule(context, 1), record ? "101" : "100");
        assert_gives(arrexp_eval_rule(context, 0), record ? "101" : "100");
    }
}

static const double bad_times[] = {NAN, INFINITY, 253402300800000, -62135596800001};

START_TEST(a_clock_that_fails_is_a_runtime_error)
{
    Clock clock = {.time = bad_times[_i]};
    assert_fails(run("[\"now\"]", NULL, OPTIONS(.clock = read_clock, .user = &clock)),
                 ARREXP_ERROR_RUNTIME, "the host's clock");
}

START_TEST(exp_has_no_clock)
{
    assert_error(!arrexp_exp("[\"now\"]", NULL), ARREXP_ERROR_BUILD, "no clock");
}

static int questions;

/* Isle/Skye is an hour ahead, and two hours ahead from 10 to 20 January 1970, at midnight UTC. */
static bool supply(const char *zone, double time, int32_t *seconds, void *user)
{
    (void)user;
    questions++;
    *seconds = time >= 9.0 * DAY && time < 19.0 * DAY ? 7200 : 3600;
    if (strcmp(zone, "Wild") == 0 && time != 0)
        *seconds = time < 0 ? -86400 : 86400;
    return strcmp(zone, "Isle/Skye") == 0 || strcmp(zone, "Wild") == 0 ||
           (strcmp(zone, "Recent") == 0 && time >= 0);
}

static bool deny(const char *zone, double time, int32_t *seconds, void *user)
{
    (void)zone, (void)time, (void)user;
    *seconds = 0;
    return false;
}

static const struct {
    const char *expression, *result;
} hosted[] = {
    {"[\"format-time\", 0, \"Isle/Skye\"]", "\"1970-01-01T01:00:00.000+01:00\""},
    {"[\"format-time\", \"1970-01-15\", \"$zone\", \"%T %Z\"]", "\"00:00:00 +02:00\""},
    {"[\"format-time\", \"1970-01-10T01:30\", \"$zone\"]", "\"1970-01-10T02:30:00.000+02:00\""},
    {"[\"format-time\", \"1970-01-20T01:30\", \"$zone\"]", "\"1970-01-20T01:30:00.000+02:00\""},
    {"[\"time-between\", \"1970-01-10\", \"1970-01-11\", \"hours\", \"$zone\"]", "23"},
    {"[\"format-time\", [\"start-of\", \"1970-01-10T12:00\", \"day\", \"$zone\"]]",
     "\"1970-01-09T23:00:00.000Z\""},
    {"[\"try\", [\"format-time\", -1, \"Recent\"], null]", "null"},
};

START_TEST(a_host_supplies_zones)
{
    const arrexp_options *options = OPTIONS(.zone_offset = supply);
    assert_gives(run(hosted[_i].expression, "{\"zone\": \"Isle/Skye\"}", options),
                 hosted[_i].result);
    ck_assert_ptr_null(catalog_name_at(0));
}

START_TEST(a_host_that_gives_no_sound_offset_causes_an_error)
{
    ck_assert(compile("[\"format-time\", \"$0\", \"$1\"]", OPTIONS(.zone_offset = supply)));
    assert_fails(eval_json("[-1, \"Recent\"]"), ARREXP_ERROR_RUNTIME, "no offset from the host");
    assert_fails(eval_json("[1, \"Wild\"]"), ARREXP_ERROR_RUNTIME, "in \"Wild\"");
    assert_fails(eval_json("[-1, \"Wild\"]"), ARREXP_ERROR_RUNTIME, "in \"Wild\"");
    assert_gives(eval_json("[1, \"Recent\"]"), "\"1970-01-01T01:00:00.001+01:00\"");
}

START_TEST(a_host_is_asked_only_about_names)
{
    ck_assert(compile("[\"format-time\", 0, [\"data\"]]", OPTIONS(.zone_offset = supply)));
    static const char *const texts[] = {"\"../Wild\"",      "\"/Wild\"",     "\"Wild\\u0000\"",
                                        "\"Isle/../Wild\"", "\"localtime\"", "\"\""};
    for (size_t i = 0; i < LENGTH_OF(texts); i++)
        assert_fails(eval_json(texts[i]), ARREXP_ERROR_RUNTIME, "the host has no zone");
    ck_assert_int_eq(questions, 0);
}

START_TEST(questions_to_a_host_are_paid_for)
{
    const char *endless = "[\"map\", [\"range\", 0, \"$n\"], \"t\", "
                          "[\"try\", [\"start-of\", \"$t\", \"day\", \"Recent\"], 0]]";
    assert_fails(run(endless, "{\"n\": 1000}", OPTIONS(.zone_offset = supply, .max_steps = 100000)),
                 ARREXP_ERROR_LIMIT, "steps");
    ck_assert_int_lt(questions, 1000);
}

START_TEST(a_host_denies_zones)
{
    const arrexp_options *options = OPTIONS(.zone_offset = deny);
    assert_error(!compile("[\"format-time\", 0, \"Europe/Berlin\"]", options), ARREXP_ERROR_BUILD,
                 "the host has no zone");
    ck_assert(compile("[\"time-part\", 0, \"hour\", [\"data\"]]", options));
    assert_fails(eval_json("\"Europe/Berlin\""), ARREXP_ERROR_RUNTIME, "the host has no zone");
    assert_gives(eval_json("\"UTC\""), "0");
    assert_gives(eval_json("\"+05:30\""), "5");
    ck_assert_ptr_null(catalog_name_at(0));
}

START_TEST(a_name_that_the_host_lacks_is_paid_for)
{
    const char *attempt = "[\"try\", [\"time-part\", 0, \"hour\", [\"data\"]], -1]";
    assert_gives(run(attempt, "\"Mars\"", OPTIONS(.zone_offset = deny)), "-1");
    assert_fails(run(attempt, "\"Mars\"", OPTIONS(.zone_offset = deny, .max_steps = 10000)),
                 ARREXP_ERROR_LIMIT, "steps");
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_test(tests, an_evaluation_reads_the_clock_once);
    tcase_add_test(tests, the_plainest_program_reads_the_clock_afresh);
    tcase_add_test(tests, the_clock_is_read_only_if_it_is_needed);
    tcase_add_test(tests, the_rules_of_a_set_share_one_reading_for_a_record);
    add_test_for_each(tests, a_clock_that_fails_is_a_runtime_error, bad_times);
    tcase_add_test(tests, exp_has_no_clock);
    add_test_for_each(tests, a_host_supplies_zones, hosted);
    tcase_add_test(tests, a_host_that_gives_no_sound_offset_causes_an_error);
    tcase_add_test(tests, a_host_is_asked_only_about_names);
    tcase_add_test(tests, questions_to_a_host_are_paid_for);
    tcase_add_test(tests, a_host_denies_zones);
    tcase_add_test(tests, a_name_that_the_host_lacks_is_paid_for);
}
