/*
 * Rule sets, and the index that lets most of their rules be skipped.
 *
 * A rule set is one program, whose rules share its slots. Many rules start with a test of one
 * field, such as ["==", "$country", "DE"], and that test is the rule's guard. The guards on each
 * field form a hash table. Opening a record looks up the value of each guarded field, and marks in
 * a bitmap the rules that could match. Any other rule's value is known without running it. A rule
 * that does run starts with an empty heap and a whole budget, as it would alone.
 */
#ifndef RULES_INDEX_H
#define RULES_INDEX_H

#include "base/buffer.h"
#include "data/sharing.h"
#include "program/operator.h"

/*
 * A guard promises this: if the field holds a value of one of `types` that equals none of `labels`,
 * then the expression gives `otherwise`, with no error and no side effect.
 */
struct Guard {
    const Node *field; /* an OP_SLOT */
    Types types;       /* every scalar at first; a test that coerces must narrow it */
    Value otherwise;
    Buffer labels; /* scalars */
    size_t room;   /* how many more labels the guards of the set may have */
    bool failed;   /* memory ran out */
};

/* Each of these returns false if there can be no guard. */

/* Asks a call's operator for its guard, which sets `otherwise`. */
bool guard_of(const Node *node, Guard *guard);

/* Notes the node that reads the field. Every test in one guard must read the same field. */
bool guard_field(const Node *node, Guard *guard);

/* Notes a value for which the rule must be run. It skips a container, as no scalar equals one. */
bool guard_label(Value label, Guard *guard);

typedef struct {
    size_t first_formula, formula_count;
    Value otherwise; /* its value when the index rules it out, which is falsy */
    bool prints;
} Rule;

typedef struct RuleList {
    const struct RuleList *next;
    size_t rule;
} RuleList;

/* The rules whose guards have the same field and types. */
typedef struct GuardedField {
    struct GuardedField *next;
    const Node *reader;
    size_t reader_rule; /* the rule that `reader` is part of */
    Types types;
    Types label_types;
    Table labels; /* each label_key() leads to a RuleList, which is in the value's pointer */
    const RuleList *all;
} GuardedField;

typedef struct RuleSet {
    /* The named rules, and then any clauses of a query, which a search for matches leaves out. */
    Rule *rules;
    size_t count;
    uint64_t *unguarded; /* a bit for each rule that must always be run */
    GuardedField *fields;
} RuleSet;

/*
 * Skipping a rule must not hide a limit that running it would have reached. So a rule is guarded
 * only if a quarter of the steps covers all its comparisons with a string of LONGEST_GUARDED bytes.
 * Likewise, a field's value is looked up only if it is no longer than that, and a quarter of the
 * budget covers reading it.
 */
enum {
    GUARD_DIVISOR = 4,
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

/* Whether a value is truthy in the program's syntax. */
INLINE bool is_match(const Program *program, Value value)
{
    if (LIKELY(value.type == ARREXP_BOOLEAN))
        return value.as.boolean;
    bool empty = value.type == ARREXP_ARRAY ? value.length == 0
                                            : value.type == ARREXP_RAW && value.as.string[1] == ']';
    return empty ? !program->syntax->empty_array_is_falsy : is_truthy(value);
}

/* Makes a program a rule set. It must hold every formula, and the count of named rules, already. */
bool rules_index(Program *program, const arrexp_rule *given, Rule *rules, size_t count);

/* Finds the rules that could match the context's record. Gives null, or FAILURE. */
Value rules_open(Context *context);

INLINE uint64_t *candidates(const Context *context)
{
    return (void *)context->candidates.bytes;
}

/* Resets the heap and the budget for the next rule, and forgets what the last one read. */
INLINE void start_afresh(Context *context, uint64_t steps, size_t memory)
{
    context->heap.left.steps = steps;
    context->heap.left.memory = memory;
    context->evaluation = 0;
    arena_reset(&context->heap.arena);
    sharing_forget_reads(context);
}

#endif
