/* Building the set of wanted keys, and the slower ways of matching one. */
#include "json/wanted.h"

#include "number/number.h"
#include "value/container.h"
#include "json/token.h"

enum {
    FEW_KEYS = 8
};

Value *wanted_enter(Wanted *wanted, Arena *arena, Value key)
{
    /* In text, the empty key starts with its closing quote. */
    unsigned initial = key.length ? (unsigned char)key.as.string[0] : '"';
    wanted->initials[initial % 16] |= (uint8_t)(1U << (initial >> 4) % 8);
    const char *end = key.as.string + key.length;
    wanted->hashed |=
        wanted->keys.count >= FEW_KEYS || find_special(key.as.string, end, false) != end;
    if (key.length > wanted->longest)
        wanted->longest = key.length;
    uint32_t position = key_position(key);
    if (position != UINT32_MAX && position >= wanted->items)
        wanted->items = position + 1;
    return table_enter(&wanted->keys, arena, key);
}

void search_offer_hashed(const Search *search, const char *key, const char *end)
{
    const char *close = find_special(key, end, false);
    if (close < end && *close == '"')
        search_offer(search, make_string(key, (size_t)(close - key)), close + 1);
}

void search_offer_escaped(const Search *search, const char *key, const char *end)
{
    if (!search->scratch || (size_t)(end - key) > wanted_scratch_size(search->wanted))
        return;
    const char *written = walk_unescape(search->scratch, key, end);
    if (written)
        search_offer(search, make_string(search->scratch, (size_t)(written - search->scratch)),
                     end + 1);
}

const Value *wanted_item(const Wanted *wanted, uint32_t position)
{
    char key[DIGITS_SIZE];
    return table_find(&wanted->keys,
                      make_string(key, (size_t)(integer_write(key, position) - key)));
}

void search_offer_item(const Search *search, uint32_t position, const void *place)
{
    const Value *entry = wanted_item(search->wanted, position);
    if (entry)
        search->places[ordinal_of(entry)] = place;
}
