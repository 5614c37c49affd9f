/* The syntax tree of a regex, which parse.c builds, and the code generator that reads it. */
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
} RegexTermKind;

typedef struct RegexTerm {
    RegexTermKind kind;
    bool may_be_empty;
    bool lazy; /* the repeat is not greedy, as in a*? */
    const struct RegexTerm *child;
    const struct RegexTerm *next;
    union {
        RegexInstruction leaf;
        struct {
            uint32_t group;       /* the group's number, or that of a repeat's first group */
            uint32_t group_count; /* how many groups a repeat holds */
            uint32_t least, most;
        };
    };
} RegexTerm;

/* Generates the instructions for a tree. The flags and `group_count` must already be set. */
bool regex_emit(Heap *heap, Regex *regex, const RegexTerm *root);

/* Works out from the tree where a match can start. */
void regex_find_starts(Regex *regex, const RegexTerm *root);

#endif
