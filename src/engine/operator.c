#include "engine/operator.h"

#include <pthread.h>

Run *dispatch_table[MOST_OPCODES];

static const Operator *rows[MOST_OPCODES];

/* Opcodes by the hash of their names, with linear probing; 0 is an empty cell. */
static Opcode by_name[MOST_OPCODES];

/* The cell that holds a name, or else the empty one where it belongs. */
static Opcode *name_cell(const char *name)
{
    uint32_t at = bytes_hash(name, strlen(name)) % MOST_OPCODES;
    while (by_name[at] && strcmp(rows[by_name[at]]->name, name) != 0)
        at = (at + 1) % MOST_OPCODES;
    return &by_name[at];
}

static void number_rows(void)
{
    Opcode opcode = 0;
    for (const Operator *const *family = operator_families; *family; family++) {
        for (const Operator *row = *family; (row->name || row->run) && opcode + 1 < MOST_OPCODES;
             row++, opcode++) {
            rows[opcode] = row;
            dispatch_table[opcode] = row->run;
            if (row->name)
                *name_cell(row->name) = opcode;
        }
    }
}

void operators_prepare(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, number_rows);
}

const Operator *operator_of(Opcode opcode)
{
    return rows[opcode];
}

Opcode operator_next(Opcode opcode)
{
    while (rows[++opcode]) {
        if (rows[opcode]->name)
            return opcode;
    }
    return 0;
}

Opcode operator_named(const char *name)
{
    return *name_cell(name);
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
    if (!*takes)
        return ANY_VALUE;
    return letter_types(takes[1 + index % strlen(takes + 1)]);
}
