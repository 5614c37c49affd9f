/*
 * Rule sets: many expressions in one program, which share its slots.
 *
 * Opening a record looks up each guarded field's value in an index, and marks the rules that could
 * match in a bitmap. Any other rule's value is known without running it. A rule that does run
 * starts with an empty heap and a whole budget, as it would alone.
 */
#ifndef RUNTIME_RULES_H
#define RUNTIME_RULES_H

#include "runtime/context.h"

typedef struct {
    size_t first_formula, formula_count;
    Value otherwise; /* its value when the index rules it out, which is falsy */
} Rule;

typedef struct RuleList {
    const struct RuleList *next;
    size_t rule;
} RuleList;

/* The rules whose guards have the same field and types. */
typedef struct GuardedField {
    struct GuardedField *next;
    const Node *reader;
    Types types;
    Table labels; /* each label_key() leads to a RuleList, which is in the value's pointer */
    const RuleList *all;
} GuardedField;

typedef struct RuleSet {
    Rule *rules;
    uint64_t *unguarded; /* a bit for each rule that must always be run */
    GuardedField *fields;
} RuleSet;

/*
 * Skipping a rule must not hide a limit that running it would have met. So a rule is guarded only
 * if one share of the steps pays for all its comparisons with a string of the longest length, and a
 * field's value is looked up only if it is no longer than that and one share pays for reading it.
 */
enum {
    GUARD_SHARES = 4,
    LONGEST_GUARDED = 256
};

INLINE size_t rule_words(size_t rule_count)
{
    return (rule_count + 63) / 64;
}

INLINE void rule_mark(uint64_t *bits, size_t rule)
{
    bits[rule / 64] |= UINT64_C(1) << rule % 64;
}

INLINE const RuleList *rule_list(const Value *entry)
{
    return entry ? (const void *)entry->as.string : NULL;
}

/* Finds the rules that could match the context's record. Gives null, or FAILURE. */
Value rules_open(Context *context);

Value rules_evaluate(Context *context, size_t index);
Value rules_next_match(Context *context, size_t *index);

#endif
