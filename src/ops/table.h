/* The one table of built-in operators. */
#ifndef OPS_TABLE_H
#define OPS_TABLE_H

#include "program/operator.h"

extern const OperatorTable operator_table;

/* The title under which operator_table.at(index) is listed; NULL past the last. */
const char *operator_group(size_t index);

#endif
