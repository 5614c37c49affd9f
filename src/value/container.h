/*
 * Arrays and objects. Each is allocated, filled and then sealed. Sealing notes, in a header before
 * the items, how deep the container is and how large it would be if written out. So no value can
 * pass the nesting limit, and one that holds the same parts many times over is refused before
 * anything tries to write it.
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

/* `count` may be less than was allocated. A missing item becomes null. */
Value array_seal(Heap *heap, Value *items, size_t count);

/* If a key is repeated, the member stays at the first one's position and takes the last value. */
Value object_seal(Heap *heap, Member *members, size_t count);

/* The same for a small object whose keys are known to differ. */
Value object_seal_distinct(Heap *heap, Member *members, size_t count);

/* The steps that finding a key takes. */
INLINE uint64_t key_steps(Value key)
{
    return 2 + key.length / 4;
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

/* One step of a path: an object's member or an array's item. Anything else has none: MISSING. */
Value value_child(Value parent, Value key);

/* The steps that writing a value out would take. */
uint64_t value_weight(Value value);

/* How many values and keys a value would be written as, counting itself. */
uint32_t value_parts(Value value);

/* The first flawed token in or under a value; MISSING if there is none. */
Value value_flaw(Value value);

/* A checked, sealed, deep copy of a value that a host put together. */
Value value_import(Heap *heap, Value value, NumberMode numbers);

#endif
