/* Compile a rule once, evaluate it against many records, and report those that fail. */
#include <arrexp/arrexp.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The total of an order, with a tenth off for ten or more. */
static const char rule[] = "[\"*\", \"$price\", \"$quantity\",\n"
                           "  [\"if\", [\">=\", \"$quantity\", 10], 0.9, 1]]";

static const char *const orders[] = {
    "{\"price\": 2.5, \"quantity\": 4}",
    "{\"price\": 2.5, \"quantity\": true}",
    "{\"price\": 2.5, \"quantity\": }",
    "{\"price\": 2.5, \"quantity\": 20, \"note\": \"only checked for syntax\"}",
};

static void print_error(void)
{
    const arrexp_error *error = arrexp_last_error();
    printf("%s:%zu:%zu: %s\n", error->in_data ? "order" : "rule", error->line, error->column,
           error->message);
}

/* A context stays usable after an error, so one serves all the records of a thread. */
static void print_totals(arrexp_context *context, const arrexp_program *program)
{
    for (size_t i = 0; i < sizeof orders / sizeof *orders; i++) {
        arrexp_value total = arrexp_eval_json(context, program, orders[i], strlen(orders[i]));
        if (total.type == ARREXP_ERROR)
            print_error();
        else
            printf("total %.2f\n", total.as.number);
    }
}

int main(void)
{
    int status = EXIT_SUCCESS;
    arrexp_options options = {.size = sizeof options, .flags = ARREXP_WIDE_INTEGERS};
    arrexp_program *program = arrexp_compile(rule, strlen(rule), &options);
    arrexp_context *context = program ? arrexp_context_new() : NULL;
    if (context) {
        print_totals(context, program);
    } else {
        print_error();
        status = EXIT_FAILURE;
    }
    arrexp_context_free(context);
    arrexp_program_free(program);
    return status;
}
