/* A rule set gives the values and errors of its rules run alone, whatever its index skips. */
#include "ops/table.h"
#include "property/grammar.h"
#include "property/random.h"
#include "rules/index.h"
#include "support/host.h"
#include "support/outcome.h"
#include "support/suite.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    SETS = 25,
    RULES = 70, /* more than one word of the index's bitmap */
    RECORDS = 24
};

/* In a form, F is a field, L a label, G a test with a guard, and R any expression. */
static const char *const tests_of_a_field[] = {"[`==`,F,L]",
                                               "[`==`,L,F]",
                                               "[`in`,F,[`list`,L,L]]",
                                               "[`in`,F,[`list`,L,L,L,L,L,L]]",
                                               "[`contains`,[`list`,L,L],F]",
                                               "[`match`,F,`a`,R,[`b`,`7`],true,false]",
                                               "[`match`,F,[0,7],R,L]",
                                               "[`all`,G,R]",
                                               "[`any`,G,G]",
                                               "[`boolean`,G]",
                                               "[`if`,G,R,L]",
                                               "[`!`,G]",
                                               "[`jsonlogic-compare`,`==`,F,L]",
                                               "[`jsonlogic-compare`,`==`,L,F]",
                                               "[`jsonlogic-compare`,`===`,F,L]",
                                               "[`jsonlogic-in`,F,[`list`,L,L]]",
                                               "[`jsonlogic-and`,G,R]",
                                               "[`jsonlogic-or`,G,G]",
                                               "[`jsonlogic-bool`,G]"};
static const char *const fields[] = {"`$k`",
                                     "`$k`",
                                     "`$j`",
                                     "`$in.k`",
                                     "[`get`,`k`]",
                                     "[`coalesce`,`$k`,null]",
                                     "[`jsonlogic-var`,[`field`,`k`]]",
                                     "[`jsonlogic-var`,[`field`,`in`,`k`]]"};
static const char *const labels[] = {"`a`", "`b`", "`7`",  "``",    "0",    "-0",
                                     "7",   "7.0", "true", "false", "null", "9007199254740993",
                                     "`é`"};
static const char *const oddities[] = {"[]",        "{`k`:7}",   "1e999",
                                       "`\\u00e9`", "`\\ud800`", "9007199254740992"};

static void add_any_call(Text *out)
{
    size_t count = 0;
    while (operator_table.at(count))
        count++;
    random_call(out, operator_table.at(random_below(count)), (int)random_below(3));
}

static void add_form(Text *out, const char *form)
{
    for (const char *at = form; *at; at++) {
        if (*at == 'F')
            add_form(out, PICK(fields));
        else if (*at == 'L')
            add_form(out, PICK(labels));
        else if (*at == 'V')
            add_form(out, random_below(5) ? PICK(labels) : PICK(oddities));
        else if (*at == 'G')
            add_form(out, PICK(tests_of_a_field));
        else if (*at == 'R')
            add_any_call(out);
        else
            text_append(out, *at == '`' ? "\"" : at, 1);
    }
}

static Text random_record(void)
{
    static const char *const openings[] = {"{`k`:V,`j`:V,`in`:{`k`:V},", "{`k`:V,`in`:V,",
                                           "{`j`:V,"};
    Text record = {0};
    if (random_below(12) == 0) {
        add_form(&record, "V");
        return record;
    }
    Text rest = {0};
    random_data(&rest);
    add_form(&record, PICK(openings));
    text_add(&record, rest.bytes + 1);
    text_free(&rest);
    return record;
}

typedef struct {
    arrexp_options options;
    char names[RULES][8];
    Text texts[RULES];
    arrexp_program *alone[RULES];
    arrexp_program *set;
    arrexp_context *set_context, *rule_context;
    size_t skipped, matched, limited;
} Subject;

static void compile_all(Subject *subject)
{
    arrexp_rule rules[RULES];
    for (size_t i = 0; i < RULES; i++) {
        Text *text = &subject->texts[i];
        do {
            text->length = 0;
            add_form(text, i % 3 ? "G" : "R");
            subject->alone[i] = arrexp_compile(text->bytes, text->length, &subject->options);
        } while (!subject->alone[i]);
        ck_assert_int_gt(snprintf(subject->names[i], sizeof subject->names[i], "%zu", i), 0);
        rules[i] = (arrexp_rule){subject->names[i], text->bytes, text->length};
    }
    subject->set = arrexp_compile_rules(rules, RULES, &subject->options);
    require(subject->set, "%s", arrexp_last_error()->message);
}

static void free_all(Subject *subject)
{
    for (size_t i = 0; i < RULES; i++) {
        text_free(&subject->texts[i]);
        arrexp_program_free(subject->alone[i]);
    }
    arrexp_program_free(subject->set);
}

static Outcome outcome_of(arrexp_context *context, arrexp_value value)
{
    Outcome outcome = {0};
    const char *json = arrexp_to_json(context, value, NULL);
    if (json)
        text_add(&outcome_add(&outcome)->text, json);
    else
        outcome_add_any_error(&outcome);
    return outcome;
}

/* Evaluates against the tree if there is one, and otherwise against the text. */
static arrexp_value evaluate(arrexp_context *context, const arrexp_program *program,
                             const Text *record, const cJSON *tree)
{
    return tree ? arrexp_eval_tree(context, program, tree)
                : arrexp_eval_json(context, program, record->bytes, record->length);
}

/* Returns whether the rule matches or fails. */
static bool compare_rule(Subject *subject, size_t index, const Text *record, const cJSON *tree)
{
    arrexp_value value = evaluate(subject->rule_context, subject->alone[index], record, tree);
    Outcome alone = outcome_of(subject->rule_context, value);
    Outcome in_set =
        outcome_of(subject->set_context, arrexp_eval_rule(subject->set_context, index));
    require(outcomes_agree(&alone, &in_set, SAME_MESSAGE), "%s and not %s from %.600s << %.600s",
            in_set.results->text.bytes, alone.results->text.bytes, subject->texts[index].bytes,
            record->bytes);
    subject->limited += outcome_has(&alone, ARREXP_ERROR_LIMIT);
    outcome_free(&alone);
    outcome_free(&in_set);
    return value.type == ARREXP_ERROR || arrexp_truthy(value);
}

static void compare_record(Subject *subject, const Text *record, const cJSON *tree)
{
    arrexp_context *context = subject->set_context;
    ck_assert_int_eq(evaluate(context, subject->set, record, tree).type, ARREXP_NULL);
    const uint64_t *candidates = (const void *)context->candidates.bytes;
    for (size_t i = 0; i < RULES; i++) {
        subject->skipped += !(candidates[i / 64] >> i % 64 & 1);
        if (!compare_rule(subject, i, record, tree))
            continue;
        size_t index = RULES;
        arrexp_next_match(context, &index);
        require(index == i, "the next match is rule %zu and not %zu", index, i);
        subject->matched++;
    }
    ck_assert_int_eq(arrexp_next_match(context, NULL).type, ARREXP_MISSING);
}

static const arrexp_options settings[] = {
    {.flags = ARREXP_WIDE_INTEGERS, .max_steps = 100000},
    {.flags = ARREXP_LENIENT | ARREXP_RAW_RESULTS, .max_steps = 100000},
    {.flags = ARREXP_WIDE_INTEGERS, .max_steps = 100000, .max_memory = 200},
    {.flags = ARREXP_WIDE_INTEGERS, .max_steps = 40},
};

START_TEST(a_set_equals_its_rules_run_alone)
{
    Subject subject = {.options = settings[_i],
                       .set_context = arrexp_context_new(),
                       .rule_context = arrexp_context_new()};
    subject.options.size = sizeof subject.options;
    for (int round = 0; round < SETS; round++) {
        compile_all(&subject);
        for (int i = 0; i < RECORDS; i++) {
            Text record = random_record();
            cJSON *tree = i % 4 ? NULL : host_tree(&record, false);
            compare_record(&subject, &record, tree);
            cJSON_Delete(tree);
            text_free(&record);
        }
        free_all(&subject);
    }
    /* Each setting must exercise the case that it is for. With few steps, no rule is indexed. */
    size_t total = (size_t)SETS * RULES * RECORDS;
    ck_assert_uint_gt(subject.matched, total / 10);
    ck_assert_uint_gt(subject.options.max_steps < 100 ? subject.limited : subject.skipped,
                      total / 50);
    arrexp_context_free(subject.set_context);
    arrexp_context_free(subject.rule_context);
}

void add_tests(TCase *tests)
{
    add_test_for_each(tests, a_set_equals_its_rules_run_alone, settings);
}
