/* Give expressions a custom function, and call it from each syntax. */
#include <arrexp/arrexp.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Rate {
    const char *currency;
    double euros;
} Rate;

static Rate rates[] = {{"EUR", 1}, {"USD", 0.75}, {NULL, 0}};

/* euros(amount, currency). The library has already checked the count and the types. */
static arrexp_value euros(arrexp_context *context, const arrexp_value *args, size_t count,
                          void *user)
{
    (void)context;
    (void)count;
    arrexp_value currency = args[1]; /* it has a length, and no NUL at its end */
    for (const Rate *rate = user; rate->currency; rate++) {
        if (currency.length == strlen(rate->currency) &&
            memcmp(currency.as.string, rate->currency, currency.length) == 0)
            return arrexp_number(args[0].as.number * rate->euros);
    }
    return arrexp_fail("no rate for this currency");
}

/* Not `pure`: rates change, so a call must not be computed at compile time. */
static const arrexp_function functions[] = {
    {.name = "euros", .min_args = 2, .max_args = 2, .types = "ns", .call = euros, .user = rates},
};

static void show(arrexp_context *context, arrexp_syntax syntax, const char *source)
{
    static const char data[] = "{\"price\": 20, \"currency\": \"USD\"}";
    arrexp_options options = {
        .size = sizeof options,
        .syntax = syntax,
        .flags = ARREXP_WIDE_INTEGERS,
        .functions = functions,
        .function_count = sizeof functions / sizeof *functions,
    };
    arrexp_program *program = arrexp_compile(source, strlen(source), &options);
    const char *json = NULL;
    if (program) {
        arrexp_value result = arrexp_eval_json(context, program, data, strlen(data));
        if (result.type != ARREXP_ERROR)
            json = arrexp_to_json(context, result, NULL);
    }
    printf("%s -> %s\n", source, json ? json : arrexp_last_error()->message);
    arrexp_program_free(program);
}

int main(void)
{
    arrexp_context *context = arrexp_context_new();
    if (!context)
        return EXIT_FAILURE;
    show(context, ARREXP_JSON, "[\"euros\", \"$price\", \"$currency\"]");
    show(context, ARREXP_DALA, "SUM(EUROS($price, $currency), 5)");
    show(context, ARREXP_ELISE, "@euros($price \"EUR\")");
    show(context, ARREXP_JSON, "[\"euros\", \"$price\", \"XTS\"]");
    show(context, ARREXP_JSON, "[\"euros\", \"$currency\", \"$price\"]");
    arrexp_context_free(context);
    return EXIT_SUCCESS;
}
