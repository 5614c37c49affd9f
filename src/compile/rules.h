/* What makes a program a rule set: its rules' names, and the index of their guards. */
#ifndef COMPILE_RULES_H
#define COMPILE_RULES_H

#include "compile/compile.h"
#include "compile/program.h"
#include "runtime/rules.h"

/* The program must hold the formulas of every rule already. */
bool compile_rule_set(Program *program, const Input *input, Rule *rules);

#endif
