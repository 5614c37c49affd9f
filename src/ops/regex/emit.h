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

/* Builds the regex for a tree on the heap. */
const Regex *regex_emit(Heap *heap, const RegexTerm *root, uint32_t group_count, unsigned flags);

#endif
