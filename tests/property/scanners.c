/* The SIMD scanners agree with the portable one, and none reads outside its text. */
#include "support/scanners.h"
#include "property/random.h"
#include "support/suite.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    ROOM = 1 << 16, /* a whole number of pages */
    BLOCK = 64,
    STRIPE = 8 * BLOCK /* the widest */
};

/* Returns ROOM bytes between two guard pages, which fault when they are touched. */
static char *fenced(void)
{
    static char *room;
    if (!room) {
        char *all = mmap(NULL, 3 * (size_t)ROOM, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        ck_assert(all != MAP_FAILED && mprotect(all + ROOM, ROOM, PROT_READ | PROT_WRITE) == 0);
        room = all + ROOM;
    }
    return room;
}

static Scan scan_at(size_t offset, const char *text, size_t length)
{
    return scanners_compare(memcpy(fenced() + offset, text, length), length);
}

/* Scans the text at each alignment after the first guard page, and then right before the second. */
static Scan scan_everywhere(const Text *text)
{
    require(text->length < ROOM - BLOCK, "the record is too long for the test");
    for (size_t offset = 0; offset < BLOCK; offset++)
        scan_at(offset, text->bytes, text->length);
    return scan_at(ROOM - text->length, text->bytes, text->length);
}

static Text random_record(void)
{
    Text text = {0};
    (random_below(8) ? random_object : random_json)(&text, scanned_keys, 3);
    return text;
}

START_TEST(valid_records_pass)
{
    for (int i = 0; i < 1000; i++) {
        Text text = random_record();
        Scan scan = scan_everywhere(&text);
        require(scan.valid, "refused: %s", text.bytes);
        /* A SIMD scanner that always fell back on the portable one would agree with anything. */
        require(!scan.declined || strchr(text.bytes, '\\'), "declined: %s", text.bytes);
        text_free(&text);
    }
}

START_TEST(damaged_records_get_one_verdict)
{
    int refused = 0;
    for (int i = 0; i < 30000; i++) {
        Text text = random_record();
        for (size_t count = 1 + random_below(2); count > 0; count--)
            random_damage(&text);
        refused += !(i % 32 ? scan_at(ROOM - text.length, text.bytes, text.length)
                            : scan_everywhere(&text))
                        .valid;
        text_free(&text);
    }
    ck_assert_int_gt(refused, 15000);
    ck_assert_int_lt(refused, 29000);
}

START_TEST(a_record_cut_anywhere_is_refused)
{
    for (int i = 0; i < 100; i++) {
        Text text = {0};
        random_object(&text, scanned_keys, 2);
        for (size_t length = (size_t)(strrchr(text.bytes, '}') - text.bytes); length > 0; length--)
            require(!scan_at(ROOM - length, text.bytes, length).valid, "passed: %.*s", (int)length,
                    text.bytes);
        text_free(&text);
    }
}

static const struct {
    const char *member;
    bool valid;
} tokens[] = {
    {"\"a\":\"\\\\\\\\\\\"\"", true},
    {"\"a\":\"\\\\\\\\\\\"", false},
    {"\"a\":\"\\ud83d\"", true},
    {"\"a\":\"\\ud83\"", false},
    {"\"a\":\"😀€é\"", true},
    {"\"a\":\"\xF0\x9F\x98\"", false},
    {"\"a\":\"\xED\xA0\x80\"", false},
    {"\"a\":\"\xE0\x9F\xBF\"", false},
    {"\"a\":\"\xF4\x90\x80\x80\"", false},
    {"\"größe\":-10.25e+10", true},
    {"\"a\":-01", false},
    {"\"a\":1.e1", false},
    {"\"a\":1 2", false},
    {"\"\":false", true},
    {"\"a\":falsey", false},
    {"\"a\":[{\"b\":[]}]", true},
    {"\"a\":[{\"b\":[]]}", false},
    {"\"a\":[1,]", false},
    {"\"a\"::1", false},
};

START_TEST(a_token_may_cross_a_block_anywhere)
{
    for (int padding = 0; padding < 2 * BLOCK + 2; padding++) {
        Text text = {0};
        text_printf(&text, "{\"id\":0,%*s%s}", padding, "", tokens[_i].member);
        require(scan_everywhere(&text).valid == tokens[_i].valid, "misjudged: %s", text.bytes);
        text_free(&text);
    }
}

START_TEST(a_token_may_cross_a_stripe_anywhere)
{
    for (int padding = 0; padding < 2 * STRIPE + BLOCK; padding++) {
        Text text = {0};
        text_printf(&text, "{\"id\":0,%*s%s}", padding, "", tokens[_i].member);
        require(scan_at(ROOM - text.length, text.bytes, text.length).valid == tokens[_i].valid,
                "misjudged: %s", text.bytes);
        text_free(&text);
    }
}

/* A run of one byte that fills whole SIMD lanes makes a carry ripple through them. */
static const struct {
    const char *before, *run, *after;
    bool valid;
} runs[] = {
    {"{", " ", "}", true},
    {"{", " ", "1}", false},
    {"{\"a\"", " ", ":1}", true},
    {"{\"a\"", " ", ",\"b\":1}", false},
    {"{\"a\":1", " ", ",\"b\":2}", true},
    {"{\"a\":1 ", " ", "2}", false},
    {"{\"a\":1,", " ", "}", false},
    {"{\"", "k", "\":1,\"a\":2}", true},
    {"{\"", "k", "\",\"a\":2}", false},
    {"{\"a\":\"", "v", "\":2}", false},
    {"{\"a\":0.5", "1", "}", true},
    {"{\"a\":0.5", "1", ".2}", false},
};

START_TEST(a_run_may_be_any_length)
{
    for (size_t length = 0; length < 2 * STRIPE + BLOCK; length++) {
        Text text = text_nested(runs[_i].run, runs[_i].after, "", length);
        Text record = {0};
        text_printf(&record, "%s%s", runs[_i].before, text.bytes);
        Scan scan = scan_at(ROOM - record.length, record.bytes, record.length);
        require(scan.valid == runs[_i].valid && !scan.declined, "misjudged: %s", record.bytes);
        text_free(&record);
        text_free(&text);
    }
}

START_TEST(brackets_must_match_at_any_depth)
{
    for (size_t depth = 1; depth < 70; depth++) {
        Text text = text_nested("{\"a\":[", "1", "]}", depth);
        ck_assert(scan_everywhere(&text).valid);
        text.bytes[text.length - 1] = ']';
        ck_assert(!scan_everywhere(&text).valid);
        text_free(&text);
    }
}

void add_tests(TCase *tests)
{
    const char *path = getenv("TEST_VARIANT");
    if (path && !scanners_choose(path))
        skip_program("this processor cannot run that scanner");
    tcase_add_test(tests, valid_records_pass);
    tcase_add_test(tests, damaged_records_get_one_verdict);
    tcase_add_test(tests, a_record_cut_anywhere_is_refused);
    add_test_for_each(tests, a_token_may_cross_a_block_anywhere, tokens);
    add_test_for_each(tests, a_token_may_cross_a_stripe_anywhere, tokens);
    add_test_for_each(tests, a_run_may_be_any_length, runs);
    tcase_add_test(tests, brackets_must_match_at_any_depth);
}
