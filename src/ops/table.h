/* The one table of built-in operators. */
#ifndef OPS_TABLE_H
#define OPS_TABLE_H

#include "program/operator.h"

extern const OperatorTable operator_table;

/* The title under which the row that operator_at() gives is listed; NULL past the last. */
const char *operator_group(size_t index);

#endif
