/* Joining scalars into one string, as JavaScript's Array.join does: null is empty. */
#ifndef OPS_JOIN_H
#define OPS_JOIN_H

#include "base/number.h"
#include "engine/eval.h"

/* The room that a part needs. */
INLINE uint32_t part_size(Value part)
{
    return part.type == ARREXP_STRING ? part.length : NUMBER_SIZE;
}

INLINE char *write_part(char *out, const Value *part)
{
    if (LIKELY(part->type == ARREXP_STRING))
        return bytes_copy(out, part->as.string, part->length);
    if (part->type == ARREXP_NUMBER)
        return number_write(out, part->as.number);
    if (part->type == ARREXP_BOOLEAN)
        return part->as.boolean ? bytes_copy(out, "true", 4) : bytes_copy(out, "false", 5);
    return out;
}

/* For one or more parts that, with the separators, need `size` bytes. */
INLINE Value join_sized(Heap *heap, const Value *parts, size_t count, Value separator,
                        uint64_t size)
{
    /* A first part that was just made grows where it is, so building up a string is linear. */
    bool resume = parts[0].type == ARREXP_STRING && heap_ends_with(heap, parts[0]);
    char *start = resume ? heap_resume_text(heap, parts[0], size - parts[0].length)
                         : heap_begin_text(heap, size);
    if (!start)
        return FAILURE;
    char *out = resume ? start + parts[0].length : write_part(start, parts);
    for (size_t i = 1; i < count; i++)
        out = write_part(bytes_copy(out, separator.as.string, separator.length), &parts[i]);
    return heap_end_text(heap, start, out);
}

Value join_parts(Context *context, const Node *node, const Value *parts, size_t count,
                 Value separator);

#endif
