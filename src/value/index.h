/*
 * A hash index over an array of members, for objects, names, labels and the keys a program reads.
 * It uses open addressing with quadratic probing.
 *
 * A search gives up after a fixed number of probes. Ordinary keys never come near that in a table
 * that is half empty, and keys crafted to collide get a limit error instead of quadratic time.
 */
#ifndef VALUE_INDEX_H
#define VALUE_INDEX_H

#include "base/arena.h"
#include "value/heap.h"
#include "value/numeric.h"

#include <math.h>

enum {
    MAX_PROBES = 64
};

typedef struct {
    uint32_t *cells; /* a member's position plus one, or 0 */
    uint32_t mask;
} Index;

/* How many cells an index of `count` members needs: a power of two. */
size_t index_size(size_t count);

/* The cell that holds the key, else the empty one where it belongs, else NULL. */
INLINE uint32_t *index_probe(Index index, const Member *members, Value key)
{
    uint32_t at = bytes_hash(key.as.string, key.length);
    for (uint32_t probe = 1; probe <= MAX_PROBES; at += probe++) {
        uint32_t *cell = &index.cells[at & index.mask];
        if (!*cell)
            return cell;
        Value found = members[*cell - 1].key;
        if (found.type == key.type && same_text(found, key))
            return cell;
    }
    return NULL;
}

INLINE const Member *index_find(Index index, const Member *members, Value key)
{
    const uint32_t *cell = index_probe(index, members, key);
    return cell && *cell ? &members[*cell - 1] : NULL;
}

/* Sets the error for a search that gave up, and returns false. */
COLD bool index_overflow(void);

/* As index_probe(), for a key about to be added: NULL sets the error. */
uint32_t *index_claim(Index index, const Member *members, Value key);

/* Members and their index, growing in an arena. A zeroed table is empty and ready. */
typedef struct {
    Member *members;
    uint32_t count;
    uint32_t capacity;
    Index index;
} Table;

/*
 * Finds or adds a key, and returns its value, which starts as MISSING. The pointer is valid until
 * the next call, and NULL sets the error. The key's text must outlive the table.
 */
Value *table_enter(Table *table, Arena *arena, Value key);

/* Makes room for this many keys in all, which saves rehashing as the table grows. */
bool table_reserve(Table *table, Arena *arena, uint32_t capacity);

INLINE const Value *table_find(const Table *table, Value key)
{
    const Member *member = table->count ? index_find(table->index, table->members, key) : NULL;
    return member ? &member->value : NULL;
}

/* A table can store a small integer in a value's length, which avoids converting a double. */
INLINE Value make_ordinal(size_t ordinal)
{
    return make_value(ARREXP_NULL, ordinal, 0);
}

INLINE uint32_t ordinal_of(const Value *value)
{
    return value->length;
}

/* ---- Scalars as keys ---- */

/* The bytes that stand for a scalar which is not a string. */
typedef struct {
    char bytes[sizeof(uint64_t) + 1];
} LabelRoom;

/*
 * The hash key of a scalar, such as a label of `match`. Equal scalars have the same key. It has the
 * scalar's JSON type, and points to the string's text or into `room`.
 */
INLINE Value label_key(Value label, LabelRoom *room)
{
    if (label.type == ARREXP_STRING)
        return label;
    if (!is_number(label)) {
        room->bytes[0] = (char)(label.type == ARREXP_BOOLEAN && label.as.boolean);
        return make_view(label.type, room, 1);
    }
    if (LIKELY(!is_int64(label) && fabs(label.as.number) <= EXACT_LIMIT))
        label = make_number(label.as.number == 0 ? 0 : label.as.number); /* -0 becomes 0 */
    else
        label = number_widen(label);
    memcpy(room->bytes, &label.as, sizeof(uint64_t));
    room->bytes[sizeof(uint64_t)] = (char)label.length; /* a 64-bit integer's sign */
    return make_view(ARREXP_NUMBER, room, sizeof(uint64_t) + is_int64(label));
}

/* The steps to charge for making a scalar's key and looking it up. */
INLINE uint64_t label_steps(Value label)
{
    if (label.type == ARREXP_STRING)
        return label.length / BYTES_PER_STEP;
    bool wide =
        is_int64(label) || (label.type == ARREXP_NUMBER && fabs(label.as.number) > EXACT_LIMIT);
    return UNLIKELY(wide) ? WIDENING_STEPS : 0;
}

#endif
