/*
 * The items of a fused loop, read as small records.
 *
 * The compiler collects the paths that the loop's body reads from its item into a projection, and
 * gives each of them a slot, as it does for the record's own fields. Each iteration finds just
 * those fields in the next item, whether that is JSON text, a cJSON tree or a host's value, and
 * fills in their slots. So the item itself is never built unless the body asks for all of it, and
 * every fast path for slots serves loops too.
 *
 * These slots have negative numbers. A loop that is inside `level` others has the ITEM_SLOTS slots
 * that start at first_item_slot(level).
 */
#ifndef DATA_ITEM_H
#define DATA_ITEM_H

#include "data/unbuilt.h"

/* A path beyond one of these bounds gets no slot, and is followed through the built item. */
enum {
    DEEPEST_ITEM_FIELD = 5, /* text that is not predicted is searched once for each level */
    LONGEST_ITEM_KEY = 64,
};

/* A key of up to LONGEST_PACKED bytes, as bytes_pack() gives it. */
typedef struct {
    uint64_t packed;
    uint32_t length;
} ShortKey;

/* Field 0 is the whole item, and each other field comes after its parent. */
typedef struct Projection {
    Field *fields[ITEM_SLOTS];
    uint32_t count;
    uint32_t level;
    uint32_t number; /* among the program's projections */
    bool flat;       /* every other field is a member of the item itself, and has a short key */
    ShortKey keys[ITEM_SLOTS]; /* by field, if it is flat */
} Projection;

/* The current item of a running loop. */
typedef struct Item {
    struct Item *outer; /* the item of the enclosing loop */
    Value *slots;       /* by field; MISSING until read */
    Form form;
    bool pinned; /* the iteration's memory is still needed, and must not be reused */
    const void *places[ITEM_SLOTS];
} Item;

/* A loop's position in its array. */
typedef struct {
    Form form;
    const void *next;
    const void *end; /* of an array of values */
} Cursor;

INLINE int32_t first_item_slot(uint32_t level)
{
    return -(int32_t)((level + 1) * ITEM_SLOTS);
}

INLINE bool is_item_slot(int32_t slot)
{
    return slot < 0;
}

/* Makes this the innermost running loop's item, until item_leave(). */
INLINE void item_enter(Context *context, Item *item, const Projection *projection)
{
    assert(projection->level < context->program->item_levels);
    assert(context->slots == context->record.values);
    item->outer = context->item;
    item->slots = context->record.values + first_item_slot(projection->level);
    item->pinned = false;
    context->item = item;
}

INLINE void item_leave(Context *context, const Item *item)
{
    assert(context->item == item);
    context->item = item->outer;
}

/*
 * Pins the memory of every running loop inside `owner`'s, or of all if that is NULL. This is needed
 * when a value has just been built that must outlive their current iterations.
 */
INLINE void item_pin_inside(Context *context, const Item *owner)
{
    for (Item *item = context->item; item != owner; item = item->outer)
        item->pinned = true;
}

/* The item, of one of the running loops, that a slot belongs to. */
INLINE Item *item_owning(const Context *context, int32_t slot)
{
    assert(is_item_slot(slot));
    Item *item = context->item;
    while (context->record.values + slot >= item->slots + ITEM_SLOTS)
        item = item->outer;
    return item;
}

Cursor cursor_start(Unbuilt array);

typedef enum {
    ITEM_FAILED, /* the error has no place yet */
    ITEM_NONE,
    ITEM_OPENED,
} ItemStatus;

/* Moves on to the array's next item, and fills in its slots. */
ItemStatus item_open_next(Context *context, Item *item, const Projection *projection,
                          Cursor *cursor);

/* Fills in the slots from a value. */
void item_open_value(Item *item, const Projection *projection, Value value);

/* A field's value, built on first use; MISSING if the item lacks it. It may be flawed. */
Value item_read(Context *context, Item *item, size_t field);

#endif
