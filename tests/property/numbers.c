/* Checks reading, writing and formatting numbers against the C library's exact conversions. */
#include "api/common.h"
#include "property/random.h"

#include <math.h>
#include <stdio.h>

enum {
    ROUNDS = 30000,
    ROOM = 1200
};

/* Returns any finite double, a short decimal, or one at or next to a power of two or ten. */
static double random_number(void)
{
    uint64_t bits = random_bits();
    double number;
    memcpy(&number, &bits, sizeof number);
    size_t kind = random_below(6);
    if (kind >= 3) {
        uint64_t digits = bits >> (11 + random_below(53));
        return copysign((double)digits / pow(10, (double)random_below(9)), number);
    }
    if (kind == 1)
        number = ldexp(1, (int)random_below(2098) - 1074);
    else if (kind == 2)
        number = pow(10, (double)random_below(632) - 323);
    if (bits % 3)
        number = nextafter(number, bits % 3 == 1 ? 0 : HUGE_VAL);
    return isfinite(number) ? number : 0;
}

static double read_back(const char *text)
{
    return eval_json(text).as.number;
}

static void assert_read_as_strtod_does(const char *text)
{
    double got = read_back(text);
    double wanted = strtod(text, NULL);
    require(got == wanted && !signbit(got) == !signbit(wanted), "%s: %a, not %a", text, got,
            wanted);
}

static void read_leniently(void)
{
    ck_assert(compile("[\"data\"]", OPTIONS(.flags = ARREXP_LENIENT)));
}

/* The digits of a number's text, from the first to the last that is not zero. */
static size_t significant_digits(const char *text, char *digits)
{
    size_t count = 0;
    for (; *text && *text != 'e'; text++) {
        if (*text > '0' || (*text == '0' && count))
            digits[count++] = *text;
    }
    while (count && digits[count - 1] == '0')
        count--;
    digits[count] = '\0';
    return count;
}

/*
 * Returns whether printf's text with this many digits reads back as the number, and gives the
 * digits.
 */
static bool printf_round_trips(double number, size_t count, char *digits)
{
    char text[40];
    (void)snprintf(text, sizeof text, "%.*e", (int)count - 1, number);
    significant_digits(text, digits);
    return strtod(text, NULL) == number;
}

START_TEST(a_number_is_written_in_the_fewest_and_nearest_digits_that_read_back)
{
    read_leniently();
    for (int i = 0; i < ROUNDS; i++) {
        double number = random_number();
        char text[40];
        char digits[40];
        char others[40];
        (void)snprintf(text, sizeof text, "%s", shown(arrexp_number(number)));
        require(strtod(text, NULL) == number && read_back(text) == number, "%a: %s", number, text);
        bool plain = number == 0 || (fabs(number) >= 1e-6 && fabs(number) < 1e21);
        require(plain == !strchr(text, 'e'), "%s has the wrong notation", text);
        size_t count = significant_digits(text, digits);
        require(count < 2 || !printf_round_trips(number, count - 1, others), "%s is long", text);
        require(!count || !printf_round_trips(number, count, others) || !strcmp(digits, others),
                "%s is not the nearest: %s", text, others);
    }
}

START_TEST(any_digits_are_read_as_strtod_reads_them)
{
    read_leniently();
    for (int i = 0; i < ROUNDS; i++) {
        Text text = {0};
        text_printf(&text, "%s%zu", i % 2 ? "-" : "", random_below(10));
        size_t count = random_below(i % 16 ? 22 : 60);
        size_t point = text.bytes[text.length - 1] == '0' ? 0 : random_below(count + 1);
        for (size_t k = 0; k < count; k++)
            text_printf(&text, "%s%zu", k == point ? "." : "", random_below(10));
        if (random_below(2))
            text_printf(&text, "e%d", (int)random_below(700) - 360);
        assert_read_as_strtod_does(text.bytes);
        text_free(&text);
    }
}

START_TEST(text_near_halfway_between_two_doubles_is_read_as_strtod_reads_it)
{
    read_leniently();
    for (int i = 0; i < ROUNDS / 10; i++) {
        /* A third are subnormal, and so have fewer bits. */
        double number =
            i % 3 ? random_number() : ldexp((double)random_below(1 << 30), i % 23 - 1074);
        long double halfway = ((long double)number + nextafter(number, 0)) / 2;
        char text[ROOM];
        (void)snprintf(text, sizeof text, "%.*Le", i % 2 ? 800 : 16 + i % 12, halfway);
        assert_read_as_strtod_does(text);
        strchr(text, 'e')[-1] ^= 1;
        assert_read_as_strtod_does(text);
    }
}

/* Rounds the shortest digits as one does by hand. Returns them, with `places` after the point. */
static char *rounded_digits(double number, size_t places, char room[ROOM])
{
    char digits[40];
    char text[40];
    size_t count = significant_digits(shown(arrexp_number(number)), digits);
    (void)snprintf(text, sizeof text, "%.*e", count ? (int)count - 1 : 0, number);
    char *units = (char *)memset(room, '0', ROOM) + ROOM / 2;
    memcpy(units - strtol(strchr(text, 'e') + 1, NULL, 10), digits, count);
    char *at = units + places;
    for (bool carry = at[1] >= '5'; carry; at--) {
        carry = *at == '9';
        *at = (char)(carry ? '0' : *at + 1);
    }
    units[places + 1] = '\0';
    char *first = room + strspn(room, "0");
    return first < units ? first : units;
}

static Text formatted(double number, size_t min, size_t max)
{
    char room[ROOM];
    const char *digit = rounded_digits(number, max, room);
    Text text = text_of("\"-", signbit(number) ? 2 : 1);
    for (size_t left = strlen(digit) - max; left > 0; left--) {
        text_append(&text, digit++, 1);
        text_add(&text, left > 1 && left % 3 == 1 ? "," : "");
    }
    while (max > min && digit[max - 1] == '0')
        max--;
    text_printf(&text, "%s%.*s\"", max ? "." : "", (int)max, digit);
    return text;
}

/* Short decimals, ties among them, take the fast path; the rest take the slow one. */
START_TEST(number_format_rounds_the_shortest_digits)
{
    ck_assert(compile("[\"number-format\", \"$x\", \"$min\", \"$max\"]", NULL));
    for (int i = 0; i < ROUNDS; i++) {
        double number = random_number();
        size_t max = random_below(i % 8 ? 9 : 101);
        size_t min = random_below(max + 1);
        Text wanted = formatted(number, min, max);
        const char *got = shown(eval_slots((arrexp_value[]){
            arrexp_number(number), arrexp_number((double)min), arrexp_number((double)max)}));
        require(!strcmp(got, wanted.bytes), "%.17g %zu %zu: %s, not %s", number, min, max, got,
                wanted.bytes);
        text_free(&wanted);
    }
}

void add_tests(TCase *tests)
{
    use_context(tests);
    tcase_add_test(tests, a_number_is_written_in_the_fewest_and_nearest_digits_that_read_back);
    tcase_add_test(tests, any_digits_are_read_as_strtod_reads_them);
    tcase_add_test(tests, text_near_halfway_between_two_doubles_is_read_as_strtod_reads_it);
    tcase_add_test(tests, number_format_rounds_the_shortest_digits);
}
