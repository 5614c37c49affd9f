/*
 * Fails each of the library's allocations in turn, cJSON's included. The linker sends calls to
 * malloc, realloc, free and arena_grow here.
 */
#include "base/arena.h"
#include "base/error.h"
#include "support/judge.h"
#include "support/suite.h"

#include <stdlib.h>

void *real_realloc(void *memory, size_t size) __asm__("__real_realloc");
void real_free(void *memory) __asm__("__real_free");
bool real_arena_grow(Arena *arena, size_t size) __asm__("__real_arena_grow");
void *watched_malloc(size_t size) __asm__("__wrap_malloc");
void *watched_realloc(void *memory, size_t size) __asm__("__wrap_realloc");
void watched_free(void *memory) __asm__("__wrap_free");
bool tight_arena_grow(Arena *arena, size_t size) __asm__("__wrap_arena_grow");

enum {
    MAX_BLOCKS = 4096,
    LONGEST_FIXTURE = 400
};

static struct {
    bool on;
    size_t countdown; /* the allocation that takes this to 0 fails */
    void *blocks[MAX_BLOCKS];
    size_t block_count;
} watch;

static void forget(const void *memory)
{
    for (size_t i = watch.block_count; i-- > 0;) {
        if (watch.blocks[i] == memory)
            watch.blocks[i] = watch.blocks[--watch.block_count];
    }
}

void *watched_realloc(void *memory, size_t size)
{
    if (!watch.on)
        return real_realloc(memory, size);
    if (watch.countdown && --watch.countdown == 0)
        return NULL;
    forget(memory);
    if (watch.block_count == MAX_BLOCKS)
        die("too many blocks to watch");
    return watch.blocks[watch.block_count++] = real_realloc(memory, size);
}

void *watched_malloc(size_t size)
{
    return watched_realloc(NULL, size);
}

void watched_free(void *memory)
{
    forget(memory);
    real_free(memory);
}

static bool roomy_arenas;

/*
 * Grows an arena by no more than is needed, so that nearly every use of it is an allocation that
 * can fail.
 */
bool tight_arena_grow(Arena *arena, size_t size)
{
    if (!real_arena_grow(arena, size))
        return false;
    if (!roomy_arenas) {
        arena->chunk->size = size;
        arena->end = arena->cursor + size;
    }
    return true;
}

static void start_watch(size_t failing)
{
    watch.on = true;
    watch.countdown = failing;
    watch.block_count = 0;
}

/* Returns whether the failing allocation was reached. */
static bool stop_watch(void)
{
    watch.on = false;
    return watch.countdown == 0;
}

/* A thread keeps the memory of its first error, which would look like a leak. */
static void raise_first_error(void)
{
    error_set(ARREXP_ERROR_RUNTIME, "first");
}

static bool survives(const Trial *trial, Way way, Text *report)
{
    Outcome whole = trial_run(trial, way);
    bool passed = true;
    bool reached = true;
    for (size_t failing = 1; passed && reached; failing++) {
        ErrorState earlier = error_save(); /* so that the error's own memory can fail too */
        start_watch(failing);
        Outcome got = trial_run(trial, way);
        error_restore(&earlier);
        reached = stop_watch();
        passed = watch.block_count == 0 && (outcomes_agree(&whole, &got, SAME_MESSAGE) ||
                                            (reached && outcome_has(&got, ARREXP_ERROR_MEMORY)));
        if (!passed) {
            text_printf(report, "    allocation %zu failed; %zu leaked\n", failing,
                        watch.block_count);
            outcome_describe(report, way_name(way), &got);
        }
        outcome_free(&got);
    }
    outcome_free(&whole);
    return passed;
}

/* Each fixture runs in just one of the ways, in rotation, as all of them would be slow. */
static bool judge_allocations(const Fixture *fixture, Text *report)
{
    const Trial *trial = &fixture->trial;
    if (trial->expression.length + trial->data.length > LONGEST_FIXTURE)
        return true;
    Way way = (Way)(fixture->line % WAY_COUNT);
    return survives(trial, trial_fits(trial, way) ? way : WAY_PLAIN, report);
}

START_TEST(a_failed_allocation_is_an_error_and_leaks_nothing)
{
    ck_assert_uint_eq(judge_file((size_t)_i, judge_allocations), 0);
}

static const char expression[] =
    "[\"map\", \"$a\", \"x\", [\"dict\", \"$x\", [\"upcase\", \"$x\"]]]";
static const char data[] = "{\"a\": [\"\\u00e9\", \"b\"]}";
static const char result[] = "[{\"é\":\"É\"},{\"b\":\"B\"}]";

START_TEST(exp_survives)
{
    raise_first_error();
    char *json = NULL;
    size_t failing = 0;
    while (!json) {
        start_watch(++failing);
        json = arrexp_exp(expression, data);
        ck_assert(stop_watch() == !json);
        ck_assert_uint_eq(watch.block_count, json != NULL);
        ck_assert(json || arrexp_last_error()->kind == ARREXP_ERROR_MEMORY);
    }
    ck_assert_str_eq(json, result);
    ck_assert_uint_gt(failing, 20);
    free(json);
}

START_TEST(a_context_stays_usable)
{
    raise_first_error();
    arrexp_program *program = arrexp_compile(expression, strlen(expression), NULL);
    bool reached = true;
    for (size_t failing = 1; reached; failing++) {
        arrexp_context *context = arrexp_context_new();
        ck_assert(program && context);
        start_watch(failing);
        cJSON *tree = arrexp_to_tree(arrexp_eval_json(context, program, data, strlen(data)));
        reached = stop_watch();
        ck_assert(reached == !tree);
        ck_assert(tree || arrexp_last_error()->kind == ARREXP_ERROR_MEMORY);
        cJSON_Delete(tree);
        arrexp_value again = arrexp_eval_json(context, program, data, strlen(data));
        ck_assert_pstr_eq(arrexp_to_json(context, again, NULL), result);
        arrexp_context_free(context);
        ck_assert_uint_eq(watch.block_count, 0);
    }
    arrexp_program_free(program);
}

/* The index of the first rule that matches; SIZE_MAX after a failure. */
static size_t match_with_constants(void)
{
    static const char values[] =
        "{\"id\": 9007199254740993, \"kinds\": [1, 2, 3, 4, 5, 6, 7, 8, 9, \"sale\"]}";
    static const char first[] = "[\"==\", \"$kind\", [\"to-string\", \"$id\"]]";
    static const char second[] = "[\"in\", \"$kind\", \"$kinds\"]";
    static const char record[] = "{\"kind\": \"sale\"}";
    const arrexp_rule rules[] = {{"a", first, strlen(first)}, {"b", second, strlen(second)}};
    arrexp_options options = {.size = sizeof options,
                              .flags = ARREXP_LENIENT,
                              .constants = arrexp_constants_new(values, strlen(values))};
    arrexp_program *set = options.constants ? arrexp_compile_rules(rules, 2, &options) : NULL;
    arrexp_constants_free(options.constants);
    arrexp_context *context = set ? arrexp_context_new() : NULL;
    size_t index = 0;
    bool matched = arrexp_eval_json(context, set, record, strlen(record)).type != ARREXP_ERROR &&
                   arrexp_truthy(arrexp_next_match(context, &index));
    arrexp_context_free(context);
    arrexp_program_free(set);
    return matched ? index : SIZE_MAX;
}

START_TEST(constants_and_rule_sets_survive)
{
    raise_first_error();
    bool reached = true;
    for (size_t failing = 1; reached; failing++) {
        start_watch(failing);
        size_t index = match_with_constants();
        reached = stop_watch();
        ck_assert_uint_eq(watch.block_count, 0);
        ck_assert(index == 1 || (reached && arrexp_last_error()->kind == ARREXP_ERROR_MEMORY));
    }
}

START_TEST(a_warm_context_allocates_nothing)
{
    roomy_arenas = true;
    arrexp_program *program = arrexp_compile(expression, strlen(expression), NULL);
    arrexp_context *context = arrexp_context_new();
    ck_assert(program && context);
    for (int i = 0; i < 100; i++) {
        start_watch(i < 10 ? 0 : 1);
        arrexp_value value = arrexp_eval_json(context, program, data, strlen(data));
        const char *json = arrexp_to_json(context, value, NULL);
        stop_watch();
        ck_assert_pstr_eq(json, result);
    }
    arrexp_context_free(context);
    arrexp_program_free(program);
}

void add_tests(TCase *tests)
{
    cJSON_InitHooks(&(cJSON_Hooks){watched_malloc, watched_free});
    tcase_add_loop_test(tests, a_failed_allocation_is_an_error_and_leaks_nothing, 0,
                        (int)fixture_file_count());
    tcase_add_test(tests, exp_survives);
    tcase_add_test(tests, a_context_stays_usable);
    tcase_add_test(tests, constants_and_rule_sets_survive);
    tcase_add_test(tests, a_warm_context_allocates_nothing);
}
