/*
 * An operator can own what it prepares at compile time, and keep a cache in the context. Neither
 * may leak.
 */
#include "compile/call.h"
#include "compile/program.h"
#include "eval/nodes.h"
#include "eval/run.h"
#include "support/shortage.h"
#include "support/suite.h"

#include <stdlib.h>

static struct {
    size_t prepared, destroyed;
    size_t refused; /* times that call_own() failed */
    size_t caches_filled, caches_released;
    size_t caches_refused;
} seen;

/* ["scale", factor, x] keeps its literal factor in a block of its own. */

static void destroy_factor(void *factor)
{
    seen.destroyed++;
    free(factor);
}

static bool build_scale(Call *call)
{
    const Node *literal = call->node->args;
    if (literal->constant.type != ARREXP_NUMBER)
        return call_refuse(call, literal, "a number", literal->constant);
    double *factor = malloc(sizeof *factor);
    if (!factor) {
        error_out_of_memory();
        return false;
    }
    seen.prepared++;
    *factor = literal->constant.as.number;
    call->node->table = factor;
    bool owned = call_own(call, factor, destroy_factor);
    seen.refused += !owned;
    return owned;
}

static Value op_scale(Context *context, const Node *node)
{
    Value x = number_arg(context, node, 1);
    return failed(x) ? x : make_number(x.as.number * *(const double *)node->table);
}

/* ["tally", x] gives the sum of every x that its context has seen. ["count", x] counts them. */

typedef struct {
    double *total;
} Totals;

static void release_totals(void *cache)
{
    Totals *totals = cache;
    seen.caches_released += totals->total != NULL;
    free(totals->total);
}

static Value accumulate(Context *context, const Node *node, const CacheKind *kind, double amount)
{
    Totals *totals = context_cache(context, kind);
    if (!totals) {
        seen.caches_refused++;
        return fail_here(node);
    }
    if (!totals->total) {
        totals->total = malloc(sizeof *totals->total);
        if (!totals->total) {
            error_out_of_memory();
            return fail_here(node);
        }
        *totals->total = 0;
        seen.caches_filled++;
    }
    return make_number(*totals->total += amount);
}

static Value op_tally(Context *context, const Node *node)
{
    static const CacheKind kind = {sizeof(Totals), release_totals};
    Value x = number_arg(context, node, 0);
    return failed(x) ? x : accumulate(context, node, &kind, x.as.number);
}

static Value op_count(Context *context, const Node *node)
{
    static const CacheKind kind = {sizeof(Totals), release_totals};
    Value x = number_arg(context, node, 0);
    return failed(x) ? x : accumulate(context, node, &kind, 1);
}

enum {
    OP_SCALE = COMPILER_OPCODE_COUNT,
    OP_TALLY,
    OP_COUNT
};

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("scale", "factor x", 2, 2, .takes = "nn", .gives = TYPE_NUMBER, .first = {ROLE_STOP}),
     .opcode = OP_SCALE, .build = build_scale},
    {SIGNATURE("tally", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER), .opcode = OP_TALLY},
    {SIGNATURE("count", "x", 1, 1, .takes = "n", .gives = TYPE_NUMBER), .opcode = OP_COUNT},
};

#define DISPATCH_ENTRY(opcode, function) [opcode] = (function),

static Run *const functions[] = {
    COMPILER_OPCODES(DISPATCH_ENTRY)
    [OP_SCALE] = op_scale,
    [OP_TALLY] = op_tally,
    [OP_COUNT] = op_count,
};
/* clang-format on */

static const Operator *find_operator(const char *name)
{
    for (size_t i = 0; i < LENGTH_OF(operators); i++) {
        if (strcmp(operators[i].signature.name, name) == 0)
            return &operators[i];
    }
    return NULL;
}

static const OperatorTable table = {.dispatch = functions, .find = find_operator};

static Program *compile(const char *text)
{
    arrexp_options options = {.size = sizeof options};
    Source source = {
        .text = text, .length = strlen(text), .syntax = &array_syntax, .options = &options};
    Program *program =
        source_parse(&source) ? compile_program(&(Compilation){&table, .source = source}) : NULL;
    source_free(&source);
    return program;
}

/* NaN if the evaluation fails. */
static double evaluate(Context *context, const Program *program)
{
    static const char data[] = "{\"x\": 5}";
    Value value = run_json(context, program, data, strlen(data));
    return value.type == ARREXP_NUMBER ? value.as.number : NAN;
}

static void forget_counts(void)
{
    memset(&seen, 0, sizeof seen);
}

START_TEST(what_is_prepared_lasts_as_long_as_the_program)
{
    Program *program = compile("[\"scale\", 2, [\"scale\", 3, \"$x\"]]");
    Context *context = context_new(&table);
    ck_assert_double_eq(evaluate(context, program), 30);
    ck_assert_double_eq(evaluate(context, program), 30);
    context_free(context);
    ck_assert_uint_eq(seen.prepared, 2);
    ck_assert_uint_eq(seen.destroyed, 0);
    program_free(program);
    ck_assert_uint_eq(seen.destroyed, 2);
}

START_TEST(a_build_error_destroys_what_was_prepared)
{
    ck_assert(!compile("[\"scale\", null, [\"scale\", 2, [\"scale\", 3, \"$x\"]]]"));
    ck_assert_int_eq(error_last()->kind, ARREXP_ERROR_BUILD);
    ck_assert_uint_eq(seen.prepared, 2);
    ck_assert_uint_eq(seen.destroyed, 2);
}

START_TEST(a_context_has_one_cache_of_each_kind_for_all_programs)
{
    Program *tally = compile("[\"tally\", \"$x\"]");
    Program *both = compile("[\"tally\", [\"count\", \"$x\"]]");
    Context *context = context_new(&table);
    Context *other = context_new(&table);
    ck_assert_double_eq(evaluate(context, tally), 5);
    ck_assert_double_eq(evaluate(context, tally), 10);
    ck_assert_double_eq(evaluate(other, tally), 5);
    program_free(tally);
    ck_assert_double_eq(evaluate(context, both), 11);
    ck_assert_double_eq(evaluate(context, both), 13);
    program_free(both);
    ck_assert_uint_eq(seen.caches_released, 0);
    context_free(context);
    ck_assert_uint_eq(seen.caches_released, 2);
    context_free(other);
    ck_assert_uint_eq(seen.caches_released, 3);
}

START_TEST(a_cache_made_while_folding_ends_with_the_compilation)
{
    Program *program = compile("[\"tally\", 4]");
    ck_assert(program);
    ck_assert_uint_eq(seen.caches_filled, 1);
    ck_assert_uint_eq(seen.caches_released, 1);
    program_free(program);
}

/* Returns whether the nth allocation was reached. */
static bool run_short_of_memory(const char *text, double expected, size_t nth)
{
    ptrdiff_t blocks = shortage_live_blocks();
    shortage_start(nth);
    Program *program = compile(text);
    Context *context = program ? context_new(&table) : NULL;
    double result = evaluate(context, program);
    bool reached = shortage_stop();
    require(reached ? isnan(result) && error_last()->kind == ARREXP_ERROR_MEMORY
                    : result == expected,
            "allocation %zu: the result is %g", nth, result);
    if (context && reached)
        require(evaluate(context, program) == expected, "allocation %zu spoiled the context", nth);
    context_free(context);
    program_free(program);
    require(shortage_live_blocks() == blocks, "allocation %zu: a block leaked", nth);
    return reached;
}

START_TEST(both_survive_a_failure_of_any_allocation)
{
    static const char *const texts[] = {"[\"scale\", 2, [\"tally\", [\"scale\", 3, \"$x\"]]]",
                                        "[\"scale\", 2, [\"tally\", [\"scale\", 3, 5]]]"};
    /* The first error on a thread may allocate its storage, which is no leak. */
    ck_assert(!compile("[\"scale\"]"));
    size_t nth = 1;
    while (run_short_of_memory(texts[_i], 30, nth))
        nth++;
    ck_assert_uint_eq(seen.destroyed, seen.prepared);
    ck_assert_uint_eq(seen.caches_released, seen.caches_filled);
    ck_assert_uint_eq(seen.refused, 2);
    ck_assert_uint_eq(seen.caches_refused, 1);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, forget_counts, NULL);
    tcase_add_test(tests, what_is_prepared_lasts_as_long_as_the_program);
    tcase_add_test(tests, a_build_error_destroys_what_was_prepared);
    tcase_add_test(tests, a_context_has_one_cache_of_each_kind_for_all_programs);
    tcase_add_test(tests, a_cache_made_while_folding_ends_with_the_compilation);
    tcase_add_loop_test(tests, both_survive_a_failure_of_any_allocation, 0, 2);
}
