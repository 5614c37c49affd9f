#include "eval/nodes.h"

#include "advice/missing.h"
#include "data/item.h"
#include "data/record.h"
#include "eval/eval.h"
#include "value/container.h"
#include "json/write.h"

#include <stdlib.h>

Value op_constant(Context *context, const Node *node)
{
    (void)context;
    return node->constant;
}

/* Follows the rest of a node's path from the value at which it starts. */
INLINE Value follow_path(Context *context, const Node *node, Value start, Absent absent)
{
    const Path *path = node->path;
    Value value = start;
    for (uint32_t i = path->first; i < path->count; i++) {
        Value child = path_child(value, path->keys[i]);
        if (UNLIKELY(child.type == ARREXP_MISSING)) {
            if (absent != ABSENT_FAILS)
                return absent == ABSENT_NULL ? NULL_VALUE : MISSING;
            return value.type == VALUE_FLAWED ? fail_flawed(context, node, value)
                                              : fail_missing_key(context, node, start, i);
        }
        value = child;
    }
    return usable(context, node, value);
}

/* Follows a path from the whole of a loop's item, which this builds. */
static NOINLINE Value follow_in_item(Context *context, const Node *node, Absent absent)
{
    Value whole = placed(node, item_read(context, item_owning(context, node->slot), 0));
    return failed(whole) ? whole : follow_path(context, node, whole, absent);
}

Value op_slot(Context *context, const Node *node)
{
    Value value = record_read(context, node);
    if (LIKELY(value.type != ARREXP_MISSING))
        return value;
    if (node->absent == ABSENT_NULL)
        return NULL_VALUE;
    /* The item is built so that the error can suggest one of its other keys. */
    if (is_item_slot(node->slot))
        return follow_in_item(context, node, node->absent);
    if (node->absent == ABSENT_FAILS)
        return fail_missing_slot(context, node);
    if (context->record.kind != RECORD_NONE)
        return MISSING;
    /* With no data at all, the JavaScript library gives the wildcard's own text. */
    size_t length = strlen(node->ast->label);
    return charge(context, node, length) ? make_string(node->ast->label, length) : FAILURE;
}

Value op_raw_slot(Context *context, const Node *node)
{
    if (is_plain_scalar(context->slots[node->slot]))
        return context->slots[node->slot];
    Unbuilt part;
    if (!record_peek(context, node, &part))
        return fail_here(node);
    Value raw = MISSING;
    if (part.place && part.form == FORM_TEXT)
        raw = json_copy(&context->heap, part.place, context->record.end, context->program->numbers);
    return raw.type == ARREXP_MISSING ? op_slot(context, node) : placed(node, raw);
}

Value op_local(Context *context, const Node *node)
{
    return usable(context, node, context->locals[node->slot]);
}

Value op_local_path(Context *context, const Node *node)
{
    return follow_path(context, node, context->locals[node->slot], node->absent);
}

Value op_slot_path(Context *context, const Node *node)
{
    if (is_item_slot(node->slot))
        return follow_in_item(context, node, node->absent);
    Value start = op_slot(context, node);
    return failed(start) ? start : follow_path(context, node, start, node->absent);
}

Value op_constant_path(Context *context, const Node *node)
{
    return follow_path(context, node, node->path->constant, node->absent);
}

bool reads_path(const Node *node)
{
    bool is_path = node->opcode == OP_SLOT || node->opcode == OP_SLOT_PATH ||
                   node->opcode == OP_LOCAL_PATH || node->opcode == OP_CONSTANT_PATH;
    return is_path && node->absent != ABSENT_NULL;
}

Value read_path(Context *context, const Node *node)
{
    assert(reads_path(node));
    if (node->opcode == OP_SLOT)
        return record_read(context, node);
    if (node->opcode == OP_SLOT_PATH && is_item_slot(node->slot))
        return follow_in_item(context, node, ABSENT_UNDEFINED);
    Value start = node->opcode == OP_SLOT_PATH    ? record_read(context, node)
                  : node->opcode == OP_LOCAL_PATH ? context->locals[node->slot]
                                                  : node->path->constant;
    return failed(start) ? start : follow_path(context, node, start, ABSENT_UNDEFINED);
}

Value op_broken(Context *context, const Node *node)
{
    (void)context;
    const BuildError *error = node->table;
    error_set(ARREXP_ERROR_BUILD, "%s", error->message);
    error_set_pointer(error->pointer);
    error_set_position(error->position, false);
    return FAILURE;
}

Value op_finish(Context *context, const Node *node)
{
    Value result = eval(context, node->args);
    if (LIKELY(is_plain_scalar(result) && result.length <= context->heap.left.steps))
        return result;
    return finish_value(context, node, result);
}

static COLD Value custom_failed(Context *context, const Node *node)
{
    const arrexp_error *error = error_last();
    if (error->kind == ARREXP_ERROR_LIMIT || error->kind == ARREXP_ERROR_MEMORY)
        return fail_here(node);
    char message[MESSAGE_SIZE];
    memcpy(message, error->message, strlen(error->message) + 1);
    return fail(context, node, "failed%s%s", *message ? ": " : "", message);
}

Value op_custom(Context *context, const Node *node)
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
    return failed(result) ? custom_failed(context, node) : result;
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

/* ---- Tracing: the compiler wraps each node of a traced program in an OP_TRACE node ----------- */

/*
 * Tracing charges no steps, so that it cannot change a result. It has a budget of its own: once a
 * formula has reported that many sub-expressions, the rest of it runs without reports.
 */
enum {
    STEPS_PER_REPORT = 16, /* the budget grows with the step limit */
    LEAST_REPORTS = 2000000
};

typedef struct TraceFrame {
    const Node *node;
    size_t next;  /* the first argument that has been neither entered nor skipped */
    size_t depth; /* of its arguments */
    uint64_t *reports_left;
} TraceFrame;

/* What a front end made up is evaluated in silence, and its arguments take its place. */
static bool is_shown(const Node *node)
{
    return !node->ast->made_up || !node->ast->parent;
}

/* A dialect's constant has no label, though it may be lowered to a call of `literal`. */
static const char *shown_label(const Context *context, const Ast *ast)
{
    return context->program->syntax->dialect && ast_is_lowered_literal(ast) ? "" : ast->label;
}

/* `value` is MISSING where there is none to show. */
static NOINLINE void report(Context *context, arrexp_trace_kind kind, const Node *node,
                            size_t depth, Value value)
{
    const arrexp_options *options = &context->program->options;
    Excerpt text = {""};
    if (value.type != ARREXP_MISSING ? !failed(value) : kind == ARREXP_TRACE_VALUE)
        text = excerpt_value(value, &context->program->syntax->about);
    const Ast *ast = node->ast;
    arrexp_trace_event event = {
        .kind = kind,
        .depth = depth,
        .line = ast->position.line,
        .column = ast->position.column,
        .label = shown_label(context, ast),
        .text = failed(value) ? error_last()->message : text.text,
    };
    ErrorState saved = error_save();
    options->trace(&event, options->user);
    error_restore(&saved);
}

/* Reports the arguments before `limit` that never ran. */
static void skip_to(Context *context, TraceFrame *frame, size_t limit)
{
    for (; frame->next < limit && *frame->reports_left; frame->next++) {
        const Node *argument = &frame->node->args[frame->next];
        if (argument->opcode != OP_TRACE)
            continue;
        --*frame->reports_left;
        const Node *skipped = argument->args;
        if (is_shown(skipped))
            report(context, ARREXP_TRACE_SKIP, skipped, frame->depth,
                   is_constant(skipped) ? skipped->constant : MISSING);
        else if (has_arguments(skipped))
            skip_to(context, &(TraceFrame){skipped, 0, frame->depth, frame->reports_left},
                    skipped->count);
    }
}

static Value trace_node(Context *context, const Node *node, size_t depth, uint64_t *reports_left)
{
    bool shown = is_shown(node);
    TraceFrame *outer = context->trace;
    TraceFrame frame = {node, 0, depth + shown, reports_left};
    *reports_left -= shown;
    if (shown)
        report(context, ARREXP_TRACE_ENTER, node, depth, MISSING);
    context->trace = &frame;
    Value value = eval(context, node);
    context->trace = outer;
    assert(failed(value) || node_gives(node) == ANY_VALUE ||
           node_gives(node) & TYPE_BIT(json_type(value)));
    if (!failed(value) && has_arguments(node))
        skip_to(context, &frame, node->count);
    if (shown)
        report(context, failed(value) ? ARREXP_TRACE_ERROR : ARREXP_TRACE_VALUE, node, depth,
               value);
    return value;
}

static Value trace_argument(Context *context, const Node *node)
{
    TraceFrame *outer = context->trace;
    size_t index = (size_t)(node - outer->node->args);
    skip_to(context, outer, index);
    outer->next += outer->next == index;
    return *outer->reports_left ? trace_node(context, node->args, outer->depth, outer->reports_left)
                                : eval(context, node->args);
}

/*
 * A traced loop is not fused, so this frees an iteration's memory as a fused loop would. The item
 * has no slots: it serves only to learn whether that memory was pinned. It is too large for the
 * stack when loops nest deeply.
 */
static NOINLINE Value trace_body(Context *context, const Node *node)
{
    Item *item = malloc(sizeof *item);
    if (!item) {
        error_out_of_memory();
        return fail_here(node);
    }
    *item = (Item){.outer = context->item};
    HeapMark mark = heap_mark(&context->heap);
    context->item = item;
    Value value = trace_argument(context, node);
    item_leave(context, item);
    if (!item->pinned && (is_number(value) || value.type == ARREXP_BOOLEAN))
        heap_rewind(&context->heap, mark);
    free(item);
    return value;
}

Value op_trace(Context *context, const Node *node)
{
    if (context->trace)
        return (node->ast->role == ROLE_BODY ? trace_body : trace_argument)(context, node);
    uint64_t budget = LEAST_REPORTS + context->program->limits.steps / STEPS_PER_REPORT;
    return trace_node(context, node->args, 0, &budget);
}
