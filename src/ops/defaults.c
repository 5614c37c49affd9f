/* Falling back when a value is missing or fails, and failing on purpose. */
#include "ops/families.h"

enum {
    CATCH_STEPS = 32
};

static Value op_coalesce(Context *context, const Node *node)
{
    for (uint32_t i = 0; i < node->count; i++) {
        Value value = eval(context, &node->args[i]);
        if (!is_nullish(value))
            return value;
    }
    return NULL_VALUE;
}

static Value op_try(Context *context, const Node *node)
{
    unsigned quiet = context->trace == NULL; /* a trace shows the errors that are caught */
    for (uint32_t i = 0; i + 1 < node->count; i++) {
        context->quiet += quiet;
        Value value = eval(context, &node->args[i]);
        context->quiet -= quiet;
        if (!failed(value) || arrexp_last_error()->kind != ARREXP_ERROR_RUNTIME)
            return value;
        if (!spend(context, node, CATCH_STEPS))
            return FAILURE;
    }
    return eval(context, &node->args[node->count - 1]);
}

static Value op_error(Context *context, const Node *node)
{
    Value message = arg(context, node, 0);
    return failed(message) ? message : fail_with_text(context, node, message);
}

static bool build_coalesce(Call *call)
{
    while (call->next) {
        Node *argument = call_expression(call);
        if (!argument)
            return false;
        if (argument->opcode == OP_SLOT)
            argument->opcode = OP_OPTIONAL_SLOT;
        else if (argument->opcode == OP_LOCAL_PATH)
            argument->opcode = OP_OPTIONAL_LOCAL_PATH;
    }
    return true;
}

static bool build_try(Call *call)
{
    bool built = true;
    call->compiler->guarded++;
    while (built && call->next->next)
        built = call_expression(call) != NULL;
    call->compiler->guarded--;
    return built && call_rest(call);
}

/* clang-format off */
const Operator defaults_operators[] = {
    {"coalesce", op_coalesce, 1, MANY, "", 0, build_coalesce, "value ...",
     "The first value that is neither null nor missing"},
    {"try", op_try, 1, MANY, "", 0, build_try, "value ...",
     "The first value that raises no runtime error"},
    {"error", op_error, 1, 1, "s", UNFOLDED, NULL, "message", "Raises a runtime error"},
    END_OF_FAMILY,
};
/* clang-format on */
