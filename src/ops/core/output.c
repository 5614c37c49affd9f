/* The operators with side effects: `print` and `println`, and `do`, which sequences them. */
#include "ops/core/common.h"
#include "ops/family.h"

#include "value/coerce.h"
#include "json/write.h"

static bool append_value(Heap *heap, Value value)
{
    Buffer *line = &heap->scratch;
    if (is_container(value))
        return json_write(heap, line, value);
    char room[NUMBER_SIZE];
    Value text = coerce_text(value, room);
    return heap_affords(heap, (uint64_t)line->length + text.length) &&
           buffer_append(line, text.as.string, text.length);
}

/* Builds the whole text first, so that the host's callback gets it in one piece. */
static NOINLINE Value send(Context *context, const Node *node, const Value *values, bool newline)
{
    const arrexp_options *options = &context->program->options;
    Buffer *line = &context->heap.scratch;
    bool ok = true;
    for (uint32_t i = 0; ok && i < node->count; i++)
        ok = buffer_append(line, " ", i > 0) && append_value(&context->heap, values[i]);
    ok = ok && buffer_append(line, "\n", newline);
    size_t length = line->length;
    line->length = 0;
    if (!ok)
        return fail_here(node);
    if (!options->print(line->bytes, length, context_user(context)))
        return fail(context, node, "could not write its text");
    return NULL_VALUE;
}

static Value print(Context *context, const Node *node, bool newline)
{
    Value few[FEW_ARGS];
    Value *values = room_for_args(context, node, few);
    if (!values || !finished_args(context, node, values))
        return FAILURE;
    return send(context, node, values, newline);
}

DEFINE_OPERATOR(op_print, print, false)
DEFINE_OPERATOR(op_println, print, true)

Value op_do(Context *context, const Node *node)
{
    for (uint32_t i = 0; i + 1 < node->count; i++) {
        if (failed(eval(context, &node->args[i])))
            return FAILURE;
    }
    return eval(context, &node->args[node->count - 1]);
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("print", "value ...", 0, MANY, .gives = TYPE_NULL, .flags = IMPURE | SLOW | PRINTS),
     .summary = "Prints values, a space apart, and gives null", .opcode = OP_PRINT},
    {SIGNATURE("println", "value ...", 0, MANY, .gives = TYPE_NULL,
               .flags = IMPURE | SLOW | PRINTS),
     .summary = "The same as print, and ends the line", .opcode = OP_PRINTLN},
    {SIGNATURE("do", "step ...", 1, MANY, .gives = ANY_VALUE, .flags = DISCARDS),
     .summary = "Evaluates each in turn, and gives the last", .opcode = OP_DO},
};
/* clang-format on */

DEFINE_FAMILY(output_family, operators);
