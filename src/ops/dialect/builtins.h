/* The operator table, as the front ends see it. */
#ifndef OPS_DIALECT_BUILTINS_H
#define OPS_DIALECT_BUILTINS_H

#include "syntax/builtin.h"

extern const Builtins builtins;

#endif
