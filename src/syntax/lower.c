/* The making of array expressions for the front ends. Their nodes live in the source's arena. */
#include "syntax/parser.h"

#include "base/error.h"
#include "syntax/name.h"

cJSON *node_new(Parser *parser, int type, const char *at)
{
    if (++parser->nodes > MAX_EXPRESSION_NODES) {
        error_set(ARREXP_ERROR_LIMIT, "the expression, as JSON, passes the size limit of 16 MiB");
        return NULL;
    }
    struct {
        cJSON node;
        Notes notes;
    } *made = arena_alloc(&parser->source->arena, sizeof *made);
    if (!made)
        return NULL;
    made->node = (cJSON){.type = type};
    notes_attach(&made->node, &made->notes, parser_offset(parser, at));
    return &made->node;
}

cJSON *node_span(cJSON *node, size_t start, size_t end)
{
    if (!node || noted_end(node))
        return node;
    note_span(node, start, end);
    for (cJSON *child = node->child; child; child = child->next)
        node_span(child, start, end);
    return node;
}

cJSON *node_text(Parser *parser, const char *at, const char *text, size_t length)
{
    cJSON *node = node_new(parser, cJSON_String, at);
    if (node)
        node->valuestring = arena_copy(&parser->source->arena, text, length);
    return node && node->valuestring ? node : NULL;
}

void call_set_operator(cJSON *call, const char *name)
{
    /* cJSON has no const strings, but nothing writes to or frees these. */
    memcpy(&call->child->valuestring, &name, sizeof name);
}

cJSON *node_call(Parser *parser, const char *name, const char *at, size_t name_length)
{
    cJSON *call = node_new(parser, cJSON_Array, at);
    if (!call || !node_add(call, node_new(parser, cJSON_String, at)))
        return NULL;
    note_name_length(call, name_length);
    call_set_operator(call, name);
    return call;
}

cJSON *node_built_in(Parser *parser, const char *name, const char *at, size_t name_length)
{
    cJSON *call = node_call(parser, name, at, name_length);
    if (call)
        note_built_in(call, true);
    return call;
}

cJSON *node_number(Parser *parser, const char *at, double number)
{
    cJSON *node = node_new(parser, cJSON_Number, at);
    if (node)
        node->valuedouble = number;
    return node;
}

cJSON *node_add(cJSON *array, cJSON *item)
{
    if (!array || !item)
        return NULL;
    if (array->child)
        notes_of(array)->last->next = item;
    else
        array->child = item;
    notes_of(array)->last = item;
    item->next = NULL;
    return array;
}

cJSON *node_wrap(Parser *parser, cJSON *node, const char *name, const cJSON *like)
{
    const char *at = parser->source->text + noted_offset(like);
    size_t name_length = like != node ? noted_name_length(like) : 0;
    cJSON *call = node_call(parser, name, at, name_length);
    if (!call)
        return NULL;
    if (noted_end(like))
        node_span(call, noted_start(like), noted_end(like));
    /* The two trade contents, so that whatever points to the node now points to the call. */
    cJSON inner = *node;
    *node = *call;
    node->next = inner.next;
    *call = inner;
    return node_add(node, call);
}

cJSON *node_break(Parser *parser, cJSON *node)
{
    if (error_last()->kind == ARREXP_ERROR_MEMORY)
        return NULL;
    const char *message = error_last()->message;
    char *copy = arena_copy(&parser->source->arena, message, strlen(message));
    note_error(node, copy);
    return copy ? node : NULL;
}

bool node_calls(const cJSON *node, const char *const *operators)
{
    if (node->type != cJSON_Array)
        return false;
    while (*operators && strcmp(*operators, node->child->valuestring) != 0)
        operators++;
    return *operators != NULL;
}

bool node_gives_boolean(const cJSON *node)
{
    static const char *const operators[] = {"==",
                                            "!=",
                                            "!",
                                            "elise-bool",
                                            "all-equal",
                                            "increasing",
                                            "decreasing",
                                            "non-decreasing",
                                            "non-increasing",
                                            NULL};
    return cJSON_IsBool(node) || node_calls(node, operators);
}

bool node_is_of(const Parser *parser, const cJSON *node, Types types)
{
    const Source *source = parser->source;
    Builtin builtin;
    if (cJSON_IsNumber(node))
        return types & TYPE_NUMBER;
    if (cJSON_IsBool(node))
        return types & TYPE_BOOLEAN;
    if (cJSON_IsString(node))
        return types & TYPE_STRING && !is_wildcard(node->valuestring, strlen(node->valuestring));
    return cJSON_IsArray(node) &&
           (noted_built_in(node) || !source_hides(source, node->child->valuestring)) &&
           source->builtins->find(node->child->valuestring, &builtin) &&
           !(builtin.gives & ~TYPE_WIDE & ~types);
}
