/*
 * The table of known skeletons. Entries are laid end to end in a store of fixed size, and all are
 * evicted together when it fills, so the shapes that are still in use are simply learned again.
 * Data whose shapes do not repeat would be learned for ever, so the scanner backs off from it.
 */
#include "json/skeleton.h"

#include "base/backoff.h"
#include "json/strip.h"

#include <stdlib.h>

#if defined(__x86_64__)

enum {
    CELL_COUNT = 4096,
    MOST_ENTRIES = CELL_COUNT / 4,
    LONGEST_PROBE = 8,
    STORE_SIZE = 256 << 10,
    NO_SCALAR = UINT16_MAX, /* negative as an int16_t, unlike any scalar's number */
    GUESS_BITS = 10,
    GUESS_COUNT = 1 << GUESS_BITS,
    ENOUGH_FOUND = MOST_FOUND * 3 / 4 /* one more chunk would be too small to repay its start */
};

/* What it saves and costs beside the shape predictor, roughly, in nanoseconds. */
enum {
    SCALAR_SAVING = 3,
    SUSPECT_SAVING = 10, /* for a register with escapes or UTF-8 */
    REGISTER_COST = 3,
    FAULT_COST = 6,  /* more for each register of a chunk that is declined */
    MISS_COST = 300, /* and one for each byte of the line */
};

_Static_assert((int)STRIP_PADDING <= (int)SHAPE_PADDING, "the caller's padding must do");

/* Each place is `back` bytes before the start of one of the line's scalars, or of its newline. */
typedef struct {
    uint16_t scalar[PLACE_GROUP]; /* counted from 0; NO_SCALAR if the line lacks the place */
    uint16_t back[PLACE_GROUP];
} PlaceGroup;

/* The skeleton's own bytes follow the groups. */
typedef struct {
    uint32_t length;
    uint32_t scalar_count;
    PlaceGroup groups[];
} Entry;

struct Skeletons {
    void *memory; /* the allocation in which this is aligned */
    SimdScan *scan;
    const Wanted *wanted;
    Backoff backoff;
    size_t gained, lost; /* in this attempt */
    size_t line_size;    /* the mean in the last chunk */
    size_t entry_count, stored;
    const Entry *guesses[GUESS_COUNT]; /* a cache of the cells, by a much cheaper hash */
    const Entry *cells[CELL_COUNT];
    _Alignas(Entry) char store[STORE_SIZE + REGISTER_SIZE];
    Stripped stripped;
};

/* One line of a chunk that has been stripped. */
typedef struct {
    const char *skeleton;
    size_t length;
    const char *chunk;
    const uint16_t *starts; /* the offsets in the chunk of its scalars, and then of its newline */
} StrippedLine;

static void evict_all(Skeletons *skeletons)
{
    memset(skeletons->guesses, 0, sizeof skeletons->guesses);
    memset(skeletons->cells, 0, sizeof skeletons->cells);
    skeletons->entry_count = skeletons->stored = 0;
}

Skeletons *skeletons_new(const ScanPath *path, const Wanted *wanted)
{
    char *memory = path->has_skeletons ? malloc(sizeof(Skeletons) + _Alignof(Skeletons)) : NULL;
    if (!memory)
        return NULL;
    Skeletons *skeletons = (void *)(memory + -(uintptr_t)memory % _Alignof(Skeletons));
    skeletons->memory = memory;
    skeletons->scan = path->scan;
    skeletons->wanted = wanted;
    skeletons->backoff = (Backoff){0};
    skeletons->line_size = LARGEST_CHUNK;
    evict_all(skeletons);
    return skeletons;
}

void skeletons_free(Skeletons *skeletons)
{
    if (skeletons)
        free(skeletons->memory);
}

/* ---- Looking up ---------------------------------------------------------------------------- */

/* Most skeletons differ in their length, or in the middle, where an earlier change shifts them. */
INLINE size_t guess_of(StrippedLine line)
{
    return hash_mix(load64(line.skeleton + line.length / 2) + line.length) >> (64 - GUESS_BITS);
}

VECTOR size_t hash_skeleton(StrippedLine line)
{
    Plane sums = {0};
    for (size_t at = 0; at < line.length; at += REGISTER_SIZE) {
        __m512i bytes = _mm512_maskz_loadu_epi8(first_bytes(line.length - at), line.skeleton + at);
        sums = (sums << 5 | sums >> 59) + (Plane)bytes;
    }
    uint64_t hash = 0;
    for (size_t lane = 0; lane < 8; lane++)
        hash = hash_mix(hash + sums[lane]);
    return hash_mix(hash);
}

/* It compares four registers at a time to save branches, and moves back any that pass the end. */
VECTOR bool fits(const Entry *entry, size_t groups, StrippedLine line)
{
    if (UNLIKELY(!entry || entry->length != line.length))
        return false;
    const char *known = (const char *)&entry->groups[groups];
    if (line.length < REGISTER_SIZE)
        return !_mm512_mask_cmpneq_epi8_mask(first_bytes(line.length), load_register(known),
                                             load_register(line.skeleton));
    __m512i differences = _mm512_setzero_si512();
    for (size_t next = 0, last = line.length - REGISTER_SIZE; next < line.length;) {
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++, next += REGISTER_SIZE) {
            size_t at = next < last ? next : last;
            differences |= load_register(known + at) ^ load_register(line.skeleton + at);
        }
    }
    return !_mm512_test_epi64_mask(differences, differences);
}

/* Two registers hold the offsets of a line with few scalars, so one permute picks out a group's. */
VECTOR void place_group(const PlaceGroup *group, StrippedLine line, size_t scalar_count,
                        const void **places)
{
    if (UNLIKELY(scalar_count >= REGISTER_SIZE)) {
        for (size_t i = 0; i < PLACE_GROUP; i++) {
            size_t scalar = group->scalar[i];
            places[i] =
                scalar == NO_SCALAR ? NULL : line.chunk + line.starts[scalar] - group->back[i];
        }
        return;
    }
    __m128i scalars = _mm_loadu_si128((const void *)group->scalar);
    __m512i starts =
        _mm512_permutex2var_epi16(load_register(line.starts), _mm512_zextsi128_si512(scalars),
                                  load_register(line.starts + REGISTER_SIZE / 2));
    __m128i offsets =
        _mm_sub_epi16(_mm512_castsi512_si128(starts), _mm_loadu_si128((const void *)group->back));
    __mmask8 present = _mm_cmpge_epi16_mask(scalars, _mm_setzero_si128());
    _mm512_storeu_si512(places, _mm512_maskz_add_epi64(present, _mm512_cvtepu16_epi64(offsets),
                                                       _mm512_set1_epi64((intptr_t)line.chunk)));
}

/* ---- Learning ------------------------------------------------------------------------------ */

/* Notes the wanted places in a container, at every depth. Returns its end, as a SimdScan does. */
static const char *search_deeply(SimdScan *scan, const Wanted *wanted, const char *text,
                                 const char *end, const void **places)
{
    Search search = {wanted, places, NULL};
    const char *after = scan(text, end, &search);
    if (after && *text == '[')
        scan_inner(scan, text, end, &search);
    for (uint32_t i = 0; after && i < wanted->keys.count; i++) {
        const Value *child = &wanted->keys.members[i].value;
        const void **place = &places[ordinal_of(child)];
        if (!*place)
            continue;
        const char *value = *place = walk_next(*place);
        if (wanted_under(child)->keys.count && (*value == '{' || *value == '[') &&
            !search_deeply(scan, wanted_under(child), value, end, places))
            return NULL;
    }
    return after;
}

static size_t count_scalars(StrippedLine line)
{
    size_t count = 0;
    while (line.chunk[line.starts[count]] != '\n')
        count++;
    return count;
}

/* The first of a line's scalars that does not start before an offset in the chunk. */
static size_t scalar_from(StrippedLine line, size_t offset)
{
    size_t scalar = 0;
    while (line.starts[scalar] < offset)
        scalar++;
    return scalar;
}

static Entry *new_entry(Skeletons *skeletons, StrippedLine line, size_t groups)
{
    size_t size = sizeof(Entry) + groups * sizeof(PlaceGroup) + line.length;
    if (skeletons->entry_count == MOST_ENTRIES || skeletons->stored + size > STORE_SIZE)
        evict_all(skeletons);
    Entry *entry = (void *)(skeletons->store + skeletons->stored);
    skeletons->stored += size + -size % _Alignof(Entry);
    skeletons->entry_count++;
    entry->length = (uint32_t)line.length;
    memcpy(&entry->groups[groups], line.skeleton, line.length);
    return entry;
}

/* Makes an entry for a line; NULL unless it is a valid array or object from its first byte. */
static NOINLINE const Entry *learn(Skeletons *skeletons, StrippedLine line, size_t groups)
{
    bool first = line.skeleton == skeletons->stripped.skeletons;
    const char *text = line.chunk + (first ? 0 : line.starts[-1] + 1);
    const void *places[MOST_FOUND_PLACES] = {text};
    size_t scalar_count = count_scalars(line);
    const char *end = line.chunk + line.starts[scalar_count];
    skeletons->lost += MISS_COST + (size_t)(end - text);
    const char *after = *text == '{' || *text == '['
                            ? search_deeply(skeletons->scan, skeletons->wanted, text, end, places)
                            : NULL;
    if (!after || skip_space(after, end) != end)
        return NULL;
    Entry *entry = new_entry(skeletons, line, groups);
    entry->scalar_count = (uint32_t)scalar_count;
    for (size_t i = 0; i < groups * PLACE_GROUP; i++) {
        size_t offset = places[i] ? (size_t)((const char *)places[i] - line.chunk) : 0;
        size_t scalar = scalar_from(line, offset);
        PlaceGroup *group = &entry->groups[i / PLACE_GROUP];
        group->scalar[i % PLACE_GROUP] = (uint16_t)(places[i] ? scalar : NO_SCALAR);
        group->back[i % PLACE_GROUP] = (uint16_t)(line.starts[scalar] - offset);
    }
    return entry;
}

/* ---- Chunks -------------------------------------------------------------------------------- */

/* Finds a line's entry in the table, or learns it. After too many probes it displaces another. */
STRIP_TARGET static NOINLINE const Entry *look_up(Skeletons *skeletons, StrippedLine line,
                                                  size_t groups)
{
    const Entry **cell = NULL;
    size_t hash = hash_skeleton(line);
    for (size_t probe = 0; probe < LONGEST_PROBE; probe++) {
        cell = &skeletons->cells[(hash + probe) % CELL_COUNT];
        if (!*cell)
            break;
        if (fits(*cell, groups, line))
            return *cell;
    }
    *cell = learn(skeletons, line, groups);
    return *cell;
}

/* Adds a row for each of the first `count` lines that were stripped from a chunk. */
VECTOR void match_lines_of(Skeletons *skeletons, const char *chunk, size_t count, size_t groups,
                           FoundRecords *found)
{
    const Stripped *stripped = &skeletons->stripped;
    StrippedLine line = {
        .skeleton = stripped->skeletons, .chunk = chunk, .starts = stripped->starts};
    size_t width = groups * PLACE_GROUP;
    const void **places = found->places + found->count * width;
    const char **ends = found->ends + found->count;
    for (size_t row = 0; row < count; row++, places += width) {
        line.length = (size_t)(stripped->skeletons + stripped->newlines[row] - line.skeleton);
        const Entry **guess = &skeletons->guesses[guess_of(line)];
        const Entry *entry = *guess;
        if (UNLIKELY(!fits(entry, groups, line)))
            entry = *guess = look_up(skeletons, line, groups);
        size_t scalars = LIKELY(entry) ? entry->scalar_count : count_scalars(line);
        if (UNLIKELY(!entry))
            memset(places, 0, width * sizeof *places);
        for (size_t i = 0; entry && i < groups; i++)
            place_group(&entry->groups[i], line, scalars, places + i * PLACE_GROUP);
        ends[row] = chunk + line.starts[scalars];
        line.starts += scalars + 1;
        line.skeleton += line.length + 1;
    }
    found->count += count;
    skeletons->gained += (size_t)(line.starts - stripped->starts) * SCALAR_SAVING;
}

/* Most programs have one group of places, so that case gets a loop of its own. */
STRIP_TARGET static NOINLINE void match_lines(Skeletons *skeletons, const char *chunk, size_t count,
                                              FoundRecords *found)
{
    if (found->width == PLACE_GROUP)
        match_lines_of(skeletons, chunk, count, 1, found);
    else
        match_lines_of(skeletons, chunk, count, found->width / PLACE_GROUP, found);
}

/*
 * The size of a chunk of whole lines, which should about fill the rows that are left, since any
 * more would be stripped twice. It is 0 if the first line is too long or has no end.
 */
static size_t chunk_size(const Skeletons *skeletons, const char *text, size_t left, size_t rows)
{
    size_t most = left < LARGEST_CHUNK ? left : LARGEST_CHUNK;
    size_t expected = rows * skeletons->line_size;
    const char *last = memrchr(text, '\n', expected < most ? expected : most);
    last = last ? last : memrchr(text, '\n', most);
    return last ? (size_t)(last + 1 - text) : 0;
}

/* Adds the rows of one chunk. Returns false if there are none. */
static bool scan_chunk(Skeletons *skeletons, const char *text, const char *end, FoundRecords *found)
{
    const Stripped *stripped = &skeletons->stripped;
    size_t rows = MOST_FOUND - found->count;
    size_t size = chunk_size(skeletons, text, (size_t)(end - text), rows);
    skeletons->lost += size / REGISTER_SIZE * REGISTER_COST;
    if (!size || !strip_lines(&skeletons->stripped, text, size)) {
        skeletons->lost += size / REGISTER_SIZE * FAULT_COST;
        return false;
    }
    skeletons->gained += stripped->suspect_count * SUSPECT_SAVING;
    skeletons->line_size = size / stripped->line_count;
    match_lines(skeletons, text, stripped->line_count < rows ? stripped->line_count : rows, found);
    return true;
}

/* It stops early when it is losing, so that backing off need not wait for a whole block. */
void skeletons_find(Skeletons *skeletons, const char *text, const char *end, FoundRecords *found)
{
    found->count = 0;
    if (!backoff_allows(&skeletons->backoff))
        return;
    skeletons->gained = skeletons->lost = 0;
    while (found->count < ENOUGH_FOUND &&
           skeletons->lost < skeletons->gained + BACKOFF_MOST_DEBT / 4 &&
           scan_chunk(skeletons, text, end, found))
        text = found->ends[found->count - 1] + 1;
    backoff_note(&skeletons->backoff, skeletons->gained, skeletons->lost);
}

#endif
