/* Values from and to cJSON trees. A caller's tree may be any shape at all, even a cycle. */
#ifndef JSON_TREE_H
#define JSON_TREE_H

#include "base/heap.h"
#include "json/wanted.h"

#include <cJSON.h>

/* The type without cJSON's ownership flags. */
INLINE int tree_type(const cJSON *tree)
{
    return tree->type & 0xFF;
}

/* As json_read(). Strings point into the tree unless `copy` is set. */
Value tree_read(Heap *heap, const cJSON *tree, bool lenient, bool copy);

/* Notes the wanted children of an array or object, as their nodes. */
bool tree_search(Heap *heap, const cJSON *tree, const Search *search);

cJSON *tree_from_value(Value value);

#endif
