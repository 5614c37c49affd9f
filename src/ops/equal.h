/* Equality: never coercing, and by content for arrays and objects. */
#ifndef OPS_EQUAL_H
#define OPS_EQUAL_H

#include "engine/eval.h"

/* A boolean, or FAILURE. It pays for all that it compares. */
Value values_equal(Context *context, const Node *node, Value a, Value b);

/* Whether a node is `==` of a slot and a word, which is a constant of up to eight bytes. */
bool is_word_test(const Node *node);

/* For such a node, or the same with `!=`: the slot, and whether a string is the word. */

INLINE const Value *word_slot(const Context *context, const Node *test)
{
    return &context->slots[test->args[0].slot];
}

INLINE bool is_the_word(const Node *test, const Value *text)
{
    return text->length == test->args[1].constant.length &&
           bytes_pack(text->as.string, text->length) == test->word;
}

#endif
