/* Hashing and comparing values of any depth, and the open-addressed table that holds them. */
#include "value/set.h"

#include "base/error.h"
#include "value/container.h"
#include "value/index.h"

#include <math.h>

enum {
    FIRST_CAPACITY = 16,
    GROWTH = 4, /* a heap frees nothing, so fewer and larger moves waste less of it */
    VISIT_STEPS = 2,
    PROBE_STEPS = 4, /* in a large set, a probe misses the processor's cache */
};

typedef struct SetCell {
    uint32_t hash;
    uint32_t place; /* in `values`, plus one; or 0 */
} SetCell;

typedef enum {
    DIFFERENT,
    SAME,
    OUT_OF_STEPS
} Likeness;

/* Charges for visiting a value, though not its items, and gives equal numbers the same bits. */
INLINE bool visit(Heap *heap, Value *value)
{
    assert(value->type != VALUE_FLAWED && value->type != ARREXP_MISSING);
    if (value->type == ARREXP_STRING)
        return heap_charge(heap, VISIT_STEPS + value->length / BYTES_PER_STEP);
    if (value->type != ARREXP_NUMBER)
        return heap_charge(heap, VISIT_STEPS);
    double number = value->as.number;
    if (LIKELY(fabs(number) <= EXACT_LIMIT)) {
        *value = make_number(number == 0 ? 0 : number);
        return heap_charge(heap, VISIT_STEPS);
    }
    *value = isnan(number) ? make_number(NAN) : number_widen(*value);
    return heap_charge(heap, WIDENING_STEPS);
}

/* The bits that, with its type and length, identify a scalar other than a string. */
INLINE uint64_t scalar_bits(Value value)
{
    if (value.type == ARREXP_BOOLEAN)
        return value.as.boolean;
    return value.type == ARREXP_NULL ? 0 : payload_of(&value.as, sizeof(uint64_t));
}

INLINE uint64_t mix_in(uint64_t hash, uint64_t word)
{
    return hash_mix(hash_mix(hash) ^ word);
}

static bool hash_contents(Heap *heap, Value container, uint64_t *hash);

/* Mixes a value into a hash. Returns false if the steps run out. */
INLINE bool hash_value(Heap *heap, Value value, uint64_t *hash)
{
    if (!visit(heap, &value))
        return false;
    *hash = mix_in(*hash, value.type);
    if (is_container(value))
        return hash_contents(heap, value, hash);
    if (value.type == ARREXP_STRING)
        *hash = mix_in(*hash, bytes_hash(value.as.string, value.length));
    else
        *hash = mix_in(*hash + (is_int64(value) && value.length), scalar_bits(value));
    return true;
}

static bool hash_contents(Heap *heap, Value container, uint64_t *hash)
{
    /* Members are hashed separately and then added, so that their order does not matter. */
    uint64_t sum = container.length;
    for (uint32_t i = 0; i < container.length; i++) {
        if (container.type == ARREXP_ARRAY) {
            if (!hash_value(heap, container.as.items[i], hash))
                return false;
            continue;
        }
        const Member *member = &container.as.members[i];
        uint64_t own = 0;
        if (!hash_value(heap, member->key, &own) || !hash_value(heap, member->value, &own))
            return false;
        sum += hash_mix(own);
    }
    *hash = mix_in(*hash, sum);
    return true;
}

static Likeness compare_contents(Heap *heap, Value a, Value b);

INLINE Likeness compare(Heap *heap, Value a, Value b)
{
    if (!visit(heap, &a) || !visit(heap, &b))
        return OUT_OF_STEPS;
    bool has_length = a.type == ARREXP_STRING || is_int64(a) || is_container(a);
    if (a.type != b.type || (has_length && a.length != b.length))
        return DIFFERENT;
    if (is_container(a))
        return compare_contents(heap, a, b);
    bool same = a.type == ARREXP_STRING ? same_text(a, b) : scalar_bits(a) == scalar_bits(b);
    return same ? SAME : DIFFERENT;
}

static Likeness compare_contents(Heap *heap, Value a, Value b)
{
    Likeness likeness = SAME;
    for (uint32_t i = 0; i < a.length && likeness == SAME; i++) {
        if (a.type == ARREXP_ARRAY) {
            likeness = compare(heap, a.as.items[i], b.as.items[i]);
            continue;
        }
        const Member *member = &a.as.members[i];
        if (!heap_charge(heap, key_steps(member->key) + search_steps(b)))
            return OUT_OF_STEPS;
        const Value *other = object_find(b, member->key);
        likeness = other ? compare(heap, member->value, *other) : DIFFERENT;
    }
    return likeness;
}

/*
 * The cell that holds the value, or else the empty one where it belongs. NULL sets the error.
 * MISSING matches nothing, so grow() uses it to find an empty cell.
 */
INLINE SetCell *find_cell(const ValueSet *set, Heap *heap, Value value, uint32_t hash)
{
    uint32_t at = hash;
    for (uint32_t probe = 1; probe <= MAX_PROBES; at += probe++) {
        if (!heap_charge(heap, probe == 1 ? PROBE_STEPS : 1))
            return NULL;
        SetCell *cell = &set->cells[at & set->mask];
        if (!cell->place)
            return cell;
        if (cell->hash != hash || value.type == ARREXP_MISSING)
            continue;
        Likeness likeness = compare(heap, value, set->values[cell->place - 1]);
        if (likeness != DIFFERENT)
            return likeness == SAME ? cell : NULL;
    }
    error_set(ARREXP_ERROR_LIMIT, "the values pass the limit of %d with one hash", MAX_PROBES);
    return NULL;
}

static NOINLINE bool grow(ValueSet *set, Heap *heap)
{
    uint64_t capacity = set->capacity ? (uint64_t)set->capacity * GROWTH : FIRST_CAPACITY;
    if (set->most > set->count && set->most < capacity)
        capacity = set->most;
    /* A heap refuses 2 GiB, so once this is allocated the sizes below fit in 32 bits. */
    Value *values = heap_alloc(heap, capacity * sizeof *values);
    size_t size = values ? index_size((size_t)capacity) : 0;
    SetCell *cells = values ? heap_alloc(heap, (uint64_t)size * sizeof *cells) : NULL;
    if (!cells)
        return false;
    memset(cells, 0, size * sizeof *cells);
    ValueSet grown = {values, set->count, set->most, (uint32_t)capacity, (uint32_t)size - 1, cells};
    for (uint32_t i = 0; set->count && i <= set->mask; i++) {
        if (!set->cells[i].place)
            continue;
        SetCell *cell = find_cell(&grown, heap, MISSING, set->cells[i].hash);
        if (!cell)
            return false;
        *cell = set->cells[i];
    }
    if (set->count)
        memcpy(values, set->values, set->count * sizeof *values);
    *set = grown;
    return true;
}

Value *set_enter(ValueSet *set, Heap *heap, Value value)
{
    uint64_t mixed = 0;
    if (!hash_value(heap, value, &mixed) || (set->count == set->capacity && !grow(set, heap)))
        return NULL;
    uint32_t hash = (uint32_t)hash_mix(mixed);
    SetCell *cell = find_cell(set, heap, value, hash);
    if (!cell)
        return NULL;
    if (!cell->place) {
        set->values[set->count++] = value;
        *cell = (SetCell){hash, set->count};
    }
    return &set->values[cell->place - 1];
}
