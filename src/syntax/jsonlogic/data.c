/*
 * Lowers the operators that read the data: var, val, exists, missing and missing_some.
 *
 * A literal path becomes a `field`, and so gets a slot. A computed path needs the whole of the
 * data, and is followed at run time.
 */
#include "syntax/jsonlogic/jsonlogic.h"

#include "json/token.h"

#include <math.h>

/* Where a path starts. */
typedef struct {
    LogicScope *scope; /* NULL for the record */
    bool of_loop;      /* at the scope's {"index": n}, and not at its data */
    bool nowhere;      /* further out than the record */
} PathStart;

/* A literal path, split into its keys. */
typedef struct {
    PathStart start;
    Value *keys;
    size_t count;
} StaticPath;

static cJSON *read_bound(const LogicOperation *operation, const LogicScope *scope, const char *word)
{
    return read_name(operation, scope_name(scope, word).text);
}

/*
 * Reads the whole value at a path's start. The record may be missing, so the result can only be
 * passed to a helper operator that allows for that.
 */
static cJSON *read_whole(const LogicOperation *operation, PathStart start)
{
    LogicScope *scope = start.scope;
    if (start.nowhere)
        return atom_node(operation, cJSON_NULL);
    if (!scope)
        return open_helper(operation, "data");
    scope->indexed |= start.of_loop;
    if (start.of_loop)
        return HELPER(operation, "dict", text_node(operation, "index"),
                      read_bound(operation, scope, "index"));
    if (scope->kind != SCOPE_REDUCE)
        return read_bound(operation, scope, scope->kind == SCOPE_ITEM ? "item" : "error");
    scope->paired = true;
    return read_bound(operation, scope, "pair");
}

/* The word for scope_name() that the path's first key stands for; NULL if there is none. */
static const char *bound_word(const StaticPath *route)
{
    Value key = route->keys[0];
    if (route->start.of_loop)
        return same_text(key, STRING_OF("index")) ? "index" : NULL;
    if (same_text(key, STRING_OF("current")))
        return "item";
    return same_text(key, STRING_OF("accumulator")) ? "accumulator" : NULL;
}

static bool starts_with_name(PathStart start)
{
    return start.scope && (start.of_loop || start.scope->kind == SCOPE_REDUCE);
}

/* Whether `field` can read a path. It would take a first key in single quotes for a bound name. */
static bool is_field(const StaticPath *route)
{
    if (route->start.nowhere || route->count == 0)
        return false;
    if (starts_with_name(route->start))
        return bound_word(route) != NULL;
    return route->start.scope || !route->keys[0].length || *route->keys[0].as.string != '\'';
}

/* Reads the first `count` keys of a path for which is_field() holds. */
static cJSON *read_field(const LogicOperation *operation, const StaticPath *route, size_t count)
{
    LogicScope *scope = route->start.scope;
    if (count == 0)
        return read_whole(operation, route->start);
    cJSON *field = open_helper(operation, "field");
    size_t next = starts_with_name(route->start);
    if (scope) {
        const char *word = next ? bound_word(route) : scope->kind == SCOPE_ITEM ? "item" : "error";
        scope->indexed |= route->start.of_loop;
        field = node_add(field, text_node(operation, scope_name(scope, word).text));
    }
    for (; field && next < count; next++) {
        Value key = route->keys[next];
        field =
            node_add(field, node_text(operation->parser, operation->at, key.as.string, key.length));
    }
    return field;
}

/* Whether a key might ask for a length or a character, which no slot can hold. */
static bool may_be_property(const LogicOperation *operation, Value key)
{
    const char *end = key.as.string + key.length;
    return same_text(key, STRING_OF("length")) ||
           (operation->lenient && match_digits(key.as.string, end) == end);
}

/* The keys of a path from `first` on, joined by dots. */
static cJSON *join_keys(const LogicOperation *operation, const StaticPath *route, size_t first)
{
    Buffer text = {0};
    bool joined = true;
    for (size_t i = first; joined && i < route->count; i++)
        joined = buffer_append(&text, route->keys[i].as.string, route->keys[i].length) &&
                 buffer_append(&text, ".", 1);
    cJSON *node =
        joined ? node_text(operation->parser, operation->at, text.bytes, text.length - 1) : NULL;
    buffer_free(&text);
    return node;
}

/* Adds the second argument of `var`, if there is one, to a call that has a path. */
static cJSON *add_fallback(const LogicOperation *operation, cJSON *call, bool has_fallback)
{
    return has_fallback && call ? node_add(call, lower_argument(operation, 1)) : call;
}

static cJSON *read_static_path(const LogicOperation *operation, const StaticPath *route,
                               bool has_fallback)
{
    size_t plain = route->count;
    while (plain > 0 && may_be_property(operation, route->keys[plain - 1]))
        plain--;
    cJSON *call = CALL(operation, "jsonlogic-var", read_field(operation, route, route->count));
    if (plain == route->count && !has_fallback)
        return call;
    call = node_add(call, atom_node(operation, cJSON_NULL));
    if (plain == route->count)
        return add_fallback(operation, call, true);
    /* Only if the slot is missing are the last keys tried as properties. */
    cJSON *property = CALL(operation, "jsonlogic-var", read_field(operation, route, plain),
                           join_keys(operation, route, plain));
    return node_add(call, add_fallback(operation, property, has_fallback));
}

static bool is_key(const cJSON *json)
{
    return cJSON_IsString(json) ||
           (cJSON_IsNumber(json) && !tree_int64_digits(json) && isfinite(json->valuedouble));
}

/* The text of a string or number for which is_key() holds; FAILURE if memory runs out. */
static Value key_text(const LogicOperation *operation, const cJSON *json)
{
    if (cJSON_IsString(json))
        return make_string(json->valuestring, strlen(json->valuestring));
    char *room = arena_alloc(&operation->parser->source->arena, NUMBER_SIZE);
    return room ? make_string(room, (size_t)(number_write(room, json->valuedouble) - room))
                : FAILURE;
}

static bool reserve_keys(const LogicOperation *operation, StaticPath *route, size_t count)
{
    route->keys = arena_alloc(&operation->parser->source->arena, (count + 1) * sizeof(Value));
    return route->keys != NULL;
}

static bool split_path(const LogicOperation *operation, StaticPath *route, const cJSON *path)
{
    Value text = key_text(operation, path);
    size_t count = 1;
    for (uint32_t i = 0; i < text.length; i++)
        count += text.as.string[i] == '.';
    if (failed(text) || !reserve_keys(operation, route, count))
        return false;
    for (size_t start = 0, i = 0; text.length && i <= text.length; i++) {
        if (i == text.length || text.as.string[i] == '.') {
            route->keys[route->count++] = make_string(text.as.string + start, i - start);
            start = i + 1;
        }
    }
    return true;
}

/* If the path is one string, renames the operation to that, so that traces show the path. */
static LogicOperation named_by(const LogicOperation *operation, const cJSON *path)
{
    LogicOperation named = *operation;
    if (cJSON_IsString(path) && *path->valuestring) {
        const char *quote = operation->parser->source->text + noted_offset(path);
        named.at = quote + 1;
        named.name_length = quoted_length(operation->parser, quote);
    }
    return named;
}

static cJSON *read_dotted(const LogicOperation *outer, const cJSON *path, bool has_fallback)
{
    StaticPath route = {.start = {.scope = outer->scope}};
    if (is_key(path) && !split_path(outer, &route, path))
        return NULL;
    LogicOperation operation = named_by(outer, path);
    if (is_field(&route))
        return read_static_path(&operation, &route, has_fallback);
    cJSON *call = CALL(&operation, "jsonlogic-var", read_whole(&operation, route.start));
    if (!path || cJSON_IsNull(path) || (is_key(path) && route.count == 0))
        return call;
    return add_fallback(&operation, node_add(call, lower_rule(outer, path)), has_fallback);
}

const char *plain_path(const LogicOperation *operation, const cJSON *rule, const char *reader)
{
    const cJSON *path = cJSON_IsObject(rule) ? rule->child : NULL;
    if (!path || path->next || strcmp(path->string, reader) != 0 ||
        source_hides(operation->parser->source, reader))
        return NULL;
    return cJSON_GetStringValue(
        cJSON_IsArray(path) && path->child && !path->child->next ? path->child : path);
}

/* If a path leads into the value of `haystack_var`, returns the rest of it; otherwise NULL. */
static const char *path_in_haystack(const LogicOperation *operation, const char *path)
{
    const char *prefix = plain_path(operation, operation->haystack_var, "var");
    if (!path || !prefix || !*prefix)
        return prefix ? path : NULL;
    for (; *prefix && *prefix == *path; prefix++)
        path++;
    return !*prefix && *path == '.' && path[1] ? path + 1 : NULL;
}

cJSON *lower_var(const LogicOperation *operation)
{
    const char *rest = path_in_haystack(operation, cJSON_GetStringValue(operation->first));
    if (!rest)
        return read_dotted(operation, operation->first, operation->count > 1);
    LogicOperation outside = *operation;
    outside.haystack_var = NULL;
    cJSON *call = CALL(operation, "jsonlogic-var", lower_rule(&outside, operation->haystack_var),
                       HELPER(operation, "literal", text_node(operation, rest)));
    return add_fallback(operation, call, operation->count > 1);
}

/* Whether a first key is [n], which goes n levels out. */
static bool is_climb(const cJSON *key)
{
    return cJSON_IsArray(key) && cJSON_IsNumber(key->child) && !key->child->next &&
           key->child->valuedouble == floor(key->child->valuedouble);
}

/* Each scope is two levels: its data, and outside that the {"index": n} of its loop. */
static PathStart climb(LogicScope *scope, double levels)
{
    for (; scope && levels >= 2; scope = scope->outer)
        levels -= 2;
    if (levels == 0)
        return (PathStart){.scope = scope};
    if (!scope || scope->kind == SCOPE_ERROR)
        return (PathStart){.nowhere = true};
    return (PathStart){.scope = scope, .of_loop = true};
}

/* Takes a leading [n] off the arguments. If the rest are all literal, they are the path's keys. */
static bool find_static_path(LogicOperation *operation, StaticPath *route)
{
    *route = (StaticPath){.start = {.scope = operation->scope}};
    if (is_climb(operation->first)) {
        route->start = climb(operation->scope, fabs(operation->first->child->valuedouble));
        operation->first = operation->first->next;
        operation->count--;
    }
    const cJSON *key = operation->first;
    while (is_key(key))
        key = key->next;
    if (key)
        return true;
    if (!reserve_keys(operation, route, operation->count))
        return false;
    for (key = operation->first; key; key = key->next) {
        route->keys[route->count] = key_text(operation, key);
        if (failed(route->keys[route->count++]))
            return false;
    }
    return true;
}

static cJSON *follow_keys(const LogicOperation *operation, PathStart start, const char *helper)
{
    cJSON *keys = cJSON_IsArray(operation->given)
                      ? add_arguments(operation, open_helper(operation, "list"))
                      : lower_argument(operation, 0);
    return CALL(operation, helper, read_whole(operation, start), keys);
}

cJSON *lower_val(const LogicOperation *operation)
{
    LogicOperation rest = *operation;
    StaticPath route;
    if (!find_static_path(&rest, &route))
        return NULL;
    if (rest.count == 1)
        rest = named_by(&rest, rest.first);
    if (is_field(&route))
        return read_static_path(&rest, &route, false);
    return rest.count ? follow_keys(&rest, route.start, "jsonlogic-val")
                      : CALL(&rest, "jsonlogic-var", read_whole(&rest, route.start));
}

cJSON *lower_exists(const LogicOperation *operation)
{
    LogicOperation rest = *operation;
    StaticPath route;
    if (!find_static_path(&rest, &route))
        return NULL;
    return is_field(&route)
               ? CALL(&rest, "jsonlogic-exists", read_field(&rest, &route, route.count))
               : follow_keys(&rest, route.start, "jsonlogic-exists");
}

static bool are_strings(const cJSON *first)
{
    while (cJSON_IsString(first))
        first = first->next;
    return first == NULL;
}

/* Builds the array of the literal paths that are missing. Each path gets a slot. */
static cJSON *find_missing(const LogicOperation *operation, const cJSON *first)
{
    cJSON *all = open_call(operation, "append");
    for (const cJSON *path = first; all && path; path = path->next) {
        cJSON *blanks =
            HELPER(operation, "list", atom_node(operation, cJSON_NULL), text_node(operation, ""));
        cJSON *blank =
            HELPER(operation, "jsonlogic-in", read_dotted(operation, path, false), blanks);
        cJSON *alone = HELPER(operation, "list", lower_literal(operation, path));
        all = node_add(all, HELPER(operation, "if", blank, alone, open_helper(operation, "list")));
    }
    return all;
}

static cJSON *find_missing_later(const LogicOperation *operation, cJSON *paths)
{
    PathStart start = {.scope = operation->scope};
    return CALL(operation, "jsonlogic-missing", read_whole(operation, start), paths);
}

cJSON *lower_missing(const LogicOperation *operation)
{
    const cJSON *first = operation->first;
    if (cJSON_IsArray(first) && !first->next)
        first = first->child;
    if (are_strings(first))
        return find_missing(operation, first);
    return find_missing_later(operation, add_arguments(operation, open_helper(operation, "list")));
}

/* Gives the `missing` paths, or [] if enough of the `total` are present. */
static cJSON *unless_enough(const LogicOperation *operation, cJSON *total, cJSON *missing)
{
    static const char name[] = "'missing'";
    cJSON *present = HELPER(operation, "jsonlogic-math", text_node(operation, "-"), total,
                            HELPER(operation, "length", read_name(operation, name)));
    cJSON *enough = CALL(operation, "jsonlogic-compare", text_node(operation, ">="), present,
                         lower_argument(operation, 0));
    cJSON *result =
        HELPER(operation, "if", enough, open_helper(operation, "list"), read_name(operation, name));
    return CALL(operation, "let", text_node(operation, name), missing, result);
}

cJSON *lower_missing_some(const LogicOperation *operation)
{
    static const char name[] = "'paths'";
    const cJSON *written = operation->count > 1 ? operation->first->next : NULL;
    if (written && cJSON_IsArray(written) && are_strings(written->child))
        return unless_enough(operation, number_node(operation, cJSON_GetArraySize(written)),
                             find_missing(operation, written->child));
    cJSON *paths = lower_argument(operation, 1);
    if (!operation->lenient)
        paths = CALL(operation, "jsonlogic-items", paths);
    /* json-logic-js takes any other value for one path, and its length for the number of paths. */
    cJSON *total = HELPER(operation, "jsonlogic-var", read_name(operation, name),
                          text_node(operation, "length"), text_node(operation, "NaN"));
    cJSON *array =
        HELPER(operation, "flatten", HELPER(operation, "list", read_name(operation, name)));
    return HELPER(operation, "let", text_node(operation, name), paths,
                  unless_enough(operation, total, find_missing_later(operation, array)));
}
