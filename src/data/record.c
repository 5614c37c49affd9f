#include "data/record.h"

#include "advice/fail.h"
#include "advice/warn.h"
#include "data/item.h"
#include "data/sharing.h"
#include "json/token.h"
#include "json/tree.h"

enum {
    MOST_PEEKS = 8 /* building a value costs about as much as this many scans of it */
};

static bool search_children(Context *context, const Field *field, const void *place)
{
    Search search = record_search(&context->record, field);
    if (context->record.kind == RECORD_TREE)
        return tree_search(&context->heap, place, &search);
    const char *text = walk_next(place);
    if (*text != '{' && *text != '[')
        return true;
    const char *end = scan_inner(context->path->scan, text, context->record.end, &search);
    return field->depth < FREE_DEPTH ||
           heap_charge(&context->heap, (size_t)(end - text) / BYTES_PER_STEP);
}

/* Finds where each of a field's children is in the data. */
static NOINLINE bool search_field(Context *context, const Field *field)
{
    Record *record = &context->record;
    const Field *parent = field->parent;
    if (parent && !record->searched[parent->id] && !search_field(context, parent))
        return false;
    const void *place = record->places[field->id];
    uint64_t before = context->heap.left.steps;
    if (place && !search_children(context, field, place))
        return false;
    if (UNLIKELY(context->program->rules) && before != context->heap.left.steps)
        sharing_note_search(context, field, before - context->heap.left.steps);
    record->searched[field->id] = true;
    return true;
}

INLINE bool find(Context *context, const Field *field, const void **place)
{
    const Field *parent = field->parent;
    const Record *record = &context->record;
    if (parent && !record->predicted) {
        if (UNLIKELY(context->program->rules) && !sharing_charge_searches(context, parent))
            return false;
        if (!record->searched[parent->id] && !search_field(context, parent))
            return false;
    }
    *place = context->record.places[field->id];
    return true;
}

static const Value *given_slot(const Context *context, const Node *node)
{
    bool bare = context->record.kind == RECORD_BARE_SLOTS;
    return &(bare ? context->slots : context->record.given)[node->slot];
}

/* Finds where the value of one of the record's slots is in the data. */
INLINE bool locate(Context *context, const Node *node, Unbuilt *part)
{
    if (record_has_slots(context)) {
        const Value *given = given_slot(context, node);
        *part = (Unbuilt){FORM_HOST, given->type == ARREXP_MISSING ? NULL : given};
        return true;
    }
    part->form = context->record.kind == RECORD_TREE ? FORM_TREE : FORM_TEXT;
    if (!find(context, record_field(context, node), &part->place))
        return false;
    if (part->form == FORM_TEXT && part->place)
        part->place = walk_next(part->place);
    return true;
}

/* Where a slot's value is kept once it is built; NULL on failure. */
INLINE Value *kept_value(Context *context, const Node *node)
{
    if (UNLIKELY(context->record.kind == RECORD_BARE_SLOTS)) {
        context->record.given = context->slots;
        if (!context_open(context, RECORD_SLOTS))
            return NULL;
    }
    return &context->record.values[node->slot];
}

INLINE Value read_slot(Context *context, const Node *node)
{
    if (record_has_slots(context) && is_plain_scalar(*given_slot(context, node)))
        return *given_slot(context, node);
    Value *kept = kept_value(context, node);
    if (!kept || kept->type != ARREXP_MISSING)
        return kept ? *kept : FAILURE;
    Unbuilt part;
    if (!locate(context, node, &part))
        return FAILURE;
    if (!part.place)
        return MISSING;
    Value value = UNLIKELY(context->program->rules) ? sharing_read(context, node->slot, part)
                                                    : unbuilt_read(context, part);
    if (!failed(value))
        *kept = value;
    item_pin_inside(context, NULL);
    return value;
}

static size_t field_in(const Context *context, const Item *item, const Node *node)
{
    return (size_t)(context->record.values + node->slot - item->slots);
}

/* A quick test that rules out the usual record. */
INLINE bool may_be_array(const Record *record)
{
    return record->kind == RECORD_TREE ||
           (record->kind == RECORD_TEXT && *(const char *)record->places[0] != '{');
}

Value record_read(Context *context, const Node *node)
{
    Item *item = is_item_slot(node->slot) ? item_owning(context, node->slot) : NULL;
    Value value =
        item ? item_read(context, item, field_in(context, item, node)) : read_slot(context, node);
    /* A rule set's index reads quietly, and leaves the warning to the rule. */
    if (UNLIKELY(value.type == ARREXP_MISSING) && node->absent == ABSENT_NULL && !context->quiet &&
        may_be_array(&context->record))
        return record_watch_absent(context, node) ? value : FAILURE;
    if (UNLIKELY(context->program->numbers == NUMBERS_STRICT) &&
        is_watching(context, WATCH_INTEGERS) && context->record.kind == RECORD_TEXT &&
        !warn_of_narrow_integer(context, node, value))
        value = FAILURE;
    return usable(context, node, placed(node, value));
}

Value record_has(Context *context, const Node *node)
{
    Unbuilt part;
    return locate(context, node, &part) ? make_boolean(part.place != NULL) : fail_here(node);
}

bool record_peek(Context *context, const Node *node, Unbuilt *part)
{
    part->place = NULL;
    Value *kept = kept_value(context, node);
    if (!kept)
        return false;
    /* Until a slot's value is built, its `length` counts how often it was scanned in place. */
    if (kept->type != ARREXP_MISSING || kept->length == MOST_PEEKS)
        return true;
    if (context->program->rules && !is_item_slot(node->slot))
        sharing_touch(context, node->slot);
    kept->length++;
    if (!is_item_slot(node->slot))
        return locate(context, node, part);
    const Item *item = item_owning(context, node->slot);
    if (item->form != FORM_BUILT)
        *part = (Unbuilt){item->form, item->places[field_in(context, item, node)]};
    return true;
}

bool record_is_array(const Context *context)
{
    const Record *record = &context->record;
    if (record->kind == RECORD_TEXT)
        return *walk_next(record->places[0]) == '[';
    return record->kind == RECORD_TREE && cJSON_IsArray(record->places[0]);
}

bool record_watch_absent(Context *context, const Node *argument)
{
    bool reads_record = argument->opcode == OP_SLOT || argument->opcode == OP_RAW_SLOT ||
                        argument->opcode == OP_SLOT_PATH;
    if (LIKELY(!record_is_array(context)) || !reads_record || is_item_slot(argument->slot))
        return true;
    const Field *field = record_field(context, argument);
    while (field->depth > 1)
        field = field->parent;
    return !field->parent || key_position(field->key) != UINT32_MAX ||
           warn_of_array_record(context, argument) || !failed(fail_here(argument));
}

bool record_has_object(const Context *context, const Field *member)
{
    const Record *record = &context->record;
    if (record->kind == RECORD_TEXT)
        return record->places[member->id] && *walk_next(record->places[member->id]) == '{';
    return record->kind == RECORD_TREE && cJSON_IsObject(record->places[member->id]);
}
