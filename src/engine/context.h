/* The state of one evaluation. */
#ifndef ENGINE_CONTEXT_H
#define ENGINE_CONTEXT_H

#include "engine/operator.h"
#include "engine/program.h"
#include "json/scan.h"

typedef enum {
    RECORD_NONE,
    RECORD_TEXT,
    RECORD_TREE,
    RECORD_SLOTS,
    RECORD_BARE_SLOTS, /* the workspace is not laid out, as nothing has needed it yet */
} RecordKind;

/* The data. A field is found, and its value built, the first time that it is read. */
typedef struct {
    RecordKind kind;
    const char *end;     /* of the text */
    Value *values;       /* by slot; MISSING until read */
    const void **places; /* by field: its text or cJSON node, once its parent has been searched */
    bool *searched;      /* by field */
    char *key_scratch;
} Record;

struct arrexp_context {
    const Value *slots; /* the host's, or the record's values */
    const Program *program;
    size_t next_formula;
    Heap heap;
    Record record;
    Value *locals;
    unsigned quiet; /* above 0, a runtime error will be caught, so it needs no message */
    struct TraceFrame *trace;
    VectorScan *vector;
    Buffer workspace; /* holds the locals and the record's arrays */
    Buffer json;      /* the last value written as JSON */
};

/* Releases what a context holds, but not the context. */
void context_release(Context *context);

/* Lays out the workspace for the program, with nothing of the record read yet. */
INLINE bool context_lay_out(Context *context, RecordKind kind)
{
    const Program *program = context->program;
    size_t slots = program->info.variable_count;
    size_t fields = program_field_count(program);
    size_t locals_size = program->local_count * sizeof(Value);
    size_t record_size = slots * sizeof(Value) + fields * (sizeof(void *) + sizeof(bool));
    void *memory =
        buffer_reserve(&context->workspace, locals_size + record_size + program->key_scratch);
    if (!memory)
        return false;
    Record *record = &context->record;
    context->locals = memory;
    record->kind = kind;
    record->values = memset(context->locals + program->local_count, 0, record_size);
    record->places = (void *)(record->values + slots);
    record->searched = (void *)(record->places + fields);
    record->key_scratch = (char *)(record->searched + fields);
    return true;
}

#endif
