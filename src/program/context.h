/*
 * A context: the state of one evaluation, and the buffers and caches that the next one reuses. A
 * program is read-only, so each thread that runs it needs only a context of its own.
 */
#ifndef PROGRAM_CONTEXT_H
#define PROGRAM_CONTEXT_H

#include "program/operator.h"
#include "program/program.h"
#include "json/scan.h"

enum {
    FEW_PLACES = 8,      /* Record.places always has room for this many */
    ITEM_PREDICTORS = 8, /* a program's later loops have no predictor */
};

typedef enum {
    RECORD_NONE,
    RECORD_TEXT,
    RECORD_TREE,
    RECORD_SLOTS,
    RECORD_BARE_SLOTS, /* the workspace is not laid out, as nothing has needed it yet */
} RecordKind;

/*
 * The data that is being evaluated. It is read lazily: a field is found, and its value is built,
 * the first time that the program uses it.
 */
typedef struct {
    RecordKind kind;
    bool predicted;       /* the predictor has found every field already */
    const char *end;      /* of the text */
    const char *readable; /* how far past `end` a SIMD load may read */
    const Value *given;   /* the host's slots */
    Value *values;        /* by slot; MISSING until read */
    const void **places;  /* by field: its text or cJSON node, once its parent has been searched */
    bool *searched;       /* by field */
    char *key_scratch;
} Record;

/* See data/sharing.h. */
typedef struct {
    struct Shared *values;         /* by slot */
    struct SharedSearch *searches; /* by field, if `costly` */
    bool costly;                   /* a search of this record has cost steps */
    int32_t *touched;              /* slots */
    size_t touched_count;
    Buffer memory; /* holds those arrays */
    Arena arena;   /* holds the values */
    size_t room;   /* the bytes that may still be used for shared values */
} Sharing;

/* The searches for mistakes in the data that are given up after a while. See advice/warn.h. */
typedef enum {
    WATCH_TYPES,
    WATCH_ORDER,
    WATCH_INTEGERS,
    WATCH_COUNT
} Watch;

struct arrexp_context {
    Run *const *dispatch; /* the operator table's functions, by opcode */
    const Value *slots;   /* the host's, or the record's values */
    const Program *program;
    size_t next_formula, formula_end;
    uint64_t evaluation; /* 0 until context_evaluation() gives it a number */
    Heap heap;
    Record record;
    Value *locals;
    Value now;         /* what the clock said in this evaluation; MISSING until it is read */
    struct Item *item; /* the item of the innermost fused loop */
    unsigned quiet;    /* above 0, a runtime error will be caught, so it needs no message */
    struct TraceFrame *trace;
    const ScanPath *path;
    Predictor predictor; /* for records */
    Buffer padded;       /* a copy of the record, for the predictor to read past its end */
    Buffer repaired;     /* a loose record, repaired into strict JSON */
    struct Cache *caches;
    uint64_t last_numbered; /* the last number that context_evaluation() gave */
    void *callback_user; /* if set, `print` and `warn` get this in place of the program's `user` */
    uintptr_t warned;    /* the serial number of the last program that warned of its data */
    ShapeWindow *window; /* NULL until a predictor is first ready */
    Buffer workspace;    /* holds the locals, the item slots and the record's arrays */
    uintptr_t laid_out;  /* the serial number of the workspace's program */
    Buffer json;         /* the last value written as JSON */
    Predictor item_predictors[ITEM_PREDICTORS]; /* by projection */

    /* These serve rule sets. */
    size_t rule;       /* as in arrexp_error */
    size_t next_match; /* the first rule that has not been tried for a match */
    Buffer candidates; /* a bit for each rule that could match */
    Sharing sharing;

    uintptr_t watched;           /* the serial number of the program that `looks` is for */
    uint32_t looks[WATCH_COUNT]; /* how many more values each search may look at */
};

Context *context_new(const OperatorTable *operators);
void context_free(Context *context);

INLINE void *context_user(const Context *context)
{
    return context->callback_user ? context->callback_user : context->program->options.user;
}

/* Releases what a context holds, but not the context. */
void context_release(Context *context);

/* Something that an operator keeps from one evaluation to the next, such as a compiled regex. */
typedef struct {
    size_t size;
    void (*release)(void *cache); /* frees what the cache holds, but not the cache; or NULL */
} CacheKind;

/* The context's one cache of this kind, which starts zeroed. NULL if memory runs out. */
void *context_cache(Context *context, const CacheKind *kind);

/*
 * A number for this evaluation, by which a cache can tell it from earlier ones. It is assigned on
 * first use, because counting every evaluation slows the shortest by a few percent.
 */
INLINE uint64_t context_evaluation(Context *context)
{
    if (!context->evaluation)
        context->evaluation = ++context->last_numbered;
    return context->evaluation;
}

/* Lays out the workspace for the context's program. */
bool context_lay_out(Context *context);

/* Starts on a new record, with no field found yet. */
INLINE bool context_open(Context *context, RecordKind kind)
{
    const Program *program = context->program;
    if (UNLIKELY(context->laid_out != program->serial) && !context_lay_out(context))
        return false;
    Record *record = &context->record;
    record->kind = kind;
    record->predicted = false;
    memset(record->values, 0, (size_t)(record->key_scratch - (char *)record->values));
    return true;
}

/* The window that the context's predictors share; NULL if memory is short, with no error set. */
ShapeWindow *context_window(Context *context);

/* Whether to try one of the context's predictors on the next record or item. */
INLINE bool context_may_predict(Context *context, Predictor *predictor)
{
    return predictor_is_ready(predictor, context->program->serial) &&
           (LIKELY(context->window) || context_window(context));
}

/* Invalidates the window, because the text that it covers may have changed. */
INLINE void context_forget_text(Context *context)
{
    if (context->window)
        window_forget(context->window);
}

INLINE const Field *record_field(const Context *context, const Node *node)
{
    return program_slot_field(context->program, (size_t)node->slot);
}

INLINE bool record_has_slots(const Context *context)
{
    return context->record.kind == RECORD_SLOTS || context->record.kind == RECORD_BARE_SLOTS;
}

#endif
