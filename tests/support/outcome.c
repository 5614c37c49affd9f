#include "support/outcome.h"

#include <stdlib.h>
#include <string.h>
#include <unistr.h>

const char *kind_name(arrexp_error_kind kind)
{
    static const char *const names[] = {"none",    "parse", "build", "data",
                                        "runtime", "limit", "memory"};
    return (size_t)kind < LENGTH_OF(names) ? names[kind] : NULL;
}

Result *outcome_add(Outcome *outcome)
{
    outcome->results = resize(outcome->results, outcome->count + 1, sizeof(Result));
    return memset(&outcome->results[outcome->count++], 0, sizeof(Result));
}

static bool is_one_printable_line(const char *message)
{
    for (const char *at = message; *at; at++) {
        if ((unsigned char)*at < ' ' || *at == 0x7F)
            return false;
    }
    return !u8_check((const uint8_t *)message, strlen(message));
}

static bool is_well_formed(const arrexp_error *error)
{
    return error->kind != ARREXP_ERROR_NONE && kind_name(error->kind) &&
           is_one_printable_line(error->message) && !error->line == !error->column &&
           (error->pointer[0] == '\0' || error->pointer[0] == '/');
}

Result *outcome_add_any_error(Outcome *outcome)
{
    const arrexp_error *error = arrexp_last_error();
    if (!is_well_formed(error))
        die("malformed error of kind %d at %zu:%zu '%s': %s", error->kind, error->line,
            error->column, error->pointer, error->message);
    Result *result = outcome_add(outcome);
    *result = (Result){
        .kind = error->kind, .cause = error->cause, .line = error->line, .column = error->column};
    text_add(&result->text, error->message);
    text_add(&result->pointer, error->pointer);
    return result;
}

void outcome_add_error(Outcome *outcome)
{
    const Result *result = outcome_add_any_error(outcome);
    if (!result->text.length)
        die("a %s error at '%s' has no message", kind_name(result->kind), result->pointer.bytes);
}

bool outcome_has(const Outcome *outcome, arrexp_error_kind kind)
{
    for (size_t i = 0; i < outcome->count; i++) {
        if (outcome->results[i].kind == kind)
            return true;
    }
    return false;
}

static bool results_agree(const Result *a, const Result *b, Likeness likeness)
{
    if (a->kind != b->kind)
        return false;
    /* The place of a limit error depends on how the work was done, so it is not compared. */
    if (a->kind == ARREXP_ERROR_LIMIT)
        return true;
    if ((a->kind == ARREXP_ERROR_NONE || likeness >= SAME_MESSAGE) &&
        !text_equal(&a->text, &b->text))
        return false;
    if (likeness >= SAME_PLACE && (a->line != b->line || a->column != b->column))
        return false;
    return likeness < SAME_POINTER || text_equal(&a->pointer, &b->pointer);
}

bool outcomes_agree(const Outcome *a, const Outcome *b, Likeness likeness)
{
    bool same = a->count == b->count && text_equal(&a->printed, &b->printed);
    for (size_t i = 0; same && i < a->count; i++)
        same = results_agree(&a->results[i], &b->results[i], likeness);
    return same;
}

void outcome_describe(Text *out, const char *title, const Outcome *outcome)
{
    text_printf(out, "    %s:", title);
    if (outcome->printed.length)
        text_printf(out, " >> %.300s", outcome->printed.bytes);
    for (size_t i = 0; i < outcome->count; i++) {
        const Result *result = &outcome->results[i];
        if (result->kind == ARREXP_ERROR_NONE)
            text_printf(out, " => %.300s", text_string(&result->text));
        else
            text_printf(out, " !! %s %zu:%zu %.40s: %s", kind_name(result->kind), result->line,
                        result->column, text_string(&result->pointer), text_string(&result->text));
    }
    text_add(out, "\n");
}

void outcome_free(Outcome *outcome)
{
    for (size_t i = 0; i < outcome->count; i++) {
        text_free(&outcome->results[i].text);
        text_free(&outcome->results[i].pointer);
    }
    free(outcome->results);
    text_free(&outcome->printed);
    *outcome = (Outcome){0};
}
