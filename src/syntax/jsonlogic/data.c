/*
 * Lowering what reads the data. A path that is written out becomes a `field`, and so fills a slot.
 * One that is computed is followed through the whole of the data at run time.
 */
#include "syntax/jsonlogic/jsonlogic.h"

#include "json/token.h"

#include <math.h>

/* Where a path starts. */
typedef struct {
    Frame *frame; /* NULL for the record */
    bool of_loop; /* at the frame's {"index": n}, and not at its data */
    bool nowhere; /* further out than the record */
} Start;

/* A path that is written out. */
typedef struct {
    Start start;
    Value *keys;
    size_t count;
} Route;

static cJSON *read_bound(const Operation *operation, const Frame *frame, const char *word)
{
    return read_name(operation, frame_name(frame, word).text);
}

/* All that is at a start. The record may be missing, so only a helper's holder can take it. */
static cJSON *read_whole(const Operation *operation, Start start)
{
    Frame *frame = start.frame;
    if (start.nowhere)
        return make_atom(operation, cJSON_NULL);
    if (!frame)
        return open_aid(operation, "data");
    frame->indexed |= start.of_loop;
    if (start.of_loop)
        return AID(operation, "dict", make_word(operation, "index"),
                   read_bound(operation, frame, "index"));
    if (frame->kind != FRAME_REDUCE)
        return read_bound(operation, frame, frame->kind == FRAME_ITEM ? "item" : "error");
    frame->paired = true;
    return read_bound(operation, frame, "pair");
}

/* The word for the name that a route's first key stands for; NULL if it stands for none. */
static const char *bound_word(const Route *route)
{
    Value key = route->keys[0];
    if (route->start.of_loop)
        return same_text(key, STRING_OF("index")) ? "index" : NULL;
    if (same_text(key, STRING_OF("current")))
        return "item";
    return same_text(key, STRING_OF("accumulator")) ? "accumulator" : NULL;
}

static bool starts_with_name(Start start)
{
    return start.frame && (start.of_loop || start.frame->kind == FRAME_REDUCE);
}

/* Whether `field` can read a route. It would take a key in single quotes for a name of ours. */
static bool is_field(const Route *route)
{
    if (route->start.nowhere || route->count == 0)
        return false;
    if (starts_with_name(route->start))
        return bound_word(route) != NULL;
    return route->start.frame || !route->keys[0].length || *route->keys[0].as.string != '\'';
}

/* Reads the first `count` keys of such a route. */
static cJSON *read_field(const Operation *operation, const Route *route, size_t count)
{
    Frame *frame = route->start.frame;
    if (count == 0)
        return read_whole(operation, route->start);
    cJSON *field = open_aid(operation, "field");
    size_t next = starts_with_name(route->start);
    if (frame) {
        const char *word = next ? bound_word(route) : frame->kind == FRAME_ITEM ? "item" : "error";
        frame->indexed |= route->start.of_loop;
        field = node_add(field, make_word(operation, frame_name(frame, word).text));
    }
    for (; field && next < count; next++) {
        Value key = route->keys[next];
        field =
            node_add(field, node_text(operation->parser, operation->at, key.as.string, key.length));
    }
    return field;
}

/* Whether a key might ask for a length or a character, which no slot can hold. */
static bool may_be_property(const Operation *operation, Value key)
{
    const char *end = key.as.string + key.length;
    return same_text(key, STRING_OF("length")) ||
           (operation->lenient && match_digits(key.as.string, end) == end);
}

/* The keys of a route from `first` on, joined by dots. */
static cJSON *join_keys(const Operation *operation, const Route *route, size_t first)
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
static cJSON *add_fallback(const Operation *operation, cJSON *call, bool has_fallback)
{
    return has_fallback && call ? node_add(call, lower_argument(operation, 1)) : call;
}

static cJSON *read_route(const Operation *operation, const Route *route, bool has_fallback)
{
    size_t plain = route->count;
    while (plain > 0 && may_be_property(operation, route->keys[plain - 1]))
        plain--;
    cJSON *call = CALL(operation, "jsonlogic-var", read_field(operation, route, route->count));
    if (plain == route->count && !has_fallback)
        return call;
    call = node_add(call, make_atom(operation, cJSON_NULL));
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
static Value key_text(const Operation *operation, const cJSON *json)
{
    if (cJSON_IsString(json))
        return make_string(json->valuestring, strlen(json->valuestring));
    char *room = arena_alloc(&operation->parser->source->arena, NUMBER_SIZE);
    return room ? make_string(room, (size_t)(number_write(room, json->valuedouble) - room))
                : FAILURE;
}

static bool reserve_keys(const Operation *operation, Route *route, size_t count)
{
    route->keys = arena_alloc(&operation->parser->source->arena, (count + 1) * sizeof(Value));
    return route->keys != NULL;
}

static bool split_path(const Operation *operation, Route *route, const cJSON *path)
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

/* The operation as traces show it when its path is one string: under that path. */
static Operation named_by(const Operation *operation, const cJSON *path)
{
    Operation named = *operation;
    if (cJSON_IsString(path) && *path->valuestring) {
        const char *quote = operation->parser->source->text + noted_offset(path);
        named.at = quote + 1;
        named.name_length = quoted_length(operation->parser, quote);
    }
    return named;
}

static cJSON *read_dotted(const Operation *outer, const cJSON *path, bool has_fallback)
{
    Route route = {.start = {.frame = outer->frame}};
    if (is_key(path) && !split_path(outer, &route, path))
        return NULL;
    Operation operation = named_by(outer, path);
    if (is_field(&route))
        return read_route(&operation, &route, has_fallback);
    cJSON *call = CALL(&operation, "jsonlogic-var", read_whole(&operation, route.start));
    if (!path || cJSON_IsNull(path) || (is_key(path) && route.count == 0))
        return call;
    return add_fallback(&operation, node_add(call, lower_rule(outer, path)), has_fallback);
}

const char *plain_path(const Operation *operation, const cJSON *rule, const char *reader)
{
    const cJSON *path = cJSON_IsObject(rule) ? rule->child : NULL;
    if (!path || path->next || strcmp(path->string, reader) != 0 ||
        source_hides(operation->parser->source, reader))
        return NULL;
    return cJSON_GetStringValue(
        cJSON_IsArray(path) && path->child && !path->child->next ? path->child : path);
}

/* What is left of a path after the holder's, if it leads into that; otherwise NULL. */
static const char *path_in_holder(const Operation *operation, const char *path)
{
    const char *holder = plain_path(operation, operation->holder, "var");
    if (!path || !holder || !*holder)
        return holder ? path : NULL;
    for (; *holder && *holder == *path; holder++)
        path++;
    return !*holder && *path == '.' && path[1] ? path + 1 : NULL;
}

cJSON *lower_var(const Operation *operation)
{
    const char *rest = path_in_holder(operation, cJSON_GetStringValue(operation->first));
    if (!rest)
        return read_dotted(operation, operation->first, operation->count > 1);
    Operation outside = *operation;
    outside.holder = NULL;
    cJSON *call = CALL(operation, "jsonlogic-var", lower_rule(&outside, operation->holder),
                       AID(operation, "literal", make_word(operation, rest)));
    return add_fallback(operation, call, operation->count > 1);
}

/* Whether a first key is [n], which goes n levels out. */
static bool is_climb(const cJSON *key)
{
    return cJSON_IsArray(key) && cJSON_IsNumber(key->child) && !key->child->next &&
           key->child->valuedouble == floor(key->child->valuedouble);
}

/* Each frame has two levels: its data, and outside that what is known of the loop. */
static Start climb(Frame *frame, double levels)
{
    for (; frame && levels >= 2; frame = frame->outer)
        levels -= 2;
    if (levels == 0)
        return (Start){.frame = frame};
    if (!frame || frame->kind == FRAME_ERROR)
        return (Start){.nowhere = true};
    return (Start){.frame = frame, .of_loop = true};
}

/* Takes a climb off the arguments, and gives the route the rest of them if all are written out. */
static bool find_route(Operation *operation, Route *route)
{
    *route = (Route){.start = {.frame = operation->frame}};
    if (is_climb(operation->first)) {
        route->start = climb(operation->frame, fabs(operation->first->child->valuedouble));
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

static cJSON *follow_keys(const Operation *operation, Start start, const char *helper)
{
    cJSON *keys = cJSON_IsArray(operation->given)
                      ? add_arguments(operation, open_aid(operation, "list"))
                      : lower_argument(operation, 0);
    return CALL(operation, helper, read_whole(operation, start), keys);
}

cJSON *lower_val(const Operation *operation)
{
    Operation rest = *operation;
    Route route;
    if (!find_route(&rest, &route))
        return NULL;
    if (rest.count == 1)
        rest = named_by(&rest, rest.first);
    if (is_field(&route))
        return read_route(&rest, &route, false);
    return rest.count ? follow_keys(&rest, route.start, "jsonlogic-val")
                      : CALL(&rest, "jsonlogic-var", read_whole(&rest, route.start));
}

cJSON *lower_exists(const Operation *operation)
{
    Operation rest = *operation;
    Route route;
    if (!find_route(&rest, &route))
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

/* The array of those written paths that are missing. Each of them fills a slot. */
static cJSON *find_missing(const Operation *operation, const cJSON *first)
{
    cJSON *all = open_call(operation, "append");
    for (const cJSON *path = first; all && path; path = path->next) {
        cJSON *blanks =
            AID(operation, "list", make_atom(operation, cJSON_NULL), make_word(operation, ""));
        cJSON *blank = AID(operation, "jsonlogic-in", read_dotted(operation, path, false), blanks);
        cJSON *alone = AID(operation, "list", lower_literal(operation, path));
        all = node_add(all, AID(operation, "if", blank, alone, open_aid(operation, "list")));
    }
    return all;
}

static cJSON *find_missing_later(const Operation *operation, cJSON *paths)
{
    Start start = {.frame = operation->frame};
    return CALL(operation, "jsonlogic-missing", read_whole(operation, start), paths);
}

cJSON *lower_missing(const Operation *operation)
{
    const cJSON *first = operation->first;
    if (cJSON_IsArray(first) && !first->next)
        first = first->child;
    if (are_strings(first))
        return find_missing(operation, first);
    return find_missing_later(operation, add_arguments(operation, open_aid(operation, "list")));
}

/* Of `total` paths, some are `missing`. Gives those, unless enough of the others are there. */
static cJSON *unless_enough(const Operation *operation, cJSON *total, cJSON *missing)
{
    static const char name[] = "'missing'";
    cJSON *present = AID(operation, "jsonlogic-math", make_word(operation, "-"), total,
                         AID(operation, "length", read_name(operation, name)));
    cJSON *enough = CALL(operation, "jsonlogic-compare", make_word(operation, ">="), present,
                         lower_argument(operation, 0));
    cJSON *result =
        AID(operation, "if", enough, open_aid(operation, "list"), read_name(operation, name));
    return CALL(operation, "let", make_word(operation, name), missing, result);
}

cJSON *lower_missing_some(const Operation *operation)
{
    static const char name[] = "'paths'";
    const cJSON *written = operation->count > 1 ? operation->first->next : NULL;
    if (written && cJSON_IsArray(written) && are_strings(written->child))
        return unless_enough(operation, make_figure(operation, cJSON_GetArraySize(written)),
                             find_missing(operation, written->child));
    cJSON *paths = lower_argument(operation, 1);
    if (!operation->lenient)
        paths = CALL(operation, "jsonlogic-items", paths);
    /* json-logic-js takes any other value for one path, and its length for the number of paths. */
    cJSON *total = AID(operation, "jsonlogic-var", read_name(operation, name),
                       make_word(operation, "length"), make_word(operation, "NaN"));
    cJSON *array = AID(operation, "flatten", AID(operation, "list", read_name(operation, name)));
    return AID(operation, "let", make_word(operation, name), paths,
               unless_enough(operation, total, find_missing_later(operation, array)));
}
