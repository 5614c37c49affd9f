/* Binding names. The compiler numbers them, so evaluation never sees one. */
#include "ops/family.h"

#include "syntax/spelling.h"

Value op_let(Context *context, const Node *node)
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
    const Syntax *syntax = call->compiler->program->syntax;
    const Origin *origin = call->node->origin;
    /* A front end may add a prime to a name, which its author never wrote. */
    if (syntax->dialect)
        name = make_string(origin->label, strlen(origin->label));
    compile_fail(origin, "the name '%s' is not bound here",
                 excerpt(name.as.string, name.length).text);
    Nearest nearest = nearest_start(name.as.string, name.length);
    scope_offer(&call->compiler->scope, &nearest, syntax->dialect != NULL);
    if (nearest_suggest(&nearest, "'", "'"))
        return false;
    error_append("; bind it with %s", syntax->binder);
    Keys keys = {1, {name}};
    if (keys_are_readable(&keys, syntax)) {
        error_append(", or write ");
        keys_append(&keys, syntax);
        error_append(" to read the data");
    }
    return false;
}

static bool build_var(Call *call)
{
    const Node *name = call_name(call);
    if (!name)
        return false;
    uint32_t local = scope_read(&call->compiler->scope, name->constant);
    return local == NO_LOCAL ? refuse_unbound(call, name->constant)
                             : compile_bound_path(call->compiler, call->node, local, NULL);
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "let", .arguments = "name value ... body",
     .summary = "Binds names for later values and for the body",
     .min_args = 3, .max_args = MANY, .gives = ANY_VALUE, .opcode = OP_LET, .build = build_let},
    {.name = "var", .arguments = "name", .summary = "The value bound to a name",
     .min_args = 1, .max_args = 1, .gives = ANY_VALUE, .build = build_var},
};
/* clang-format on */

DEFINE_FAMILY(names_family, rows);
