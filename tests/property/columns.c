/*
 * Evaluating columns gives what evaluating row by row gives, bit for bit, including errors, limits
 * and branches that are not taken.
 */
#include "support/columns.h"
#include "program/context.h"
#include "property/random.h"
#include "support/lookahead.h"
#include "support/outcome.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROUNDS = 600,
    MOST_ROWS = 600
};

/* A capital letter in a form stands for a random expression of the kind with that letter. */
static const char *const number_forms[] = {"[`+`,N,N]",
                                           "[`+`,N,N,N]",
                                           "[`+`,N]",
                                           "[`-`,N,N]",
                                           "[`-`,N]",
                                           "[`*`,N,N]",
                                           "[`/`,N,N]",
                                           "[`min`,N,N]",
                                           "[`max`,N,N,N]",
                                           "[`max`,N]",
                                           "[`abs`,N]",
                                           "[`sqrt`,N]",
                                           "[`floor`,N]",
                                           "[`ceil`,N]",
                                           "[`trunc`,N]",
                                           "[`quotient`,N]",
                                           "[`if`,X,N,N]",
                                           "[`coalesce`,N,N]",
                                           "[`%`,N,3]",
                                           "[`difference`,N,N,N]",
                                           "[`length`,S]",
                                           "[`if`,B,N,B,N,N]",
                                           "[`match`,S,`a`,N,[`cat`,``],N,N]"};
static const char *const boolean_forms[] = {
    "[`==`,N,N]",
    "[`!=`,N,N]",
    "[`==`,S,S]",
    "[`!=`,S,S]",
    "[`==`,X,X]",
    "[`<`,N,N]",
    "[`<=`,N,N]",
    "[`>`,N,N]",
    "[`>=`,N,N]",
    "[`<`,S,S]",
    "[`>=`,S,S]",
    "[`<`,X,X]",
    "[`!`,X]",
    "[`boolean`,X]",
    "[`all`,B,X,B]",
    "[`any`,B,X]",
    "[`if`,B,B,B]",
    "[`coalesce`,B,B]",
    "[`in`,S,S]",
    "[`in`,X,[`list`,1,`cat`,null]]",
    "[`in`,X,[`list`,[`list`],0]]",
    "[`in`,X,[`list`,0,1,2,`a`,`a long string`,true,null]]"};
static const char *const string_forms[] = {"[`if`,B,S,S]", "[`coalesce`,S,S]", "[`upcase`,S]",
                                           "[`match`,N,1,S,[0,2],S,S]"};
static const char *const mixed_forms[] = {"N",
                                          "B",
                                          "S",
                                          "[`if`,B,X,B,X,X]",
                                          "[`coalesce`,X,X,X]",
                                          "[`match`,X,1,X,2,X,X]",
                                          "[`if`,B,X,[`error`,`no`]]",
                                          "[`if`,B,X,[`println`,X]]",
                                          "[`if`,B,N,null]"};

static const char *const number_leaves[] = {"`$n`", "`$m`", "`$n`", "`$m`",  "`$N`",       "0",
                                            "-0",   "1",    "2.5",  "1e308", "[`get`,`n`]"};
static const char *const boolean_leaves[] = {"`$b`", "`$b`", "`$B`", "true", "false"};
static const char *const string_leaves[] = {"`$s`", "`$s`",  "`$S`",
                                            "``",   "`cat`", "`a long string`"};
static const char *const mixed_leaves[] = {
    "`$x`", "`$y`", "`$N`", "`$S`", "`$B`", "`$z`", "`$gone`", "null", "9007199254740993"};

static const char *random_form(char kind, bool leaf)
{
    switch (kind) {
    case 'N':
        return leaf ? PICK(number_leaves) : PICK(number_forms);
    case 'B':
        return leaf ? PICK(boolean_leaves) : PICK(boolean_forms);
    case 'S':
        return leaf ? PICK(string_leaves) : PICK(string_forms);
    default:
        return leaf ? PICK(mixed_leaves) : PICK(mixed_forms);
    }
}

static void add_expression(Text *out, char kind, int depth)
{
    bool leaf = depth <= 0 || random_below(6) == 0;
    for (const char *at = random_form(kind, leaf); *at; at++) {
        if (!leaf && strchr("NBSX", *at))
            add_expression(out, *at, depth - 1);
        else
            text_append(out, *at == '`' ? "\"" : at, 1);
    }
}

static arrexp_value random_number(void)
{
    static const double usual[] = {0, -0.0, 1, 2, -1, 2.5, -7.25, 100, 9007199254740992};
    return arrexp_number(random_below(50) ? PICK(usual) : 1e308);
}

static arrexp_value random_string(void)
{
    static const char *const strings[] = {
        "", "a", "cat", "cats", "dog", "é", "a long string", "a long strinG", "a long s"};
    const char *string = PICK(strings);
    return arrexp_string(string, (uint32_t)strlen(string));
}

/* A variable's name says what it holds. Those with a capital letter have nulls too. */
static arrexp_value random_value(char name)
{
    if (name == 'z' || (name < 'a' && random_below(4) == 0))
        return arrexp_null();
    switch (name | ' ') {
    case 'n':
    case 'm':
        return random_number();
    case 's':
        return random_string();
    case 'b':
        return arrexp_boolean(random_below(2));
    case 'x':
        return random_value("nsbz"[random_below(4)]);
    case 'y':
        return random_below(4)   ? random_value("xg"[random_below(2)])
               : random_below(2) ? arrexp_integer(false, UINT64_MAX)
                                 : arrexp_array(NULL, 0);
    default:
        return arrexp_missing();
    }
}

typedef struct {
    arrexp_context *context;
    Outcome outcome;
    size_t in_runs; /* rows that came several at a time, and so from a block */
} Taken;

static void take_value(Taken *taken, arrexp_value value)
{
    if (value.type == ARREXP_ERROR)
        outcome_add_error(&taken->outcome);
    else if (value.type == ARREXP_NUMBER)
        text_printf(&outcome_add(&taken->outcome)->text, "%a", value.as.number);
    else
        text_add(&outcome_add(&taken->outcome)->text, arrexp_to_json(taken->context, value, NULL));
}

static bool take_rows(size_t first, size_t count, const arrexp_column *results, void *user)
{
    Taken *taken = user;
    require(first == taken->outcome.count && count > 0, "row %zu came out of turn", first);
    for (size_t row = 0; row < count; row++)
        take_value(taken, arrexp_column_at(results, row));
    taken->in_runs += count > 1 ? count : 0;
    return true;
}

static bool keep_printed(const char *text, size_t length, void *user)
{
    text_append(user, text, length);
    return true;
}

static void require_agreement(const Outcome *rows, const Outcome *columns, const char *expression)
{
    ck_assert_uint_eq(rows->count, columns->count);
    for (size_t i = 0; i < rows->count; i++) {
        Outcome row = {rows->results + i, 1, rows->printed};
        Outcome column = {columns->results + i, 1, columns->printed};
        require(outcomes_agree(&row, &column, SAME_MESSAGE), "row %zu gave %s and not %s in %.900s",
                i, column.results->text.bytes, row.results->text.bytes, expression);
    }
}

/* Returns the fraction of the rows that the block evaluator handled. */
static double compare(arrexp_context *context, const Text *expression, arrexp_options options)
{
    Text printed = {0};
    options.user = &printed;
    arrexp_program *program = arrexp_compile(expression->bytes, expression->length, &options);
    require(program, "%s: %s", arrexp_last_error()->message, expression->bytes);
    const arrexp_info *info = arrexp_program_info(program);
    size_t width = info->variable_count;
    size_t count = 1 + random_below(random_below(4) ? 80 : MOST_ROWS);
    arrexp_value *slots = allocate(count * width, sizeof *slots);
    for (size_t i = 0; i < count * width; i++)
        slots[i] = random_value(info->variables[i % width].path[0]);

    Taken rows = {.context = context};
    for (size_t row = 0; row < count; row++)
        take_value(&rows, arrexp_eval_slots(context, program, slots + row * width, width));
    rows.outcome.printed = printed;
    printed = (Text){0};

    Taken taken = {.context = context};
    Columns columns = columns_of(slots, width, count, random_below(20));
    ck_assert(
        arrexp_eval_columns(context, program, columns.items, width, count, take_rows, &taken));
    taken.outcome.printed = printed;
    require_agreement(&rows.outcome, &taken.outcome, expression->bytes);

    outcome_free(&rows.outcome);
    outcome_free(&taken.outcome);
    columns_free(&columns);
    free(slots);
    arrexp_program_free(program);
    return (double)taken.in_runs / (double)count;
}

static const arrexp_options settings[] = {
    {.flags = ARREXP_WIDE_INTEGERS},
    {.flags = ARREXP_WIDE_INTEGERS | ARREXP_RAW_RESULTS, .max_steps = 20},
    {.flags = ARREXP_LENIENT},
};

/*
 * Agreement would prove nothing if every row fell back on the ordinary evaluator, so this counts
 * the rows that did not.
 */
START_TEST(columns_equal_rows)
{
    arrexp_options options = settings[_i];
    options.size = sizeof options;
    options.print = keep_printed;
    arrexp_context *context = arrexp_context_new();
    ck_assert(context);
    for (size_t rank = 0; (context->path = scan_path(rank)); rank++) {
        double share = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Text expression = {0};
            add_expression(&expression, "NBSX"[round % 4], 1 + round % 5);
            share += compare(context, &expression, options) / ROUNDS;
            text_free(&expression);
        }
        ck_assert_double_gt(share, options.max_steps ? 0.2 : 0.5);
    }
    arrexp_context_free(context);
}

/* Adds a line with a member for each of the variables that the expressions read. */
static void add_record(Text *out, arrexp_context *context)
{
    text_add(out, "{\"id\":0");
    for (const char *name = "nmNbBsSxyz"; *name; name++) {
        arrexp_value value = random_value(*name);
        if (value.type != ARREXP_MISSING)
            text_printf(out, ",\"%c\":%s", *name, arrexp_to_json(context, value, NULL));
    }
    text_add(out, "}\n");
}

/* The predictor sits out the first block, so there must be more than one. */
START_TEST(blocks_of_records_equal_single_records)
{
    const int rounds = 40;
    arrexp_context *context = arrexp_context_new();
    ck_assert(context);
    StreamTrial trial = {.options = settings[_i]};
    for (size_t rank = 0; (trial.path = scan_path(rank)); rank++) {
        Text text = {0};
        for (int i = 0; i < MOST_ROWS; i++)
            add_record(&text, context);
        double share = 0;
        for (int round = 0; round < rounds; round++) {
            Text expression = {0};
            add_expression(&expression, "NBSX"[round % 4], 1 + round % 5);
            trial.select = round % 3 ? expression.bytes : "\"$id\"";
            trial.where = round % 3 ? NULL : expression.bytes;
            share += lookahead_compare(&trial, &text) / rounds;
            text_free(&expression);
        }
        ck_assert_double_gt(share, 0.1);
        text_free(&text);
    }
    arrexp_context_free(context);
}

/* These expressions need more operands, or more masks, than the block evaluator has. */
START_TEST(what_is_too_large_for_a_block_goes_by_rows)
{
    arrexp_context *context = arrexp_context_new();
    Text deep = text_nested("[\"+\",\"$n\",", "1", "]", 100);
    Text wide = {0};
    text_add(&wide, "[\"match\",\"$n\"");
    for (int label = 300; label >= 0; label--)
        text_printf(&wide, ",%d,%d", label, -label);
    text_add(&wide, ",true]");
    for (int i = 0; i < 5; i++) {
        ck_assert(compare(context, &deep, (arrexp_options){.size = sizeof(arrexp_options)}) == 0);
        compare(context, &wide, (arrexp_options){.size = sizeof(arrexp_options)});
    }
    text_free(&deep);
    text_free(&wide);
    arrexp_context_free(context);
}

void add_tests(TCase *tests)
{
    add_test_for_each(tests, columns_equal_rows, settings);
    add_test_for_each(tests, blocks_of_records_equal_single_records, settings);
    tcase_add_test(tests, what_is_too_large_for_a_block_goes_by_rows);
}
