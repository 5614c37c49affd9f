#include "ops/families.h"

/* clang-format off */
const Operator *const operator_families[] = {
    core_operators,
    arithmetic_operators,
    compare_operators,
    logic_operators,
    concat_operators,
    padding_operators,
    casing_operators,
    format_operators,
    maths_operators,
    data_operators,
    defaults_operators,
    names_operators,
    choice_operators,
    types_operators,
    search_operators,
    sequence_operators,
    building_operators,
    collections_operators,
    sort_operators,
    output_operators,
    dialect_operators,
    NULL,
};
/* clang-format on */
