/* Dala's operators, in chains of any length and mix, give what C's arithmetic gives. */
#include "property/random.h"
#include "support/suite.h"
#include "support/trial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char data[] = "{\"a\": 1.25, \"b c\": 0.75}";

static const struct {
    const char *text;
    double value;
} leaves[] = {{"$a", 1.25}, {"[b c]", 0.75}, {"3", 3}, {".5", 0.5}, {"1.1", 1.1}, {"-2", -2}};

/* Each function below adds a part of a formula to `out`, and returns its value. */

static double add_sum(Text *out, size_t terms, int depth);

static void add_operator(Text *out, char spelling)
{
    static const char *const blanks[] = {"", "", " ", "\n"};
    text_printf(out, "%s%c%s", random_below(2) ? " " : "", spelling, PICK(blanks));
}

static double add_operand(Text *out, int depth)
{
    if (!random_below(8)) {
        bool negative = random_below(2);
        add_operator(out, negative ? '-' : '+');
        return add_operand(out, depth) * (negative ? -1 : 1);
    }
    if (depth > 0 && !random_below(8)) {
        text_add(out, "(");
        double value = add_sum(out, 1 + random_below(3), depth - 1);
        text_add(out, "\n)");
        return value;
    }
    size_t leaf = random_below(LENGTH_OF(leaves));
    text_add(out, leaves[leaf].text);
    return leaves[leaf].value;
}

static double add_power(Text *out, int depth)
{
    double value = add_operand(out, depth);
    while (!random_below(10)) {
        text_add(out, "%");
        value /= 100;
    }
    while (!random_below(10)) {
        bool inverts = random_below(2);
        add_operator(out, '^');
        text_add(out, inverts ? "-1" : "200%");
        value = pow(value, inverts ? -1 : 2);
    }
    return value;
}

/* NaN stands for an error, so that a later division cannot hide an overflow. */
static double checked(double value)
{
    return isfinite(value) ? value : (double)NAN;
}

static double add_product(Text *out, int depth)
{
    double value = checked(add_power(out, depth));
    for (size_t more = random_below(random_below(20) ? 3 : 40); more > 0; more--) {
        bool divides = random_below(2);
        add_operator(out, divides ? '/' : '*');
        double right = checked(add_power(out, depth));
        value = checked(divides ? value / right : value * right);
    }
    return value;
}

static double add_sum(Text *out, size_t terms, int depth)
{
    double value = add_product(out, depth);
    for (size_t i = 1; i < terms; i++) {
        bool subtracts = random_below(2);
        add_operator(out, subtracts ? '-' : '+');
        double right = add_product(out, depth);
        value = checked(subtracts ? value - right : value + right);
    }
    return value;
}

static const struct {
    size_t terms;
    int depth;
    int rounds;
} sizes[] = {{1, 3, 500}, {4, 2, 300}, {17, 2, 100}, {40, 1, 50}, {3000, 0, 2}};

START_TEST(a_formula_gives_what_c_gives)
{
    int values = 0;
    for (int round = 0; round < sizes[_i].rounds; round++) {
        Trial trial = {.data = text_of(data, strlen(data)), .options.syntax = ARREXP_DALA};
        double expected = add_sum(&trial.expression, sizes[_i].terms, sizes[_i].depth);
        trial_cross_check(&trial);
        Outcome outcome = trial_run(&trial, WAY_PLAIN);
        ck_assert_uint_eq(outcome.count, 1);
        const Result *result = &outcome.results[0];
        if (!isnan(expected)) {
            ck_assert_msg(!result->kind && strtod(result->text.bytes, NULL) == expected,
                          "%.400s gives %s, not %.17g", trial.expression.bytes, result->text.bytes,
                          expected);
            values++;
        }
        outcome_free(&outcome);
        trial_free(&trial);
    }
    ck_assert_int_gt(values, sizes[_i].rounds / 2);
}

void add_tests(TCase *tests)
{
    add_test_for_each(tests, a_formula_gives_what_c_gives, sizes);
}
