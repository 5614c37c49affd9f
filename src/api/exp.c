/* exp(expr_json, data_json): compile, evaluate and write in one call. */
#include "engine/context.h"

char *arrexp_exp(const char *expr_json, const char *data_json)
{
    Program *program = arrexp_compile(expr_json, expr_json ? strlen(expr_json) : 0, NULL);
    Context *context = program ? arrexp_context_new() : NULL;
    char *json = NULL;
    if (context) {
        size_t length = data_json ? strlen(data_json) : 0;
        if (arrexp_to_json(context, arrexp_eval_json(context, program, data_json, length), NULL)) {
            json = context->json.bytes;
            context->json = (Buffer){0};
        }
    }
    arrexp_context_free(context);
    arrexp_program_free(program);
    return json;
}
