/* The skeleton scanner accepts only what the portable one does, and finds the same fields. */
#include "support/skeletons.h"
#include "property/random.h"
#include "support/suite.h"
#include "json/skeleton.h"
#include "json/strip.h"

#include <stdlib.h>

/* ---- One scalar ---------------------------------------------------------------------------- */

/*
 * Stripping must accept a scalar exactly if it is valid. It follows `offset` bytes of other tokens,
 * which move it both in the text and among the packed tokens.
 */
static void check_scalar(const char *scalar, size_t length, size_t offset)
{
    static Stripped stripped;
    static char line[4 * STRIPE_SIZE];
    char *at = line;
    *at++ = '[';
    for (size_t i = 0; i < offset / 4; i++)
        at = mempcpy(at, "123,", 4);
    at = mempcpy(at, "1234", offset % 4 + 1);
    *at++ = ',';
    at = mempcpy(mempcpy(at, scalar, length), "]\n", 2);

    Fault fault;
    bool valid = !scan_scalar(scalar, scalar + length, false, &fault) &&
                 !has_lone_surrogate(scalar, scalar + length);
    bool accepted = strip_lines(&stripped, line, (size_t)(at - line)) && stripped.line_count == 1 &&
                    stripped.newlines[0] == strlen("[_,_]") + offset / 4 * 2;
    require(accepted == valid, "%.*s was %s after %zu bytes", (int)length, scalar,
            valid ? "declined" : "accepted", offset);
}

/* Checks every sequence of up to `most` pieces, between two copies of `quote`. */
static void check_sequences(const char *quote, const char *const *pieces, size_t count, size_t most)
{
    size_t total = 1;
    for (size_t i = 0; i < most; i++)
        total = total * count + 1;
    for (size_t number = 1; number < total; number++) {
        char scalar[64];
        char *at = stpcpy(scalar, quote);
        for (size_t rest = number; rest; rest = (rest - 1) / count)
            at = stpcpy(at, pieces[(rest - 1) % count]);
        at = stpcpy(at, quote);
        check_scalar(scalar, (size_t)(at - scalar), number % (REGISTER_SIZE + 3));
    }
}

START_TEST(every_short_token_is_judged_alike)
{
    static const char *const numbers[] = {"0", "7", "-", "+", ".", "e", "E"};
    static const char *const words[] = {"t", "r", "u", "e", "f", "al", "a", "l", "s", "n", "1"};
    check_sequences("", numbers, LENGTH_OF(numbers), 6);
    check_sequences("", words, LENGTH_OF(words), 5);
}

START_TEST(every_short_string_is_judged_alike)
{
    static const char *const bytes[] = {"a",    "\x7F", "\x80", "\x8F", "\x90", "\x9F", "\xA0",
                                        "\xBF", "\xC1", "\xC2", "\xDF", "\xE0", "\xE1", "\xED",
                                        "\xEF", "\xF0", "\xF3", "\xF4", "\xF5"};
    static const char *const escapes[] = {"\\", "\\\\\\\"", "\\u", "d83d", "DE00",   "00",
                                          "eF", "g0",       "n",   "b",    "\\ud83d"};
    check_sequences("\"", bytes, LENGTH_OF(bytes), 4);
    check_sequences("\"", escapes, LENGTH_OF(escapes), 5);
}

static const char *const samples[] = {"-10.25e+17",
                                      "0",
                                      "true",
                                      "false",
                                      "null",
                                      "\"é€😀\"",
                                      "\"\\n\\\\\\\"\"",
                                      "\"\\u00e9\\ud83d\\ude00\""};

START_TEST(every_byte_is_judged_alike_in_every_place)
{
    char scalar[32];
    size_t length = strlen(samples[_i]);
    for (size_t at = 0; at < length; at++) {
        for (int byte = 0; byte < 256; byte++) {
            memcpy(scalar, samples[_i], length);
            scalar[at] = (char)byte;
            /* A delimiter may leave a valid skeleton, which is not for stripping to judge. */
            if (!byte || !strchr("[]{}:, \t\r", byte) || (*scalar == '"' && at > 0))
                check_scalar(scalar, length, random_below(STRIPE_SIZE + REGISTER_SIZE));
        }
    }
}

START_TEST(a_scalar_is_judged_alike_at_every_offset)
{
    for (size_t offset = 0; offset < 2 * STRIPE_SIZE + REGISTER_SIZE; offset++) {
        for (size_t length = 1; length <= strlen(samples[_i]); length++)
            check_scalar(samples[_i], length, offset);
    }
}

START_TEST(backslashes_are_paired_across_registers_and_stripes)
{
    for (size_t count = 0; count < STRIPE_SIZE + 2 * REGISTER_SIZE; count++) {
        Text string = text_nested("\"", "", "", 1);
        text_repeat(&string, "\\", count);
        text_add(&string, "\"");
        check_scalar(string.bytes, string.length, random_below(STRIPE_SIZE));
        text_free(&string);
    }
}

/* ---- Lines --------------------------------------------------------------------------------- */

static const char *const keys[] = {"a", "a", "b", "id", "name", "0", NULL};

static void add_line(Text *text, const Text *model, bool damaged)
{
    Text line = {0};
    random_variation(&line, model, random_scalar);
    for (size_t i = 0; i < line.length; i++)
        line.bytes[i] = (char)(line.bytes[i] == '\n' ? ' ' : line.bytes[i]);
    if (damaged)
        random_damage(&line);
    text_append(text, line.bytes, line.length);
    text_add(text, "\n");
    text_free(&line);
}

/* A scanner that always gave up would agree with anything, so the lines that it finds are counted.
 */
START_TEST(lines_of_a_few_shapes_are_found)
{
    size_t found = 0;
    size_t lines = 0;
    for (int round = 0; round < 300; round++) {
        Text models[4] = {0};
        for (size_t i = 0; i < LENGTH_OF(models); i++)
            (i ? random_object : random_json)(&models[i], keys, 1 + (int)random_below(3));
        Text text = {0};
        size_t count = 1 + random_below(round % 10 ? 40 : 1000);
        for (size_t i = 0; i < count; i++)
            add_line(&text, &PICK(models), !random_below(count));
        found += skeletons_compare(text.bytes, text.length);
        lines += count;
        text_free(&text);
        for (size_t i = 0; i < LENGTH_OF(models); i++)
            text_free(&models[i]);
    }
    ck_assert_uint_gt(found, lines / 4);
}

/* Each damaged line follows the valid one, whose skeleton is therefore known. */
START_TEST(a_known_skeleton_passes_no_damaged_line)
{
    static const char line[] =
        "{\"a\": {\"b\":[\"x\",[1],\"y\"],\"a\":-1.5},\"b\":[{},{\"id\":null}],"
        "\"id\":1,\"id\":\"é\\n\"}\r\n";
    for (int round = 0; round < 3000; round++) {
        Text text = {0};
        Text damaged = text_of(line, strlen(line));
        for (size_t count = 1 + random_below(2); count > 0; count--)
            random_damage(&damaged);
        text_repeat(&text, line, 1 + random_below(8));
        text_append(&text, damaged.bytes, damaged.length);
        text_printf(&text, "\n%s", line);
        require(skeletons_compare(text.bytes, text.length) > 0, "no line was found");
        text_free(&damaged);
        text_free(&text);
    }
}

/* These are the lengths of a line's array, which fill the table by count and then by size. */
static const size_t filler_counts[] = {0, 200};

/* Each shape lasts long enough to repay learning it, and then the first ones come back. */
START_TEST(shapes_are_learned_again_after_eviction)
{
    const size_t repeats = 40;
    size_t shapes = filler_counts[_i] ? 900 : 2500;
    Text text = {0};
    for (size_t i = 0; i < shapes * repeats; i++) {
        text_printf(&text, "{\"k%zu\":[", i / repeats % (shapes * 4 / 5));
        text_repeat(&text, "10,", filler_counts[_i]);
        text_printf(&text, "1,2,3,4],\"a\":{\"a\":%zu}}\n", i);
    }
    ck_assert_uint_eq(skeletons_compare(text.bytes, text.length), shapes * repeats);
    text_free(&text);
}

START_TEST(it_backs_off_from_shapeless_lines_and_returns)
{
    const size_t count = 5000;
    Text text = {0};
    for (size_t i = 0; i < count; i++)
        text_printf(&text, "{\"k%zu\":1,\"id\":2}\n", i);
    size_t shapeless = skeletons_compare(text.bytes, text.length);
    ck_assert_uint_lt(shapeless, count / 2);
    text_repeat(&text, "{\"k\":1,\"id\":2}\n", count);
    ck_assert_uint_gt(skeletons_compare(text.bytes, text.length), shapeless + count / 2);
    text_free(&text);
}

START_TEST(a_line_is_found_only_if_it_fits_a_chunk)
{
    for (size_t size = LARGEST_CHUNK - 2; size <= LARGEST_CHUNK + 2; size++) {
        Text text = text_nested("[", "", "", 1);
        text_repeat(&text, "1,", (size - strlen("[1]\n")) / 2);
        text_add(&text, size % 2 ? "11]\n" : "1]\n");
        text_add(&text, "[]\n");
        ck_assert_uint_eq(skeletons_compare(text.bytes, text.length), 1 + (size <= LARGEST_CHUNK));
        text_free(&text);
    }
}

/* Such lines would overflow the lists of offsets, or end no token within a register. */
START_TEST(crowded_lines_and_long_numbers_do_no_harm)
{
    static const char *const fillers[] = {"\n", "1\n", "\"\"\n", "7"};
    for (size_t i = 0; i < LENGTH_OF(fillers); i++) {
        Text text = {0};
        text_repeat(&text, fillers[i], LARGEST_CHUNK / 4);
        text_add(&text, "\n");
        ck_assert_uint_eq(skeletons_compare(text.bytes, text.length), 0);
        text_free(&text);
    }
}

void add_tests(TCase *tests)
{
    if (!scan_path(0)->has_skeletons)
        skip_program("this processor cannot run the skeleton scanner");
    tcase_add_test(tests, every_short_token_is_judged_alike);
    tcase_add_test(tests, every_short_string_is_judged_alike);
    add_test_for_each(tests, every_byte_is_judged_alike_in_every_place, samples);
    add_test_for_each(tests, a_scalar_is_judged_alike_at_every_offset, samples);
    tcase_add_test(tests, backslashes_are_paired_across_registers_and_stripes);
    tcase_add_test(tests, lines_of_a_few_shapes_are_found);
    tcase_add_test(tests, a_known_skeleton_passes_no_damaged_line);
    add_test_for_each(tests, shapes_are_learned_again_after_eviction, filler_counts);
    tcase_add_test(tests, it_backs_off_from_shapeless_lines_and_returns);
    tcase_add_test(tests, a_line_is_found_only_if_it_fits_a_chunk);
    tcase_add_test(tests, crowded_lines_and_long_numbers_do_no_harm);
}
