#include "runtime/host.h"

#include "runtime/eval.h"
#include "runtime/item.h"
#include "value/container.h"

static COLD Value host_failed(Context *context, const Node *node)
{
    const arrexp_error *error = error_last();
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
    if (!args || !finished_args(context, node, args))
        return FAILURE;
    item_pin_inside(context, NULL); /* what the host keeps must last the whole evaluation */
    error_begin(ARREXP_ERROR_NONE);
    Value result = function->call(context, args, node->count, function->user);
    if (!failed(result))
        result = host_keep(context, result);
    return failed(result) ? host_failed(context, node) : result;
}

Value host_keep(Context *context, Value value)
{
    if (failed(value))
        return value;
    value = value_import(&context->heap, value, context->program->numbers);
    if (value_flaw(value).type != VALUE_FLAWED)
        return value;
    error_set(ARREXP_ERROR_RUNTIME, "the host supplied a number that is not finite");
    return FAILURE;
}
