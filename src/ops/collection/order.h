/*
 * The order of keys, for `sort`, `min-by` and `max-by`. The keys of one call are all numbers, all
 * strings or all arrays. Arrays hold such keys in turn, and are compared item by item; one that is
 * the start of another comes first.
 */
#ifndef OPS_COLLECTION_ORDER_H
#define OPS_COLLECTION_ORDER_H

#include "runtime/eval.h"

/* Fails unless the key of the item at `index` can be ordered with the first item's key. */
bool check_key(Context *context, const Node *node, Value key, uint32_t index, Value first);

/*
 * Sets `order` negative, zero or positive, as checked key a is below, equal to or above b. It fails
 * if the steps run out, or if two arrays first differ at items of different types.
 */
bool order_keys(Context *context, const Node *node, Value a, Value b, int *order);

#endif
