/* Sizing a hash index, and growing a table. */
#include "value/index.h"

#include "base/error.h"

size_t index_size(size_t count)
{
    size_t size = 8;
    while (size < count * 2)
        size *= 2;
    return size;
}

bool index_overflow(void)
{
    error_set(ARREXP_ERROR_LIMIT, "the keys pass the limit of %d with one hash", MAX_PROBES);
    return false;
}

uint32_t *index_claim(Index index, const Member *members, Value key)
{
    uint32_t *cell = index_probe(index, members, key);
    if (!cell)
        index_overflow();
    return cell;
}

bool table_reserve(Table *table, Arena *arena, uint32_t capacity)
{
    assert(capacity >= table->count);
    /* This index is sparser than an object's, since the scanner looks up many absent keys. */
    size_t size = index_size((size_t)capacity * 2);
    Member *members = arena_alloc(arena, capacity * sizeof *members);
    uint32_t *cells = members ? arena_alloc(arena, size * sizeof *cells) : NULL;
    if (!cells)
        return false;
    Index index = {memset(cells, 0, size * sizeof *cells), (uint32_t)size - 1};
    for (uint32_t i = 0; i < table->count; i++) {
        members[i] = table->members[i];
        uint32_t *cell = index_claim(index, members, members[i].key);
        if (!cell)
            return false;
        *cell = i + 1;
    }
    *table = (Table){members, table->count, capacity, index};
    return true;
}

Value *table_enter(Table *table, Arena *arena, Value key)
{
    if (table->count == table->capacity && !table_find(table, key) &&
        !table_reserve(table, arena, table->capacity ? table->capacity * 2 : 1))
        return NULL;
    uint32_t *cell = index_claim(table->index, table->members, key);
    if (!cell)
        return NULL;
    if (!*cell) {
        table->members[table->count] = (Member){key, MISSING};
        *cell = ++table->count;
    }
    return &table->members[*cell - 1].value;
}
