/* Binding names. The compiler numbers them, so evaluation never sees one. */
#include "ops/families.h"

static Value op_let(Context *context, const Node *node)
{
    for (size_t i = 0; i < node->count / 2; i++) {
        Value value = eval(context, &node->args[2 * i + 1]);
        if (failed(value))
            return value;
        context->locals[node->local + i] = value;
    }
    return eval(context, &node->args[node->count - 1]);
}

static bool build_let(Call *call)
{
    if (!call_parity(call, true))
        return false;
    while (call->next->next) {
        const Node *name = call_name(call);
        if (!name || !call_expression(call) || !call_bind(call, name))
            return false;
    }
    return call_rest(call);
}

static COLD bool refuse_unbound(const Call *call, Value name)
{
    bool json = call->compiler->program->options.syntax == ARREXP_JSON;
    const Origin *origin = call->node->origin;
    Excerpt text = json ? excerpt(name.as.string, name.length) : excerpt_name(origin->label);
    compile_fail(origin, "the name '%s' is not bound here", text.text);
    Nearest nearest = nearest_start(name.as.string, name.length);
    scope_offer(&call->compiler->scope, &nearest);
    if (!nearest_suggest(&nearest, "'", "'"))
        error_append(json ? "; bind it with let, or write \"$%s\" to read the data"
                          : "; bind it with @let, or write $%s to read the data",
                     text.text);
    return false;
}

static bool build_var(Call *call)
{
    const Node *name = call_name(call);
    if (!name)
        return false;
    call->node->opcode = OP_LOCAL;
    call->node->slot = scope_find(&call->compiler->scope, name->constant);
    return call->node->slot != NO_LOCAL || refuse_unbound(call, name->constant);
}

/* clang-format off */
const Operator names_operators[] = {
    {"let", op_let, 3, MANY, "", UNFOLDED, build_let, "name value ... body",
     "Binds names for later values and for the body"},
    {"var", NULL, 1, 1, "", 0, build_var, "name", "The value bound to a name"},
    END_OF_FAMILY,
};
/* clang-format on */
