/* The keys that a program reads from one object or array, and the search for them in text. */
#ifndef JSON_WANTED_H
#define JSON_WANTED_H

#include "base/index.h"

typedef struct {
    Table keys;           /* each holds the ordinal under which its place is noted */
    uint8_t initials[16]; /* first bytes: bit (byte >> 4) % 8 of entry byte % 16 */
    uint32_t longest;
    uint32_t items; /* one more than the highest array position among the keys */
} Wanted;

typedef struct {
    const Wanted *wanted;
    const void **places; /* by ordinal; each is text on which walk_next() gives the value */
    char *scratch;       /* wanted_scratch_size() bytes, for keys with escapes */
} Search;

/* As table_enter(). */
Value *wanted_enter(Wanted *wanted, Arena *arena, Value key);

/* An escape takes up to six bytes for one. */
INLINE size_t wanted_scratch_size(const Wanted *wanted)
{
    return (size_t)wanted->longest * 6;
}

/* Notes the place if the key is wanted. Of duplicates, the last one seen wins. */
INLINE void search_offer(const Search *search, Value key, const void *place)
{
    const Value *ordinal = table_find(&search->wanted->keys, key);
    if (ordinal)
        search->places[ordinal_of(ordinal)] = place;
}

/* The same, for the inside of a key that has escapes. */
void search_offer_escaped(const Search *search, const char *key, const char *end);

/* The same, for an array's item. */
void search_offer_item(const Search *search, uint32_t position, const void *place);

#endif
