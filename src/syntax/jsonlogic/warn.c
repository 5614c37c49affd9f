/* Rules that are valid JSONLogic, but probably not what their authors meant. */
#include "syntax/jsonlogic/jsonlogic.h"

#include "syntax/name.h"

static bool is_operator(const cJSON *member)
{
    Value name = make_string(member->string, strlen(member->string));
    return member->child && find_own_function(&jsonlogic_dialect, name);
}

/* Whether an object of several keys holds only operations, side by side or each under a name. */
static bool holds_operations(const cJSON *object)
{
    for (const cJSON *member = object->child; member; member = member->next) {
        const cJSON *named = cJSON_IsObject(member) ? only_member(member) : NULL;
        if (!is_operator(member) && !(named && is_operator(named)))
            return false;
    }
    return object->child != NULL;
}

void warn_of_object(Parser *parser, const cJSON *object)
{
    if (holds_operations(object))
        parser->warning = "an object with several keys is a value, and is not evaluated; join "
                          "operations with \"and\", or run named rules as a rule set";
}

static bool looks_like_wildcard(const cJSON *json)
{
    return cJSON_IsString(json) && is_named_wildcard(json->valuestring, strlen(json->valuestring));
}

void warn_of_operands(const Operation *comparison)
{
    const cJSON *left = comparison->first;
    const cJSON *right = comparison->count == 2 && !is_bare(comparison) ? left->next : NULL;
    if (right && !left->child && !right->child &&
        (looks_like_wildcard(left) || looks_like_wildcard(right)))
        comparison->parser->warning = "a comparison has only literals, since \"$name\" is plain "
                                      "text here; to read the data, write {\"var\": \"name\"}";
}

/* Whether this has the shape of an array expression's call, with a wildcard somewhere in it. */
static bool looks_like_call(const cJSON *json)
{
    if (!cJSON_IsArray(json) || !cJSON_IsString(json->child) || *json->child->valuestring == '$')
        return false;
    for (const cJSON *item = json->child->next; item; item = item->next) {
        if (looks_like_wildcard(item) || looks_like_call(item))
            return true;
    }
    return false;
}

void warn_of_whole_rule(Parser *parser, const cJSON *rule)
{
    if (looks_like_call(rule))
        parser->warning = "this looks like an array expression, which JSONLogic takes as a list of "
                          "values; an operation is written as {\"==\": [{\"var\": \"a\"}, 1]}";
}
