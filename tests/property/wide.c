/* Checks arithmetic and comparison of 64-bit integers against the compiler's 128-bit integers. */
#include "api/common.h"
#include "property/random.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

__extension__ typedef __int128 Big;
__extension__ typedef unsigned __int128 UnsignedBig;

enum {
    ROUNDS = 20000
};

static const uint64_t exact_limit = UINT64_C(1) << 53;

static UnsignedBig magnitude_of(Big n)
{
    return (UnsignedBig)(n < 0 ? -n : n);
}

static bool is_wide(Big n)
{
    return magnitude_of(n) > exact_limit;
}

/* Returns an integer of any size, often next to 2^53, 2^63 or 2^64. */
static Big random_integer(void)
{
    const uint64_t edges[] = {exact_limit, UINT64_C(1) << 63, UINT64_MAX - 2, 2};
    uint64_t magnitude = random_below(3) ? random_bits() >> random_below(random_below(2) ? 11 : 64)
                                         : PICK(edges) + random_below(5) - 2;
    return random_below(2) ? -(Big)magnitude : (Big)magnitude;
}

static arrexp_value value_of(Big n)
{
    return arrexp_integer(n < 0, (uint64_t)magnitude_of(n));
}

static bool fits(Big n)
{
    return magnitude_of(n) <= UINT64_MAX;
}

/* The quotient gets at least 63 bits, and its last is a sticky bit for the remainder. */
static double rounded_ratio(Big a, Big b)
{
    int shift = 64 + __builtin_clzll((uint64_t)magnitude_of(a));
    UnsignedBig raised = magnitude_of(a) << shift;
    UnsignedBig quotient = raised / magnitude_of(b) | (raised % magnitude_of(b) != 0);
    return ldexp((double)quotient, -shift) * ((a < 0) == (b < 0) ? 1 : -1);
}

static arrexp_value exact_or(Big exact, double nearest)
{
    return fits(exact) ? value_of(exact) : arrexp_number(nearest);
}

static arrexp_value expected(char sign, Big a, Big b, Big c)
{
    UnsignedBig product = magnitude_of(a) * magnitude_of(b);
    switch (sign) {
    case '+':
        return exact_or(a + b, (double)a + (double)b);
    case '-':
        return exact_or(a - b, (double)a - (double)b);
    case 's':
        return exact_or(a + b + c, (double)a + (double)b + (double)c);
    case '*':
        return product <= UINT64_MAX ? value_of(a * b) : arrexp_number((double)a * (double)b);
    case '/':
        return a % b == 0 ? value_of(a / b) : arrexp_number(rounded_ratio(a, b));
    case '%':
        return value_of(a % b);
    case 'm':
        return value_of(a < b ? a : b);
    case '<':
        return arrexp_boolean(a < b);
    default:
        return arrexp_boolean(a == b);
    }
}

static const struct {
    char sign;
    const char *expression;
} operations[] = {
    {'+', "[\"+\", \"$0\", \"$1\"]"},
    {'-', "[\"-\", \"$0\", \"$1\"]"},
    {'s', "[\"+\", \"$0\", \"$1\", \"$2\"]"},
    {'s', "[\"sum\", [\"list\", \"$0\", \"$1\", \"$2\"]]"},
    {'*', "[\"*\", \"$0\", \"$1\"]"},
    {'/', "[\"/\", \"$0\", \"$1\"]"},
    {'%', "[\"%\", \"$0\", \"$1\"]"},
    {'m', "[\"min\", \"$0\", \"$1\"]"},
    {'m', "[\"at\", 0, [\"sort\", [\"list\", \"$0\", \"$1\"]]]"},
    {'<', "[\"<\", \"$0\", \"$1\"]"},
    {'=', "[\"==\", \"$0\", \"$1\"]"},
};

static bool same(arrexp_value a, arrexp_value b)
{
    if (a.type != b.type || a.length != b.length)
        return false;
    if (a.type == ARREXP_BOOLEAN)
        return a.as.boolean == b.as.boolean;
    return a.type == ARREXP_INTEGER ? a.as.magnitude == b.as.magnitude : a.as.number == b.as.number;
}

static void add_integer(Text *text, const char *before, Big n)
{
    text_printf(text, "%s%s%" PRIu64, before, n < 0 ? "-" : "", (uint64_t)magnitude_of(n));
}

START_TEST(text_and_slots_give_the_128_bit_answer)
{
    char sign = operations[_i].sign;
    ck_assert(compile(operations[_i].expression, OPTIONS(.flags = ARREXP_WIDE_INTEGERS)));
    int tried = 0;
    for (int i = 0; i < ROUNDS; i++) {
        Big a = random_integer();
        Big b = random_below(4) ? random_integer() : a + (Big)random_below(3) - 1;
        Big c = sign == 's' ? random_integer() : 0;
        if (!(is_wide(a) || is_wide(b) || is_wide(c)) || b == 0 || !fits(b))
            continue;
        Text record = {0};
        add_integer(&record, "[", a);
        add_integer(&record, ",", b);
        add_integer(&record, ",", c);
        text_add(&record, "]");
        arrexp_value wanted = expected(sign, a, b, c);
        arrexp_value slots[] = {value_of(a), value_of(b), value_of(c)};
        require(same(eval_json(record.bytes), wanted) && same(eval_slots(slots), wanted),
                "%s on %s", operations[_i].expression, record.bytes);
        text_free(&record);
        tried++;
    }
    ck_assert_int_gt(tried, ROUNDS / 2);
}

START_TEST(a_double_is_ordered_as_the_integer_that_it_prints_as)
{
    ck_assert(compile("[\"list\", [\"<\", \"$0\", \"$1\"], [\"==\", \"$0\", \"$1\"]]",
                      OPTIONS(.flags = ARREXP_WIDE_INTEGERS)));
    for (int i = 0; i < ROUNDS; i++) {
        uint64_t bits = (random_bits() >> (1 + random_below(8))) | UINT64_C(1) << 54;
        arrexp_value number = arrexp_number((double)bits);
        uint64_t printed = strtoull(shown(number), NULL, 10);
        size_t step = random_below(3);
        arrexp_value slots[] = {number, arrexp_integer(false, printed + step - 1)};
        const char *const answers[] = {"[false,false]", "[false,true]", "[true,false]"};
        require(strcmp(shown(eval_slots(slots)), answers[step]) == 0, "beside %" PRIu64, printed);
    }
}

void add_tests(TCase *tests)
{
    use_context(tests);
    add_test_for_each(tests, text_and_slots_give_the_128_bit_answer, operations);
    tcase_add_test(tests, a_double_is_ordered_as_the_integer_that_it_prints_as);
}
