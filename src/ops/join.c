#include "ops/join.h"

Value join_parts(Context *context, const Node *node, const Value *parts, size_t count,
                 Value separator)
{
    if (count == 0)
        return STRING_OF("");
    uint64_t size = (uint64_t)separator.length * (count - 1);
    for (size_t i = 0; i < count; i++)
        size += part_size(parts[i]);
    return placed(node, join_sized(&context->heap, parts, count, separator, size));
}
