/* The operators' block functions. Each serves all the variants of its operator. */
#ifndef COLUMNS_OPERATORS_H
#define COLUMNS_OPERATORS_H

#include "program/operator.h"

BlockRun block_add, block_subtract, block_multiply, block_divide, block_min, block_max;
BlockRun block_abs, block_sqrt, block_floor, block_ceil, block_trunc;

BlockRun block_equal, block_unequal, block_in;
BlockRun block_less, block_less_or_equal, block_greater, block_greater_or_equal;

BlockRun block_not, block_all, block_any, block_if, block_match, block_coalesce, block_get;

#endif
