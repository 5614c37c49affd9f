/* JSONLogic's table of operators, and the lowering of each. */
#include "syntax/jsonlogic/jsonlogic.h"

#include <math.h>
#include <stdio.h>

static bool is(const LogicOperation *operation, const char *name)
{
    return strcmp(operation->function->about.name, name) == 0;
}

/* Wraps a node, if need be, so that it is truthy exactly when it would be in JSONLogic. */
static cJSON *as_condition(const LogicOperation *operation, cJSON *node)
{
    if (!node || node_is_of(operation->parser, node, ANY_VALUE & ~TYPE_ARRAY))
        return node;
    return HELPER(operation, "jsonlogic-bool", node);
}

/* Keeps a trace from showing a piece of the rule that is lowered a second time. */
static cJSON *as_repeat(cJSON *node)
{
    if (node)
        notes_of(node)->written = false;
    return node;
}

/* Initialises a scope, and returns a copy of the operation for lowering what is inside it. */
static LogicOperation scope_enter(const LogicOperation *operation, LogicScope *scope)
{
    scope->outer = operation->scope;
    scope->depth = scope->outer ? scope->outer->depth + 1 : 1;
    LogicOperation inside = *operation;
    inside.scope = scope;
    inside.haystack_var = NULL;
    return inside;
}

/* The name under which a scope binds its "item", "index", "accumulator", "pair" or "error". */
static cJSON *scope_name(const LogicOperation *operation, const LogicScope *scope, const char *word)
{
    char name[sizeof PRIVATE_NAME("accumulator4294967295")];
    (void)snprintf(name, sizeof name, PRIVATE_NAME("%s%u"), word, scope->depth);
    return text_node(operation, name);
}

/* ---- Reading the data ------------------------------------------------------------------------ */

/*
 * A literal path becomes a `field`, and so gets a slot. A computed path needs the whole of the
 * data, and is followed at run time.
 */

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
    return HELPER(operation, "var", scope_name(operation, scope, word));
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
        field = node_add(field, scope_name(operation, scope, word));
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

/* The path of a rule that is just `reader` ("var" or "val") of one string; otherwise NULL. */
static const char *plain_path(const LogicOperation *operation, const cJSON *rule,
                              const char *reader)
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

static cJSON *lower_var(const LogicOperation *operation)
{
    const char *rest = path_in_haystack(operation, cJSON_GetStringValue(operation->first));
    if (!rest)
        return read_dotted(operation, operation->first, operation->count > 1);
    LogicOperation outside = *operation;
    outside.haystack_var = NULL;
    cJSON *call =
        CALL(operation, "jsonlogic-var", as_repeat(lower_rule(&outside, operation->haystack_var)),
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

static cJSON *lower_val(const LogicOperation *operation)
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

static cJSON *lower_exists(const LogicOperation *operation)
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

static cJSON *lower_missing(const LogicOperation *operation)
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
    static const char name[] = PRIVATE_NAME("missing");
    cJSON *present = HELPER(operation, "jsonlogic-math", text_node(operation, "-"), total,
                            HELPER(operation, "length", read_name(operation, name)));
    cJSON *enough = CALL(operation, "jsonlogic-compare", text_node(operation, ">="), present,
                         lower_argument(operation, 0));
    cJSON *result =
        HELPER(operation, "if", enough, open_helper(operation, "list"), read_name(operation, name));
    return CALL(operation, "let", text_node(operation, name), missing, result);
}

static cJSON *lower_missing_some(const LogicOperation *operation)
{
    static const char name[] = PRIVATE_NAME("paths");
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

/* ---- Loops ----------------------------------------------------------------------------------- */

/*
 * Each loop becomes the built-in loop of the same meaning. If the body reads the index, the loop
 * goes through the indexes instead, and looks each item up.
 */

static const char array_name[] = PRIVATE_NAME("array");

typedef struct {
    const LogicOperation *operation;
    LogicScope scope;
    cJSON *body;
    bool allows_null; /* null counts as an empty array */
    bool named;       /* the array is needed more than once, so it is bound to a name */
    bool read_before; /* the array has been lowered once already */
    bool skips_first; /* the first item is where a `reduce` starts */
} LogicLoop;

static bool lower_body(LogicLoop *loop, bool is_condition)
{
    LogicOperation inside = scope_enter(loop->operation, &loop->scope);
    loop->body = lower_argument(&inside, 1);
    if (is_condition)
        loop->body = as_condition(&inside, loop->body);
    loop->named |= loop->scope.indexed;
    return loop->body != NULL;
}

static cJSON *lower_source(const LogicLoop *loop)
{
    const LogicOperation *operation = loop->operation;
    cJSON *source = lower_argument(operation, 0);
    if (loop->read_before)
        as_repeat(source);
    if (!source || node_is_of(operation->parser, source, TYPE_ARRAY))
        return source;
    cJSON *items = CALL(operation, "jsonlogic-items", source);
    return loop->allows_null && !operation->lenient
               ? node_add(items, open_helper(operation, "list"))
               : items;
}

static cJSON *read_array(const LogicLoop *loop)
{
    return loop->named ? read_name(loop->operation, array_name) : lower_source(loop);
}

static cJSON *bound_name(const LogicLoop *loop, const char *word)
{
    return scope_name(loop->operation, &loop->scope, word);
}

static cJSON *look_up_item(const LogicLoop *loop)
{
    const LogicOperation *operation = loop->operation;
    return HELPER(operation, "at", read_bound(operation, &loop->scope, "index"), read_array(loop));
}

/* A call of the loop operator, with its first argument. */
static cJSON *start_loop(const LogicLoop *loop, const char *name)
{
    const LogicOperation *operation = loop->operation;
    cJSON *array = read_array(loop);
    if (loop->scope.indexed)
        array = HELPER(operation, "range", number_node(operation, 0),
                       HELPER(operation, "length", array));
    if (loop->skips_first)
        array = HELPER(operation, "slice", array, number_node(operation, 1));
    return CALL(operation, name, array);
}

/* Adds the name that each iteration binds, and the body. */
static cJSON *end_loop(const LogicLoop *loop, cJSON *call)
{
    if (!loop->scope.indexed)
        return node_add(node_add(call, bound_name(loop, "item")), loop->body);
    cJSON *body =
        HELPER(loop->operation, "let", bound_name(loop, "item"), look_up_item(loop), loop->body);
    return node_add(node_add(call, bound_name(loop, "index")), body);
}

static cJSON *bind_array(const LogicLoop *loop, cJSON *result)
{
    const LogicOperation *operation = loop->operation;
    if (!loop->named || !result)
        return result;
    return HELPER(operation, "let", text_node(operation, array_name), lower_source(loop), result);
}

/* By default, `map` and `filter` accept a null that is computed, but not a literal one. */
static cJSON *lower_collecting(const LogicOperation *operation)
{
    bool filters = is(operation, "filter");
    if (!operation->lenient &&
        (cJSON_IsNull(operation->first) || cJSON_IsNull(operation->first->next)))
        return refuse_arguments(operation, "needs an array and a rule, but one of them is null");
    LogicLoop loop = {.operation = operation, .scope = {.kind = SCOPE_ITEM}, .allows_null = true};
    if (!lower_body(&loop, filters))
        return NULL;
    cJSON *call = end_loop(&loop, start_loop(&loop, filters ? "filter" : "map"));
    if (filters && loop.scope.indexed)
        call = HELPER(operation, "map", call, bound_name(&loop, "index"), look_up_item(&loop));
    return bind_array(&loop, call);
}

/* Wraps the body of a `reduce` in a binding of {"current": item, "accumulator": total}. */
static cJSON *bind_pair(const LogicLoop *loop)
{
    const LogicOperation *operation = loop->operation;
    cJSON *pair =
        HELPER(operation, "dict", text_node(operation, "current"),
               read_bound(operation, &loop->scope, "item"), text_node(operation, "accumulator"),
               read_bound(operation, &loop->scope, "accumulator"));
    return HELPER(operation, "let", bound_name(loop, "pair"), pair, loop->body);
}

static cJSON *lower_reduce(const LogicOperation *operation)
{
    LogicLoop loop = {.operation = operation, .scope = {.kind = SCOPE_REDUCE}, .allows_null = true};
    loop.named = loop.skips_first = operation->count < 3 && !operation->lenient;
    if (!lower_body(&loop, false))
        return NULL;
    if (loop.scope.paired)
        loop.body = bind_pair(&loop);
    cJSON *start;
    if (loop.skips_first)
        start = HELPER(operation, "jsonlogic-val", read_array(&loop), number_node(operation, 0));
    else
        start =
            operation->count < 3 ? atom_node(operation, cJSON_NULL) : lower_argument(operation, 2);
    cJSON *call = node_add(start_loop(&loop, "reduce"), start);
    return bind_array(&loop, end_loop(&loop, node_add(call, bound_name(&loop, "accumulator"))));
}

static cJSON *lower_some(const LogicOperation *operation)
{
    LogicLoop loop = {.operation = operation, .scope = {.kind = SCOPE_ITEM}};
    if (!lower_body(&loop, true))
        return NULL;
    return bind_array(&loop, end_loop(&loop, start_loop(&loop, "some")));
}

static cJSON *lower_none(const LogicOperation *operation)
{
    return CALL(operation, "!", lower_some(operation));
}

/*
 * `all` is false for an empty array, so it needs the array twice. An array that is simply read from
 * the data is not bound to a name, so that the loops can run over it without building it.
 */
static cJSON *lower_all(const LogicOperation *operation)
{
    const cJSON *source = operation->first;
    bool plain = plain_path(operation, source, "var") || plain_path(operation, source, "val");
    LogicLoop loop = {.operation = operation, .scope = {.kind = SCOPE_ITEM}, .named = !plain};
    if (!lower_body(&loop, true))
        return NULL;
    cJSON *filled = HELPER(operation, "some", read_array(&loop), bound_name(&loop, "item"),
                           atom_node(operation, cJSON_True));
    loop.read_before = plain;
    cJSON *every = end_loop(&loop, start_loop(&loop, "every"));
    return bind_array(&loop, CALL(operation, "all", filled, every));
}

/* ---- The other operators --------------------------------------------------------------------- */

/* Starts a call of the operator's helper, whose first argument is the operator's own name. */
static cJSON *open_with_symbol(const LogicOperation *operation)
{
    const Function *function = operation->function;
    return CALL(operation, function->lowers_to, text_node(operation, function->about.name));
}

/* Adds the arguments, and fills in missing ones until there are at least two. */
static cJSON *add_two_or_more(const LogicOperation *operation, cJSON *call)
{
    if (operation->count >= 2 && !operation->unpacks)
        return add_arguments(operation, call);
    for (size_t i = 0; call && (i < 2 || i < operation->count); i++)
        call = node_add(call, lower_argument(operation, i));
    return call;
}

static cJSON *lower_two_or_more(const LogicOperation *operation)
{
    return add_two_or_more(operation, open_call(operation, operation->function->lowers_to));
}

/*
 * json-logic-js compares arrays and objects by identity, but each slot builds its own value. So if
 * the needle's path leads into the haystack's, the needle is read out of the haystack's value.
 */
static cJSON *lower_in(const LogicOperation *operation)
{
    LogicOperation needle = *operation;
    const cJSON *part = operation->lenient && operation->count > 1 ? operation->first->next : NULL;
    while (part && !plain_path(operation, part, "var"))
        part = part->child;
    if (part)
        needle.haystack_var = part;
    cJSON *call = CALL(operation, "jsonlogic-in", lower_argument(&needle, 0));
    return call ? node_add(call, lower_argument(operation, 1)) : NULL;
}

static cJSON *lower_preserve(const LogicOperation *operation)
{
    return CALL(operation, "literal", copy_json(operation, operation->given));
}

static cJSON *lower_comparison(const LogicOperation *operation)
{
    warn_of_operands(operation);
    return add_two_or_more(operation, open_with_symbol(operation));
}

/* Lowers arithmetic on fewer than two operands as json-logic-js does it. */
static cJSON *lower_lenient_few(const LogicOperation *operation, cJSON *call)
{
    if (is(operation, "*"))
        return operation->count ? lower_argument(operation, 0)
                                : refuse_arguments(operation, "needs at least one number");
    if (operation->function->lowering->lenient_most == 2)
        return add_two_or_more(operation, call);
    double identity = is(operation, "+") ? 0 : is(operation, "min") ? HUGE_VAL : -HUGE_VAL;
    return add_arguments(operation, node_add(call, number_node(operation, identity)));
}

/* The helper spreads a lone array into operands, so a lone operand is wrapped in another array. */
static cJSON *lower_arithmetic(const LogicOperation *operation)
{
    cJSON *call = open_with_symbol(operation);
    if (!call || operation->count >= 2 || is_bare(operation))
        return add_arguments(operation, call);
    if (operation->lenient)
        return lower_lenient_few(operation, call);
    return node_add(call, add_arguments(operation, open_helper(operation, "list")));
}

static cJSON *lower_cat(const LogicOperation *operation)
{
    cJSON *call = add_arguments(operation, open_call(operation, "jsonlogic-cat"));
    return operation->count >= 2 || is_bare(operation) ? call
                                                       : node_add(call, text_node(operation, ""));
}

static cJSON *lower_merge(const LogicOperation *operation)
{
    cJSON *call =
        CALL(operation, "flatten", add_arguments(operation, open_helper(operation, "list")));
    return is_bare(operation) ? node_add(call, number_node(operation, 2)) : call;
}

static cJSON *lower_if(const LogicOperation *operation)
{
    if (operation->count < 2)
        return operation->count ? lower_argument(operation, 0) : atom_node(operation, cJSON_NULL);
    cJSON *call = open_call(operation, "if");
    bool is_condition = true;
    for (const cJSON *rule = operation->first; call && rule; rule = rule->next) {
        cJSON *node = lower_rule(operation, rule);
        call = node_add(call, is_condition && rule->next ? as_condition(operation, node) : node);
        is_condition = !is_condition;
    }
    return operation->count % 2 ? call : node_add(call, atom_node(operation, cJSON_NULL));
}

static cJSON *lower_not(const LogicOperation *operation)
{
    return CALL(operation, "!", as_condition(operation, lower_argument(operation, 0)));
}

static cJSON *lower_one(const LogicOperation *operation)
{
    return CALL(operation, operation->function->lowers_to, lower_argument(operation, 0));
}

/* Among booleans, `and` and `or` are the array expressions' `all` and `any`. */
static cJSON *lower_connective(const LogicOperation *operation)
{
    cJSON *call = add_arguments(operation, open_call(operation, operation->function->lowers_to));
    if (!call || !operation->count)
        return call;
    const cJSON *argument = call_first_argument(call);
    while (argument && node_is_of(operation->parser, argument, TYPE_BOOLEAN))
        argument = argument->next;
    if (!argument)
        call_set_operator(call, is(operation, "and") ? "all" : "any");
    return call;
}

static cJSON *lower_coalesce(const LogicOperation *operation)
{
    return operation->count ? add_arguments(operation, open_call(operation, "coalesce"))
                            : atom_node(operation, cJSON_NULL);
}

static cJSON *lower_try(const LogicOperation *operation)
{
    if (operation->count < 2)
        return lower_argument(operation, 0);
    LogicScope scope = {.kind = SCOPE_ERROR};
    LogicOperation inside = scope_enter(operation, &scope);
    cJSON *call = CALL(operation, "jsonlogic-try", scope_name(operation, &scope, "error"));
    for (const cJSON *rule = operation->first; call && rule; rule = rule->next) {
        inside.scope = rule == operation->first ? operation->scope : &scope;
        inside.caught = operation->caught || rule->next;
        call = node_add(call, lower_rule(&inside, rule));
    }
    return call;
}

/* clang-format off */
#define BY(lower, bare, lenient_most) \
    .lowering = &(const Lowering){(lower), BARE_IS_##bare, (lenient_most)}

#define COMPARISON(name, summary, lenient_most)                            \
    {{(name), "a b ...", (summary)}, 2, MANY, "jsonlogic-compare",         \
     BY(lower_comparison, INVALID, lenient_most)}

#define ARITHMETIC(name, summary, min_args, lenient_most)                  \
    {{(name), "number ...", (summary)}, (min_args), MANY, "jsonlogic-math", \
     BY(lower_arithmetic, SPREAD, lenient_most)}

static const Function functions[] = {
    {{"var", "[path [fallback]]", "What a dotted path leads to in the data"},
     0, 2, BY(lower_var, ARGUMENT, 2)},
    {{"val", "key ...", "What the keys lead to in the data"},
     0, MANY, BY(lower_val, ARGUMENT, MANY)},
    {{"exists", "key ...", "Whether the keys lead to anything"},
     0, MANY, BY(lower_exists, ARGUMENT, MANY)},
    {{"missing", "path ...", "The paths that lead to nothing, null or \"\""},
     0, MANY, BY(lower_missing, ARGUMENT, MANY)},
    {{"missing_some", "count paths", "As missing, but empty if this many are there"},
     2, 2, BY(lower_missing_some, UNPACKED, 2)},
    {{"preserve", "json", "Any JSON, as it is written"},
     0, MANY, BY(lower_preserve, ARGUMENT, MANY)},
    {{"??", "value ...", "The first value that is not null"},
     0, MANY, BY(lower_coalesce, ARGUMENT, MANY)},
    {{"if", "condition result ... [fallback]", "The result after the first truthy condition"},
     0, MANY, BY(lower_if, INVALID, MANY)},
    {{"?:", "condition result ... [fallback]", "The same as if"},
     0, MANY, BY(lower_if, INVALID, MANY)},
    {{"and", "value ...", "The first falsy value, or the last"},
     0, MANY, "jsonlogic-and", BY(lower_connective, INVALID, MANY)},
    {{"or", "value ...", "The first truthy value, or the last"},
     0, MANY, "jsonlogic-or", BY(lower_connective, INVALID, MANY)},
    {{"!", "value", "Whether a value is falsy"},
     0, 1, BY(lower_not, ARGUMENT, 1)},
    {{"!!", "value", "Whether a value is truthy"},
     0, 1, "jsonlogic-bool", BY(lower_one, ARGUMENT, 1)},
    COMPARISON("==", "Whether each equals the next, after conversion", 2),
    COMPARISON("!=", "Whether each differs from the next, after conversion", 2),
    COMPARISON("===", "Whether each equals the next", 2),
    COMPARISON("!==", "Whether each differs from the next", 2),
    COMPARISON("<", "Whether each is below the next", 3),
    COMPARISON("<=", "Whether each is at most the next", 3),
    COMPARISON(">", "Whether each is above the next", 2),
    COMPARISON(">=", "Whether each is at least the next", 2),
    ARITHMETIC("+", "Adds numbers", 0, MANY),
    ARITHMETIC("-", "The first minus the rest; negates one", 1, 2),
    ARITHMETIC("*", "Multiplies numbers", 0, MANY),
    ARITHMETIC("/", "The first divided by the rest; inverts one", 1, 2),
    ARITHMETIC("%", "The remainder of the first, divided by each of the rest", 2, 2),
    ARITHMETIC("min", "The least number", 1, MANY),
    ARITHMETIC("max", "The greatest number", 1, MANY),
    {{"cat", "value ...", "Joins values into one string"},
     0, MANY, BY(lower_cat, SPREAD, MANY)},
    {{"substr", "text start [length]", "A part of text; negatives count from the end"},
     2, 3, "jsonlogic-substr", BY(lower_two_or_more, UNPACKED, 3)},
    {{"in", "needle haystack", "Whether text holds a part, or an array an item"},
     2, 2, BY(lower_in, UNPACKED, 2)},
    {{"merge", "value ...", "One array, in which each array among the values is opened"},
     0, MANY, BY(lower_merge, SPREAD, MANY)},
    {{"map", "array rule", "The rule's value for each item"},
     2, 2, BY(lower_collecting, INVALID, 2)},
    {{"filter", "array rule", "The items for which the rule is truthy"},
     2, 2, BY(lower_collecting, INVALID, 2)},
    {{"reduce", "array rule [start]", "An accumulator that the rule updates for each current item"},
     2, 3, BY(lower_reduce, INVALID, 3)},
    {{"all", "array rule", "Whether there are items, and the rule is truthy for each"},
     2, 2, BY(lower_all, INVALID, 2)},
    {{"some", "array rule", "Whether the rule is truthy for some item"},
     2, 2, BY(lower_some, INVALID, 2)},
    {{"none", "array rule", "Whether the rule is truthy for no item"},
     2, 2, BY(lower_none, INVALID, 2)},
    {{"try", "value ...", "The first value that raises no error; the last error is the data"},
     1, MANY, BY(lower_try, ARGUMENT, MANY)},
    {{"throw", "type", "Raises an error of this type, or an object that has one"},
     1, 1, "jsonlogic-throw", BY(lower_one, ARGUMENT, 1)},
    {{"log", "value", "The value; nothing is printed"},
     0, 1, "jsonlogic-or", BY(lower_one, ARGUMENT, 1)},
};
/* clang-format on */

static const LeftOut left_out[] = {
    {"=>", "did you mean '>='?"}, {"=<", "did you mean '<='?"},  {"=", "did you mean '=='?"},
    {"<>", "did you mean '!='?"}, {"&&", "did you mean 'and'?"}, {"||", "did you mean 'or'?"},
    {"not", "did you mean '!'?"},
};

const Dialect jsonlogic_dialect = {
    .functions = functions,
    .function_count = COUNT_OF(functions),
    .left_out = left_out,
    .left_out_count = COUNT_OF(left_out),
    .unknown_advice = "the object is meant as a value, write {\"preserve\": {...}}",
    .sigil = "",
    .names_operators = true,
};
