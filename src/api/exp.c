/* exp(expr_json, data_json): compile, evaluate and write in one call. */
#include "program/context.h"

char *arrexp_exp(const char *expr_json, const char *data_json)
{
    static const arrexp_options options = {.size = sizeof options,
                                           .flags = ARREXP_WIDE_INTEGERS | ARREXP_RAW_RESULTS};
    Program *program = arrexp_compile(expr_json, expr_json ? strlen(expr_json) : 0, &options);
    Context *context = program ? arrexp_context_new() : NULL;
    Value result = arrexp_eval_json(context, program, data_json, data_json ? strlen(data_json) : 0);
    char *json = NULL;
    if (context && arrexp_to_json(context, result, NULL)) {
        json = context->json.bytes;
        context->json = (Buffer){0};
    }
    context_free(context);
    program_free(program);
    return json;
}
