/* Reading a block's rows from the host's columns. */
#ifndef RUNTIME_BLOCK_LOAD_H
#define RUNTIME_BLOCK_LOAD_H

#include "runtime/block/block.h"

/* Makes an operand of the column that a slot's node reads. `out` must be the constant null. */
void block_load(Block *block, const Node *slot, Mask live, Operand *out);

#endif
