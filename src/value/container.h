/*
 * Arrays and objects. Each is allocated, filled and then sealed, after which it never changes.
 * Sealing records the container's depth and its size as text, in a header before the items. So no
 * value can exceed the nesting limit, and one that holds the same contents many times over (a
 * "billion laughs") is refused before anything tries to write it.
 */
#ifndef VALUE_CONTAINER_H
#define VALUE_CONTAINER_H

#include "value/heap.h"
#include "value/numeric.h"

enum {
    SMALL_OBJECT = 16 /* up to this many members, a linear search is as quick as a hash */
};

Value *array_new(Heap *heap, uint64_t count);
Member *object_new(Heap *heap, uint64_t count);

/* Seals an array of `count` items, which may be fewer than were allocated. MISSING becomes null. */
Value array_seal(Heap *heap, Value *items, size_t count);

/* A sealed array that holds a copy of these items. */
INLINE Value array_of(Heap *heap, const Value *items, size_t count)
{
    Value *copy = array_new(heap, count);
    return copy ? array_seal(heap, memcpy(copy, items, count * sizeof *copy), count) : FAILURE;
}

/* Seals an object. A repeated key keeps its first position and takes its last value. */
Value object_seal(Heap *heap, Member *members, size_t count);

/* The same for a small object whose keys are known to differ. */
Value object_seal_distinct(Heap *heap, Member *members, size_t count);

/* The steps to charge for looking up a key. */
INLINE uint64_t key_steps(Value key)
{
    return 2 + key.length / 4;
}

/*
 * A large container does not fit in the processor's cache, so a read that lands at random in it
 * takes as long as several steps.
 */
enum {
    LARGE_CONTAINER = 1 << 15,
    MISS_STEPS = 4
};

/* What a look-up costs besides key_steps(). It reads a cell, a member, its key and its value. */
INLINE uint64_t search_steps(Value container)
{
    if (LIKELY(container.length <= LARGE_CONTAINER) || container.type != ARREXP_OBJECT)
        return 0;
    /* Each of those reads waits for the last, and in a huge object each goes to main memory. */
    return container.length > 8 * LARGE_CONTAINER ? 12 * MISS_STEPS : 4 * MISS_STEPS;
}

/* The steps to charge for comparing one item of an array, whose contents may be anywhere. */
INLINE uint64_t item_steps(Value array, size_t index)
{
    Value item = array.as.items[index];
    return UNLIKELY(array.length > LARGE_CONTAINER) &&
                   (item.type == ARREXP_STRING || is_container(item))
               ? MISS_STEPS
               : 1;
}

/* The value under a string key, or NULL. */
const Value *object_find(Value object, Value key);

/*
 * Gives a long array of constants a hash index of its scalars, unless it has one. This changes the
 * array, which no other thread may be using. It must hold no flawed token.
 */
bool array_index(Heap *heap, Value array);

bool array_is_indexed(Value array);

/* The first position of a scalar in an indexed array; UINT32_MAX if it is not there. */
uint32_t array_find(Value array, Value scalar);

/* The array position that a key spells, such as "12" but not "012"; else UINT32_MAX. */
uint32_t key_position(Value key);

/* Follows one key of a path, to an object's member or an array's item. MISSING if there is none. */
Value value_child(Value parent, Value key);

/* The steps to charge for writing a value out as text. */
uint64_t value_weight(Value value);

/* How many values and keys a value would be written as, counting itself. */
uint32_t value_parts(Value value);

/* The first flawed token in or under a value; MISSING if there is none. */
Value value_flaw(Value value);

/* Validates a value that the host built, and returns a sealed, deep copy of it in the heap. */
Value value_import(Heap *heap, Value value, NumberMode numbers);

#endif
