#include "data/item.h"

#include "value/container.h"
#include "json/read.h"
#include "json/token.h"
#include "json/tree.h"

enum {
    MEMBERS_PER_STEP = 2 /* in a search of a host's object */
};

Cursor cursor_start(Unbuilt array)
{
    assert(unbuilt_is_array(array));
    if (array.form == FORM_TEXT)
        return (Cursor){FORM_TEXT, (const char *)array.place + 1, NULL};
    if (array.form == FORM_TREE)
        return (Cursor){FORM_TREE, ((const cJSON *)array.place)->child, NULL};
    const Value *value = array.place;
    const Value *items = value->as.items; /* a host's empty array may have no pointer */
    return (Cursor){array.form, items, value->length ? items + value->length : items};
}

void item_open_value(Item *item, const Projection *projection, Value value)
{
    item->form = FORM_BUILT;
    item->slots[0] = value;
    for (uint32_t i = 1; i < projection->count; i++) {
        const Field *field = projection->fields[i];
        item->slots[i] = value_child(item->slots[field->parent->id], field->key);
    }
}

/* The search goes backwards, because the last of a repeated key wins. */
INLINE const Value *host_child(const Value *holder, Value key, uint64_t *searched)
{
    if (UNLIKELY(holder->type != ARREXP_OBJECT)) {
        uint32_t position = holder->type == ARREXP_ARRAY ? key_position(key) : UINT32_MAX;
        return position < holder->length ? &holder->as.items[position] : NULL;
    }
    *searched += holder->length;
    for (uint32_t i = holder->length; i-- > 0;) {
        const Member *member = &holder->as.members[i];
        if (member->key.type == ARREXP_STRING && same_text(member->key, key))
            return &member->value;
    }
    return NULL;
}

INLINE bool open_host(Context *context, Item *item, const Projection *projection,
                      const Value *given)
{
    uint64_t searched = 0;
    item->places[0] = given;
    item->slots[0] = host_read_plain(given);
    for (uint32_t i = 1; i < projection->count; i++) {
        const Field *field = projection->fields[i];
        const Value *holder = item->places[field->parent->id];
        const Value *child = LIKELY(holder) ? host_child(holder, field->key, &searched) : NULL;
        item->places[i] = child;
        item->slots[i] = LIKELY(child) ? host_read_plain(child) : MISSING;
    }
    return heap_charge(&context->heap, searched / MEMBERS_PER_STEP);
}

INLINE const Value *short_member(const Member *members, uint32_t count, ShortKey key)
{
    for (uint32_t i = count; i-- > 0;) {
        const Value *name = &members[i].key;
        if (name->length == key.length && name->type == ARREXP_STRING &&
            bytes_pack(name->as.string, key.length) == key.packed)
            return &members[i].value;
    }
    return NULL;
}

/* The fast path of open_host(), for an object and a flat projection. */
INLINE bool open_flat(Context *context, Item *item, const Projection *projection,
                      const Value *given)
{
    const Member *members = given->as.members;
    uint32_t length = given->length;
    uint32_t count = projection->count;
    Value *slots = item->slots;
    item->places[0] = given;
    slots[0] = MISSING;
    for (uint32_t i = 1; i < count; i++) {
        const Value *child = short_member(members, length, projection->keys[i]);
        item->places[i] = child;
        slots[i] = LIKELY(child) ? host_read_plain(child) : MISSING;
    }
    return heap_charge(&context->heap, (uint64_t)length * (count - 1) / MEMBERS_PER_STEP);
}

static Search search_of(const Context *context, Item *item, const Field *field)
{
    return (Search){&field->children, item->places, context->record.key_scratch};
}

static NOINLINE bool open_tree(Context *context, Item *item, const Projection *projection,
                               const cJSON *tree)
{
    bytes_clear(item->places, sizeof item->places);
    item->places[0] = tree;
    for (uint32_t i = 0; i < projection->count; i++) {
        Search search = search_of(context, item, projection->fields[i]);
        item->slots[i] = MISSING;
        if (item->places[i] && search.wanted->keys.count &&
            !tree_search(&context->heap, item->places[i], &search))
            return false;
    }
    return true;
}

/* Finds the fields with the plain scanner, and returns the item's end. */
static NOINLINE const char *search_text(Context *context, Item *item, const Projection *projection,
                                        const char *text)
{
    SimdScan *vector = context->path->scan;
    const char *end = NULL;
    bytes_clear(item->places, sizeof item->places);
    item->places[0] = text;
    for (uint32_t i = 0; i < projection->count; i++) {
        Search search = search_of(context, item, projection->fields[i]);
        const char *place = item->places[i] ? walk_next(item->places[i]) : NULL;
        item->places[i] = place;
        if (place && search.wanted->keys.count && (*place == '{' || *place == '[')) {
            const char *stop = scan_inner(vector, place, context->record.end, &search);
            end = i == 0 && *place == '{' ? stop : end;
        }
    }
    return end ? end : scan_past(vector, text, context->record.end);
}

/* The same, by prediction if that is worth trying. */
INLINE const char *find_in_text(Context *context, Item *item, const Projection *projection,
                                const char *text)
{
    if ((*text != '{' && *text != '[') || projection->number >= ITEM_PREDICTORS ||
        !context_may_predict(context, &context->item_predictors[projection->number]))
        return search_text(context, item, projection, text);
    Predictor *predictor = &context->item_predictors[projection->number];
    bytes_clear(item->places, sizeof item->places);
    const char *end = predict(predictor, context->path->walk, context->window, text,
                              context->record.readable, item->places);
    item->places[0] = text;
    if (LIKELY(end))
        return end;
    end = search_text(context, item, projection, text);
    predictor_learn(predictor, &projection->fields[0]->children, text, end);
    return end;
}

static NOINLINE ItemStatus open_text(Context *context, Item *item, const Projection *projection,
                                     Cursor *cursor)
{
    const char *start = cursor->next;
    const char *text = walk_next(start);
    if (*text == ']')
        return ITEM_NONE;
    const char *end = find_in_text(context, item, projection, text);
    cursor->next = end;
    for (uint32_t i = 0; i < projection->count; i++) {
        const char *place = item->places[i];
        item->slots[i] = LIKELY(place) ? json_read_plain(place, context->record.readable) : MISSING;
    }
    return heap_charge(&context->heap, (size_t)(end - start) / BYTES_PER_STEP) ? ITEM_OPENED
                                                                               : ITEM_FAILED;
}

/* The next item of a cJSON tree or of an array of values. */
static NOINLINE ItemStatus open_stored(Context *context, Item *item, const Projection *projection,
                                       Cursor *cursor)
{
    if (cursor->next == cursor->end)
        return ITEM_NONE;
    if (cursor->form == FORM_TREE) {
        const cJSON *tree = cursor->next;
        cursor->next = tree->next;
        return open_tree(context, item, projection, tree) ? ITEM_OPENED : ITEM_FAILED;
    }
    const Value *value = cursor->next;
    cursor->next = value + 1;
    if (cursor->form == FORM_HOST)
        return open_host(context, item, projection, value) ? ITEM_OPENED : ITEM_FAILED;
    item_open_value(item, projection, *value);
    return ITEM_OPENED;
}

ItemStatus item_open_next(Context *context, Item *item, const Projection *projection,
                          Cursor *cursor)
{
    item->form = cursor->form;
    if (cursor->form == FORM_TEXT)
        return open_text(context, item, projection, cursor);
    const Value *given = cursor->next;
    if (cursor->form != FORM_HOST || !projection->flat || given == cursor->end ||
        given->type != ARREXP_OBJECT)
        return open_stored(context, item, projection, cursor);
    cursor->next = given + 1;
    return open_flat(context, item, projection, given) ? ITEM_OPENED : ITEM_FAILED;
}

Value item_read(Context *context, Item *item, size_t field)
{
    Value *kept = &item->slots[field];
    if (kept->type != ARREXP_MISSING || item->form == FORM_BUILT || !item->places[field])
        return kept->type == ARREXP_MISSING ? MISSING : *kept;
    Value value = unbuilt_read(context, (Unbuilt){item->form, item->places[field]});
    if (!failed(value))
        *kept = value;
    item_pin_inside(context, item);
    return value;
}
