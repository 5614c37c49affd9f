#include "engine/operator.h"

static bool ends_family(const Operator *row)
{
    return !row->name && !row->run;
}

Opcode operator_next(Opcode opcode)
{
    unsigned row = (opcode & 0xFFU) + 1;
    for (unsigned family = opcode >> 8; operator_table[family]; family++, row = 0) {
        for (; !ends_family(&operator_table[family][row]); row++) {
            if (operator_table[family][row].name)
                return (Opcode)(family << 8 | row);
        }
    }
    return 0;
}

Opcode operator_named(const char *name)
{
    for (unsigned family = 1; operator_table[family]; family++) {
        for (const Operator *row = operator_table[family]; !ends_family(row); row++) {
            if (row->name && row->name[0] == name[0] && strcmp(row->name, name) == 0)
                return (Opcode)(family << 8 | (unsigned)(row - operator_table[family]));
        }
    }
    return 0;
}

static Types letter_types(char letter)
{
    switch (letter) {
    case 'b':
        return TYPE_BIT(ARREXP_BOOLEAN);
    case 'n':
        return TYPE_BIT(ARREXP_NUMBER);
    case 's':
        return TYPE_BIT(ARREXP_STRING);
    case 'a':
        return TYPE_BIT(ARREXP_ARRAY);
    case 'o':
        return TYPE_BIT(ARREXP_OBJECT);
    case 'v':
        return ANY_SCALAR;
    case 'c':
        return TYPE_BIT(ARREXP_NUMBER) | TYPE_BIT(ARREXP_STRING);
    case 'q':
        return TYPE_BIT(ARREXP_STRING) | TYPE_BIT(ARREXP_ARRAY);
    default:
        return ANY_VALUE;
    }
}

Types operator_accepts(const char *takes, uint32_t index)
{
    for (; *takes && *takes != '*'; takes++, index--) {
        if (index == 0)
            return letter_types(*takes);
    }
    if (!*takes || !takes[1])
        return ANY_VALUE;
    return letter_types(takes[1 + index % strlen(takes + 1)]);
}
