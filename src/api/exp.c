/* exp(expr_json, data_json): compile, evaluate and write in one call. */
#include "engine/context.h"

char *arrexp_exp(const char *expr_json, const char *data_json)
{
    Program *program = arrexp_compile(expr_json, expr_json ? strlen(expr_json) : 0, NULL);
    Context *context = program ? arrexp_context_new() : NULL;
    Value result = arrexp_eval_json(context, program, data_json, data_json ? strlen(data_json) : 0);
    char *json = NULL;
    if (context && arrexp_to_json(context, result, NULL)) {
        json = context->json.bytes;
        context->json = (Buffer){0};
    }
    arrexp_context_free(context);
    arrexp_program_free(program);
    return json;
}
