/*
 * Builds a DFA by the subset construction, and runs it.
 *
 * A state is the set of instructions that were reached by reading the last character, together with
 * the kind of neighbour that character is. An assertion also depends on the next character, so the
 * epsilon closure is taken on leaving a state, and not on entering it. Only the existence of a
 * match matters here, so groups, lazy repeats and empty iterations are ignored.
 *
 * To keep the table small, its columns are not characters but letters: equivalence classes of
 * characters that the regex cannot tell apart. For [a-z]+x there are three in ASCII: x, the other
 * small letters, and everything else.
 */
#include "ops/regex/dfa.h"

#include "base/error.h"

#include <stdlib.h>

/* ---- The alphabet ---------------------------------------------------------------------------- */

enum {
    MOST_TESTS = 24,
    MOST_NON_ASCII_LETTERS = 32,
    MOST_LETTERS = ASCII_END + MOST_NON_ASCII_LETTERS,
    NO_LETTER = MOST_LETTERS,
    SAMPLED_RANGES = 12, /* how many ranges of one class are sampled; \s has fewer */
};

/*
 * Outside ASCII, a letter is identified by its `answers`: a bit for each of the `tests`, which are
 * the instructions that might accept such a character. Letters are made only for some sample
 * characters, so a rare character may have none.
 */
typedef struct {
    const RegexInstruction *tests[MOST_TESTS];
    uint32_t answers[MOST_NON_ASCII_LETTERS];
    uint32_t non_ascii_steps; /* the cost of finding such a letter */
    uint8_t test_count;
    uint8_t ascii_count; /* the letters outside ASCII come after these */
    uint8_t count;
    unsigned flags;
    /* Maps a kind of neighbour to BESIDE_OTHER if no assertion in the regex tells them apart. */
    uint8_t neighbours[NEIGHBOUR_COUNT];
    uint8_t ascii_letters[ASCII_END];
} Alphabet;

INLINE Neighbour alphabet_neighbour(const Alphabet *alphabet, uint32_t code)
{
    return alphabet->neighbours[neighbour_of(code, alphabet->flags)];
}

_Static_assert(MOST_TESTS + NEIGHBOUR_COUNT <= 32, "the answers must fit in one word");

/*
 * Characters that the usual properties tell apart: é, É, я, Я, 中, an Arabic digit, an accent, a
 * space, a dash, €, an emoji, a line's end, and one that is unassigned.
 */
static const uint32_t likely[] = {0xE9, 0xC9,   0x44F,  0x42F,   0x4E2D, 0x663,          0x301,
                                  0xA0, 0x2014, 0x20AC, 0x1F600, 0x2028, LAST_CODE_POINT};

static void find_neighbours(const Regex *regex, Alphabet *alphabet)
{
    memset(alphabet->neighbours, BESIDE_OTHER, sizeof alphabet->neighbours);
    alphabet->neighbours[BESIDE_NOTHING] = BESIDE_NOTHING;
    for (const RegexInstruction *at = regex->code; at < regex->code + regex->size; at++) {
        if (at->action != DO_ASSERT)
            continue;
        if (at->operand == AT_LINE_START || at->operand == AT_LINE_END)
            alphabet->neighbours[BESIDE_LINE_END] = BESIDE_LINE_END;
        if (at->operand == AT_WORD_BOUNDARY || at->operand == AT_NO_WORD_BOUNDARY)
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

/* Groups the ASCII characters into letters. */
static bool sort_ascii(Heap *heap, const Regex *regex, Alphabet *alphabet, uint32_t *samples)
{
    AsciiSet beside[NEIGHBOUR_COUNT] = {0};
    for (uint32_t code = 0; code < ASCII_END; code++)
        ascii_add(&beside[alphabet_neighbour(alphabet, code)], code);
    AsciiSet groups[ASCII_END] = {{{UINT64_MAX, UINT64_MAX}}};
    size_t count = split_groups(groups, 1, beside[BESIDE_WORD]);
    count = split_groups(groups, count, beside[BESIDE_LINE_END]);
    for (const RegexInstruction *at = regex->code; at < regex->code + regex->size; at++) {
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
    return heap_charge(heap, ASCII_END + regex->size * count);
}

static bool has_set(const RegexInstruction *test)
{
    return test->action == DO_SET || test->action == DO_RUN;
}

static bool same_test(const RegexInstruction *a, const RegexInstruction *b)
{
    if (has_set(a) && has_set(b))
        return a->set == b->set;
    return a->action == b->action && a->operand == b->operand;
}

/* Lists the distinct tests of characters outside ASCII. Returns false if there are too many. */
static bool list_tests(const Regex *regex, Alphabet *alphabet)
{
    alphabet->non_ascii_steps = 2;
    for (const RegexInstruction *at = regex->code; at < regex->code + regex->size; at++) {
        bool wanted = reads_characters(at) && instruction_takes_non_ascii(at);
        for (size_t i = 0; wanted && i < alphabet->test_count; i++)
            wanted = !same_test(at, alphabet->tests[i]);
        if (!wanted)
            continue;
        if (alphabet->test_count == MOST_TESTS)
            return false;
        alphabet->tests[alphabet->test_count++] = at;
        alphabet->non_ascii_steps += instruction_non_ascii_steps(at);
    }
    return true;
}

static uint32_t answers_for(const Alphabet *alphabet, uint32_t code)
{
    uint32_t answers = alphabet_neighbour(alphabet, code);
    for (size_t i = 0; i < alphabet->test_count; i++)
        answers = answers << 1 | instruction_takes(alphabet->tests[i], code);
    return answers;
}

/* The letter outside ASCII that has these answers, or NO_LETTER. */
static size_t find_letter(const Alphabet *alphabet, uint32_t answers)
{
    for (size_t letter = alphabet->ascii_count; letter < alphabet->count; letter++) {
        if (alphabet->answers[letter - alphabet->ascii_count] == answers)
            return letter;
    }
    return NO_LETTER;
}

/* Gives a character a letter, if it has none and there is room. */
static bool sample(Heap *heap, Alphabet *alphabet, uint32_t *samples, uint32_t code)
{
    size_t non_ascii_count = (size_t)(alphabet->count - alphabet->ascii_count);
    if (code < ASCII_END || code > LAST_CODE_POINT || non_ascii_count == MOST_NON_ASCII_LETTERS)
        return true;
    if (!heap_charge(heap, alphabet->non_ascii_steps))
        return false;
    uint32_t answers = answers_for(alphabet, code);
    if (find_letter(alphabet, answers) == NO_LETTER) {
        alphabet->answers[non_ascii_count] = answers;
        samples[alphabet->count++] = code;
    }
    return true;
}

static bool sample_test(Heap *heap, Alphabet *alphabet, uint32_t *samples,
                        const RegexInstruction *test)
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

/* Finds the letters, and puts one character of each in `samples`. */
static bool alphabet_make(Heap *heap, const Regex *regex, Alphabet *alphabet,
                          uint32_t samples[MOST_LETTERS])
{
    *alphabet = (Alphabet){.flags = regex->flags};
    find_neighbours(regex, alphabet);
    if (!sort_ascii(heap, regex, alphabet, samples))
        return false;
    if (!list_tests(regex, alphabet))
        return true;
    bool charged = true;
    for (size_t i = 0; charged && i < COUNT_OF(likely); i++)
        charged = sample(heap, alphabet, samples, likely[i]);
    for (size_t i = 0; charged && i < alphabet->test_count; i++)
        charged = sample_test(heap, alphabet, samples, alphabet->tests[i]);
    return charged;
}

/* ---- Building the table ---------------------------------------------------------------------- */

enum {
    MOST_INSTRUCTIONS = 1024,
    MOST_STATES = 512,
    MOST_CELLS = 1 << 14, /* 32 KiB, which fits the L1 cache */
    BUCKETS = 2 * MOST_STATES,
    FIRST_IDLE = 1,    /* the row of the first idle state */
    EXTRA_COLUMNS = 2, /* besides those of the letters */
};

/*
 * A cell of the transition table holds the offset of the next state's row, or else a DfaAnswer; row
 * 0 is left unused so that the two cannot clash. A row has a cell for each letter, one for the end
 * of the text, and one that is always DFA_UNDECIDED, to which every byte outside ASCII leads. The
 * first rows are the idle states, in which no match has begun: one for each kind of neighbour.
 */
typedef uint16_t DfaCell;

_Static_assert(1 + EXTRA_COLUMNS > DFA_UNDECIDED, "row 0 must cover the answers");

struct Dfa {
    const Regex *regex;
    uint32_t row_size;
    uint32_t first_plain; /* a cell below this leaves the inner loop */
    uint8_t columns[256]; /* the column for each byte */
    Alphabet alphabet;
    DfaCell cells[];
};

typedef struct {
    uint64_t reached[MOST_INSTRUCTIONS / 64];
    Neighbour before;
} DfaState;

/* A state's epsilon closure: the instructions that could read the next character. */
typedef struct {
    uint16_t readers[MOST_INSTRUCTIONS];
    size_t count;
    bool accepts;
} Closure;

typedef struct {
    Heap *heap;
    const Regex *regex;
    size_t reached_size; /* the bytes of `reached` that the regex uses */
    size_t row_size;
    size_t state_count;
    Alphabet alphabet;
    uint32_t samples[MOST_LETTERS];
    uint16_t buckets[BUCKETS]; /* the numbers of states, by hash; 0 is an empty bucket */
    uint16_t pending[2 * MOST_INSTRUCTIONS];
    Closure closure;
    DfaState states[MOST_STATES];
    DfaCell cells[MOST_CELLS];
} DfaBuilder;

static bool is_marked(const uint64_t *words, size_t index)
{
    return words[index / 64] >> index % 64 & 1;
}

static void mark(uint64_t *words, size_t index)
{
    words[index / 64] |= UINT64_C(1) << index % 64;
}

/* Follows one path until it must read or stop, and leaves its forks pending. */
static size_t follow(DfaBuilder *builder, uint64_t *seen, size_t pending, Neighbour before,
                     Neighbour after)
{
    Closure *closure = &builder->closure;
    for (size_t index = builder->pending[--pending]; !is_marked(seen, index);) {
        const RegexInstruction *instruction = &builder->regex->code[index];
        RegexAction action = instruction->action;
        mark(seen, index);
        if (reads_characters(instruction))
            closure->readers[closure->count++] = (uint16_t)index;
        if (action == DO_FORK || action == DO_LAZY_FORK)
            builder->pending[pending++] = (uint16_t)instruction->operand;
        closure->accepts |= action == DO_ACCEPT;
        if (action == DO_ACCEPT || (reads_characters(instruction) && action != DO_RUN) ||
            (action == DO_ASSERT && !assertion_holds(instruction->operand, before, after)))
            break;
        index = action == DO_JUMP ? instruction->operand : index + 1;
    }
    return pending;
}

static bool find_closure(DfaBuilder *builder, const DfaState *state, Neighbour after)
{
    /* A match may also start here. */
    builder->pending[0] = 0;
    size_t pending = 1;
    for (size_t word = 0; word < builder->reached_size / sizeof(uint64_t); word++) {
        for (uint64_t bits = state->reached[word]; bits; bits &= bits - 1)
            builder->pending[pending++] = (uint16_t)(word * 64 + (size_t)__builtin_ctzll(bits));
    }
    uint64_t seen[MOST_INSTRUCTIONS / 64] = {0};
    builder->closure.count = 0;
    builder->closure.accepts = false;
    while (pending)
        pending = follow(builder, seen, pending, state->before, after);
    uint64_t steps = COUNT_OF(seen);
    for (size_t word = 0; word < COUNT_OF(seen); word++)
        steps += seen[word] ? (uint64_t)__builtin_popcountll(seen[word]) : 0;
    return heap_charge(builder->heap, steps);
}

/* The number of a state, which is added if it is new; 0 if there is no room for it. */
static size_t number_state(DfaBuilder *builder, const DfaState *state)
{
    size_t size = builder->reached_size;
    size_t bucket = (bytes_hash((const char *)state->reached, size) + state->before) % BUCKETS;
    for (;; bucket = (bucket + 1) % BUCKETS) {
        size_t number = builder->buckets[bucket];
        if (!heap_charge(builder->heap, 2 + size / BYTES_PER_STEP))
            return 0;
        if (!number)
            break;
        const DfaState *other = &builder->states[number];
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

/* Works out the transition from the current closure on one character. */
static bool fill_cell(DfaBuilder *builder, uint32_t code, DfaCell *cell)
{
    const Closure *closure = &builder->closure;
    *cell = closure->accepts ? DFA_YES : DFA_NO;
    if (closure->accepts)
        return true;
    DfaState next = {.before = alphabet_neighbour(&builder->alphabet, code)};
    bool alive = !builder->regex->anchored;
    for (size_t i = 0; i < closure->count; i++) {
        size_t index = closure->readers[i];
        const RegexInstruction *reader = &builder->regex->code[index];
        if (!heap_charge(builder->heap, code < ASCII_END ? 1 : instruction_non_ascii_steps(reader)))
            return false;
        if (instruction_takes(reader, code)) {
            mark(next.reached, reader->action == DO_RUN ? index : index + 1);
            alive = true;
        }
    }
    if (!alive)
        return true;
    *cell = (DfaCell)(number_state(builder, &next) * builder->row_size);
    return *cell != 0;
}

static bool fill_row(DfaBuilder *builder, const DfaState *state, DfaCell *row)
{
    const Alphabet *alphabet = &builder->alphabet;
    for (Neighbour after = 0; after < NEIGHBOUR_COUNT; after++) {
        if (alphabet->neighbours[after] != after)
            continue;
        if (!find_closure(builder, state, after) || !heap_charge(builder->heap, alphabet->count))
            return false;
        if (after == BESIDE_NOTHING)
            row[alphabet->count] = builder->closure.accepts ? DFA_YES : DFA_NO;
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

/* Returns false if the table would be too large, or the heap's steps run out. */
static bool fill_table(DfaBuilder *builder)
{
    if (!alphabet_make(builder->heap, builder->regex, &builder->alphabet, builder->samples))
        return false;
    builder->reached_size = (builder->regex->size + 63) / 64 * sizeof(uint64_t);
    builder->row_size = (size_t)builder->alphabet.count + EXTRA_COLUMNS;
    builder->state_count = FIRST_IDLE;
    memset(builder->buckets, 0, sizeof builder->buckets);
    memset(builder->cells, 0, builder->row_size * sizeof(DfaCell));
    for (Neighbour before = 0; before < NEIGHBOUR_COUNT; before++) {
        if (!number_state(builder, &(DfaState){.before = before}))
            return false;
    }
    for (size_t number = FIRST_IDLE; number < builder->state_count; number++) {
        if (!fill_row(builder, &builder->states[number],
                      &builder->cells[number * builder->row_size]))
            return false;
    }
    return true;
}

static bool keep_table(const DfaBuilder *builder, const Dfa **kept)
{
    size_t cells_size = builder->state_count * builder->row_size * sizeof(DfaCell);
    if (sizeof(Dfa) + cells_size > builder->heap->left.memory)
        return true;
    Dfa *dfa = heap_alloc(builder->heap, sizeof *dfa + cells_size);
    if (!dfa)
        return false;
    const Regex *regex = builder->regex;
    bool skips = regex->only_first_byte >= 0 && !regex->anchored;
    dfa->regex = regex;
    dfa->row_size = (uint32_t)builder->row_size;
    dfa->first_plain = dfa->row_size * (skips ? FIRST_IDLE + NEIGHBOUR_COUNT : FIRST_IDLE);
    dfa->alphabet = builder->alphabet;
    memcpy(dfa->columns, dfa->alphabet.ascii_letters, ASCII_END);
    memset(dfa->columns + ASCII_END, dfa->alphabet.count + 1, sizeof dfa->columns - ASCII_END);
    memcpy(dfa->cells, builder->cells, cells_size);
    *kept = dfa;
    return true;
}

bool dfa_build(Heap *heap, const Regex *regex, const Dfa **dfa)
{
    *dfa = NULL;
    if (regex->size > MOST_INSTRUCTIONS || heap->left.steps == 0)
        return true;
    DfaBuilder *builder = malloc(sizeof *builder);
    if (!builder) {
        error_out_of_memory();
        return false;
    }
    builder->heap = heap;
    builder->regex = regex;
    bool survived = !fill_table(builder) || keep_table(builder, dfa);
    free(builder);
    return survived;
}

/* ---- Running --------------------------------------------------------------------------------- */

typedef struct {
    const char *at, *end;
    size_t row;
    uint64_t extra_steps; /* beyond the one for each byte */
} DfaWalk;

/* In an idle state, skips with memchr() to the only byte that can start a match. */
static void skip_idle(const Dfa *dfa, Value text, DfaWalk *walk)
{
    const char *found =
        memchr(walk->at, dfa->regex->only_first_byte, (size_t)(walk->end - walk->at));
    walk->at = found ? found : walk->end;
    Neighbour before =
        neighbour_before(text, (size_t)(walk->at - text.as.string), dfa->regex->flags);
    walk->row = (size_t)(FIRST_IDLE + dfa->alphabet.neighbours[before]) * dfa->row_size;
}

/* The inner loop. Returns the first cell that is an answer, undecided, or a chance to skip. */
INLINE size_t read_plain(const Dfa *dfa, DfaWalk *walk)
{
    const char *at = walk->at;
    size_t row = walk->row;
    for (; at < walk->end; at++) {
        /* Adding the column first leaves a single load between one row and the next. */
        const DfaCell *column = dfa->cells + dfa->columns[(unsigned char)*at];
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

static size_t read_non_ascii(const Dfa *dfa, DfaWalk *walk)
{
    Decoded decoded = decode_at(walk->at, walk->end);
    size_t letter = find_letter(&dfa->alphabet, answers_for(&dfa->alphabet, decoded.code));
    walk->at += decoded.size;
    walk->extra_steps += dfa->alphabet.non_ascii_steps;
    return letter == NO_LETTER ? DFA_UNDECIDED : dfa->cells[walk->row + letter];
}

DfaAnswer dfa_run(const Dfa *dfa, Value text, uint64_t *steps)
{
    /* With too few steps for all of the text, a search may still find an early match. */
    if (text.length > *steps)
        return DFA_UNDECIDED;
    const char *start = text.length ? text.as.string : "";
    uint64_t spare_steps = *steps - text.length;
    DfaWalk walk = {.at = start, .end = start + text.length};
    size_t cell = (size_t)(FIRST_IDLE + BESIDE_NOTHING) * dfa->row_size;
    do {
        walk.row = cell;
        if (cell < dfa->first_plain)
            skip_idle(dfa, make_string(start, text.length), &walk);
        cell = read_plain(dfa, &walk);
        if (cell == DFA_UNDECIDED &&
            walk.extra_steps + dfa->alphabet.non_ascii_steps <= spare_steps)
            cell = read_non_ascii(dfa, &walk);
    } while (cell > DFA_UNDECIDED);
    *steps -= (uint64_t)(walk.at - start) + walk.extra_steps;
    return (DfaAnswer)cell;
}
