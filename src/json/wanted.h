/* The keys that a program reads from one object or array, and the search for them in text. */
#ifndef JSON_WANTED_H
#define JSON_WANTED_H

#include "value/index.h"

typedef struct {
    Table keys;           /* each key's value is a wanted_entry() */
    uint8_t initials[16]; /* first bytes: bit (byte >> 4) % 8 of entry byte % 16 */
    uint32_t longest;
    uint32_t items; /* one more than the highest array position among the keys */
    bool hashed;    /* there are many keys, or one that text would have to escape */
} Wanted;

typedef struct {
    const Wanted *wanted;
    const void **places; /* by ordinal; each is text on which walk_next() gives the value */
    char *scratch;       /* wanted_scratch_size() bytes, for keys with escapes */
} Search;

/* What the table holds for a key: its index in a search's `places`, and what is wanted under it. */
INLINE Value wanted_entry(uint32_t place, const Wanted *under)
{
    return make_value(ARREXP_NULL, place, payload_of(&under, sizeof(const Wanted *)));
}

INLINE const Wanted *wanted_under(const Value *entry)
{
    return (const void *)entry->as.string;
}

/* The entry for a position in an array; NULL if that is not wanted. */
const Value *wanted_item(const Wanted *wanted, uint32_t position);

/* As table_enter(). */
Value *wanted_enter(Wanted *wanted, Arena *arena, Value key);

/* A key may be six times as long in text, where each byte could be a \u escape. */
INLINE size_t wanted_scratch_size(const Wanted *wanted)
{
    return (size_t)wanted->longest * 6;
}

/* Notes the place if the key is wanted. If a key is repeated, the last one seen wins. */
INLINE void search_offer(const Search *search, Value key, const void *place)
{
    const Value *ordinal = table_find(&search->wanted->keys, key);
    if (ordinal)
        search->places[ordinal_of(ordinal)] = place;
}

void search_offer_hashed(const Search *search, const char *key, const char *end);

/*
 * The same, for the key whose inside starts at `key`, unless it has an escape. A few keys are tried
 * in turn, since branch prediction then knows the answer long before a hash would.
 */
INLINE void search_offer_text(const Search *search, const char *key, const char *end)
{
    const Table *keys = &search->wanted->keys;
    if (UNLIKELY(search->wanted->hashed)) {
        search_offer_hashed(search, key, end);
        return;
    }
    for (uint32_t i = 0; i < keys->count; i++) {
        const Member *member = &keys->members[i];
        size_t length = member->key.length;
        if (length < (size_t)(end - key) && key[length] == '"' &&
            bytes_equal(key, member->key.as.string, length)) {
            search->places[ordinal_of(&member->value)] = key + length + 1;
            return;
        }
    }
}

/* The same, for the inside of a key that has escapes. */
void search_offer_escaped(const Search *search, const char *key, const char *end);

/* The same, for an array's item. */
void search_offer_item(const Search *search, uint32_t position, const void *place);

#endif
