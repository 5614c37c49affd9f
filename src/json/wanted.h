/*
 * The keys that a program reads from one object or array. A scanner *offers* each key that it meets
 * to a search, which notes where the wanted values are, so that they can be read lazily.
 */
#ifndef JSON_WANTED_H
#define JSON_WANTED_H

#include "value/index.h"

typedef struct {
    Table keys;           /* each key's value is a wanted_entry() */
    uint8_t initials[16]; /* the keys' first bytes, as bit (byte >> 4) % 8 of entry byte % 16 */
    uint32_t longest;     /* the length of the longest key */
    uint32_t items;       /* one more than the highest array position among the keys */
    bool hashed;          /* there are many keys, or one that JSON must escape */
} Wanted;

/* A search for the wanted keys in one container. */
typedef struct {
    const Wanted *wanted;
    const void **places; /* one for each key; walk_next() gets from there to the value */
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

/* Adds a key, and returns its entry as table_enter() does. */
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

/* The slow path of search_offer_text(). */
void search_offer_hashed(const Search *search, const char *key, const char *end);

/*
 * Offers the key that starts at `key`, just after its opening quote, unless it has an escape. A few
 * keys are compared one by one, since branch prediction then knows the answer long before a hash
 * would.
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

/* Offers a key that has escapes, given the text between its quotes. */
void search_offer_escaped(const Search *search, const char *key, const char *end);

/* Offers an array's item, whose key is its position. */
void search_offer_item(const Search *search, uint32_t position, const void *place);

#endif
