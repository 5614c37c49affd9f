/*
 * Makes a program of one source, or of a set of rules. Each formula goes through three passes: it
 * is resolved into an AST, checked for warnings, and compiled into nodes.
 */
#ifndef COMPILE_PROGRAM_H
#define COMPILE_PROGRAM_H

#include "program/operator.h"
#include "program/program.h"
#include "syntax/source.h"

typedef struct {
    const OperatorTable *operators;
    Source source; /* parsed already; for a rule set, it has no text and serves each rule in turn */
    const arrexp_rule *rules; /* NULL unless it is a rule set */
    size_t rule_count;
    /*
     * After the rules, the array may have a query's clauses. One with no text has no formulas. The
     * `use` of `source` is that of the clause `select`.
     */
    size_t clause_count;
} Compilation;

Program *compile_program(const Compilation *input);

#endif
