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

static Run *const dispatch_table[OPCODE_COUNT] = {COMPILER_OPCODES(DISPATCH_ENTRY)
                                                      OPERATOR_OPCODES(DISPATCH_ENTRY)};

/* There are more cells than there can be operators, so a search always ends. */
enum {
    NAME_CELLS = COUNT_OF(families) * LARGEST_FAMILY + 1
};

typedef _Atomic(const Operator *) NameCell;

/* The cell that holds a name's operator, or else the empty one where it belongs. */
static NameCell *name_cell(const char *name)
{
    static NameCell cells[NAME_CELLS];
    size_t at = bytes_hash(name, strlen(name)) % NAME_CELLS;
    for (const Operator *entry; (entry = cells[at]) && strcmp(entry->signature.name, name) != 0;)
        at = (at + 1) % NAME_CELLS;
    return &cells[at];
}

/* Threads that race here put the same operators in the same cells, so they need no lock. */
static void index_names(void)
{
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        for (size_t j = 0; j < families[i]->count; j++) {
            const Operator *entry = &families[i]->operators[j];
            NameCell *cell = name_cell(entry->signature.name);
            assert(!*cell || *cell == entry);
            *cell = entry;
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

static const Operator *operator_at(size_t index)
{
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        if (index < families[i]->count)
            return &families[i]->operators[index];
        index -= families[i]->count;
    }
    return NULL;
}

static const Signature *find_signature(const char *name)
{
    const Operator *entry = find_operator(name);
    return entry ? &entry->signature : NULL;
}

static const Signature *signature_at(size_t index)
{
    const Operator *entry = operator_at(index);
    return entry ? &entry->signature : NULL;
}

const OperatorTable operator_table = {
    .dispatch = dispatch_table,
    .find = find_operator,
    .at = operator_at,
    .signatures = {find_signature, signature_at},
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
