/*
 * A DFA that says whether a regex matches anywhere in a text. It is built in full before any text
 * is seen, and not lazily. So threads can share it, and its cost in steps depends only on the text.
 */
#ifndef OPS_REGEX_DFA_H
#define OPS_REGEX_DFA_H

#include "ops/regex/regex.h"

typedef struct Dfa Dfa;

typedef enum {
    DFA_NO,
    DFA_YES,
    DFA_UNDECIDED, /* a character is outside its alphabet, or the steps ran out */
} DfaAnswer;

/*
 * Builds the DFA on the heap. `*dfa` is NULL if it would be too large or pass the heap's budget.
 * Returns false only if memory runs out.
 */
bool dfa_build(Heap *heap, const Regex *regex, const Dfa **dfa);

/* Runs the DFA over a text, and subtracts its cost from `*steps`. */
DfaAnswer dfa_run(const Dfa *dfa, Value text, uint64_t *steps);

#endif
