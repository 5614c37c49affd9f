/*
 * Arrays and objects. Each is allocated, filled and then sealed, which notes in a header before
 * its items how deep and how large it is with all that it holds. So no value passes the nesting
 * limit, and one that shares its parts is refused before anything tries to write it out.
 */
#ifndef BASE_CONTAINER_H
#define BASE_CONTAINER_H

#include "base/heap.h"

Value *array_new(Heap *heap, uint64_t count);
Member *object_new(Heap *heap, uint64_t count);

/* `count` may be less than was allocated. A missing item becomes null. */
Value array_seal(Heap *heap, Value *items, size_t count);

/* Of members with one key, the first keeps its place and takes the last one's value. */
Value object_seal(Heap *heap, Member *members, size_t count);

/* The steps that finding a key takes. */
INLINE uint64_t key_steps(Value key)
{
    return 2 + key.length / 4;
}

/* The value under a string key, or NULL. */
const Value *object_find(Value object, Value key);

/* The array position that a key spells, such as "12" but not "012"; else UINT32_MAX. */
uint32_t key_position(Value key);

/* One step of a path: an object's member or an array's item. Anything else has none: MISSING. */
Value value_child(Value parent, Value key);

/* The steps that writing a value out would take. */
uint64_t value_weight(Value value);

/* The first flawed token in or under a value; MISSING if there is none. */
Value value_flaw(Value value);

/* A checked, sealed, deep copy of a value that a host put together. */
Value value_import(Heap *heap, Value value, bool lenient);

#endif
