/* A pattern as a tree, between reading it and writing its instructions. */
#ifndef OPS_REGEX_EMIT_H
#define OPS_REGEX_EMIT_H

#include "ops/regex/regex.h"

#define UNBOUNDED UINT32_MAX

typedef enum {
    TERM_LEAF,     /* one instruction, which reads a character or asserts something */
    TERM_SEQUENCE, /* all of its children */
    TERM_CHOICE,   /* one of its children, of which there are at least two */
    TERM_GROUP,    /* captures its child */
    TERM_REPEAT,   /* repeats its child */
} TermKind;

typedef struct Term {
    TermKind kind;
    bool may_be_empty;
    bool lazy; /* of a repeat */
    const struct Term *child;
    const struct Term *next;
    union {
        Instruction leaf;
        struct {
            uint32_t group;       /* a group's number, or that of the first group in a repeat */
            uint32_t group_count; /* in a repeat */
            uint32_t least, most;
        };
    };
} Term;

/* Gives a pattern, whose flags and groups are set, the instructions for a tree. */
bool pattern_emit(Heap *heap, Pattern *pattern, const Term *root);

/* Works out from the tree where a match can start. */
void pattern_find_starts(Pattern *pattern, const Term *root);

#endif
