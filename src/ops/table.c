#include "ops/table.h"

#include "ops/family.h"

#include <stdatomic.h>

/* The families in the order in which users see them, each under a section of the reference. */
#define FAMILIES(X)                                        \
    X(arithmetic_family, "Arithmetic")                     \
    X(functions_family, "Maths")                           \
    X(compare_family, "Comparing and choosing")            \
    X(choice_family, "Comparing and choosing")             \
    X(data_family, "Data, defaults and names")             \
    X(types_family, "Types")                               \
    X(strings_family, "Strings")                           \
    X(format_family, "Strings")                            \
    X(search_family, "Strings")                            \
    X(regex_family, "Patterns")                            \
    X(containers_family, "Arrays and objects")             \
    X(loops_family, "Arrays and objects")                  \
    X(keyed_family, "Arrays and objects")                  \
    X(time_family, "Time")                                 \
    X(identifier_family, "Hashes, versions and addresses") \
    X(output_family, "Output")                             \
    X(difference_family, "Lowering helpers")               \
    X(chains_family, "Lowering helpers")                   \
    X(dialect_family, "Lowering helpers")                  \
    X(jsonlogic_data_family, "Lowering helpers")           \
    X(jsonlogic_logic_family, "Lowering helpers")          \
    X(jsonlogic_math_family, "Lowering helpers")           \
    X(jsonlogic_text_family, "Lowering helpers")           \
    X(jsonlogic_errors_family, "Lowering helpers")

#define FAMILY_DECLARATION(name, section) extern const Family name;
#define FAMILY_ADDRESS(name, section) &(name),
#define FAMILY_SECTION(name, section) section,
#define DISPATCH_ENTRY(opcode, function) [opcode] = (function),

FAMILIES(FAMILY_DECLARATION)

static const Family *const families[] = {FAMILIES(FAMILY_ADDRESS)};
static const char *const sections[] = {FAMILIES(FAMILY_SECTION)};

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

/* Finds the family that has an operator, and makes the index relative to that family. */
static size_t find_family(size_t *index)
{
    size_t family = 0;
    for (; family < COUNT_OF(families) && *index >= families[family]->count; family++)
        *index -= families[family]->count;
    return family;
}

static const Operator *operator_at(size_t index)
{
    size_t family = find_family(&index);
    return family < COUNT_OF(families) ? &families[family]->operators[index] : NULL;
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
    size_t family = find_family(&index);
    return family < COUNT_OF(families) ? sections[family] : NULL;
}
