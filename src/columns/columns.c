#include "columns/columns.h"

#include "columns/block.h"
#include "eval/run.h"

/* What a context keeps for evaluating columns. */
typedef struct {
    Operand operands[MOST_OPERANDS];
    Buffer slots; /* of one row */
} Workspace;

static void release_workspace(void *workspace)
{
    buffer_free(&((Workspace *)workspace)->slots);
}

static const CacheKind workspace_kind = {sizeof(Workspace), release_workspace};

/* The evaluator trusts a slot's number to be finite, so any other becomes a flawed token. */
INLINE Value slot_value(const Program *program, const arrexp_column *column, size_t row)
{
    Value value = arrexp_column_at(column, row);
    if (value.type == ARREXP_NUMBER && UNLIKELY(!isfinite(value.as.number)) && !program->lenient)
        return make_view(VALUE_FLAWED, "", 0);
    return value;
}

static bool run_row(const ColumnJob *job, Value *slots, size_t row)
{
    const Program *program = job->program;
    size_t count = program->info.variable_count;
    for (size_t i = 0; i < count; i++)
        slots[i] = slot_value(program, &job->columns[i], row);
    Value value = program->direct ? run_bare_slots(job->context, program, slots)
                                  : run_slots(job->context, program, slots, count);
    return job->take(row, 1, &(arrexp_column){.values = &value}, job->user);
}

/* A mask as Arrow's bits. */
typedef struct {
    uint8_t bytes[BLOCK_ROWS / 8];
} Bits;

static Bits bits_of(Mask mask)
{
    Bits bits;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    for (size_t i = 0; i < MASK_WORDS; i++)
        mask.words[i] = __builtin_bswap64(mask.words[i]);
#endif
    memcpy(&bits, &mask, sizeof bits);
    return bits;
}

/* Describes the rows that were not deferred. The column points into `room`. */
static arrexp_column column_of(Operand *result, Mask rows, Bits room[2])
{
    if (result->layout != LAYOUT_NUMBERS && result->layout != LAYOUT_BOOLEANS) {
        operand_spread(result, rows);
        return (arrexp_column){.values = result->values};
    }
    arrexp_column column = {.type = operand_type(result), .data = room[0].bytes};
    if (result->layout == LAYOUT_NUMBERS)
        column.data = result->numbers;
    else
        room[0] = bits_of(result->truths);
    if (mask_any(mask_and(rows, result->nulls))) {
        room[1] = bits_of(mask_without(rows, result->nulls));
        column.validity = room[1].bytes;
    }
    return column;
}

/* Gives the host each run of the block's results, and evaluates the deferred rows between them. */
static bool deliver(const ColumnJob *job, const Block *block, Workspace *workspace)
{
    Bits room[2];
    Mask done = mask_without(mask_below(block->count), block->deferred);
    arrexp_column results = {0};
    if (mask_any(done))
        results = column_of(workspace->operands, done, room);
    bool going = true;
    for (size_t row = 0; going && row < block->count;) {
        if (!mask_has(&done, row)) {
            going = run_row(job, (void *)workspace->slots.bytes, block->first + row++);
            continue;
        }
        size_t end = mask_next(&block->deferred, row);
        end = end < block->count ? end : block->count;
        results.offset = row;
        going = job->take(block->first + row, end - row, &results, job->user);
        row = end;
    }
    return going;
}

static const Kernels *kernels_for(const Context *context)
{
#if defined(__x86_64__)
    if (context->path->scan)
        return &kernels_avx2;
#endif
    (void)context;
    return &kernels_portable;
}

void evaluate_block(const Context *context, const Formula *formula, Block *block, Operand *operands)
{
    block->kernels = kernels_for(context);
    block->padded = (block->count + WORD_ROWS - 1) / WORD_ROWS * WORD_ROWS;
    block->steps = context->program->limits.steps;
    block->operands_end = operands + MOST_OPERANDS;
    block_charge(block, formula->cost);
    block_eval(block, &formula->root, mask_below(block->count), operands);
}

static bool run_block(const ColumnJob *job, Workspace *workspace, size_t first, size_t count)
{
    Block block = {
        .columns = job->columns, .row_count = job->row_count, .first = first, .count = count};
    evaluate_block(job->context, job->program->formulas, &block, workspace->operands);
    return deliver(job, &block, workspace);
}

bool run_columns(const ColumnJob *job)
{
    Workspace *workspace = context_cache(job->context, &workspace_kind);
    bool going = workspace && buffer_reserve(&workspace->slots,
                                             job->program->info.variable_count * sizeof(Value));
    /* Blocks do not use the context, but its last evaluation must end as if they did. */
    run_begin(job->context, job->program);
    job->context->formula_end = 0;
    for (size_t first = 0; going && first < job->row_count; first += BLOCK_ROWS) {
        size_t left = job->row_count - first;
        going = run_block(job, workspace, first, left < BLOCK_ROWS ? left : BLOCK_ROWS);
    }
    return going;
}
