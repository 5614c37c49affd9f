#include "passes/unknown.h"

#include "base/excerpt.h"
#include "base/nearest.h"
#include "syntax/foreign.h"
#include "syntax/name.h"
#include "syntax/parser.h"
#include "syntax/spelling.h"

static Nearest nearest_operator(const OperatorTable *operators, const arrexp_options *options,
                                const char *name)
{
    Nearest nearest = nearest_start(name, strlen(name));
    for (size_t i = 0; i < options->function_count; i++)
        nearest_offer(&nearest, options->functions[i].name, strlen(options->functions[i].name));
    const Signature *known;
    for (size_t i = 0; (known = operators->signatures.at(i)) != NULL; i++)
        nearest_offer(&nearest, known->name, strlen(known->name));
    return nearest;
}

/* Whether an array or object holds something that only an expression would evaluate. */
static bool holds_expression(const cJSON *tree)
{
    for (const cJSON *child = tree->child; child; child = child->next) {
        if (cJSON_IsArray(child) || (cJSON_IsObject(child) && holds_expression(child)) ||
            (cJSON_IsString(child) && is_wildcard(child->valuestring, strlen(child->valuestring))))
            return true;
    }
    return false;
}

/* Whether a call is probably an array of words, such as ["cat", "dog"], where one may go. */
static bool looks_like_values(const Ast *ast, const cJSON *call)
{
    if (!ast->parent || !(ast->takes & TYPE_ARRAY) || holds_expression(call))
        return false;
    const cJSON *item = call->child;
    while (item && cJSON_IsString(item))
        item = item->next;
    return item == NULL;
}

static void append_signature(const Signature *known)
{
    error_append("; did you mean '%s'", known->name);
    if (*known->arguments)
        error_append(" (%s)", known->arguments);
    error_append("?");
}

bool refuse_operator(const OperatorTable *operators, const arrexp_options *options, const Ast *call,
                     const cJSON *tree)
{
    const char *name = tree->child->valuestring;
    ast_fail(call, "unknown operator '%s'", excerpt_name(name).text);
    Nearest nearest = nearest_operator(operators, options, name);
    const Signature *known = translate_name(&operators->signatures, name);
    if (looks_like_values(call, tree)) {
        error_append("; for an array of values, write [\"list\", ...] or [\"literal\", [...]]");
        if (known && nearest.best_length)
            error_append("; did you mean to call '%s' instead?", known->name);
        else
            nearest_suggest(&nearest, "to call '", "' instead");
    } else if (known) {
        append_signature(known);
    } else if (!nearest_suggest(&nearest, "'", "'")) {
        error_append(
            "; see the list of operators, or for an array of values write [\"list\", ...]");
        if (!holds_expression(tree))
            error_append(" or [\"literal\", [...]]");
    }
    return false;
}

static bool looks_like_jsonlogic(const cJSON *object)
{
    for (const cJSON *member = object->child; member; member = member->next) {
        Value key = make_string(member->string, strlen(member->string));
        if ((member->child || !object->child->next) && find_own_function(&jsonlogic_dialect, key))
            return true;
    }
    return false;
}

bool refuse_object(const OperatorTable *operators, const Ast *object, const cJSON *tree)
{
    ast_fail(object, "an object is not an expression");
    const cJSON *only = tree->child && !tree->child->next ? tree->child : NULL;
    const Signature *known = only ? operators->signatures.find(only->string) : NULL;
    if (only && !known)
        known = translate_name(&operators->signatures, only->string);
    if (known && known->first[0] == ROLE_REFERENCE)
        error_append("; to read the data, write a wildcard such as \"$name\"");
    else if (known && cJSON_IsArray(only))
        error_append("; a call is an array, as in [\"%s\", ...]", known->name);
    else if (holds_expression(tree))
        error_append("; write [\"dict\", key, value, ...] to build one");
    else
        error_append("; write [\"literal\", {...}] for a fixed one, or [\"dict\", key, value, ...] "
                     "to build one");
    if (!object->parent && looks_like_jsonlogic(tree))
        error_append("; if this is a JSONLogic rule, choose the syntax jsonlogic");
    return false;
}

bool refuse_option(const Ast *option, const char *key)
{
    const Ast *call = ast_call(option);
    const OptionName *names = call->signature->options;
    /* The pointer stops at the object, since it has room only for the keys that we know. */
    ast_fail(option->parent, "'%s' has no option '%s'", call->label, excerpt_name(key).text);
    error_set_position(option->position, false);
    Nearest nearest = nearest_start(key, strlen(key));
    for (const OptionName *known = names; known->name; known++) {
        if (known->alias && strcmp(known->alias, key) == 0) {
            error_append("; did you mean '%s'?", known->name);
            return false;
        }
        nearest_offer(&nearest, known->name, strlen(known->name));
    }
    if (!nearest_suggest(&nearest, "'", "'")) {
        for (const OptionName *known = names; known->name; known++)
            error_append("%s %s", known > names ? "," : "; the options are", known->name);
    }
    return false;
}

/* A dialect may add a prime to a name, which its author never wrote and so must not be shown. */
static Nearest nearest_bound(const Syntax *syntax, const Scope *scope, Value wanted)
{
    Nearest nearest = nearest_start(wanted.as.string, wanted.length);
    for (uint32_t local = scope_depth(scope); local-- > 0;) {
        Value name = scope_binding(scope, local)->name->value;
        size_t prime = syntax->dialect && name.as.string[name.length - 1] == '\'';
        if (!nearest_offer(&nearest, name.as.string, name.length - prime))
            break;
    }
    return nearest;
}

bool refuse_unbound(const Syntax *syntax, const Scope *scope, const Ast *name)
{
    const Ast *call = name->parent;
    Value written = syntax->dialect ? make_string(call->label, strlen(call->label)) : name->value;
    ast_fail(call, "the name '%s' is not bound here",
             excerpt(written.as.string, written.length).text);
    Nearest nearest = nearest_bound(syntax, scope, written);
    if (nearest_suggest(&nearest, "'", "'"))
        return false;
    error_append("; bind it with %s", syntax->binder);
    Keys keys = {1, {written}};
    if (keys_are_readable(&keys, syntax)) {
        error_append(", or write ");
        keys_append(&keys, syntax);
        error_append(" to read the data");
    }
    return false;
}
