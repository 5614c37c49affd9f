/*
 * The subset construction. A state is the set of instructions that paths have reached by reading
 * the last character, and what kind of neighbour that character is. An assertion also needs the
 * next character, so the instructions that read nothing are followed as a state is left.
 *
 * Which match is found does not matter here, so neither do groups, laziness and empty turns.
 */
#include "ops/regex/dfa.h"

#include "base/error.h"
#include "ops/regex/regex.h"

#include <stdlib.h>

/* ---- The alphabet ---------------------------------------------------------------------------- */

enum {
    MOST_WIDE_TESTS = 24,
    MOST_WIDE_LETTERS = 32,
    MOST_LETTERS = ASCII_END + MOST_WIDE_LETTERS,
    NO_LETTER = MOST_LETTERS,
};

/*
 * Outside ASCII, a letter is known by its answers to the instructions that take such characters.
 * Only the answers of some likely characters are listed, so a rare one may have no letter.
 */
typedef struct {
    const Instruction *wide_tests[MOST_WIDE_TESTS];
    uint32_t wide_answers[MOST_WIDE_LETTERS];
    uint32_t wide_steps; /* the cost of alphabet_find_wide() */
    uint8_t test_count;
    uint8_t ascii_count; /* the letters outside ASCII come after these */
    uint8_t count;
    unsigned flags;
    /* Those that the pattern's assertions cannot tell from BESIDE_OTHER map to that. */
    uint8_t neighbours[NEIGHBOUR_COUNT];
    uint8_t ascii_letters[ASCII_END];
} Alphabet;

INLINE Neighbour alphabet_neighbour(const Alphabet *alphabet, uint32_t code)
{
    return alphabet->neighbours[neighbour_of(code, alphabet->flags)];
}

enum {
    SAMPLED_RANGES = 12, /* of one set; \s has fewer */
};

_Static_assert(MOST_WIDE_TESTS + NEIGHBOUR_COUNT <= 32, "the answers must fit in one word");

/*
 * Characters that the usual properties tell apart: é, É, я, Я, 中, an Arabic digit, an accent, a
 * space, a dash, €, an emoji, a line's end, and one that is unassigned.
 */
static const uint32_t likely[] = {0xE9, 0xC9,   0x44F,  0x42F,   0x4E2D, 0x663,          0x301,
                                  0xA0, 0x2014, 0x20AC, 0x1F600, 0x2028, LAST_CODE_POINT};

static void find_neighbours(const Pattern *pattern, Alphabet *alphabet)
{
    memset(alphabet->neighbours, BESIDE_OTHER, sizeof alphabet->neighbours);
    alphabet->neighbours[BESIDE_NOTHING] = BESIDE_NOTHING;
    for (const Instruction *at = pattern->code; at < pattern->code + pattern->size; at++) {
        if (at->action != DO_ASSERT)
            continue;
        if (at->operand == AT_LINE_START || at->operand == AT_LINE_END)
            alphabet->neighbours[BESIDE_LINE_END] = BESIDE_LINE_END;
        if (at->operand == AT_WORD_EDGE || at->operand == AT_NO_WORD_EDGE)
            alphabet->neighbours[BESIDE_WORD] = BESIDE_WORD;
    }
}

/* Splits each group that is partly inside a set. Returns how many groups there then are. */
static size_t split_groups(AsciiSet groups[ASCII_END], size_t count, AsciiSet set)
{
    for (size_t i = count; i-- > 0;) {
        const uint64_t *words = groups[i].words;
        AsciiSet in = {{words[0] & set.words[0], words[1] & set.words[1]}};
        AsciiSet out = {{words[0] & ~set.words[0], words[1] & ~set.words[1]}};
        if (in.words[0] | in.words[1] && out.words[0] | out.words[1]) {
            groups[i] = in;
            groups[count++] = out;
        }
    }
    return count;
}

static bool sort_ascii(Heap *heap, const Pattern *pattern, Alphabet *alphabet, uint32_t *samples)
{
    AsciiSet beside[NEIGHBOUR_COUNT] = {0};
    for (uint32_t code = 0; code < ASCII_END; code++)
        ascii_add(&beside[alphabet_neighbour(alphabet, code)], code);
    AsciiSet groups[ASCII_END] = {{{UINT64_MAX, UINT64_MAX}}};
    size_t count = split_groups(groups, 1, beside[BESIDE_WORD]);
    count = split_groups(groups, count, beside[BESIDE_LINE_END]);
    for (const Instruction *at = pattern->code; at < pattern->code + pattern->size; at++) {
        if (reads_characters(at))
            count = split_groups(groups, count, instruction_ascii(at));
    }
    for (size_t letter = 0; letter < count; letter++) {
        for (uint32_t word = 0; word < COUNT_OF(groups->words); word++) {
            for (uint64_t bits = groups[letter].words[word]; bits; bits &= bits - 1) {
                samples[letter] = word * 64 + (uint32_t)__builtin_ctzll(bits);
                alphabet->ascii_letters[samples[letter]] = (uint8_t)letter;
            }
        }
    }
    alphabet->ascii_count = alphabet->count = (uint8_t)count;
    return heap_spend(heap, ASCII_END + pattern->size * count);
}

static bool has_set(const Instruction *test)
{
    return test->action == DO_SET || test->action == DO_RUN;
}

static bool same_test(const Instruction *a, const Instruction *b)
{
    if (has_set(a) && has_set(b))
        return a->set == b->set;
    return a->action == b->action && a->operand == b->operand;
}

/* Returns false if there are too many. */
static bool list_wide_tests(const Pattern *pattern, Alphabet *alphabet)
{
    alphabet->wide_steps = 2;
    for (const Instruction *at = pattern->code; at < pattern->code + pattern->size; at++) {
        bool wanted = reads_characters(at) && instruction_is_wide(at);
        for (size_t i = 0; wanted && i < alphabet->test_count; i++)
            wanted = !same_test(at, alphabet->wide_tests[i]);
        if (!wanted)
            continue;
        if (alphabet->test_count == MOST_WIDE_TESTS)
            return false;
        alphabet->wide_tests[alphabet->test_count++] = at;
        alphabet->wide_steps += instruction_wide_steps(at);
    }
    return true;
}

static uint32_t answers_for(const Alphabet *alphabet, uint32_t code)
{
    uint32_t answers = alphabet_neighbour(alphabet, code);
    for (size_t i = 0; i < alphabet->test_count; i++)
        answers = answers << 1 | instruction_takes(alphabet->wide_tests[i], code);
    return answers;
}

static size_t find_answers(const Alphabet *alphabet, uint32_t answers)
{
    for (size_t letter = alphabet->ascii_count; letter < alphabet->count; letter++) {
        if (alphabet->wide_answers[letter - alphabet->ascii_count] == answers)
            return letter;
    }
    return NO_LETTER;
}

/* The letter of a character outside ASCII, or NO_LETTER. */
static size_t alphabet_find_wide(const Alphabet *alphabet, uint32_t code)
{
    return find_answers(alphabet, answers_for(alphabet, code));
}

/* Gives a character a letter, if it has none and there is room. */
static bool sample(Heap *heap, Alphabet *alphabet, uint32_t *samples, uint32_t code)
{
    size_t wide_count = (size_t)(alphabet->count - alphabet->ascii_count);
    if (code < ASCII_END || code > LAST_CODE_POINT || wide_count == MOST_WIDE_LETTERS)
        return true;
    if (!heap_spend(heap, alphabet->wide_steps))
        return false;
    uint32_t answers = answers_for(alphabet, code);
    if (find_answers(alphabet, answers) == NO_LETTER) {
        alphabet->wide_answers[wide_count] = answers;
        samples[alphabet->count++] = code;
    }
    return true;
}

static bool sample_test(Heap *heap, Alphabet *alphabet, uint32_t *samples, const Instruction *test)
{
    if (!has_set(test))
        return sample(heap, alphabet, samples, test->operand);
    for (size_t i = 0; i < test->set->range_count && i < SAMPLED_RANGES; i++) {
        CodeRange range = test->set->ranges[i];
        if (!sample(heap, alphabet, samples, range.first) ||
            !sample(heap, alphabet, samples, range.last + 1))
            return false;
    }
    return true;
}

/* Gives `samples` a character of each letter. */
static bool alphabet_make(Heap *heap, const Pattern *pattern, Alphabet *alphabet,
                          uint32_t samples[MOST_LETTERS])
{
    *alphabet = (Alphabet){.flags = pattern->flags};
    find_neighbours(pattern, alphabet);
    if (!sort_ascii(heap, pattern, alphabet, samples))
        return false;
    if (!list_wide_tests(pattern, alphabet))
        return true;
    bool paid = true;
    for (size_t i = 0; paid && i < COUNT_OF(likely); i++)
        paid = sample(heap, alphabet, samples, likely[i]);
    for (size_t i = 0; paid && i < alphabet->test_count; i++)
        paid = sample_test(heap, alphabet, samples, alphabet->wide_tests[i]);
    return paid;
}

/* ---- The table ------------------------------------------------------------------------------- */

enum {
    MOST_INSTRUCTIONS = 1024,
    MOST_STATES = 512,
    MOST_CELLS = 1 << 14, /* 32 KiB, which fits a processor's first cache */
    BUCKETS = 2 * MOST_STATES,
};

/*
 * A cell holds the offset of the next state's row, or else a DfaAnswer, since row 0 is left unused.
 * A row has a cell for each letter, then one for the text's end, then one that is DFA_UNDECIDED,
 * to which every byte outside ASCII leads. The idle states, in which no match has begun, come
 * first: one for each kind of neighbour.
 */
typedef uint16_t Cell;

enum {
    FIRST_IDLE = 1,
    EXTRA_COLUMNS = 2,
};

_Static_assert(1 + EXTRA_COLUMNS > DFA_UNDECIDED, "row 0 must cover the answers");

struct Dfa {
    const Pattern *pattern;
    uint32_t row_size;
    uint32_t first_plain; /* a cell below this needs a closer look */
    uint8_t columns[256]; /* by byte */
    Alphabet alphabet;
    Cell cells[];
};

typedef struct {
    uint64_t reached[MOST_INSTRUCTIONS / 64];
    Neighbour before;
} State;

/* The instructions that read a character, of those that a state leads to. */
typedef struct {
    uint16_t readers[MOST_INSTRUCTIONS];
    size_t count;
    bool accepts;
} Frontier;

typedef struct {
    Heap *heap;
    const Pattern *pattern;
    size_t reached_size; /* the bytes of `reached` that the pattern uses */
    size_t row_size;
    size_t state_count;
    Alphabet alphabet;
    uint32_t samples[MOST_LETTERS];
    uint16_t buckets[BUCKETS]; /* the numbers of states, by hash; 0 is an empty bucket */
    uint16_t pending[2 * MOST_INSTRUCTIONS];
    Frontier frontier;
    State states[MOST_STATES];
    Cell cells[MOST_CELLS];
} Builder;

/* ---- Building -------------------------------------------------------------------------------- */

static bool is_marked(const uint64_t *words, size_t index)
{
    return words[index / 64] >> index % 64 & 1;
}

static void mark(uint64_t *words, size_t index)
{
    words[index / 64] |= UINT64_C(1) << index % 64;
}

/* Follows one path until it must read or stop, and leaves its forks pending. */
static size_t follow(Builder *builder, uint64_t *seen, size_t pending, Neighbour before,
                     Neighbour after)
{
    Frontier *frontier = &builder->frontier;
    for (size_t index = builder->pending[--pending]; !is_marked(seen, index);) {
        const Instruction *instruction = &builder->pattern->code[index];
        Action action = instruction->action;
        mark(seen, index);
        if (reads_characters(instruction))
            frontier->readers[frontier->count++] = (uint16_t)index;
        if (action == DO_FORK || action == DO_LAZY_FORK)
            builder->pending[pending++] = (uint16_t)instruction->operand;
        frontier->accepts |= action == DO_ACCEPT;
        if (action == DO_ACCEPT || (reads_characters(instruction) && action != DO_RUN) ||
            (action == DO_ASSERT && !assertion_holds(instruction->operand, before, after)))
            break;
        index = action == DO_JUMP ? instruction->operand : index + 1;
    }
    return pending;
}

static bool find_frontier(Builder *builder, const State *state, Neighbour after)
{
    /* A match may also start here. */
    builder->pending[0] = 0;
    size_t pending = 1;
    for (size_t word = 0; word < builder->reached_size / sizeof(uint64_t); word++) {
        for (uint64_t bits = state->reached[word]; bits; bits &= bits - 1)
            builder->pending[pending++] = (uint16_t)(word * 64 + (size_t)__builtin_ctzll(bits));
    }
    uint64_t seen[MOST_INSTRUCTIONS / 64] = {0};
    builder->frontier.count = 0;
    builder->frontier.accepts = false;
    while (pending)
        pending = follow(builder, seen, pending, state->before, after);
    uint64_t steps = COUNT_OF(seen);
    for (size_t word = 0; word < COUNT_OF(seen); word++)
        steps += seen[word] ? (uint64_t)__builtin_popcountll(seen[word]) : 0;
    return heap_spend(builder->heap, steps);
}

/* The number of a state, which is added if it is new; 0 if there is no room for it. */
static size_t number_state(Builder *builder, const State *state)
{
    size_t size = builder->reached_size;
    size_t bucket = (bytes_hash((const char *)state->reached, size) + state->before) % BUCKETS;
    for (;; bucket = (bucket + 1) % BUCKETS) {
        size_t number = builder->buckets[bucket];
        if (!heap_spend(builder->heap, 2 + size / BYTES_PER_STEP))
            return 0;
        if (!number)
            break;
        const State *other = &builder->states[number];
        if (other->before == state->before && memcmp(other->reached, state->reached, size) == 0)
            return number;
    }
    if (builder->state_count == MOST_STATES ||
        (builder->state_count + 1) * builder->row_size > MOST_CELLS)
        return 0;
    builder->states[builder->state_count] = *state;
    builder->buckets[bucket] = (uint16_t)builder->state_count;
    return builder->state_count++;
}

/* Works out where a character leads from the frontier. */
static bool fill_cell(Builder *builder, uint32_t code, Cell *cell)
{
    const Frontier *frontier = &builder->frontier;
    *cell = frontier->accepts ? DFA_YES : DFA_NO;
    if (frontier->accepts)
        return true;
    State next = {.before = alphabet_neighbour(&builder->alphabet, code)};
    bool alive = !builder->pattern->anchored;
    for (size_t i = 0; i < frontier->count; i++) {
        size_t index = frontier->readers[i];
        const Instruction *reader = &builder->pattern->code[index];
        if (!heap_spend(builder->heap, code < ASCII_END ? 1 : instruction_wide_steps(reader)))
            return false;
        if (instruction_takes(reader, code)) {
            mark(next.reached, reader->action == DO_RUN ? index : index + 1);
            alive = true;
        }
    }
    if (!alive)
        return true;
    *cell = (Cell)(number_state(builder, &next) * builder->row_size);
    return *cell != 0;
}

static bool fill_row(Builder *builder, const State *state, Cell *row)
{
    const Alphabet *alphabet = &builder->alphabet;
    for (Neighbour after = 0; after < NEIGHBOUR_COUNT; after++) {
        if (alphabet->neighbours[after] != after)
            continue;
        if (!find_frontier(builder, state, after) || !heap_spend(builder->heap, alphabet->count))
            return false;
        if (after == BESIDE_NOTHING)
            row[alphabet->count] = builder->frontier.accepts ? DFA_YES : DFA_NO;
        for (size_t letter = 0; letter < alphabet->count; letter++) {
            uint32_t code = builder->samples[letter];
            if (alphabet_neighbour(alphabet, code) == after &&
                !fill_cell(builder, code, &row[letter]))
                return false;
        }
    }
    row[alphabet->count + 1] = DFA_UNDECIDED;
    return true;
}

/* Returns false if it passes a limit of its own or the heap's steps. */
static bool fill_table(Builder *builder)
{
    if (!alphabet_make(builder->heap, builder->pattern, &builder->alphabet, builder->samples))
        return false;
    builder->reached_size = (builder->pattern->size + 63) / 64 * sizeof(uint64_t);
    builder->row_size = (size_t)builder->alphabet.count + EXTRA_COLUMNS;
    builder->state_count = FIRST_IDLE;
    memset(builder->buckets, 0, sizeof builder->buckets);
    memset(builder->cells, 0, builder->row_size * sizeof(Cell));
    for (Neighbour before = 0; before < NEIGHBOUR_COUNT; before++) {
        if (!number_state(builder, &(State){.before = before}))
            return false;
    }
    for (size_t number = FIRST_IDLE; number < builder->state_count; number++) {
        if (!fill_row(builder, &builder->states[number],
                      &builder->cells[number * builder->row_size]))
            return false;
    }
    return true;
}

static bool keep_table(const Builder *builder, const Dfa **kept)
{
    size_t cells_size = builder->state_count * builder->row_size * sizeof(Cell);
    if (sizeof(Dfa) + cells_size > builder->heap->left.memory)
        return true;
    Dfa *dfa = heap_alloc(builder->heap, sizeof *dfa + cells_size);
    if (!dfa)
        return false;
    const Pattern *pattern = builder->pattern;
    bool skips = pattern->only_first_byte >= 0 && !pattern->anchored;
    dfa->pattern = pattern;
    dfa->row_size = (uint32_t)builder->row_size;
    dfa->first_plain = dfa->row_size * (skips ? FIRST_IDLE + NEIGHBOUR_COUNT : FIRST_IDLE);
    dfa->alphabet = builder->alphabet;
    memcpy(dfa->columns, dfa->alphabet.ascii_letters, ASCII_END);
    memset(dfa->columns + ASCII_END, dfa->alphabet.count + 1, sizeof dfa->columns - ASCII_END);
    memcpy(dfa->cells, builder->cells, cells_size);
    *kept = dfa;
    return true;
}

bool dfa_build(Heap *heap, const Pattern *pattern, const Dfa **dfa)
{
    *dfa = NULL;
    if (pattern->size > MOST_INSTRUCTIONS || heap->left.steps == 0)
        return true;
    Builder *builder = malloc(sizeof *builder);
    if (!builder) {
        error_out_of_memory();
        return false;
    }
    builder->heap = heap;
    builder->pattern = pattern;
    bool survived = !fill_table(builder) || keep_table(builder, dfa);
    free(builder);
    return survived;
}

/* ---- Running --------------------------------------------------------------------------------- */

typedef struct {
    const char *at, *end;
    size_t row;
    uint64_t extra_steps; /* beyond the one for each byte */
} Walk;

/* Goes from an idle state straight to the pattern's only first byte. */
static void skip_idle(const Dfa *dfa, Value text, Walk *walk)
{
    const char *found =
        memchr(walk->at, dfa->pattern->only_first_byte, (size_t)(walk->end - walk->at));
    walk->at = found ? found : walk->end;
    Neighbour before =
        neighbour_before(text, (size_t)(walk->at - text.as.string), dfa->pattern->flags);
    walk->row = (size_t)(FIRST_IDLE + dfa->alphabet.neighbours[before]) * dfa->row_size;
}

/* Reads up to the first cell that needs a closer look, and returns that. */
INLINE size_t read_plain(const Dfa *dfa, Walk *walk)
{
    const char *at = walk->at;
    size_t row = walk->row;
    for (; at < walk->end; at++) {
        /* Adding the column first leaves a single load between one row and the next. */
        const Cell *column = dfa->cells + dfa->columns[(unsigned char)*at];
        size_t cell = column[row];
        if (UNLIKELY(cell < dfa->first_plain)) {
            walk->at = at + (cell != DFA_UNDECIDED);
            walk->row = row;
            return cell;
        }
        row = cell;
    }
    walk->at = at;
    return dfa->cells[row + dfa->alphabet.count];
}

static size_t read_wide(const Dfa *dfa, Walk *walk)
{
    Wide wide = wide_at(walk->at, walk->end);
    size_t letter = alphabet_find_wide(&dfa->alphabet, wide.code);
    walk->at += wide.size;
    walk->extra_steps += dfa->alphabet.wide_steps;
    return letter == NO_LETTER ? DFA_UNDECIDED : dfa->cells[walk->row + letter];
}

DfaAnswer dfa_run(const Dfa *dfa, Value text, uint64_t *steps)
{
    /* With too few steps for all of the text, a search may still find an early match. */
    if (text.length > *steps)
        return DFA_UNDECIDED;
    const char *start = text.length ? text.as.string : "";
    uint64_t spare_steps = *steps - text.length;
    Walk walk = {.at = start, .end = start + text.length};
    size_t cell = (size_t)(FIRST_IDLE + BESIDE_NOTHING) * dfa->row_size;
    do {
        walk.row = cell;
        if (cell < dfa->first_plain)
            skip_idle(dfa, make_string(start, text.length), &walk);
        cell = read_plain(dfa, &walk);
        if (cell == DFA_UNDECIDED && walk.extra_steps + dfa->alphabet.wide_steps <= spare_steps)
            cell = read_wide(dfa, &walk);
    } while (cell > DFA_UNDECIDED);
    *steps -= (uint64_t)(walk.at - start) + walk.extra_steps;
    return (DfaAnswer)cell;
}
