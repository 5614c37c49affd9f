#include "program/operator.h"

const Operator *operator_at(const OperatorTable *table, size_t index)
{
    for (size_t i = 0; i < table->family_count; i++) {
        const Family *family = table->families[i];
        if (index < family->count)
            return &family->rows[index];
        index -= family->count;
    }
    return NULL;
}

static Types letter_types(char letter)
{
    switch (letter) {
    case 'b':
        return TYPE_BOOLEAN;
    case 'n':
        return TYPE_NUMBER;
    case 's':
        return TYPE_STRING;
    case 'a':
        return TYPE_ARRAY;
    case 'o':
        return TYPE_OBJECT;
    case 'v':
        return ANY_SCALAR;
    case 'c':
        return TYPE_NUMBER | TYPE_STRING;
    case 'q':
        return TYPE_STRING | TYPE_ARRAY;
    default:
        return ANY_VALUE;
    }
}

Types operator_accepts(const char *takes, uint32_t index)
{
    if (!takes)
        return ANY_VALUE;
    for (; *takes && *takes != '*'; takes++, index--) {
        if (index == 0)
            return letter_types(*takes);
    }
    if (!*takes)
        return ANY_VALUE;
    return letter_types(takes[1 + index % strlen(takes + 1)]);
}

const Variant *variant_of(const Node *call)
{
    assert(has_arguments(call));
    for (const Variant *variant = call->origin->row->variants; variant && variant->fits;
         variant++) {
        if (variant->opcode == call->opcode)
            return variant;
    }
    return NULL;
}

Types node_gives(const Node *node)
{
    if (!has_arguments(node))
        return ANY_VALUE;
    const Variant *variant = variant_of(node);
    return variant && variant->gives ? variant->gives : node->origin->row->gives;
}
