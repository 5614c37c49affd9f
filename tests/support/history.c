#include "support/history.h"

#include "program/context.h"
#include "support/trial.h"
#include "json/token.h"

#include <stdlib.h>

/* The first program's fields are also those that the bare automaton looks for. */
static const char *const expressions[] = {
    "[\"list\", [\"coalesce\", \"$a.a\", 1], [\"coalesce\", \"$a.b.0\", 2], [\"get\", \"id\"],"
    " [\"coalesce\", \"$b.1.id\", 3], [\"coalesce\", \"$0\", 4], [\"coalesce\", \"$name\", 5]]",
    "[\"list\", \"$a\", \"$b.id\"]",
    "[\"map\", \"$a\", \"x\", [\"list\", [\"coalesce\", \"$x.a.b\", 1], [\"coalesce\", \"$x.0\", "
    "2],"
    " [\"coalesce\", \"$x.id\", 3]]]",
};

enum {
    PROGRAM_COUNT = LENGTH_OF(expressions)
};

struct History {
    Shapes shapes;
    ShapeWindow window;
    const ScanPath *path;
    Program *programs[PROGRAM_COUNT];
    Context *contexts[PROGRAM_COUNT];
};

static Context *new_context(const ScanPath *path)
{
    Context *context = arrexp_context_new();
    if (!context)
        die("the test is out of memory");
    context->path = path;
    return context;
}

History *history_new(const ScanPath *path)
{
    History *history = aligned_alloc(_Alignof(History), sizeof *history);
    if (!history)
        die("the test is out of memory");
    history->path = path;
    history->window = (ShapeWindow){.fill = path->fill};
    shapes_clear(&history->shapes);
    for (size_t i = 0; i < PROGRAM_COUNT; i++) {
        history->programs[i] = arrexp_compile(expressions[i], strlen(expressions[i]), NULL);
        history->contexts[i] = new_context(path);
        if (!history->programs[i] ||
            program_field_count(history->programs[i]) > MOST_CHECKED_PLACES)
            die("the test's expression %zu does not suit it", i);
    }
    return history;
}

void history_free(History *history)
{
    for (size_t i = 0; i < PROGRAM_COUNT; i++) {
        arrexp_context_free(history->contexts[i]);
        arrexp_program_free(history->programs[i]);
    }
    free(history);
}

void history_check_places(const Program *program, const char *text, const char *end,
                          const void *const *predicted)
{
    const void *places[MOST_CHECKED_PLACES] = {text};
    char scratch[64];
    if (!scan_portable(text, end, &(Search){&program->record.children, places, scratch}))
        die("invalid text was predicted: %.*s", (int)(end - text), text);
    for (size_t id = 0; id < program_field_count(program); id++) {
        const char *place = places[id] ? walk_next(places[id]) : NULL;
        if (id && place != predicted[id])
            die("field %zu was misplaced in: %.*s", id, (int)(end - text), text);
        const Wanted *wanted = &field_at(&program->fields, id)->children;
        if (place && (*place == '{' || *place == '['))
            scan_inner(NULL, place, end, &(Search){wanted, places, scratch});
    }
}

/* The padding could complete a truncated record, so a read past the end would show. */
static bool walk_shapes(History *history, const char *record, size_t length)
{
    static const char closers[] = "\"}]}]";
    const Program *program = history->programs[0];
    size_t size = length + SHAPE_PADDING + 1;
    char *text = memcpy(allocate(size, 1), record, length);
    for (size_t i = length; i < size; i++)
        text[i] = closers[i % strlen(closers)];
    const void *places[MOST_CHECKED_PLACES] = {0};
    window_forget(&history->window);
    const char *end =
        history->path->walk(&history->shapes, &history->window, text, text + size, places);
    static const Wanted nothing;
    if (end)
        history_check_places(program, text, end, places);
    else if ((*text == '{' || *text == '[') &&
             scan_portable(text, text + length, &(Search){.wanted = &nothing}))
        shapes_learn(&history->shapes, &program->record.children, text, text + length);
    free(text);
    return end != NULL;
}

static void compare_contexts(const Program *program, Context *seasoned, const Trial *trial)
{
    const ScanPath *portable = scan_path(0);
    for (size_t rank = 1; portable->scan; rank++)
        portable = scan_path(rank);
    Context *fresh = new_context(portable);
    Outcome expected = {0};
    Outcome got = {0};
    trial_evaluate(trial, WAY_PLAIN, program, fresh, &expected);
    trial_evaluate(trial, WAY_PLAIN, program, seasoned, &got);
    Budget left = fresh->heap.left;
    if (!outcomes_agree(&expected, &got, SAME_MESSAGE) || left.steps != seasoned->heap.left.steps ||
        left.memory != seasoned->heap.left.memory) {
        Text report = {0};
        outcome_describe(&report, "a new context", &expected);
        outcome_describe(&report, "one with a history", &got);
        die("results or costs differ on: %s\n%s", trial->data.bytes, report.bytes);
    }
    outcome_free(&expected);
    outcome_free(&got);
    arrexp_context_free(fresh);
}

bool history_add(History *history, const char *text, size_t length)
{
    Trial trial = {.data = text_of(text, length)};
    for (size_t i = 0; i < PROGRAM_COUNT; i++)
        compare_contexts(history->programs[i], history->contexts[i], &trial);
    text_free(&trial.data);
    return walk_shapes(history, text, length);
}
