/* Tracing. The compiler wraps each node of a traced program in an OP_TRACE node. */
#include "runtime/eval.h"

enum {
    EVENT_STEPS = 16
};

typedef struct TraceFrame {
    const Node *node;
    size_t next; /* the first argument that has been neither entered nor skipped */
    size_t depth;
} TraceFrame;

/* `value` is MISSING where there is none to show. */
static NOINLINE void report(Context *context, arrexp_trace_kind kind, const Node *node,
                            size_t depth, Value value)
{
    const arrexp_options *options = &context->program->options;
    Excerpt text = {""};
    if (value.type != ARREXP_MISSING ? !failed(value) : kind == ARREXP_TRACE_VALUE)
        text = excerpt_value(value, &context->program->syntax->about);
    const Origin *origin = node->origin;
    arrexp_trace_event event = {
        .kind = kind,
        .depth = depth,
        .line = origin->position.line,
        .column = origin->position.column,
        .label = origin->label,
        .text = failed(value) ? error_last()->message : text.text,
    };
    ErrorState saved = error_save();
    options->trace(&event, options->user);
    error_restore(&saved);
}

/* Reports the arguments before `limit` that never ran. */
static bool skip_to(Context *context, TraceFrame *frame, size_t limit)
{
    for (; frame->next < limit; frame->next++) {
        const Node *argument = &frame->node->args[frame->next];
        if (argument->opcode != OP_TRACE)
            continue;
        if (!spend(context, argument, EVENT_STEPS))
            return false;
        const Node *skipped = argument->args;
        report(context, ARREXP_TRACE_SKIP, skipped, frame->depth + 1,
               is_constant(skipped) ? skipped->constant : MISSING);
    }
    return true;
}

Value op_trace(Context *context, const Node *node)
{
    TraceFrame *outer = context->trace;
    if (outer) {
        size_t index = (size_t)(node - outer->node->args);
        if (!skip_to(context, outer, index))
            return FAILURE;
        outer->next += outer->next == index;
    }
    if (!spend(context, node, EVENT_STEPS))
        return FAILURE;
    TraceFrame frame = {node->args, 0, outer ? outer->depth + 1 : 0};
    report(context, ARREXP_TRACE_ENTER, frame.node, frame.depth, MISSING);
    context->trace = &frame;
    Value value = eval(context, frame.node);
    context->trace = outer;
    assert(failed(value) || node_gives(frame.node) == ANY_VALUE ||
           node_gives(frame.node) & TYPE_BIT(json_type(value)));
    if (!failed(value) && has_arguments(frame.node) && !skip_to(context, &frame, frame.node->count))
        value = FAILURE;
    report(context, failed(value) ? ARREXP_TRACE_ERROR : ARREXP_TRACE_VALUE, frame.node,
           frame.depth, value);
    return value;
}
