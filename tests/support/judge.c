#include "support/judge.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Whether the message has the phrases that " ... " separates, in their order. */
static bool has_phrases(const char *message, const char *phrases)
{
    static const char gap[] = " ... ";
    const char *next = strstr(phrases, gap);
    size_t length = next ? (size_t)(next - phrases) : strlen(phrases);
    const char *found = memmem(message, strlen(message), phrases, length);
    return found && (!next || has_phrases(found + length, next + strlen(gap)));
}

/* cJSON reads the numbers, as strtod() would expect the locale's decimal mark. */
static bool is_near(const Text *got, const Text *wanted)
{
    cJSON *a = cJSON_Parse(got->bytes);
    cJSON *b = cJSON_Parse(wanted->bytes);
    bool near = fabs(cJSON_GetNumberValue(a) / cJSON_GetNumberValue(b) - 1) < 1e-15;
    cJSON_Delete(a);
    cJSON_Delete(b);
    return near;
}

static bool result_is(const Result *got, const Result *wanted, bool approximate)
{
    if (got->kind != wanted->kind)
        return false;
    if (got->kind == ARREXP_ERROR_NONE)
        return (approximate ? is_near : text_equal)(&got->text, &wanted->text);
    return has_phrases(got->text.bytes, text_string(&wanted->text)) &&
           (!wanted->line || (got->line == wanted->line && got->column == wanted->column)) &&
           (!wanted->pointer.bytes || text_equal(&got->pointer, &wanted->pointer));
}

static bool printed_is(const Text *got, const Text *wanted_json)
{
    cJSON *wanted = cJSON_Parse(wanted_json->bytes ? wanted_json->bytes : "\"\"");
    bool same = cJSON_IsString(wanted) && strcmp(text_string(got), wanted->valuestring) == 0;
    cJSON_Delete(wanted);
    return same;
}

bool judge_all_ways(const Fixture *fixture, Text *report)
{
    const Outcome *wanted = &fixture->expected;
    Outcome got = trial_run(&fixture->trial, WAY_PLAIN);
    bool passed = got.count == wanted->count && printed_is(&got.printed, &wanted->printed);
    for (size_t i = 0; passed && i < got.count; i++)
        passed = result_is(&got.results[i], &wanted->results[i], fixture->approximate);
    passed = passed && trial_ways_agree(&fixture->trial, &got, false, report);
    if (!passed) {
        outcome_describe(report, way_name(WAY_PLAIN), &got);
        outcome_describe(report, "expected", wanted);
    }
    outcome_free(&got);
    return passed;
}

size_t judge_file(size_t file, Judge *judge)
{
    Fixtures fixtures = fixtures_read(file);
    size_t failures = 0;
    for (size_t i = 0; i < fixtures.count; i++) {
        const Fixture *fixture = &fixtures.items[i];
        Text report = {0};
        if (!judge(fixture, &report)) {
            (void)fprintf(stderr, "%s:%zu: %.200s\n%s", fixture->path, fixture->line,
                          fixture->trial.expression.bytes, text_string(&report));
            failures++;
        }
        text_free(&report);
    }
    fixtures_free(&fixtures);
    return failures;
}
