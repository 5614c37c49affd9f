/* An alerting service, which checks each event against stored rules that share their thresholds. */
#include <arrexp/arrexp.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LENGTH_OF(array) (sizeof(array) / sizeof *(array))

/* A real service would load these from its database, and its events from a queue. */
static const char thresholds[] = "{\"slow_ms\": 500, \"watched\": [\"NO\", \"SE\"]}";

static const char *const stored[][2] = {
    {"slow checkout", "[\"all\", [\"==\", \"$path\", \"/pay\"], [\">\", \"$ms\", \"$slow_ms\"]]"},
    {"server error", "[\">=\", \"$status\", 500]"},
    {"watched country", "[\"in\", \"$country\", \"$watched\"]"},
};

static const char *const events[] = {
    "{\"path\": \"/pay\", \"ms\": 900, \"status\": 503, \"country\": \"PE\"}",
    "{\"path\": \"/\", \"ms\": 900, \"status\": 200, \"country\": \"PE\"}",
    "{\"path\": \"/\", \"status\": \"ok\", \"country\": \"NO\"}",
    "{\"path\": \"/\",",
};

/* The rules are untrusted, so each gets a small budget. Returns NULL if one does not compile. */
static arrexp_program *load_rules(void)
{
    arrexp_rule rules[LENGTH_OF(stored)];
    for (size_t i = 0; i < LENGTH_OF(stored); i++)
        rules[i] = (arrexp_rule){stored[i][0], stored[i][1], strlen(stored[i][1])};
    arrexp_options options = {
        .size = sizeof options,
        .flags = ARREXP_WIDE_INTEGERS,
        .max_steps = 100000,
        .max_memory = 1 << 20,
        .constants = arrexp_constants_new(thresholds, strlen(thresholds)),
    };
    if (!options.constants)
        return NULL;
    arrexp_program *set = arrexp_compile_rules(rules, LENGTH_OF(rules), &options);
    arrexp_constants_free(options.constants); /* the rule set has its own reference */
    return set;
}

/* A rule that fails is reported, and does not keep the others from alerting. */
static void handle(arrexp_context *context, const arrexp_program *set, size_t event)
{
    if (arrexp_eval_json(context, set, events[event], strlen(events[event])).type == ARREXP_ERROR) {
        printf("event %zu is unreadable: %s\n", event, arrexp_last_error()->message);
        return;
    }
    const char *const *names = arrexp_program_info(set)->rule_names;
    size_t rule;
    for (arrexp_value value; (value = arrexp_next_match(context, &rule)).type != ARREXP_MISSING;) {
        if (value.type == ARREXP_ERROR)
            printf("event %zu breaks '%s': %s\n", event, names[rule], arrexp_last_error()->message);
        else
            printf("event %zu raises '%s'\n", event, names[rule]);
    }
}

int main(void)
{
    arrexp_program *set = load_rules();
    arrexp_context *context = set ? arrexp_context_new() : NULL;
    if (!context) {
        printf("cannot start: %s\n", arrexp_last_error()->message);
        arrexp_program_free(set);
        return EXIT_FAILURE;
    }
    for (size_t event = 0; event < LENGTH_OF(events); event++)
        handle(context, set, event);
    arrexp_context_free(context);
    arrexp_program_free(set);
    return EXIT_SUCCESS;
}
