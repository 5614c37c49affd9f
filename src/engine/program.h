/* A program: its formulas, the fields of the data that they read, and the host's settings. */
#ifndef ENGINE_PROGRAM_H
#define ENGINE_PROGRAM_H

#include "base/heap.h"
#include "engine/node.h"
#include "json/wanted.h"

#define NO_SLOT UINT32_MAX

/* One step of the paths that a program reads. Together they form a tree. */
typedef struct Field {
    const struct Field *parent;
    Value key;
    uint32_t id;
    uint32_t slot; /* if a path ends here */
    uint32_t depth;
    Wanted children;
} Field;

typedef struct {
    Node root;
    /*
     * Steps for all that might run outside loops, paid in advance. Loops pay for each turn, and
     * operators for the bytes and items they touch; no other node counts anything.
     */
    uint64_t cost;
} Formula;

struct arrexp_program {
    bool direct;    /* one affordable formula with no names, which needs no set-up */
    Budget opening; /* for that formula: the limits less its cost */
    Formula *formulas;
    Budget limits;
    bool lenient;
    arrexp_options options; /* without its functions */
    arrexp_info info;

    Field record;
    Buffer fields;      /* Field pointers, by id */
    Buffer slot_fields; /* the same, by slot */
    Buffer variables;   /* arrexp_variable, by slot */
    size_t local_count;
    size_t key_scratch; /* the largest wanted_scratch_size() */

    Arena arena;
    Arena folded; /* the values that folding made */
};

typedef arrexp_program Program;

Program *program_new(const arrexp_options *options);

INLINE size_t program_field_count(const Program *program)
{
    return program->fields.length / sizeof(Field *);
}

INLINE Field *field_at(const Buffer *fields, size_t index)
{
    return ((Field *const *)(const void *)fields->bytes)[index];
}

/* The field under `parent` for a key, added if it is new. The key is copied and holds no NUL. */
Field *program_field(Program *program, Field *parent, Value key);

/* The field's slot, added if it is new; NO_SLOT on failure. */
uint32_t program_slot(Program *program, Field *field);

#endif
