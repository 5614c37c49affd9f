/*
 * Backtracking that never repeats itself.
 *
 * With no back-references, whether a path can reach a match depends only on its instruction, its
 * position, and whether it is in a turn that has read nothing yet. So a path that comes to a join
 * where an earlier one has been must fail as that did, and a bit for each join at each position is
 * enough to stop it. The bits stay true from one start to the next and from one match to the next.
 * The one bit for empty turns is from Barrière and Pit-Claudel's "Linear Matching of JavaScript
 * Regular Expressions".
 */
#include "ops/regex/search.h"

#include "value/container.h"

enum {
    FEW_CHOICES = 16,
    FEW_WORDS = 8,
    LARGEST_KEPT = 1 << 20, /* bytes of a space */
};

/* Where a path is. */
typedef struct {
    const Instruction *next;
    uint32_t at;
    bool empty_turn; /* it is in a turn that has read nothing yet */
} Path;

/* Something to go back to: a path not taken yet, or the value that a bound had. */
typedef struct {
    uint32_t index;    /* of the instruction or the bound */
    uint32_t at;       /* the position, or the bound's value */
    uint32_t earliest; /* after a run, each position back to this one is a path too */
    bool is_bound;
    bool empty_turn; /* of the path at `earliest` */
} Choice;

/* What became of a path at one instruction. */
typedef enum {
    MOVE_FAILED, /* the error is set */
    MOVE_BLOCKED,
    MOVE_MADE,
} Move;

/* The state of the attempts of one call, apart so that the compiler can keep it in registers. */
typedef struct {
    PatternSearch *search;
    const char *text;
    uint32_t length;
    Choice *choices;
    size_t choice_count;
    uint64_t steps; /* not yet paid */
} Attempt;

/* The buffers count against the memory limit for what this search needs, whatever they hold. */
static void *resize(const PatternSearch *search, Buffer *buffer, uint64_t size)
{
    const SearchSpace *space = search->space;
    uint64_t total = (uint64_t)space->bounds.length + space->choices.length + space->notes.length;
    if (!heap_affords(search->heap, total - buffer->length + size))
        return NULL;
    if (size > buffer->length && !buffer_reserve(buffer, (size_t)size - buffer->length))
        return NULL;
    buffer->length = (size_t)size;
    return buffer->bytes;
}

bool search_begin(PatternSearch *search, const Pattern *pattern, Value text, Heap *heap,
                  SearchSpace *space)
{
    space->bounds.length = space->choices.length = space->notes.length = 0;
    *search = (PatternSearch){.pattern = pattern,
                              .text = text.length ? text : STRING_OF(""),
                              .heap = heap,
                              .space = space,
                              .most_choices = FEW_CHOICES};
    search->bounds = resize(search, &space->bounds, sizeof(uint32_t[2]) * pattern->group_count);
    return search->bounds && resize(search, &space->choices, sizeof(Choice[FEW_CHOICES]));
}

void search_space_free(SearchSpace *space)
{
    buffer_free(&space->bounds);
    buffer_free(&space->choices);
    buffer_free(&space->notes);
}

void search_space_trim(SearchSpace *space)
{
    if (space->choices.capacity + space->notes.capacity > LARGEST_KEPT)
        search_space_free(space);
}

/* ---- Notes ----------------------------------------------------------------------------------- */

INLINE uint64_t *note_words(const PatternSearch *search)
{
    return (void *)search->space->notes.bytes;
}

/* Forgets the notes behind the start, once they are at least half of those kept. */
static void drop_old_notes(PatternSearch *search)
{
    uint64_t first_word = (uint64_t)search->start * search->pattern->note_count / 64;
    uint64_t old = first_word - search->first_word;
    if (2 * old < search->word_count)
        return;
    search->first_word = first_word;
    search->word_count = old < search->word_count ? search->word_count - (size_t)old : 0;
    if (search->word_count)
        memmove(note_words(search), note_words(search) + old,
                search->word_count * sizeof(uint64_t));
}

static NOINLINE bool extend_notes(PatternSearch *search, uint64_t word)
{
    drop_old_notes(search);
    uint64_t count = word - search->first_word + FEW_WORDS;
    uint64_t added = count - search->word_count;
    if (!heap_spend(search->heap, added) ||
        !resize(search, &search->space->notes, count * sizeof(uint64_t)))
        return false;
    memset(note_words(search) + search->word_count, 0, (size_t)added * sizeof(uint64_t));
    search->word_count = (size_t)count;
    return true;
}

/* Notes that a path has been here. It is blocked if one had been already. */
INLINE Move make_note(PatternSearch *search, uint32_t note, uint32_t at)
{
    uint64_t bit = (uint64_t)at * search->pattern->note_count + note;
    if (UNLIKELY(bit / 64 - search->first_word >= search->word_count) &&
        !extend_notes(search, bit / 64))
        return MOVE_FAILED;
    uint64_t *word = &note_words(search)[bit / 64 - search->first_word];
    uint64_t mask = UINT64_C(1) << bit % 64;
    if (*word & mask)
        return MOVE_BLOCKED;
    *word |= mask;
    return MOVE_MADE;
}

/* The notes at the end of a match are the only ones ahead that may be of a path that succeeded. */
static void erase_notes_at(PatternSearch *search, uint32_t at)
{
    uint64_t bit = (uint64_t)at * search->pattern->note_count;
    uint64_t end = bit + search->pattern->note_count;
    for (; bit < end && bit / 64 - search->first_word < search->word_count; bit += 64 - bit % 64) {
        uint64_t mask = end - bit < 64 ? (UINT64_C(1) << (end - bit)) - 1 : UINT64_MAX;
        note_words(search)[bit / 64 - search->first_word] &= ~(mask << bit % 64);
    }
}

/* ---- Choices --------------------------------------------------------------------------------- */

static NOINLINE Choice *extend_choices(PatternSearch *search)
{
    search->most_choices += search->most_choices / 2;
    return resize(search, &search->space->choices, (uint64_t)search->most_choices * sizeof(Choice));
}

INLINE Move push(Attempt *attempt, Choice choice)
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

INLINE Move push_path(Attempt *attempt, Path path, uint32_t latest)
{
    uint32_t index = (uint32_t)(path.next - attempt->search->pattern->code);
    return push(attempt, (Choice){index, latest, path.at, false, path.empty_turn});
}

INLINE Move set_bound(Attempt *attempt, uint32_t index, uint32_t value)
{
    uint32_t *bound = &attempt->search->bounds[index];
    Choice old = {.index = index, .at = *bound, .is_bound = true};
    *bound = value;
    return push(attempt, old);
}

/* Takes the latest path not yet taken. Returns false if there is none. */
INLINE bool go_back(Attempt *attempt, Path *path)
{
    for (; attempt->choice_count; attempt->choice_count--) {
        Choice *choice = &attempt->choices[attempt->choice_count - 1];
        if (choice->is_bound) {
            attempt->search->bounds[choice->index] = choice->at;
            continue;
        }
        while (choice->at > choice->earliest && choice->at < attempt->length &&
               utf8_continues(attempt->text[choice->at]))
            choice->at--;
        bool last = choice->at == choice->earliest;
        *path = (Path){attempt->search->pattern->code + choice->index, choice->at--,
                       last && choice->empty_turn};
        attempt->choice_count -= last;
        return true;
    }
    return false;
}

/* ---- Instructions ---------------------------------------------------------------------------- */

/* The size of the character at a position if the instruction takes it; otherwise 0. */
INLINE uint32_t read_one(Attempt *attempt, const Instruction *instruction, uint32_t at)
{
    if (at == attempt->length)
        return 0;
    uint32_t byte = (unsigned char)attempt->text[at];
    if (LIKELY(byte < ASCII_END))
        return instruction_takes(instruction, byte);
    Wide wide = wide_at(attempt->text + at, attempt->text + attempt->length);
    attempt->steps += instruction_wide_steps(instruction);
    return instruction_takes(instruction, wide.code) ? wide.size : 0;
}

INLINE bool is_within_budget(const Attempt *attempt)
{
    return LIKELY(attempt->steps <= attempt->search->heap->left.steps) ||
           heap_out_of_steps(attempt->search->heap);
}

INLINE Move do_read(Attempt *attempt, const Instruction *instruction, Path *path)
{
    uint32_t size = read_one(attempt, instruction, path->at);
    path->at += size;
    path->empty_turn = false;
    return size ? MOVE_MADE : MOVE_BLOCKED;
}

/* It does what a loop of a join, a fork and a set would, but leaves only one choice. */
INLINE Move do_run(Attempt *attempt, const Instruction *run, Path *path)
{
    Move move = make_note(attempt->search, run->operand + path->empty_turn, path->at);
    if (move != MOVE_MADE)
        return move;
    Path shortest = *path;
    for (uint32_t size; (size = read_one(attempt, run, path->at)); path->at += size) {
        attempt->steps++;
        move = is_within_budget(attempt) ? make_note(attempt->search, run->operand, path->at + size)
                                         : MOVE_FAILED;
        if (move != MOVE_MADE)
            break;
    }
    if (move == MOVE_FAILED || path->at == shortest.at)
        return move == MOVE_FAILED ? MOVE_FAILED : MOVE_MADE;
    path->empty_turn = false;
    return push_path(attempt, shortest, path->at - 1);
}

INLINE Move do_fork(Attempt *attempt, Path *path, const Instruction *first,
                    const Instruction *second)
{
    /* Most options fail at their first character, so it pays to look before leaving a choice. */
    if (first->action == DO_CHARACTER && first->operand < ASCII_END &&
        (path->at == attempt->length || (unsigned char)attempt->text[path->at] != first->operand)) {
        path->next = second;
        return MOVE_MADE;
    }
    path->next = first;
    return push_path(attempt, (Path){second, path->at, path->empty_turn}, path->at);
}

INLINE Move do_clear(Attempt *attempt, const Instruction *clear)
{
    attempt->steps += clear->count / 2;
    for (uint32_t i = clear->operand; i < clear->operand + clear->count; i++) {
        if (attempt->search->bounds[i] != UNSET && set_bound(attempt, i, UNSET) == MOVE_FAILED)
            return MOVE_FAILED;
    }
    return MOVE_MADE;
}

static NOINLINE bool asserts(const PatternSearch *search, Assertion assertion, uint32_t at)
{
    unsigned flags = search->pattern->flags;
    return assertion_holds(assertion, neighbour_before(search->text, at, flags),
                           neighbour_after(search->text, at, flags));
}

INLINE Move advance(Attempt *attempt, Path *path)
{
    const Instruction *code = attempt->search->pattern->code;
    const Instruction *instruction = path->next++;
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
        return make_note(attempt->search, operand + path->empty_turn, path->at);
    case DO_SAVE:
        return set_bound(attempt, operand, path->at);
    case DO_CLEAR:
        return do_clear(attempt, instruction);
    case DO_BEGIN_TURN:
        path->empty_turn = true;
        return MOVE_MADE;
    case DO_END_TURN:
        return path->empty_turn ? MOVE_BLOCKED : MOVE_MADE;
    default:
        assert(reads_characters(instruction));
        return do_read(attempt, instruction, path);
    }
}

/* ---- Attempts -------------------------------------------------------------------------------- */

INLINE SearchResult try_start(Attempt *attempt)
{
    PatternSearch *search = attempt->search;
    Path path = {search->pattern->code, search->start, false};
    while (path.next->action != DO_ACCEPT) {
        attempt->steps++;
        Move move = is_within_budget(attempt) ? advance(attempt, &path) : MOVE_FAILED;
        if (move == MOVE_FAILED)
            return SEARCH_FAILED;
        if (move == MOVE_BLOCKED && !go_back(attempt, &path))
            return SEARCH_MISSED;
    }
    search->bounds[0] = search->start;
    search->bounds[1] = path.at;
    return SEARCH_FOUND;
}

/* Moves the start on to where a match could be. Returns false if there is no such place. */
INLINE bool find_start(Attempt *attempt)
{
    const Pattern *pattern = attempt->search->pattern;
    uint32_t from = attempt->search->start;
    uint32_t at = from;
    if (at > attempt->length || pattern->anchored)
        return at == 0;
    if (pattern->only_first_byte >= 0) {
        const char *found =
            memchr(attempt->text + at, pattern->only_first_byte, attempt->length - at);
        at = found ? (uint32_t)(found - attempt->text) : attempt->length;
    } else if (pattern->may_be_empty) {
        while (at < attempt->length && utf8_continues(attempt->text[at]))
            at++;
    } else {
        while (at < attempt->length && !pattern->first_bytes[(unsigned char)attempt->text[at]])
            at++;
    }
    attempt->steps += at - from;
    attempt->search->start = at;
    return at < attempt->length || pattern->may_be_empty;
}

SearchResult search_next(PatternSearch *search)
{
    const Pattern *pattern = search->pattern;
    Attempt attempt = {.search = search,
                       .text = search->text.as.string,
                       .length = search->text.length,
                       .choices = (void *)search->space->choices.bytes,
                       .steps = 2 + pattern->group_count + pattern->note_count / 64};
    /* An attempt that fails puts the bounds back, so they are unset only here. */
    for (size_t i = 0; i < 2 * (size_t)pattern->group_count; i++)
        search->bounds[i] = UNSET;
    SearchResult result = SEARCH_MISSED;
    while (result == SEARCH_MISSED && find_start(&attempt)) {
        result = try_start(&attempt);
        search->start++;
    }
    if (result == SEARCH_FOUND && search->bounds[1] > search->bounds[0]) {
        search->start = search->bounds[1];
        erase_notes_at(search, search->start);
    }
    return result != SEARCH_FAILED && heap_spend(search->heap, attempt.steps) ? result
                                                                              : SEARCH_FAILED;
}

/* ---- Results --------------------------------------------------------------------------------- */

Value search_capture(PatternSearch *search)
{
    SearchResult result = search_next(search);
    if (result != SEARCH_FOUND)
        return result == SEARCH_FAILED ? FAILURE : NULL_VALUE;
    size_t count = search->pattern->group_count;
    Value *groups = array_new(search->heap, count);
    if (!groups)
        return FAILURE;
    for (size_t i = 0; i < count; i++)
        groups[i] = search_group(search, i);
    return array_seal(search->heap, groups, count);
}

/* An array's items wait on the heap's scratch stack, above `base`, until all are known. */
static bool gather(Heap *heap, size_t base, Value item)
{
    return heap_affords(heap, (uint64_t)heap->scratch.length - base + sizeof item) &&
           buffer_append(&heap->scratch, &item, sizeof item);
}

static Value gathered(Heap *heap, size_t base, bool complete)
{
    size_t size = heap->scratch.length - base;
    heap->scratch.length = base;
    Value *items = complete ? array_new(heap, size / sizeof *items) : NULL;
    if (!items)
        return FAILURE;
    if (size)
        memcpy(items, heap->scratch.bytes + base, size);
    return array_seal(heap, items, size / sizeof *items);
}

Value search_find_all(PatternSearch *search)
{
    size_t base = search->heap->scratch.length;
    SearchResult result = search_next(search);
    while (result == SEARCH_FOUND && gather(search->heap, base, search_group(search, 0)))
        result = search_next(search);
    return gathered(search->heap, base, result == SEARCH_MISSED);
}

static Value part_of(Value text, size_t start, size_t end)
{
    return make_string(text.as.string + start, end - start);
}

/* As in JavaScript, an empty match splits nothing at a piece's start or the text's end. */
static bool gather_pieces(PatternSearch *search, size_t base)
{
    Value text = search->text;
    uint32_t done = 0;
    SearchResult result;
    while ((result = search_next(search)) == SEARCH_FOUND && search->bounds[0] < text.length) {
        if (search->bounds[1] > done &&
            !gather(search->heap, base, part_of(text, done, search->bounds[0])))
            return false;
        done = search->bounds[1];
    }
    if (result == SEARCH_FAILED)
        return false;
    /* Empty text that matches has no pieces. */
    return (result == SEARCH_FOUND && text.length == 0) ||
           gather(search->heap, base, part_of(text, done, text.length));
}

Value search_split(PatternSearch *search)
{
    size_t base = search->heap->scratch.length;
    return gathered(search->heap, base, gather_pieces(search, base));
}

/* The result grows on the heap's scratch stack, above `base`. */
static bool add(Heap *heap, size_t base, Value text, uint32_t start, uint32_t end)
{
    uint32_t length = end - start;
    return length == 0 || (heap_spend(heap, 1 + length / BYTES_PER_STEP) &&
                           heap_affords(heap, (uint64_t)heap->scratch.length - base + length) &&
                           buffer_append(&heap->scratch, text.as.string + start, length));
}

static bool add_replacement(const PatternSearch *search, size_t base, Value replacement)
{
    Heap *heap = search->heap;
    if (!heap_spend(heap, replacement.length))
        return false;
    uint32_t done = 0;
    for (uint32_t at; (at = find_backslash(replacement, done)) < replacement.length;
         done = at + 2) {
        char escape = replacement.as.string[at + 1];
        Value part = escape == '\\' ? STRING_OF("\\") : search_group(search, (size_t)escape - '0');
        if (!add(heap, base, replacement, done, at) || !add(heap, base, part, 0, part.length))
            return false;
    }
    return add(heap, base, replacement, done, replacement.length);
}

/* Starts with the search at its first match. */
static bool add_all(PatternSearch *search, size_t base, Value replacement)
{
    uint32_t done = 0;
    SearchResult result = SEARCH_FOUND;
    for (; result == SEARCH_FOUND; result = search_next(search)) {
        if (!add(search->heap, base, search->text, done, search->bounds[0]) ||
            !add_replacement(search, base, replacement))
            return false;
        done = search->bounds[1];
    }
    return result == SEARCH_MISSED &&
           add(search->heap, base, search->text, done, search->text.length);
}

Value search_replace(PatternSearch *search, Value replacement)
{
    SearchResult result = search_next(search);
    if (result != SEARCH_FOUND)
        return result == SEARCH_MISSED ? search->text : FAILURE;
    Buffer *scratch = &search->heap->scratch;
    size_t base = scratch->length;
    bool complete = add_all(search, base, replacement);
    size_t length = scratch->length - base;
    scratch->length = base;
    if (!complete)
        return FAILURE;
    return length ? heap_copy(search->heap, scratch->bytes + base, length) : STRING_OF("");
}
