#include "advice/missing.h"

#include "advice/fail.h"
#include "base/nearest.h"
#include "program/context.h"
#include "program/operator.h"
#include "syntax/spelling.h"
#include "value/coerce.h"
#include "value/container.h"
#include "value/show.h"
#include "json/token.h"
#include "json/tree.h"

/* What is known about the point at which a path left the data. */
typedef struct {
    Value key;        /* the key that is not there */
    Value parent;     /* the parent's key, or MISSING for the data itself */
    arrexp_type type; /* the parent's type; MISSING if there is no data */
    bool holds_json;  /* the parent is a string that looks like JSON */
    Keys path;        /* all of the path; empty if it is too long for a hint */
    size_t index;     /* the index of `key` in the path */
    Nearest nearest;
    size_t dotted_start, dotted_end; /* these keys, joined by dots, are one key of the data */
} Gap;

enum {
    COMPARISON_WORK = 4 /* in the units of Nearest.work */
};

/* If joining the keys from `start` on with dots spells `text`, the index after them; else 0. */
static size_t joined_end(const Keys *path, size_t start, Value text)
{
    size_t at = 0;
    for (size_t i = start; i < path->count && path->keys[i].type == ARREXP_STRING; i++) {
        Value key = path->keys[i];
        if (key.length > text.length - at ||
            !same_text(key, make_string(text.as.string + at, key.length)))
            break;
        at += key.length;
        if (at == text.length)
            return i + 1;
        if (text.as.string[at++] != '.')
            break;
    }
    return 0;
}

/* Considers a key that the data has at this depth of the path. False once enough work is done. */
static bool gap_offer(Gap *gap, size_t index, Value key)
{
    size_t end = joined_end(&gap->path, index, key);
    if (end > index + 1) {
        gap->dotted_start = index;
        gap->dotted_end = end;
    }
    if (index == gap->index)
        nearest_offer(&gap->nearest, key.as.string, key.length);
    gap->nearest.work += COMPARISON_WORK + (index == gap->index ? 0 : key.length / BYTES_PER_STEP);
    return gap->nearest.work < NEAREST_WORK;
}

static void explain(const Gap *gap)
{
    if (gap->parent.type == ARREXP_MISSING)
        error_append("the data");
    else if (gap->parent.type == ARREXP_STRING)
        error_append("'%s'", excerpt(gap->parent.as.string, gap->parent.length).text);
    else
        error_append("item %s", excerpt_value(gap->parent, &array_syntax.about).text);
    if (gap->type == ARREXP_NULL)
        error_append(" is null and");
    else if (gap->type != ARREXP_OBJECT)
        error_append(" is %s and", describe_types((Types)TYPE_BIT(gap->type)));
    if (gap->key.type == ARREXP_STRING)
        error_append(" has no '%s'", excerpt(gap->key.as.string, gap->key.length).text);
    else
        error_append(" has no item %s", excerpt_value(gap->key, &array_syntax.about).text);
}

/* The path with one key in place of those from `start` to before `end`. */
static Keys replace_keys(const Keys *path, size_t start, size_t end, Value key)
{
    Keys keys = {0};
    for (size_t i = 0; i < path->count; i++) {
        if (i <= start || i >= end)
            keys_add(&keys, i == start ? key : path->keys[i]);
    }
    return keys;
}

/* Suggests a key that a wildcard cannot spell. Put in a wildcard, it would make a plain string. */
static void advise_on_odd_key(const Gap *gap, const Syntax *syntax, size_t start, size_t end,
                              Value key)
{
    Keys keys = replace_keys(&gap->path, start, end, key);
    error_append("; there is a key '%s', which a wildcard cannot spell",
                 excerpt(key.as.string, key.length).text);
    error_append("; read it with ");
    if (keys_are_readable(&keys, syntax))
        keys_append(&keys, syntax);
    else
        append_operator(syntax, "get");
}

static void advise_on_dotted_key(const Gap *gap, const Syntax *syntax)
{
    Excerpt joined;
    Pen pen = pen_start(joined.text, sizeof joined.text);
    for (size_t i = gap->dotted_start; i < gap->dotted_end; i++) {
        pen_add_word(&pen, i > gap->dotted_start ? "." : "");
        pen_add_text(&pen, gap->path.keys[i].as.string, gap->path.keys[i].length, false);
    }
    pen_finish(&pen);
    advise_on_odd_key(gap, syntax, gap->dotted_start, gap->dotted_end,
                      make_string(joined.text, strlen(joined.text)));
}

static void advise_on_json_text(const Gap *gap)
{
    Keys text = gap->path;
    text.count = gap->index;
    Keys rest = replace_keys(&gap->path, 0, gap->index, STRING_OF("json"));
    error_append("; if that is JSON, write [\"let\", \"json\", [\"parse-json\", ");
    keys_append(&text, &array_syntax);
    error_append("], ");
    keys_append(&rest, &array_syntax);
    error_append("]");
}

static void advise_on_absent_key(const Gap *gap, const Syntax *syntax, const Ast *ast,
                                 bool suggested)
{
    /* In a loop, a key that the record lacks is often one of the item's. */
    const char *on_item =
        suggested ? " If the loop's item has it, write " : "; if the loop's item has it, write ";
    const char *opening = suggested ? " If" : "; if";
    if (!syntax->dialect && !gap->index && append_item_path(&gap->path, ast, on_item))
        opening = "; if";
    const char *text = syntax->dialect ? NULL : operator_advice(ast, ARREXP_MISSING);
    error_append("%s %s", opening, text ? text : "it may be absent, ");
    if (!text)
        advise_on_default(syntax, ast);
}

/* A default is offered only where the key might rightly be absent. Elsewhere it hides a mistake. */
static void advise_on_operators(const Gap *gap, const Syntax *syntax, const Ast *ast,
                                bool suggested)
{
    bool named = gap->key.type == ARREXP_STRING && key_position(gap->key) == UINT32_MAX;
    if (gap->type == ARREXP_OBJECT || gap->type == ARREXP_NULL ||
        (gap->type == ARREXP_ARRAY && !named))
        advise_on_absent_key(gap, syntax, ast, suggested);
    else if (syntax->dialect)
        return;
    else if (gap->holds_json && gap->path.count && gap->index)
        advise_on_json_text(gap);
    else if (gap->type == ARREXP_ARRAY)
        error_append("; go through its items with map, or count them with length");
    else if (gap->type == ARREXP_STRING && named && same_text(gap->key, STRING_OF("length")))
        error_append("; measure it with length");
}

static void advise(const Gap *gap, const Syntax *syntax, const Ast *ast)
{
    Value near = make_string(gap->nearest.best, gap->nearest.best_length);
    Keys guess = replace_keys(&gap->path, gap->index, gap->index + 1, near);
    const char *own = syntax->advise ? syntax->advise(ast->label, ANY_VALUE, MISSING) : NULL;
    if (gap->dotted_end)
        advise_on_dotted_key(gap, syntax);
    else if (ast_is_wildcard(ast) && near.length && guess.count && !keys_fit_wildcard(&guess))
        advise_on_odd_key(gap, syntax, gap->index, gap->index + 1, near);
    else if (own && !near.length)
        error_append("; %s", own);
    else
        advise_on_operators(gap, syntax, ast, nearest_suggest(&gap->nearest, "'", "'"));
}

static COLD Value fail_missing(Context *context, const Node *node, const Gap *gap)
{
    if (!fail_begin(context, node->ast))
        return FAILURE;
    error_set_cause(ARREXP_CAUSE_MISSING);
    error_append("%s: ", ast_is_wildcard(node->ast) ? "is missing" : "finds nothing");
    if (gap->type == ARREXP_MISSING) {
        error_append("no data was supplied");
    } else {
        explain(gap);
        advise(gap, context->program->syntax, node->ast);
    }
    return fail_here(node);
}

/* Notes a value's type, and offers its keys as suggestions until the steps run out. */
static void survey_text(Context *context, const char *text, Gap *gap, size_t index)
{
    static const arrexp_type types['{' + 1] = {
        ['{'] = ARREXP_OBJECT,  ['['] = ARREXP_ARRAY,   ['"'] = ARREXP_STRING,
        ['t'] = ARREXP_BOOLEAN, ['f'] = ARREXP_BOOLEAN, ['n'] = ARREXP_NULL};
    gap->type = *text >= '-' && *text <= '9' ? ARREXP_NUMBER : types[(unsigned char)*text];
    gap->holds_json = *text == '"' && looks_like_json(make_string(text + 1, 1));
    if (gap->type != ARREXP_OBJECT)
        return;
    const char *end = context->record.end;
    uint64_t *steps = &context->heap.left.steps;
    for (const char *key = walk_next(text + 1); *key == '"' && *steps;) {
        const char *after = walk_value(key, end);
        if (!gap_offer(gap, index, make_string(key + 1, (size_t)(after - key - 2))))
            break;
        const char *next = walk_next(walk_value(walk_next(after), end));
        uint64_t cost = (uint64_t)(next - key) / BYTES_PER_STEP;
        *steps -= cost < *steps ? cost : *steps;
        key = next;
    }
}

static void survey_tree(const cJSON *tree, Gap *gap, size_t index)
{
    gap->type = cJSON_IsObject(tree)   ? ARREXP_OBJECT
                : cJSON_IsArray(tree)  ? ARREXP_ARRAY
                : cJSON_IsString(tree) ? ARREXP_STRING
                : cJSON_IsNumber(tree) ? ARREXP_NUMBER
                : cJSON_IsBool(tree)   ? ARREXP_BOOLEAN
                                       : ARREXP_NULL;
    const char *text = gap->type == ARREXP_STRING ? tree->valuestring : NULL;
    gap->holds_json = text && looks_like_json(make_string(text, strnlen(text, 1)));
    const cJSON *child = gap->type == ARREXP_OBJECT ? tree->child : NULL;
    while (child &&
           gap_offer(gap, index, make_string(child->string, strnlen(child->string, EXCERPT_SIZE))))
        child = child->next;
}

static void survey_value(Value value, Gap *gap, size_t index)
{
    gap->type = value.type == ARREXP_MISSING ? ARREXP_NULL : json_type(value);
    gap->holds_json = value.type == ARREXP_STRING && looks_like_json(value);
    for (uint32_t i = 0; value.type == ARREXP_OBJECT && i < value.length; i++) {
        if (!gap_offer(gap, index, value.as.members[i].key))
            break;
    }
}

/* Surveys a field's parent. For a short path it surveys every ancestor, to find dotted keys. */
static void survey_parents(Context *context, const Field *field, Gap *gap)
{
    const Field *parent = field->parent;
    if (parent->parent && gap->path.count)
        survey_parents(context, parent, gap);
    const void *place = context->record.places[parent->id];
    if (context->record.kind == RECORD_TREE)
        survey_tree(place, gap, parent->depth);
    else
        survey_text(context, walk_next(place), gap, parent->depth);
}

static void aim_at(Gap *gap, size_t index, Value parent, Value key)
{
    gap->index = index;
    gap->parent = parent;
    gap->key = key;
    if (key.type == ARREXP_STRING)
        gap->nearest = nearest_start(key.as.string, key.length);
}

/* A survey is charged like other work, but the missing key is still the error to report. */
static Value fail_after_survey(Context *context, const Node *node, const Gap *gap)
{
    uint64_t *steps = &context->heap.left.steps;
    *steps -= gap->nearest.work < *steps ? gap->nearest.work : *steps;
    return fail_missing(context, node, gap);
}

static Keys keys_of_field(const Field *field)
{
    Keys keys = {.count = field->depth <= MOST_SPELLED_KEYS ? field->depth : 0};
    for (; keys.count && field->parent; field = field->parent)
        keys.keys[field->depth - 1] = field->key;
    return keys;
}

Value fail_missing_slot(Context *context, const Node *node)
{
    const Field *field = record_field(context, node);
    Gap gap = {.key = field->key, .type = ARREXP_OBJECT};
    if (context->record.kind == RECORD_NONE) {
        gap.type = ARREXP_MISSING;
    } else if (record_has_slots(context)) {
        const char *path = context->program->info.variables[node->slot].path;
        gap.key = make_string(path, strnlen(path, EXCERPT_SIZE + 4));
    } else if (!context->quiet) {
        gap.path = keys_of_field(field);
        while (!context->record.places[field->parent->id])
            field = field->parent;
        aim_at(&gap, field->parent->depth, field->parent->key, field->key);
        survey_parents(context, field, &gap);
    }
    return fail_after_survey(context, node, &gap);
}

Value fail_missing_key(Context *context, const Node *node, Value start, uint32_t index)
{
    const Path *path = node->path;
    Gap gap = {0};
    for (uint32_t i = 0; path->count <= MOST_SPELLED_KEYS && i < path->count; i++)
        keys_add(&gap.path, path->keys[i]);
    aim_at(&gap, index, index ? path->keys[index - 1] : MISSING, path->keys[index]);
    Value parent = start;
    for (uint32_t i = path->first; i <= index && !context->quiet; i++) {
        survey_value(parent, &gap, i);
        parent = path_child(parent, path->keys[i]);
    }
    return fail_after_survey(context, node, &gap);
}
