/* The families of operators. Each is one file that ends in its rows. */
#ifndef OPS_FAMILIES_H
#define OPS_FAMILIES_H

#include "engine/call.h"
#include "engine/eval.h"

extern const Operator arithmetic_operators[];
extern const Operator building_operators[];
extern const Operator casing_operators[];
extern const Operator choice_operators[];
extern const Operator collections_operators[];
extern const Operator compare_operators[];
extern const Operator concat_operators[];
extern const Operator data_operators[];
extern const Operator defaults_operators[];
extern const Operator dialect_operators[];
extern const Operator format_operators[];
extern const Operator logic_operators[];
extern const Operator maths_operators[];
extern const Operator names_operators[];
extern const Operator output_operators[];
extern const Operator padding_operators[];
extern const Operator search_operators[];
extern const Operator sequence_operators[];
extern const Operator sort_operators[];
extern const Operator types_operators[];

#endif
