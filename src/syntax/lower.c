/* The making of array expressions for Dala and Elise. Their nodes live in the source's arena. */
#include "syntax/parser.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/nearest.h"

cJSON *node_new(Parser *parser, int type, const char *at)
{
    if (++parser->nodes > MAX_EXPRESSION_NODES) {
        error_set(ARREXP_ERROR_LIMIT, "the expression, as JSON, passes the size limit of 16 MiB");
        return NULL;
    }
    cJSON *node = arena_alloc(&parser->source->arena, sizeof *node);
    if (node)
        *node = (cJSON){.type = type, .valueint = (int)(at - parser->source->text)};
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
    call->valuedouble = (double)name_length;
    call_set_operator(call, name);
    return call;
}

cJSON *node_add(cJSON *array, cJSON *item)
{
    if (!array || !item)
        return NULL;
    /* As in cJSON, the first child's `prev` is the last child. */
    if (array->child)
        array->child->prev->next = item;
    else
        array->child = item;
    array->child->prev = item;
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
    /* The two trade contents, so that whatever points to the node now points to the call. */
    cJSON inner = *node;
    *node = *call;
    node->next = inner.next;
    *call = inner;
    return node_add(node, call);
}

cJSON *node_break(Parser *parser, cJSON *node)
{
    const char *message = arrexp_last_error()->message;
    node->type = cJSON_Raw;
    node->valuestring = arena_copy(&parser->source->arena, message, strlen(message));
    return node->valuestring ? node : NULL;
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

static bool is_named(const Dialect *dialect, const char *name, Value typed)
{
    for (uint32_t i = 0; i < typed.length; i++) {
        char c = typed.as.string[i];
        if (name[i] != c && !(dialect->any_case && is_letter(c) && (name[i] ^ c) == 0x20))
            return false;
    }
    return name[typed.length] == '\0';
}

static COLD cJSON *unknown(Parser *parser, const Dialect *dialect, cJSON *call, Value typed)
{
    const arrexp_options *options = parser->source->options;
    error_set(ARREXP_ERROR_BUILD, "unknown function '%s%s'", dialect->sigil,
              excerpt(typed.as.string, typed.length).text);
    Nearest nearest = nearest_start(typed.as.string, typed.length);
    for (size_t i = 0; i < dialect->function_count; i++) {
        const char *name = dialect->functions[i].about.name + strlen(dialect->sigil);
        nearest_offer(&nearest, name, strlen(name));
    }
    for (size_t i = 0; i < options->function_count; i++)
        nearest_offer(&nearest, options->functions[i].name, strlen(options->functions[i].name));
    nearest_suggest(&nearest, *dialect->sigil ? "'@" : "'", "'");
    /* Suggestions are slow, so a source of nothing but mistakes reaches the size limit sooner. */
    parser->nodes += nearest.work / 16;
    return node_break(parser, call);
}

cJSON *call_resolve(Parser *parser, const Dialect *dialect, cJSON *call, size_t count)
{
    const arrexp_options *options = parser->source->options;
    size_t sigil = strlen(dialect->sigil);
    Value typed = make_string(parser->source->text + noted_offset(call) + sigil,
                              noted_name_length(call) - sigil);
    for (size_t i = 0; i < options->function_count; i++) {
        if (is_named(dialect, options->functions[i].name, typed)) {
            call_set_operator(call, options->functions[i].name);
            return call;
        }
    }
    for (size_t i = 0; i < dialect->function_count; i++) {
        const Function *function = &dialect->functions[i];
        if (!is_named(dialect, function->about.name + sigil, typed))
            continue;
        if (!arity_check(function->about.name, function->about.arguments, function->min_args,
                         function->max_args, count))
            return node_break(parser, call);
        call_set_operator(call, function->lowers_to);
        return function->lower ? function->lower(parser, call, count) : call;
    }
    return unknown(parser, dialect, call, typed);
}
