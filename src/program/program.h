/*
 * A compiled program: its formulas, the fields of the data that they read, and the host's settings.
 * A formula is a top-level expression; only a Dala source or a rule set has several.
 */
#ifndef PROGRAM_PROGRAM_H
#define PROGRAM_PROGRAM_H

#include "program/node.h"
#include "syntax/syntax.h"
#include "value/heap.h"
#include "value/numeric.h"
#include "json/wanted.h"

#define NO_SLOT INT32_MAX

/*
 * Finding a path of up to this many keys in a record's text costs no steps, and nor does reading a
 * plain scalar there. The predictor does both in advance, and whether it is used must not change
 * when a limit is reached. Each is done at most once, so the time is still linear.
 */
enum {
    FREE_DEPTH = 8
};

/* How many fields of a loop's item may have slots: see data/item.h. */
enum {
    ITEM_SLOTS = 16 /* every field is looked for in every item, whether it is read or not */
};

/*
 * One key of the paths that a program reads. The fields form a trie, with the record at its root.
 */
typedef struct Field {
    const struct Field *parent;
    Value key;
    uint32_t id;
    int32_t slot; /* if a path ends here */
    uint32_t depth;
    Wanted children;
} Field;

typedef struct {
    Node root;
    /*
     * The steps for every node outside a loop's body, which are charged in advance. Of an
     * operator's branches, only the costliest counts.
     */
    uint64_t cost;
} Formula;

/* Something that an operator prepared outside the program's arena. */
typedef struct Owned {
    const struct Owned *next;
    void *thing;
    void (*destroy)(void *thing);
} Owned;

struct arrexp_program {
    bool direct;    /* it needs no set-up: it has one formula, binds no names, fits the limit */
    Budget opening; /* a direct program's budget, less the cost of its formula */
    Formula *formulas;
    const struct RuleSet *rules; /* NULL unless it is a rule set */
    Budget limits;
    bool lenient;
    bool reads_clock; /* then it is not `direct`: each evaluation reads the time anew */
    NumberMode numbers;
    uintptr_t serial; /* from 1; it tells this program from a freed one at the same address */
    const Syntax *syntax;
    arrexp_options options; /* with `functions` cleared */
    arrexp_info info;

    Field record;
    Buffer fields;    /* Field pointers, by id */
    Buffer slot_ids;  /* the id of each slot's field, as a uint32_t */
    Buffer variables; /* arrexp_variable, by slot */
    bool predictable; /* its fields are few and shallow enough for the predictor */
    size_t local_count;
    uint32_t item_levels; /* how deeply its fused loops nest */
    size_t key_scratch;   /* the largest wanted_scratch_size() */

    const Owned *owned;
    Arena arena;
    Arena folded; /* the values that folding made */
};

typedef arrexp_program Program;

Program *program_new(const arrexp_options *options, const Syntax *syntax);
void program_free(Program *program);

/* Arranges for `thing` to be destroyed with the program. If this fails, it is destroyed at once. */
bool program_own(Program *program, void *thing, void (*destroy)(void *thing));

INLINE size_t program_field_count(const Program *program)
{
    return program->fields.length / sizeof(Field *);
}

INLINE Field *field_at(const Buffer *fields, size_t index)
{
    return ((Field *const *)(const void *)fields->bytes)[index];
}

INLINE const Field *program_slot_field(const Program *program, size_t slot)
{
    assert(slot < program->info.variable_count);
    return field_at(&program->fields,
                    ((const uint32_t *)(const void *)program->slot_ids.bytes)[slot]);
}

/* A new field under `parent`, with no slot. The key is copied. */
Field *program_new_field(Program *program, Field *parent, Value key, uint32_t id);

/* Finds or adds the field for a key under `parent`. The key is copied, and must hold no NUL. */
Field *program_field(Program *program, Field *parent, Value key);

/* The field's slot, added if it is new; NO_SLOT on failure. */
int32_t program_slot(Program *program, Field *field);

#endif
