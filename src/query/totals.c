/*
 * A hash set numbers the groups in order of first appearance, and each group has a row of running
 * aggregates. All of it is charged to one heap, so max_memory bounds it.
 */
#include "query/totals.h"

#include "base/error.h"
#include "base/utf8.h"
#include "query/exact_sum.h"
#include "syntax/syntax.h"
#include "value/container.h"
#include "value/numeric.h"
#include "value/set.h"
#include "value/show.h"
#include "json/read.h"
#include "json/write.h"

#include <math.h>
#include <stdlib.h>

/* ---- Groups --------------------------------------------------------------------------------- */

/* The distinct group keys so far. A zeroed structure is empty. */
typedef struct {
    ValueSet keys;
    Buffer json; /* these two hold the latest key, if it had to be rebuilt */
    Arena rebuilt;
} Groups;

INLINE bool is_json_scalar(Value value)
{
    return value.type == ARREXP_NUMBER ? isfinite(value.as.number) : is_scalar(value);
}

/* Whether the set can compare a key as it is. That includes a compound key of scalars. */
INLINE bool is_comparable(Value value)
{
    if (value.type != ARREXP_ARRAY)
        return is_json_scalar(value);
    for (uint32_t i = 0; i < value.length; i++) {
        if (!is_json_scalar(value.as.items[i]))
            return false;
    }
    return true;
}

/* Normalises a key through JSON text. That builds raw values, indexes objects and nulls NaN. */
static NOINLINE Value rebuild(Groups *groups, const Heap *limited, Value value)
{
    Buffer *json = &groups->json;
    json->length = 0;
    if (!json_write(limited, json, value) || !buffer_text(json))
        return FAILURE;
    if (groups->rebuilt.chunk)
        arena_reset(&groups->rebuilt);
    Heap heap = {.left = limited->limits, .limits = limited->limits, .arena = groups->rebuilt};
    value = json_read(&heap, json->bytes, json->bytes + json->length, NUMBERS_INT64);
    groups->rebuilt = heap.arena;
    buffer_free(&heap.scratch);
    return value;
}

/* Finds or adds a key's group, which the heap holds. After a failure, the groups are unusable. */
INLINE bool groups_enter(Groups *groups, Heap *heap, Value value, size_t *number)
{
    if (UNLIKELY(!is_comparable(value)) && failed(value = rebuild(groups, heap, value)))
        return false;
    uint32_t count = groups->keys.count;
    Value *key = set_enter(&groups->keys, heap, value);
    if (!key)
        return false;
    *number = (size_t)(key - groups->keys.values);
    return LIKELY(groups->keys.count == count) ||
           !failed(*key = value_import(heap, value, NUMBERS_INT64));
}

/* ---- Making totals -------------------------------------------------------------------------- */

typedef enum {
    COUNT,
    SUM,
    MEAN,
    MIN,
    MAX,
    AGGREGATE_KINDS
} Aggregate;

static const char *const names[AGGREGATE_KINDS] = {
    [COUNT] = "count", [SUM] = "sum", [MEAN] = "mean", [MIN] = "min", [MAX] = "max"};

/* The least or the greatest value so far. */
typedef struct {
    Value value;
    char *room; /* holds a copy of a string */
    size_t room_size;
} Extreme;

/* The running aggregates of one group. They start zeroed. */
typedef struct {
    uint64_t count;
    ExactSum sum;
    Extreme *extremes; /* the least and the greatest; NULL until they are needed */
} GroupTotals;

struct arrexp_totals {
    Aggregate list[AGGREGATE_KINDS];
    size_t list_length;
    const char *sum_name;     /* names a listed aggregate that needs a sum; or NULL */
    const char *extreme_name; /* likewise for one that needs the extremes */
    bool grouped;
    bool incomplete; /* memory was refused, so a value has been lost */
    Heap heap;
    Groups groups;
    Buffer rows; /* a GroupTotals for each group */
    Member members[1 + AGGREGATE_KINDS];
};

static bool add_to_list(Totals *totals, const char *name, size_t length)
{
    Aggregate kind = 0;
    while (kind < AGGREGATE_KINDS &&
           (strlen(names[kind]) != length || memcmp(names[kind], name, length) != 0))
        kind++;
    if (kind == AGGREGATE_KINDS) {
        error_set(ARREXP_ERROR_BUILD,
                  "'%s' is not an aggregate; list any of count,sum,mean,min,max",
                  excerpt(name, length).text);
        return false;
    }
    for (size_t i = 0; i < totals->list_length; i++) {
        if (totals->list[i] == kind) {
            error_set(ARREXP_ERROR_BUILD, "'%s' is listed twice", names[kind]);
            return false;
        }
    }
    totals->list[totals->list_length++] = kind;
    if (kind != COUNT)
        *(kind == SUM || kind == MEAN ? &totals->sum_name : &totals->extreme_name) = names[kind];
    return true;
}

static bool read_list(Totals *totals, const char *list)
{
    for (size_t length;; list += length + 1) {
        length = strcspn(list, ",");
        if (!add_to_list(totals, list, length))
            return false;
        if (!list[length])
            return true;
    }
}

INLINE size_t row_count(const Totals *totals)
{
    return totals->rows.length / sizeof(GroupTotals);
}

INLINE GroupTotals *row_at(const Totals *totals, size_t index)
{
    return (GroupTotals *)(void *)totals->rows.bytes + index;
}

/* The array of rows moves as it grows, so it is not in the heap, but it is charged to the heap. */
static bool add_row(Totals *totals)
{
    if (!heap_affords(&totals->heap, sizeof(GroupTotals)))
        return false;
    totals->heap.left.memory -= sizeof(GroupTotals);
    return buffer_append(&totals->rows, &(GroupTotals){0}, sizeof(GroupTotals));
}

Totals *totals_new(const arrexp_totals_options *options)
{
    Totals *totals = malloc(sizeof *totals);
    if (!totals) {
        error_out_of_memory();
        return NULL;
    }
    *totals = (Totals){.grouped = options->grouped, .heap = heap_without_limits((Arena){0})};
    if (totals->grouped) {
        totals->heap.limits.memory = options->max_memory ? options->max_memory : DEFAULT_MAX_MEMORY;
        totals->heap.left = totals->heap.limits;
    }
    if (read_list(totals, options->list ? options->list : "") &&
        (totals->grouped || add_row(totals)))
        return totals;
    totals_free(totals);
    return NULL;
}

void totals_free(Totals *totals)
{
    if (!totals)
        return;
    heap_free(&totals->heap);
    buffer_free(&totals->groups.json);
    arena_free(&totals->groups.rebuilt);
    buffer_free(&totals->rows);
    free(totals);
}

/* ---- Adding values -------------------------------------------------------------------------- */

static Excerpt show(Value value)
{
    return excerpt_value(value, &syntax_of(ARREXP_JSON)->about);
}

static COLD bool refuse_value(const char *aggregate, const char *needs, Value value)
{
    bool raw_array = value.type == ARREXP_RAW && *value.as.string == '[';
    arrexp_type type = value.type != ARREXP_RAW ? json_type(value)
                       : raw_array              ? ARREXP_ARRAY
                                                : ARREXP_OBJECT;
    error_set(ARREXP_ERROR_RUNTIME, "'%s' needs %s, but got the %s %s", aggregate, needs,
              type_name(type), show(value).text);
    return false;
}

/* Checks that the aggregates accept the type of a value that is not null. */
INLINE bool check_value(const Totals *totals, Value value)
{
    if (value.type == ARREXP_NUMBER ? isfinite(value.as.number) : is_int64(value))
        return true;
    const char *name = totals->sum_name ? totals->sum_name : totals->extreme_name;
    if (!name || (!totals->sum_name && value.type == ARREXP_STRING))
        return true;
    if (value.type == ARREXP_NUMBER)
        return refuse_value(name, "finite numbers", value);
    return refuse_value(name, totals->sum_name ? "numbers" : "numbers or strings", value);
}

INLINE bool check_order(const Totals *totals, const GroupTotals *row, Value value)
{
    if (!row->extremes || json_type(row->extremes->value) == json_type(value))
        return true;
    return refuse_value(totals->extreme_name,
                        is_number(value) ? "a string, like the values before it"
                                         : "a number, like the values before it",
                        value);
}

static bool set_extreme(Extreme *extreme, Heap *heap, Value value)
{
    if (value.type == ARREXP_STRING) {
        /* A heap frees nothing, so the room at least doubles each time that it is outgrown. */
        if (!extreme->room || value.length > extreme->room_size) {
            extreme->room_size =
                value.length > 2 * extreme->room_size ? value.length : 2 * extreme->room_size;
            if (!(extreme->room = heap_alloc(heap, extreme->room_size)))
                return false;
        }
        bytes_copy(extreme->room, value.as.string, value.length);
        value = make_string(extreme->room, value.length);
    }
    extreme->value = value;
    return true;
}

INLINE int order_of(Value a, Value b)
{
    size_t shared;
    return is_number(a) ? number_order(a, b)
                        : utf8_order(a.as.string, a.length, b.as.string, b.length, &shared);
}

static bool add_to_extremes(GroupTotals *row, Heap *heap, Value value)
{
    bool first = !row->extremes;
    if (first) {
        if (!(row->extremes = heap_alloc(heap, 2 * sizeof(Extreme))))
            return false;
        memset(row->extremes, 0, 2 * sizeof(Extreme));
    }
    Extreme *least = &row->extremes[0];
    Extreme *greatest = &row->extremes[1];
    if ((first || order_of(value, least->value) < 0) && !set_extreme(least, heap, value))
        return false;
    return (!first && order_of(value, greatest->value) <= 0) || set_extreme(greatest, heap, value);
}

INLINE GroupTotals *find_row(Totals *totals, Value group)
{
    size_t index = 0;
    if (totals->grouped && !groups_enter(&totals->groups, &totals->heap, group, &index))
        return NULL;
    return index < row_count(totals) || add_row(totals) ? row_at(totals, index) : NULL;
}

/* Marks the totals as incomplete, and rewords the heap's error, which speaks of an evaluation. */
static COLD bool give_up(Totals *totals)
{
    totals->incomplete = true;
    if (error_last()->cause == ARREXP_CAUSE_MAX_MEMORY) {
        error_set(ARREXP_ERROR_LIMIT, "the groups pass the memory limit of %zu bytes",
                  totals->heap.limits.memory);
        error_set_cause(ARREXP_CAUSE_MAX_MEMORY);
    }
    return false;
}

INLINE bool check_complete(const Totals *totals)
{
    if (UNLIKELY(totals->incomplete))
        error_set(ARREXP_ERROR_LIMIT, "the totals are incomplete, since a value did not fit");
    return !totals->incomplete;
}

bool totals_add(Totals *totals, Value group, Value value)
{
    if (!check_complete(totals) || (!is_nullish(value) && !check_value(totals, value)))
        return false;
    GroupTotals *row = find_row(totals, group);
    if (!row)
        return give_up(totals);
    if (is_nullish(value))
        return true;
    if (!check_order(totals, row, value))
        return false;
    row->count++;
    if ((totals->sum_name && !exact_sum_add(&row->sum, &totals->heap, value)) ||
        (totals->extreme_name && !add_to_extremes(row, &totals->heap, value)))
        return give_up(totals);
    return true;
}

/* ---- Reading rows --------------------------------------------------------------------------- */

static Value aggregate_of(const GroupTotals *row, Aggregate kind)
{
    if (kind == COUNT)
        return make_integer((Integer){false, row->count});
    if (kind == SUM)
        return exact_sum_total(&row->sum);
    if (row->count == 0)
        return NULL_VALUE;
    return kind == MEAN ? exact_sum_mean(&row->sum, row->count) : row->extremes[kind == MAX].value;
}

static COLD Value refuse_sum(const Totals *totals, size_t index)
{
    error_set(ARREXP_ERROR_RUNTIME, "the sum is too large for a number");
    if (totals->grouped)
        error_append(", in the group %s", show(totals->groups.keys.values[index]).text);
    return FAILURE;
}

Value totals_row(Totals *totals, size_t index)
{
    if (!check_complete(totals))
        return FAILURE;
    if (index >= row_count(totals))
        return MISSING;
    Member *member = totals->members;
    if (totals->grouped)
        *member++ = (Member){STRING_OF("group"), totals->groups.keys.values[index]};
    for (size_t i = 0; i < totals->list_length; i++) {
        const char *name = names[totals->list[i]];
        Value value = aggregate_of(row_at(totals, index), totals->list[i]);
        if (value.type == ARREXP_NUMBER && !isfinite(value.as.number))
            return refuse_sum(totals, index);
        *member++ = (Member){make_string(name, strlen(name)), value};
    }
    return make_view(ARREXP_OBJECT, totals->members, (size_t)(member - totals->members));
}
