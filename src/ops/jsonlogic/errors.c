/* Raising and catching JSONLogic's errors. */
#include "ops/jsonlogic/jsonlogic.h"

#include "value/container.h"

#define TYPE_NAMED(text) .type = ARREXP_STRING, .length = sizeof(text) - 1, .as.string = (text)

const Value not_a_number = {TYPE_NAMED("NaN")};
const Value invalid_arguments = {TYPE_NAMED("Invalid Arguments")};

/* The type given to errors from custom functions and from the other built-in operators. */
static const Value other_error = {TYPE_NAMED("Error")};

/* Starts an error message. Returns false if a `try` will discard it, so the rest can be skipped. */
static bool begin(const Context *context, const Ast *call, const Value *type)
{
    error_begin(ARREXP_ERROR_RUNTIME);
    error_set_payload(type);
    if (!context->quiet)
        error_append("%s: '%s' ", type->as.string, excerpt_name(call->label).text);
    return !context->quiet;
}

Value jsonlogic_fail(Context *context, const Node *node, const Value *type, const char *format, ...)
{
    if (!begin(context, node->ast, type))
        return FAILURE;
    va_list arguments;
    va_start(arguments, format);
    error_append_list(format, arguments);
    va_end(arguments);
    return fail_here(node);
}

Value jsonlogic_refuse(Context *context, const Node *argument, const Value *type, const char *needs,
                       Value got)
{
    if (!begin(context, argument->ast->parent, type))
        return FAILURE;
    error_append("needs %s, but got ", needs);
    error_append_value(&context->program->syntax->about, got);
    if (type == &not_a_number)
        advise_on_conversion(context->program->syntax, argument, got);
    return fail_here(argument);
}

/* A thrown object is the error itself, and anything else is the error's type. */
static COLD void describe_thrown(const Context *context, Value thrown)
{
    const Value *member =
        thrown.type == ARREXP_OBJECT ? object_find(thrown, STRING_OF("type")) : NULL;
    Value type = member ? *member : thrown;
    if (type.type == ARREXP_STRING && type.length) {
        error_set_text(type.as.string, type.length);
    } else {
        error_append("the rule threw ");
        error_append_value(&context->program->syntax->about, thrown);
    }
}

Value op_jsonlogic_throw(Context *context, const Node *node)
{
    Value args[2];
    if (!finished_args(context, node, args))
        return FAILURE;
    Value *thrown = heap_alloc(&context->heap, sizeof *thrown);
    if (!thrown)
        return fail_here(node);
    *thrown = args[0];
    error_begin(ARREXP_ERROR_RUNTIME);
    if (!context->quiet) {
        describe_thrown(context, *thrown);
        char detail[MESSAGE_SIZE / 2];
        if (node->count > 1) {
            excerpt_into(detail, sizeof detail, args[1].as.string, args[1].length);
            error_append(": %s", detail);
        }
    }
    error_set_payload(thrown);
    return context->quiet ? FAILURE : fail_here(node);
}

/* Turns the current error into the object that `try` binds. */
static Value catch_error(Context *context, const Node *node)
{
    const Value *thrown = error_payload() ? error_payload() : &other_error;
    if (!charge(context, node, CATCH_STEPS))
        return FAILURE;
    if (thrown->type == ARREXP_OBJECT)
        return *thrown;
    Member *member = object_new(&context->heap, 1);
    if (!member)
        return fail_here(node);
    *member = (Member){STRING_OF("type"), *thrown};
    return placed(node, object_seal_distinct(&context->heap, member, 1));
}

Value op_jsonlogic_try(Context *context, const Node *node)
{
    const Node *last = &node->args[node->count - 1];
    for (const Node *attempt = &node->args[1]; attempt < last; attempt++) {
        Value value;
        if (eval_attempt(context, attempt, &value))
            return value;
        context->locals[node->local] = catch_error(context, node);
        if (failed(context->locals[node->local]))
            return FAILURE;
    }
    return eval(context, last);
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("jsonlogic-try", "name first [fallback ...]", 2, MANY, .gives = ANY_VALUE,
               .first = {ROLE_NAME}, .repeated = {ROLE_ATTEMPT}, .last = ROLE_LAZY),
     .summary = "As try, with the name bound to the last error", .opcode = OP_JSONLOGIC_TRY},
    {SIGNATURE("jsonlogic-throw", "value [detail]", 1, 2, .takes = "xs", .gives = ANY_VALUE,
               .flags = IMPURE),
     .summary = "Raises an error of this type, or an object that has one",
     .opcode = OP_JSONLOGIC_THROW},
};
/* clang-format on */

DEFINE_FAMILY(jsonlogic_errors_family, operators);
