/*
 * The records that have been found are the rows of a block, and each slot is a column. A column is
 * read from the text only when the block evaluator reaches it, and takes the type of the first
 * value that it meets. Rows of another type are deferred, and so are those whose value costs steps
 * or memory to read, such as a container or a string with escapes. If too many rows are deferred,
 * the stream backs off from blocks.
 */
#include "columns/lookahead.h"

#include "columns/columns.h"
#include "json/read.h"

#include <stdlib.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

_Static_assert((int)MOST_FOUND == (int)BLOCK_ROWS, "the records that are found make one block");

/* ---- Columns of text ----------------------------------------------------------------------- */

typedef struct TextColumn {
    struct ColumnState {
        arrexp_type type; /* MISSING until a value other than null is met */
        Mask read;        /* the rest describes only these rows */
        Mask nulls, absent, unusual;
        Mask truths;
        size_t longest;
    } state;
    union {
        double numbers[BLOCK_ROWS];
        Value strings[BLOCK_ROWS];
    };
} TextColumn;

#if defined(__x86_64__)

#define AVX2 __attribute__((target("avx2")))

/* The first eight bytes of the values in four rows. */
typedef uint64_t FourWords __attribute__((vector_size(32)));

INLINE AVX2 FourWords bytes_equal_to(FourWords words, char byte)
{
    return (FourWords)_mm256_cmpeq_epi8((__m256i)words, _mm256_set1_epi8(byte));
}

/* As eight_value(). An integer becomes a double as the low bits of 2^52. */
INLINE AVX2 __m256d four_values(FourWords digits)
{
    __m256i twos = _mm256_maddubs_epi16((__m256i)digits, _mm256_set1_epi16(10 | 1 << 8));
    __m256i fours = _mm256_madd_epi16(twos, _mm256_set1_epi32(100 | 1 << 16));
    FourWords eights =
        (FourWords)_mm256_mul_epu32(fours, _mm256_set1_epi32(10000)) + ((FourWords)fours >> 32);
    __m256d offset = _mm256_set1_pd(0x1p52);
    return (__m256d)(eights | (FourWords)offset) - offset;
}

/*
 * Converts the words that hold all of a number with no exponent, and returns a bit for each.
 * It reads `-12.5` as 01250000 over 00100000. Both are exact, so the quotient is rounded only once.
 */
INLINE AVX2 unsigned convert_four(FourWords words, double numbers[4])
{
    FourWords minus = bytes_equal_to(words, '-') & 0xFF;
    FourWords values = (words ^ EACH_BYTE('0')) & ~minus;
    FourWords digits =
        bytes_equal_to((FourWords)_mm256_subs_epu8((__m256i)values, _mm256_set1_epi8(9)), 0);
    FourWords whole = digits & ~(digits + 1); /* the digits before any point */
    FourWords token = digits | bytes_equal_to(words, '.');
    token &= ~(token + 1);
    values = (values & whole) | (values & digits & token & ~whole) >> 8;
    FourWords units = (whole | 0xFF) & ~(whole >> 8) & EACH_BYTE(1);
    __m256d quotient = four_values(values) / four_values(units);
    _mm256_storeu_pd(numbers, (__m256d)((FourWords)quotient | minus << 63));
    FourWords exponent = bytes_equal_to(words | EACH_BYTE(0x20), 'e') & token << 8;
    /* The token must take in the first byte and leave out the last. */
    FourWords converted = (FourWords)(exponent == 0) & token << 63 & ~token;
    return (unsigned)_mm256_movemask_pd((__m256d)converted);
}

INLINE uint64_t word_at(const void *place)
{
    static const char nothing[sizeof(uint64_t)];
    return load64(place ? place : nothing);
}

/* Reads the short numbers of nearly all the rows, live or not, and returns those rows. */
AVX2 static Mask read_short_numbers(const FoundRecords *found, size_t field, double *numbers)
{
    Mask read = NO_ROWS;
    size_t width = found->width;
    for (size_t row = 0; row + 4 <= found->count; row += 4) {
        const void *const *at = found->places + row * width + field;
        FourWords words = {word_at(at[0]), word_at(at[width]), word_at(at[2 * width]),
                           word_at(at[3 * width])};
        read.words[row / WORD_ROWS] |= (uint64_t)convert_four(words, numbers + row)
                                       << row % WORD_ROWS;
    }
    return read;
}

#endif

/* The sign takes no branch, since it is often as good as random. */
INLINE bool read_number(const char *at, const char *readable, double *number)
{
    static const double signs[2] = {1, -1};
    size_t negative = *at == '-';
    if (LIKELY(short_number_read(load64_ordered(at + negative), number))) {
        *number *= signs[negative];
        return true;
    }
    NumberReading reading = number_read(at, readable);
    *number = reading.ordinary ? reading.value : 0;
    return reading.ordinary;
}

/* Stores a row's value, if it is a plain one of this type. */
INLINE bool read_as(arrexp_type type, TextColumn *column, size_t row, const char *at,
                    const char *readable)
{
    if (type == ARREXP_NUMBER)
        return *at <= '9' && *at != '"' && read_number(at, readable, &column->numbers[row]);
    if (type == ARREXP_BOOLEAN) {
        mask_add_if(&column->state.truths, row, *at == 't');
        return (*at == 't') | (*at == 'f');
    }
    if (*at != '"')
        return false;
    const char *close = find_special(at + 1, readable, false);
    size_t length = (size_t)(close - at - 1);
    column->strings[row] = make_string(at + 1, length);
    column->state.longest = length > column->state.longest ? length : column->state.longest;
    return *close == '"';
}

/* A field that is missing from an array may earn a warning, even if it is optional. */
INLINE bool is_array(const Lookahead *ahead, size_t row)
{
    const char *record = lookahead_places(ahead, row)[0];
    return record && *record == '[';
}

INLINE void read_rows_as(arrexp_type type, const Lookahead *ahead, TextColumn *column, size_t field,
                         Mask rows)
{
    const void *const *places = ahead->found.places + field;
    size_t width = ahead->found.width;
    struct ColumnState *state = &column->state;
    FOR_EACH_ROW (row, rows) {
        const char *at = places[row * width];
        if (UNLIKELY(!at))
            mask_add_if(is_array(ahead, row) ? &state->unusual : &state->absent, row, true);
        else if (UNLIKELY(!read_as(type, column, row, at, ahead->readable)))
            mask_add_if(*at == 'n' ? &state->nulls : &state->unusual, row, true);
    }
}

/* The type of the first boolean, number or string in these rows; MISSING if there is none. */
static arrexp_type first_type(const Lookahead *ahead, size_t field, Mask rows)
{
    FOR_EACH_ROW (row, rows) {
        const char *at = lookahead_places(ahead, row)[field];
        if (at && (*at == 't' || *at == 'f'))
            return ARREXP_BOOLEAN;
        if (at && *at <= '9')
            return *at == '"' ? ARREXP_STRING : ARREXP_NUMBER;
    }
    return ARREXP_MISSING;
}

/* Starts a column of numbers. With SIMD, reading every row beats picking out a third of them. */
static void start_numbers(const Lookahead *ahead, TextColumn *column, size_t field, Mask rows)
{
    /* The kernels compute on every row, and what strings leave behind would slow them. */
    ahead->block.kernels->fill(column->numbers, 0, ahead->block.padded);
#if defined(__x86_64__)
    if (ahead->context->path->scan && mask_count(rows) > ahead->found.count / 3 &&
        rounds_to_nearest())
        column->state.read =
            mask_or(column->state.read, read_short_numbers(&ahead->found, field, column->numbers));
#endif
    (void)field;
    (void)rows;
}

/* Reads those of the rows that have not been read yet. */
static void read_rows(const Lookahead *ahead, TextColumn *column, size_t field, Mask rows)
{
    struct ColumnState *state = &column->state;
    if (state->type == ARREXP_MISSING) {
        state->type = first_type(ahead, field, rows);
        if (state->type == ARREXP_NUMBER)
            start_numbers(ahead, column, field, rows);
    }
    rows = mask_without(rows, state->read);
    state->read = mask_or(state->read, rows);
    if (state->type == ARREXP_NUMBER)
        read_rows_as(ARREXP_NUMBER, ahead, column, field, rows);
    else if (state->type == ARREXP_BOOLEAN)
        read_rows_as(ARREXP_BOOLEAN, ahead, column, field, rows);
    else
        read_rows_as(ARREXP_STRING, ahead, column, field, rows);
}

/* Makes an operand of the column that a slot's node reads. `out` starts as the constant null. */
static void load_text(Block *block, const Node *slot, const Mask *live, Operand *out)
{
    const Lookahead *ahead = (const Lookahead *)block;
    TextColumn *column = &ahead->columns[slot->slot];
    const struct ColumnState *state = &column->state;
    read_rows(ahead, column, program_slot_field(ahead->program, (size_t)slot->slot)->id, *live);
    if (state->type == ARREXP_NUMBER) {
        operand_set_numbers(out, column->numbers);
    } else if (state->type == ARREXP_BOOLEAN) {
        operand_set_truths(out, state->truths);
    } else if (state->type == ARREXP_STRING) {
        operand_start(out, LAYOUT_VALUES);
        out->values = column->strings;
        out->longest = state->longest;
    }
    if (out->layout != LAYOUT_CONSTANT)
        out->nulls = mask_and(*live, mask_or(state->nulls, state->absent));
    block_defer(block, mask_and(*live, state->unusual));
    if (slot->absent != ABSENT_NULL)
        block_defer(block, mask_and(*live, state->absent));
}

/* ---- Blocks -------------------------------------------------------------------------------- */

/* What blocks save and cost beside the ordinary evaluator, roughly, in nanoseconds. */
enum {
    ROW_SAVING = 10,
    DEFERRAL_COST = 10,
    BLOCK_COST = 300
};

Lookahead *lookahead_new(Context *context, const Program *program, const Formula *filter)
{
    size_t fields = program_field_count(program);
    if (!program->predictable || fields > MOST_FOUND_PLACES)
        return NULL;
    Lookahead *ahead = malloc(sizeof *ahead + program->info.variable_count * sizeof(TextColumn));
    if (!ahead)
        return NULL;
    ahead->context = context;
    ahead->program = program;
    ahead->filter = filter;
#if defined(__x86_64__)
    ahead->skeletons = skeletons_new(context->path, &program->record.children);
#endif
    ahead->backoff = (Backoff){0};
    ahead->evaluated = NO_ROWS;
    ahead->columns = (TextColumn *)(ahead + 1);
    ahead->found.width = fields + -fields % PLACE_GROUP;
    return ahead;
}

void lookahead_free(Lookahead *ahead)
{
#if defined(__x86_64__)
    if (ahead)
        skeletons_free(ahead->skeletons);
#endif
    free(ahead);
}

static bool wants_block(Lookahead *ahead)
{
    return (ahead->program->direct || ahead->filter) && backoff_allows(&ahead->backoff);
}

static bool has_read_numbers(const Lookahead *ahead)
{
    for (size_t i = 0; i < ahead->program->info.variable_count; i++) {
        if (ahead->columns[i].state.type == ARREXP_NUMBER)
            return true;
    }
    return false;
}

/*
 * The processor overlaps the predictor's work with a single record's evaluation. Reading ahead
 * gives that up, so the predictor's blocks save time only if they read numbers.
 */
static void evaluate_found(Lookahead *ahead, bool predicted)
{
    size_t count = ahead->found.count;
    for (size_t i = 0; i < ahead->program->info.variable_count; i++)
        ahead->columns[i].state = (struct ColumnState){0};
    ahead->block = (Block){.load = load_text, .count = count};
    /* The host may write a result with the context, which needs the program's limits for that. */
    run_begin(ahead->context, ahead->program);
    evaluate_block(ahead->context, ahead->filter ? ahead->filter : ahead->program->formulas,
                   &ahead->block, ahead->operands);
    Mask done = mask_without(mask_below(count), ahead->block.deferred);
    if (ahead->filter) {
        done = mask_without(done, operand_truth(ahead->operands, done));
        operand_set_constant(ahead->operands, MISSING);
    }
    ahead->evaluated = done;
    size_t saved = predicted && !has_read_numbers(ahead) ? 0 : mask_count(done);
    backoff_note(&ahead->backoff, saved * ROW_SAVING, BLOCK_COST + (count - saved) * DEFERRAL_COST);
}

void lookahead_evaluate(Lookahead *ahead)
{
    evaluate_found(ahead, true);
}

/* The predictor gains nothing by reading ahead, unless a block will be evaluated. */
bool lookahead_start(Lookahead *ahead, const char *readable)
{
    Context *context = ahead->context;
    ahead->readable = readable;
    ahead->found.count = 0;
    context->program = ahead->program;
    return context_may_predict(context, &context->predictor) && wants_block(ahead);
}

/* Empties the next row, which marks it as missed. */
INLINE const void **clear_row(Lookahead *ahead)
{
    const void **places = ahead->found.places + ahead->found.count * ahead->found.width;
    for (size_t i = 0; i < ahead->found.width; i += PLACE_GROUP)
        bytes_clear(places + i, PLACE_GROUP * sizeof *places);
    return places;
}

/* Fills the next row if the predictor knows the shape at `text`, and returns the value's end. */
INLINE const char *predict_row(Lookahead *ahead, const char *text)
{
    Context *context = ahead->context;
    const void **places = clear_row(ahead);
    const char *after = predict(&context->predictor, context->path->walk, context->window, text,
                                ahead->readable, places);
    places[0] = text;
    return after;
}

void lookahead_add(Lookahead *ahead, const char *text, const char *end)
{
    const char *after = text ? predict_row(ahead, skip_space(text, end)) : NULL;
    if (UNLIKELY(!after || after > end || skip_space(after, end) != end))
        clear_row(ahead);
    ahead->found.ends[ahead->found.count++] = end;
}

/* No line that the predictor has learned from held a newline, so it cannot pass one. */
static void predict_lines(Lookahead *ahead, const char *text, const char *end)
{
    while (ahead->found.count < BLOCK_ROWS && text < end) {
        const char *after = predict_row(ahead, text);
        after = after ? after + (*after == '\r') : end;
        if (UNLIKELY(after >= end || *after != '\n')) {
            clear_row(ahead);
            after = memchr(text, '\n', (size_t)(end - text));
            if (!after)
                return;
        }
        ahead->found.ends[ahead->found.count++] = after;
        text = after + 1;
    }
}

size_t lookahead_lines(Lookahead *ahead, const char *text, const char *end, const char *readable)
{
    FoundRecords *found = &ahead->found;
    ahead->readable = readable;
    ahead->evaluated = NO_ROWS;
    found->count = 0;
#if defined(__x86_64__)
    if (ahead->skeletons)
        skeletons_find(ahead->skeletons, text, end, found);
#endif
    if (found->count) {
        if (wants_block(ahead))
            evaluate_found(ahead, false);
    } else if (lookahead_start(ahead, readable)) {
        predict_lines(ahead, text, end);
        lookahead_evaluate(ahead);
    }
    return found->count;
}
