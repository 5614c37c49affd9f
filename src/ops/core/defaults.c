/* Falling back when a value is missing or fails, and failing on purpose. */
#include "ops/family.h"

#include "ops/block/functions.h"

enum {
    CATCH_STEPS = 32
};

Value op_coalesce(Context *context, const Node *node)
{
    for (uint32_t i = 0; i < node->count; i++) {
        Value value = eval(context, &node->args[i]);
        if (!is_nullish(value))
            return value;
    }
    return NULL_VALUE;
}

Value op_try(Context *context, const Node *node)
{
    unsigned quiet = context->trace == NULL; /* a trace shows the errors that are caught */
    for (uint32_t i = 0; i + 1 < node->count; i++) {
        context->quiet += quiet;
        Value value = eval(context, &node->args[i]);
        context->quiet -= quiet;
        if (!failed(value) || error_last()->kind != ARREXP_ERROR_RUNTIME)
            return value;
        if (!spend(context, node, CATCH_STEPS))
            return FAILURE;
    }
    return eval(context, &node->args[node->count - 1]);
}

Value op_error(Context *context, const Node *node)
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
        else if (argument->opcode == OP_SLOT_PATH)
            argument->opcode = OP_OPTIONAL_SLOT_PATH;
        else if (argument->opcode == OP_CONSTANT_PATH)
            *argument = (Node){.opcode = OP_CONSTANT,
                               .accepts = argument->accepts,
                               .origin = argument->origin,
                               .constant = NULL_VALUE};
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
static const Operator rows[] = {
    {.name = "coalesce", .arguments = "value ...",
     .summary = "The first value that is neither null nor missing",
     .min_args = 1, .max_args = MANY, .gives = ANY_VALUE,
     .opcode = OP_COALESCE, .block = block_coalesce, .build = build_coalesce},
    {.name = "try", .arguments = "value ...",
     .summary = "The first value that raises no runtime error",
     .min_args = 1, .max_args = MANY, .gives = ANY_VALUE, .opcode = OP_TRY, .build = build_try},
    {.name = "error", .arguments = "message", .summary = "Raises a runtime error",
     .min_args = 1, .max_args = 1, .takes = "s", .gives = ANY_VALUE, .flags = UNFOLDED | RAISES,
     .opcode = OP_ERROR},
};
/* clang-format on */

DEFINE_FAMILY(defaults_family, rows);
