/* Equality: never coercing, and by content for arrays and objects. */
#ifndef OPS_CORE_EQUAL_H
#define OPS_CORE_EQUAL_H

#include "runtime/eval.h"

/* A boolean, or FAILURE. It pays for all that it compares. */
Value values_equal(Context *context, const Node *node, Value a, Value b);

/*
 * A word test is an OP_EQUAL_WORD or OP_UNEQUAL_WORD node. It compares a slot with a word, which is
 * a constant string of up to eight bytes. These give its slot, and say whether a string is its
 * word.
 */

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
