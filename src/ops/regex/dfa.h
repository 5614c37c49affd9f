/*
 * A deterministic automaton that says whether a pattern matches anywhere. It is built whole, before
 * any text is seen, so threads share it and its cost in steps depends on nothing but the text.
 */
#ifndef OPS_REGEX_DFA_H
#define OPS_REGEX_DFA_H

#include "ops/regex/regex.h"

typedef struct Dfa Dfa;

typedef enum {
    DFA_NO,
    DFA_YES,
    DFA_UNDECIDED, /* the text has a character that it has no letter for, or the steps ran out */
} DfaAnswer;

/*
 * Builds it on the heap. `*dfa` is NULL if it would be too large, or pass the heap's budget.
 * Returns false only if memory runs out.
 */
bool dfa_build(Heap *heap, const Pattern *pattern, const Dfa **dfa);

/* Takes its steps from `*steps`. */
DfaAnswer dfa_run(const Dfa *dfa, Value text, uint64_t *steps);

#endif
