/* The public functions that evaluate a program and read its result. */
#include "advice/fail.h"
#include "eval/nodes.h"
#include "eval/run.h"
#include "ops/table.h"
#include "program/context.h"
#include "json/tree.h"
#include "json/write.h"

Context *arrexp_context_new(void)
{
    return context_new(&operator_table);
}

void arrexp_context_free(Context *context)
{
    context_free(context);
}

Value arrexp_eval_json(Context *context, const Program *program, const char *text, size_t length)
{
    return run_json(context, program, text, length);
}

Value arrexp_eval_tree(Context *context, const Program *program, const struct cJSON *tree)
{
    return run_tree(context, program, tree);
}

Value arrexp_eval_next(Context *context)
{
    return run_next(context);
}

Value arrexp_eval_rule(Context *context, size_t index)
{
    return rules_evaluate(context, index);
}

Value arrexp_next_match(Context *context, size_t *index)
{
    return rules_next_match(context, index);
}

/* The usual call is answered here, since one more jump would show in a short expression's time. */
Value arrexp_eval_slots(Context *context, const Program *program, const Value *slots, size_t count)
{
    if (UNLIKELY(!context || !program || !slots || !program->direct ||
                 count < program->info.variable_count || context->heap.arena.chunk->previous))
        return run_slots(context, program, slots, count);
    return run_bare_slots(context, program, slots);
}

/* ---- For custom functions -------------------------------------------------------------------- */

Value arrexp_keep(Context *context, Value value)
{
    return host_keep(context, value);
}

Value arrexp_fail(const char *message)
{
    error_set_text(message, message ? strnlen(message, MESSAGE_SIZE) : 0);
    return FAILURE;
}

/* ---- Results --------------------------------------------------------------------------------- */

bool arrexp_truthy(Value value)
{
    return is_truthy(value);
}

/* A failure passes through with its error as it was, so that calls can be nested. */

const char *arrexp_to_json(Context *context, Value value, size_t *length)
{
    if (!context || failed(value))
        return NULL;
    Buffer *json = &context->json;
    json->length = 0;
    if (!json_write(&context->heap, json, value) || !buffer_text(json))
        return NULL;
    if (length)
        *length = json->length;
    return json->bytes;
}

cJSON *arrexp_to_tree(Value value)
{
    return failed(value) ? NULL : tree_from_value(value);
}

/* ---- exp(): compile, evaluate and write in one call ------------------------------------------ */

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
