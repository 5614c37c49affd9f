/* Converts between values and cJSON trees. A caller's tree may have any shape, even a cycle. */
#ifndef JSON_TREE_H
#define JSON_TREE_H

#include "value/heap.h"
#include "value/numeric.h"
#include "json/wanted.h"

#include <cJSON.h>

/* The type without cJSON's ownership flags. */
INLINE int tree_type(const cJSON *tree)
{
    return tree->type & 0xFF;
}

/* Whether a node has exactly one of JSON's types, and so is neither raw nor invalid. */
INLINE bool tree_is_json(const cJSON *tree)
{
    int type = tree_type(tree);
    return type != cJSON_Invalid && type != cJSON_Raw && !(type & (type - 1));
}

/*
 * Marks a number, in a tree of our own, whose valuestring holds the digits of a 64-bit integer. The
 * second flag means nothing to cJSON; the first stops it from freeing the digits.
 */
enum {
    TREE_INT64 = cJSON_IsReference | 1 << 12
};

/* The digits of such a number; NULL for any other node. */
INLINE const char *tree_int64_digits(const cJSON *tree)
{
    return (tree->type & TREE_INT64) == TREE_INT64 ? tree->valuestring : NULL;
}

/* Builds a value, as json_read() does. Strings point into the tree unless `copy` is set. */
Value tree_read(Heap *heap, const cJSON *tree, NumberMode numbers, bool copy);

/* Counts an array's or object's children. Each costs a step, since they may form a cycle. */
bool tree_count(Heap *heap, const cJSON *tree, size_t *count);

/* Notes the wanted children of an array or object, as their nodes. */
bool tree_search(Heap *heap, const cJSON *tree, const Search *search);

/* Builds a tree that the caller owns. Returns NULL, and sets the error, on failure. */
cJSON *tree_from_value(Value value);

#endif
