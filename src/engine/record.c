#include "engine/record.h"

#include "base/container.h"
#include "engine/eval.h"
#include "json/read.h"
#include "json/tree.h"
#include "json/walk.h"

static const Field *field_of(const Context *context, const Node *node)
{
    return field_at(&context->program->slot_fields, node->slot);
}

static bool search_children(Context *context, const Field *field, const void *place)
{
    Search search = record_search(&context->record, field);
    if (context->record.kind == RECORD_TREE)
        return tree_search(&context->heap, place, &search);
    const char *text = walk_next(place);
    if (*text != '{' && *text != '[')
        return true;
    const char *end = scan_inner(context->vector, text, context->record.end, &search);
    return heap_spend(&context->heap, (size_t)(end - text) / BYTES_PER_STEP);
}

/* Makes the place of each child of a field known. */
static NOINLINE bool search_field(Context *context, const Field *field)
{
    Record *record = &context->record;
    const Field *parent = field->parent;
    if (parent && !record->searched[parent->id] && !search_field(context, parent))
        return false;
    const void *place = record->places[field->id];
    if (place && !search_children(context, field, place))
        return false;
    record->searched[field->id] = true;
    return true;
}

INLINE bool find(Context *context, const Field *field, const void **place)
{
    const Field *parent = field->parent;
    if (parent && !context->record.searched[parent->id] && !search_field(context, parent))
        return false;
    *place = context->record.places[field->id];
    return true;
}

INLINE Value build(Context *context, const Node *node)
{
    bool lenient = context->program->lenient;
    const void *place;
    if (!find(context, field_of(context, node), &place))
        return FAILURE;
    if (!place)
        return MISSING;
    if (context->record.kind == RECORD_TREE)
        return tree_read(&context->heap, place, lenient, false);
    return json_read(&context->heap, walk_next(place), context->record.end, lenient);
}

static bool has_slots(const Context *context)
{
    return context->record.kind >= RECORD_SLOTS;
}

static NOINLINE Value read_host_slot(Context *context, const Node *node)
{
    Value given = context->slots[node->slot];
    if (is_scalar(given) || given.type == ARREXP_MISSING)
        return given;
    if (context->record.kind == RECORD_BARE_SLOTS && !context_lay_out(context, RECORD_SLOTS))
        return fail_here(node);
    Value *kept = &context->record.values[node->slot];
    if (!is_container(*kept))
        *kept = value_import(&context->heap, given, context->program->lenient);
    return placed(node, *kept);
}

Value record_read(Context *context, const Node *node)
{
    if (has_slots(context))
        return read_host_slot(context, node);
    Value *kept = &context->record.values[node->slot];
    if (kept->type != ARREXP_MISSING)
        return usable(context, node, *kept);
    Value value = build(context, node);
    if (failed(value))
        return fail_here(node);
    *kept = value;
    return usable(context, node, value);
}

Value record_has(Context *context, const Node *node)
{
    if (has_slots(context))
        return make_boolean(context->slots[node->slot].type != ARREXP_MISSING);
    const void *place;
    return find(context, field_of(context, node), &place) ? make_boolean(place != NULL)
                                                          : fail_here(node);
}

/* The search for a near key stops, without an error, where the steps run out. */
static void survey_text(Context *context, const char *text, Gap *gap)
{
    static const arrexp_type types['{' + 1] = {
        ['{'] = ARREXP_OBJECT,  ['['] = ARREXP_ARRAY,   ['"'] = ARREXP_STRING,
        ['t'] = ARREXP_BOOLEAN, ['f'] = ARREXP_BOOLEAN, ['n'] = ARREXP_NULL};
    gap->type = *text >= '-' && *text <= '9' ? ARREXP_NUMBER : types[(unsigned char)*text];
    if (gap->type != ARREXP_OBJECT)
        return;
    const char *end = context->record.end;
    uint64_t *steps = &context->heap.left.steps;
    for (const char *key = walk_next(text + 1); *key == '"' && *steps;) {
        const char *after = walk_value(key, end);
        if (!nearest_offer(&gap->nearest, key + 1, (size_t)(after - key - 2)))
            break;
        const char *next = walk_next(walk_value(walk_next(after), end));
        uint64_t cost = (uint64_t)(next - key) / BYTES_PER_STEP;
        *steps -= cost < *steps ? cost : *steps;
        key = next;
    }
}

static void survey_tree(const cJSON *tree, Gap *gap)
{
    gap->type = cJSON_IsObject(tree)   ? ARREXP_OBJECT
                : cJSON_IsArray(tree)  ? ARREXP_ARRAY
                : cJSON_IsString(tree) ? ARREXP_STRING
                : cJSON_IsNumber(tree) ? ARREXP_NUMBER
                : cJSON_IsBool(tree)   ? ARREXP_BOOLEAN
                                       : ARREXP_NULL;
    const cJSON *child = gap->type == ARREXP_OBJECT ? tree->child : NULL;
    while (child &&
           nearest_offer(&gap->nearest, child->string, strnlen(child->string, NEAREST_SIZE + 1)))
        child = child->next;
}

Value record_missing(Context *context, const Node *node)
{
    const Record *record = &context->record;
    const Field *field = field_of(context, node);
    Gap gap = {.key = field->key, .type = ARREXP_OBJECT};
    if (record->kind == RECORD_NONE) {
        gap.type = ARREXP_MISSING;
    } else if (has_slots(context)) {
        const char *path = context->program->info.variables[node->slot].path;
        gap.key = make_string(path, strnlen(path, EXCERPT_SIZE + 4));
    } else if (!context->quiet) {
        while (!record->places[field->parent->id])
            field = field->parent;
        gap.key = field->key;
        gap.holder = field->parent->key;
        gap.nearest = nearest_start(gap.key.as.string, gap.key.length);
        if (record->kind == RECORD_TREE)
            survey_tree(record->places[field->parent->id], &gap);
        else
            survey_text(context, walk_next(record->places[field->parent->id]), &gap);
        uint64_t *steps = &context->heap.left.steps;
        *steps -= gap.nearest.work < *steps ? gap.nearest.work : *steps;
    }
    return fail_missing(context, node, &gap);
}
