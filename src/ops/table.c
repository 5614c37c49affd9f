#include "ops/table.h"

#include "ops/family.h"

#include <stdatomic.h>

#define LOWERING_FAMILIES(X) \
    MATH_LOWERING_FAMILIES(X) CORE_LOWERING_FAMILIES(X) DIALECT_FAMILIES(X) JSONLOGIC_FAMILIES(X)

/* The families as they are listed for users, under the titles of the reference's sections. */
#define GROUPS(X)                                            \
    X("Arithmetic", ARITHMETIC_FAMILIES)                     \
    X("Maths", MATH_FAMILIES)                                \
    X("Comparing and choosing", CHOICE_FAMILIES)             \
    X("Data, defaults and names", DATA_FAMILIES)             \
    X("Types", TYPE_FAMILIES)                                \
    X("Strings", TEXT_FAMILIES)                              \
    X("Patterns", REGEX_FAMILIES)                            \
    X("Arrays and objects", COLLECTION_FAMILIES)             \
    X("Time", TIME_FAMILIES)                                 \
    X("Hashes, versions and addresses", IDENTIFIER_FAMILIES) \
    X("Output", OUTPUT_FAMILIES)                             \
    X("Lowering helpers", LOWERING_FAMILIES)

#define FAMILY_DECLARATION(name) extern const Family name;
#define FAMILY_ADDRESS(name) &(name),
#define GROUP_DECLARATIONS(title, FAMILIES) FAMILIES(FAMILY_DECLARATION)
#define GROUP_ADDRESSES(title, FAMILIES) FAMILIES(FAMILY_ADDRESS)
#define GROUP_ENTRY(title, FAMILIES) \
    {title, (const Family *const[]){FAMILIES(FAMILY_ADDRESS) NULL}},
#define DISPATCH_ENTRY(opcode, function) [opcode] = (function),

GROUPS(GROUP_DECLARATIONS)

static const Family *const families[] = {GROUPS(GROUP_ADDRESSES)};

static const struct {
    const char *title;
    const Family *const *families; /* ends with NULL */
} groups[] = {GROUPS(GROUP_ENTRY)};

static Run *const dispatch_table[OPCODE_COUNT] = {RUNTIME_OPCODES(DISPATCH_ENTRY)
                                                      OPERATOR_OPCODES(DISPATCH_ENTRY)};

/* There are more cells than there can be rows, so a search always ends. */
enum {
    NAME_CELLS = COUNT_OF(families) * MOST_FAMILY_ROWS + 1
};

typedef _Atomic(const Operator *) NameCell;

/* The cell that holds a name's row, or else the empty one where it belongs. */
static NameCell *name_cell(const char *name)
{
    static NameCell cells[NAME_CELLS];
    size_t at = bytes_hash(name, strlen(name)) % NAME_CELLS;
    for (const Operator *row; (row = cells[at]) && strcmp(row->name, name) != 0;)
        at = (at + 1) % NAME_CELLS;
    return &cells[at];
}

/* Threads that race here put the same rows in the same cells, so they need no lock. */
static void index_names(void)
{
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        for (size_t j = 0; j < families[i]->count; j++) {
            const Operator *row = &families[i]->rows[j];
            NameCell *cell = name_cell(row->name);
            assert(!*cell || *cell == row);
            *cell = row;
        }
    }
}

static const Operator *find_operator(const char *name)
{
    static atomic_bool indexed;
    if (!indexed) {
        index_names();
        indexed = true;
    }
    return *name_cell(name);
}

const OperatorTable operator_table = {
    .dispatch = dispatch_table,
    .families = families,
    .family_count = COUNT_OF(families),
    .find = find_operator,
};

const char *operator_group(size_t index)
{
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        for (const Family *const *family = groups[i].families; *family; family++) {
            if (index < (*family)->count)
                return groups[i].title;
            index -= (*family)->count;
        }
    }
    return NULL;
}
