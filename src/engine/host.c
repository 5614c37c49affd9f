/* Calls to the host's own functions. */
#include "base/container.h"
#include "engine/core.h"
#include "engine/eval.h"

static COLD Value host_failed(Context *context, const Node *node)
{
    const arrexp_error *error = arrexp_last_error();
    if (error->kind == ARREXP_ERROR_LIMIT || error->kind == ARREXP_ERROR_MEMORY)
        return fail_here(node);
    char message[MESSAGE_SIZE];
    memcpy(message, error->message, strlen(error->message) + 1);
    return fail(context, node, "failed%s%s", *message ? ": " : "", message);
}

Value op_host(Context *context, const Node *node)
{
    const arrexp_function *function = node->table;
    Value few[FEW_ARGS];
    Value *args = room_for_args(context, node, few);
    if (!args || !settled_args(context, node, args))
        return FAILURE;
    error_begin(ARREXP_ERROR_NONE);
    Value result = function->call(context, args, node->count, function->user);
    if (!failed(result))
        result = arrexp_keep(context, result);
    return failed(result) ? host_failed(context, node) : result;
}

Value arrexp_keep(Context *context, Value value)
{
    if (failed(value))
        return value;
    value = value_import(&context->heap, value, context->program->lenient);
    if (value_flaw(value).type == VALUE_FLAWED)
        return arrexp_fail("the host supplied a number that is not finite");
    return value;
}

Value arrexp_fail(const char *message)
{
    error_set_text(message, message ? strnlen(message, MESSAGE_SIZE) : 0);
    return FAILURE;
}
