/*
 * Backtracking with memoisation, which takes time linear in the text.
 *
 * Without back-references, whether a path can reach a match depends only on its instruction, its
 * position, and whether it is in an iteration that has read nothing yet. So a path that arrives at
 * a join where an earlier one has been must fail as that one did. The memo has a bit for each join
 * at each position, which stops such a path. Those bits stay valid from one starting position to
 * the next, and from one match to the next.
 *
 * The single bit for empty iterations is from Barrière and Pit-Claudel's "Linear Matching of
 * JavaScript Regular Expressions".
 */
#include "ops/regex/search.h"

enum {
    FEW_CHOICES = 16,
    FEW_WORDS = 8,
    LARGEST_KEPT = 1 << 20, /* the most bytes that a SearchSpace keeps between searches */
};

/* One way through the regex: its next instruction, and its position in the text. */
typedef struct {
    const RegexInstruction *next;
    uint32_t at;
    bool empty_iteration; /* it is in an iteration that has read nothing yet */
} MatchPath;

/* An entry of the backtracking stack: a path yet to be tried, or the old value of a bound. */
typedef struct {
    uint32_t index;    /* of the instruction or the bound */
    uint32_t at;       /* the position, or the bound's value */
    uint32_t earliest; /* for DO_RUN, every position back to this one is to be tried too */
    bool is_bound;
    bool empty_iteration; /* applies only to the path at `earliest` */
} ChoicePoint;

/* What became of a path at one instruction. */
typedef enum {
    MOVE_FAILED, /* the error is set */
    MOVE_BLOCKED,
    MOVE_MADE,
} Move;

/* The state of one search_next(). It is a local so that the C compiler can keep it in registers. */
typedef struct {
    RegexSearch *search;
    const char *text;
    uint32_t length;
    ChoicePoint *choices;
    size_t choice_count;
    uint64_t steps; /* not yet charged */
} Attempt;

/* The memory limit counts what this search needs, and not the capacity that earlier ones left. */
static void *resize(const RegexSearch *search, Buffer *buffer, uint64_t size)
{
    const SearchSpace *space = search->space;
    uint64_t total = (uint64_t)space->bounds.length + space->choices.length + space->memo.length;
    if (!heap_affords(search->heap, total - buffer->length + size))
        return NULL;
    if (size > buffer->length && !buffer_reserve(buffer, (size_t)size - buffer->length))
        return NULL;
    buffer->length = (size_t)size;
    return buffer->bytes;
}

bool search_begin(RegexSearch *search, const Regex *regex, Value text, Heap *heap,
                  SearchSpace *space)
{
    space->bounds.length = space->choices.length = space->memo.length = 0;
    *search = (RegexSearch){.regex = regex,
                            .text = text.length ? text : STRING_OF(""),
                            .heap = heap,
                            .space = space,
                            .most_choices = FEW_CHOICES};
    search->bounds = resize(search, &space->bounds, sizeof(uint32_t[2]) * regex->group_count);
    return search->bounds && resize(search, &space->choices, sizeof(ChoicePoint[FEW_CHOICES]));
}

void search_space_free(void *contents)
{
    SearchSpace *space = contents;
    buffer_free(&space->bounds);
    buffer_free(&space->choices);
    buffer_free(&space->memo);
}

void search_space_trim(SearchSpace *space)
{
    if (space->choices.capacity + space->memo.capacity > LARGEST_KEPT)
        search_space_free(space);
}

/* ---- The memo -------------------------------------------------------------------------------- */

INLINE uint64_t *memo_words(const RegexSearch *search)
{
    return (void *)search->space->memo.bytes;
}

/* Drops the part of the memo that is behind the start, once that is at least half of it. */
static void drop_old_memo(RegexSearch *search)
{
    uint64_t first_word = (uint64_t)search->start * search->regex->memo_bits / 64;
    uint64_t old = first_word - search->first_word;
    if (2 * old < search->word_count)
        return;
    search->first_word = first_word;
    search->word_count = old < search->word_count ? search->word_count - (size_t)old : 0;
    if (search->word_count)
        memmove(memo_words(search), memo_words(search) + old,
                search->word_count * sizeof(uint64_t));
}

static NOINLINE bool extend_memo(RegexSearch *search, uint64_t word)
{
    drop_old_memo(search);
    uint64_t count = word - search->first_word + FEW_WORDS;
    uint64_t added = count - search->word_count;
    if (!heap_charge(search->heap, added) ||
        !resize(search, &search->space->memo, count * sizeof(uint64_t)))
        return false;
    memset(memo_words(search) + search->word_count, 0, (size_t)added * sizeof(uint64_t));
    search->word_count = (size_t)count;
    return true;
}

/* Records in the memo that a path has been here. The path is blocked if one had been already. */
INLINE Move visit(RegexSearch *search, uint32_t memo_bit, uint32_t at)
{
    uint64_t bit = (uint64_t)at * search->regex->memo_bits + memo_bit;
    if (UNLIKELY(bit / 64 - search->first_word >= search->word_count) &&
        !extend_memo(search, bit / 64))
        return MOVE_FAILED;
    uint64_t *word = &memo_words(search)[bit / 64 - search->first_word];
    uint64_t mask = UINT64_C(1) << bit % 64;
    if (*word & mask)
        return MOVE_BLOCKED;
    *word |= mask;
    return MOVE_MADE;
}

/*
 * The bits at the end of a match may have been set by the path that succeeded, so they must not
 * block the next search.
 */
static void erase_memo_at(RegexSearch *search, uint32_t at)
{
    uint64_t bit = (uint64_t)at * search->regex->memo_bits;
    uint64_t end = bit + search->regex->memo_bits;
    for (; bit < end && bit / 64 - search->first_word < search->word_count; bit += 64 - bit % 64) {
        uint64_t mask = end - bit < 64 ? (UINT64_C(1) << (end - bit)) - 1 : UINT64_MAX;
        memo_words(search)[bit / 64 - search->first_word] &= ~(mask << bit % 64);
    }
}

/* ---- Choice points --------------------------------------------------------------------------- */

static NOINLINE ChoicePoint *extend_choices(RegexSearch *search)
{
    search->most_choices += search->most_choices / 2;
    return resize(search, &search->space->choices,
                  (uint64_t)search->most_choices * sizeof(ChoicePoint));
}

INLINE Move push(Attempt *attempt, ChoicePoint choice)
{
    if (UNLIKELY(attempt->choice_count == attempt->search->most_choices)) {
        attempt->choices = extend_choices(attempt->search);
        if (!attempt->choices)
            return MOVE_FAILED;
    }
    attempt->choices[attempt->choice_count++] = choice;
    attempt->steps++;
    return MOVE_MADE;
}

INLINE Move push_path(Attempt *attempt, MatchPath path, uint32_t latest)
{
    uint32_t index = (uint32_t)(path.next - attempt->search->regex->code);
    return push(attempt, (ChoicePoint){index, latest, path.at, false, path.empty_iteration});
}

INLINE Move set_bound(Attempt *attempt, uint32_t index, uint32_t value)
{
    uint32_t *bound = &attempt->search->bounds[index];
    ChoicePoint old = {.index = index, .at = *bound, .is_bound = true};
    *bound = value;
    return push(attempt, old);
}

/* Resumes the latest path that is yet to be tried. Returns false if there is none. */
INLINE bool backtrack(Attempt *attempt, MatchPath *path)
{
    for (; attempt->choice_count; attempt->choice_count--) {
        ChoicePoint *choice = &attempt->choices[attempt->choice_count - 1];
        if (choice->is_bound) {
            attempt->search->bounds[choice->index] = choice->at;
            continue;
        }
        while (choice->at > choice->earliest && choice->at < attempt->length &&
               utf8_continues(attempt->text[choice->at]))
            choice->at--;
        bool last = choice->at == choice->earliest;
        *path = (MatchPath){attempt->search->regex->code + choice->index, choice->at--,
                            last && choice->empty_iteration};
        attempt->choice_count -= last;
        return true;
    }
    return false;
}

/* ---- Instructions ---------------------------------------------------------------------------- */

/* The size of the character at a position if the instruction takes it; otherwise 0. */
INLINE uint32_t read_one(Attempt *attempt, const RegexInstruction *instruction, uint32_t at)
{
    if (at == attempt->length)
        return 0;
    uint32_t byte = (unsigned char)attempt->text[at];
    if (LIKELY(byte < ASCII_END))
        return instruction_takes(instruction, byte);
    Decoded decoded = decode_at(attempt->text + at, attempt->text + attempt->length);
    attempt->steps += instruction_non_ascii_steps(instruction);
    return instruction_takes(instruction, decoded.code) ? decoded.size : 0;
}

INLINE bool is_within_budget(const Attempt *attempt)
{
    return LIKELY(attempt->steps <= attempt->search->heap->left.steps) ||
           heap_out_of_steps(attempt->search->heap);
}

INLINE Move do_read(Attempt *attempt, const RegexInstruction *instruction, MatchPath *path)
{
    uint32_t size = read_one(attempt, instruction, path->at);
    path->at += size;
    path->empty_iteration = false;
    return size ? MOVE_MADE : MOVE_BLOCKED;
}

/* This does what a loop of DO_JOIN, DO_FORK and DO_SET would, but pushes only one choice point. */
INLINE Move do_run(Attempt *attempt, const RegexInstruction *run, MatchPath *path)
{
    Move move = visit(attempt->search, run->operand + path->empty_iteration, path->at);
    if (move != MOVE_MADE)
        return move;
    MatchPath shortest = *path;
    for (uint32_t size; (size = read_one(attempt, run, path->at)); path->at += size) {
        attempt->steps++;
        move = is_within_budget(attempt) ? visit(attempt->search, run->operand, path->at + size)
                                         : MOVE_FAILED;
        if (move != MOVE_MADE)
            break;
    }
    if (move == MOVE_FAILED || path->at == shortest.at)
        return move == MOVE_FAILED ? MOVE_FAILED : MOVE_MADE;
    path->empty_iteration = false;
    return push_path(attempt, shortest, path->at - 1);
}

INLINE Move do_fork(Attempt *attempt, MatchPath *path, const RegexInstruction *first,
                    const RegexInstruction *second)
{
    /* Most alternatives fail at their first character, so look at that before pushing anything. */
    if (first->action == DO_CHARACTER && first->operand < ASCII_END &&
        (path->at == attempt->length || (unsigned char)attempt->text[path->at] != first->operand)) {
        path->next = second;
        return MOVE_MADE;
    }
    path->next = first;
    return push_path(attempt, (MatchPath){second, path->at, path->empty_iteration}, path->at);
}

INLINE Move do_clear(Attempt *attempt, const RegexInstruction *clear)
{
    attempt->steps += clear->count / 2;
    for (uint32_t i = clear->operand; i < clear->operand + clear->count; i++) {
        if (attempt->search->bounds[i] != UNSET_BOUND &&
            set_bound(attempt, i, UNSET_BOUND) == MOVE_FAILED)
            return MOVE_FAILED;
    }
    return MOVE_MADE;
}

static NOINLINE bool asserts(const RegexSearch *search, RegexAssertion assertion, uint32_t at)
{
    unsigned flags = search->regex->flags;
    return assertion_holds(assertion, neighbour_before(search->text, at, flags),
                           neighbour_after(search->text, at, flags));
}

INLINE Move advance(Attempt *attempt, MatchPath *path)
{
    const RegexInstruction *code = attempt->search->regex->code;
    const RegexInstruction *instruction = path->next++;
    uint32_t operand = instruction->operand;
    switch (instruction->action) {
    case DO_RUN:
        return do_run(attempt, instruction, path);
    case DO_ASSERT:
        attempt->steps++;
        return asserts(attempt->search, operand, path->at) ? MOVE_MADE : MOVE_BLOCKED;
    case DO_FORK:
        return do_fork(attempt, path, path->next, code + operand);
    case DO_LAZY_FORK:
        return do_fork(attempt, path, code + operand, path->next);
    case DO_JUMP:
        path->next = code + operand;
        return MOVE_MADE;
    case DO_JOIN:
        return visit(attempt->search, operand + path->empty_iteration, path->at);
    case DO_SAVE:
        return set_bound(attempt, operand, path->at);
    case DO_CLEAR:
        return do_clear(attempt, instruction);
    case DO_BEGIN_ITERATION:
        path->empty_iteration = true;
        return MOVE_MADE;
    case DO_END_ITERATION:
        return path->empty_iteration ? MOVE_BLOCKED : MOVE_MADE;
    default:
        assert(reads_characters(instruction));
        return do_read(attempt, instruction, path);
    }
}

/* ---- Attempts -------------------------------------------------------------------------------- */

INLINE SearchResult try_start(Attempt *attempt)
{
    RegexSearch *search = attempt->search;
    MatchPath path = {search->regex->code, search->start, false};
    while (path.next->action != DO_ACCEPT) {
        attempt->steps++;
        Move move = is_within_budget(attempt) ? advance(attempt, &path) : MOVE_FAILED;
        if (move == MOVE_FAILED)
            return SEARCH_FAILED;
        if (move == MOVE_BLOCKED && !backtrack(attempt, &path))
            return SEARCH_MISSED;
    }
    search->bounds[0] = search->start;
    search->bounds[1] = path.at;
    return SEARCH_FOUND;
}

/* Moves the start on to where a match could be. Returns false if there is no such place. */
INLINE bool find_start(Attempt *attempt)
{
    const Regex *regex = attempt->search->regex;
    uint32_t from = attempt->search->start;
    uint32_t at = from;
    if (at > attempt->length || regex->anchored)
        return at == 0;
    if (regex->only_first_byte >= 0) {
        const char *found =
            memchr(attempt->text + at, regex->only_first_byte, attempt->length - at);
        at = found ? (uint32_t)(found - attempt->text) : attempt->length;
    } else if (regex->may_be_empty) {
        while (at < attempt->length && utf8_continues(attempt->text[at]))
            at++;
    } else {
        while (at < attempt->length && !regex->first_bytes[(unsigned char)attempt->text[at]])
            at++;
    }
    attempt->steps += at - from;
    attempt->search->start = at;
    return at < attempt->length || regex->may_be_empty;
}

SearchResult search_next(RegexSearch *search)
{
    const Regex *regex = search->regex;
    Attempt attempt = {.search = search,
                       .text = search->text.as.string,
                       .length = search->text.length,
                       .choices = (void *)search->space->choices.bytes,
                       .steps = 2 + regex->group_count + regex->memo_bits / 64};
    /* A failed attempt restores the bounds, so they need to be unset only once. */
    for (size_t i = 0; i < 2 * (size_t)regex->group_count; i++)
        search->bounds[i] = UNSET_BOUND;
    SearchResult result = SEARCH_MISSED;
    while (result == SEARCH_MISSED && find_start(&attempt)) {
        result = try_start(&attempt);
        search->start++;
    }
    if (result == SEARCH_FOUND && search->bounds[1] > search->bounds[0]) {
        search->start = search->bounds[1];
        erase_memo_at(search, search->start);
    }
    return result != SEARCH_FAILED && heap_charge(search->heap, attempt.steps) ? result
                                                                               : SEARCH_FAILED;
}
