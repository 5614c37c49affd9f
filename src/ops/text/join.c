#include "ops/text/join.h"

INLINE char *write_part(char *out, Value part)
{
    if (LIKELY(part.type == ARREXP_STRING))
        return bytes_copy(out, part.as.string, part.length);
    if (is_number(part))
        return numeric_write(out, part);
    if (part.type == ARREXP_BOOLEAN)
        return part.as.boolean ? bytes_copy(out, "true", 4) : bytes_copy(out, "false", 5);
    return out;
}

Value join_parts(Context *context, const Node *node, const Value *parts, size_t count,
                 Value separator)
{
    Heap *heap = &context->heap;
    if (count == 0)
        return STRING_OF("");
    /* If the first part was the last thing made, it grows in place, so appending is linear. */
    bool resume = parts[0].type == ARREXP_STRING && heap_ends_with(heap, parts[0]);
    uint64_t size = (uint64_t)separator.length * (count - 1);
    for (size_t i = resume; i < count; i++)
        size += parts[i].type == ARREXP_STRING ? parts[i].length : NUMBER_SIZE;
    char *start = resume ? heap_resume_text(heap, parts[0], size) : heap_begin_text(heap, size);
    if (!start)
        return fail_here(node);
    char *out = resume ? start + parts[0].length : write_part(start, parts[0]);
    for (size_t i = 1; i < count; i++)
        out = write_part(bytes_copy(out, separator.as.string, separator.length), parts[i]);
    return placed(node, heap_end_text(heap, start, out));
}
