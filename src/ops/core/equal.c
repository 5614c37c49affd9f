#include "ops/core/equal.h"

#include "value/container.h"

/* Whether an object has this member too. */
static Value member_equal(Context *context, const Node *node, const Member *member, Value object)
{
    if (failed(usable(context, node, member->key)) || !spend(context, node, key_steps(member->key)))
        return FAILURE;
    const Value *other = object_find(object, member->key);
    return other ? values_equal(context, node, member->value, *other) : make_boolean(false);
}

static NOINLINE Value contents_equal(Context *context, const Node *node, Value a, Value b)
{
    Value equal = make_boolean(true);
    for (uint32_t i = 0; i < a.length && is_truthy(equal); i++) {
        if (!spend(context, node, 1))
            return FAILURE;
        equal = a.type == ARREXP_ARRAY ? values_equal(context, node, a.as.items[i], b.as.items[i])
                                       : member_equal(context, node, &a.as.members[i], b);
    }
    return equal;
}

Value values_equal(Context *context, const Node *node, Value a, Value b)
{
    if (UNLIKELY(a.type == VALUE_FLAWED || b.type == VALUE_FLAWED))
        return fail_flawed(context, node, a.type == VALUE_FLAWED ? a : b);
    if (is_wide(a) || is_wide(b))
        return make_boolean(is_number(a) && is_number(b) && number_order(a, b) == 0);
    if (a.type != b.type)
        return make_boolean(false);
    if (a.type == ARREXP_NUMBER)
        return make_boolean(a.as.number == b.as.number);
    if (a.type == ARREXP_BOOLEAN)
        return make_boolean(a.as.boolean == b.as.boolean);
    if (is_nullish(a) || a.length != b.length)
        return make_boolean(is_nullish(a));
    if (a.type != ARREXP_STRING)
        return contents_equal(context, node, a, b);
    return spend_bytes(context, node, a.length) ? make_boolean(same_text(a, b)) : FAILURE;
}
