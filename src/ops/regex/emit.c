/*
 * Writing a tree's instructions. The tree is walked twice: once only to count them, so that a
 * pattern that is too large is refused before it takes any memory.
 *
 * Wherever two paths meet there is a DO_JOIN. Every other instruction has one way in, so a search
 * that passes each join once at a position runs each instruction once there.
 */
#include "ops/regex/emit.h"

#include "base/error.h"

/* Ends a list of instructions that wait for their target, which is linked through the operands. */
#define NO_MORE UINT32_MAX

typedef struct {
    Heap *heap;
    Instruction *code; /* NULL while counting */
    uint32_t size;
    uint32_t note_count;
    unsigned open_turns; /* how many DO_BEGIN_TURN enclose this place */
} Emitter;

static bool emit_term(Emitter *emitter, const Term *term);

static bool put(Emitter *emitter, Instruction instruction)
{
    if (emitter->size == MAX_PATTERN_SIZE) {
        error_set(ARREXP_ERROR_LIMIT,
                  "a pattern passes the size limit of %d parts, with its repeats written out",
                  MAX_PATTERN_SIZE);
        return false;
    }
    if (emitter->code)
        emitter->code[emitter->size] = instruction;
    emitter->size++;
    return true;
}

static bool emit(Emitter *emitter, Action action, uint32_t operand)
{
    return put(emitter, (Instruction){.action = action, .operand = operand});
}

/* Emits a fork or a jump whose target is not known yet, and adds it to a list. */
static bool emit_waiting(Emitter *emitter, Action action, uint32_t *list)
{
    uint32_t rest = *list;
    *list = emitter->size;
    return emit(emitter, action, rest);
}

/* Makes the next instruction the target of all on a list. */
static void resolve(const Emitter *emitter, uint32_t list)
{
    while (emitter->code && list != NO_MORE) {
        uint32_t rest = emitter->code[list].operand;
        emitter->code[list].operand = emitter->size;
        list = rest;
    }
}

/*
 * Inside a turn that must read something, what can follow depends on whether it has yet. So a place
 * there has two notes, of which the second is for a turn that is still empty.
 */
static uint32_t new_note(Emitter *emitter)
{
    uint32_t note = emitter->note_count;
    emitter->note_count += emitter->open_turns ? 2 : 1;
    return note;
}

static bool emit_join(Emitter *emitter, uint32_t list)
{
    resolve(emitter, list);
    return emit(emitter, DO_JOIN, new_note(emitter));
}

static bool emit_choice(Emitter *emitter, const Term *option)
{
    uint32_t exits = NO_MORE;
    for (; option->next; option = option->next) {
        uint32_t fork = NO_MORE;
        if (!emit_waiting(emitter, DO_FORK, &fork) || !emit_term(emitter, option) ||
            !emit_waiting(emitter, DO_JUMP, &exits))
            return false;
        resolve(emitter, fork);
    }
    return emit_term(emitter, option) && emit_join(emitter, exits);
}

static bool emit_turn(Emitter *emitter, const Term *repeat)
{
    Instruction clear = {DO_CLEAR, 2 * repeat->group, .count = 2 * repeat->group_count};
    /* A lone group sets both of its bounds in every turn. */
    bool clears = repeat->group_count > (repeat->child->kind == TERM_GROUP);
    return (!clears || put(emitter, clear)) && emit_term(emitter, repeat->child);
}

/* JavaScript does not let a turn beyond the least number match nothing. */
static bool emit_optional_turn(Emitter *emitter, const Term *repeat)
{
    if (!repeat->child->may_be_empty)
        return emit_turn(emitter, repeat);
    emitter->open_turns++;
    bool emitted = emit(emitter, DO_BEGIN_TURN, 0) && emit_turn(emitter, repeat) &&
                   emit(emitter, DO_END_TURN, 0);
    emitter->open_turns--;
    return emitted;
}

static Action fork_into_turn(const Term *repeat)
{
    return repeat->lazy ? DO_LAZY_FORK : DO_FORK;
}

static bool emit_some_turns(Emitter *emitter, const Term *repeat)
{
    uint32_t exits = NO_MORE;
    for (uint32_t turn = repeat->least; turn < repeat->most; turn++) {
        if (!emit_waiting(emitter, fork_into_turn(repeat), &exits) ||
            !emit_optional_turn(emitter, repeat))
            return false;
    }
    return exits == NO_MORE || emit_join(emitter, exits);
}

static bool emit_any_turns(Emitter *emitter, const Term *repeat)
{
    uint32_t top = emitter->size;
    uint32_t exit = NO_MORE;
    if (!emit_join(emitter, NO_MORE) || !emit_waiting(emitter, fork_into_turn(repeat), &exit) ||
        !emit_optional_turn(emitter, repeat) || !emit(emitter, DO_JUMP, top))
        return false;
    resolve(emitter, exit);
    return true;
}

/* One turn and then any more, from one copy of a body that always reads something. */
static bool emit_one_or_more_turns(Emitter *emitter, const Term *repeat)
{
    uint32_t top = emitter->size;
    return emit_join(emitter, NO_MORE) && emit_turn(emitter, repeat) &&
           emit(emitter, repeat->lazy ? DO_FORK : DO_LAZY_FORK, top);
}

static bool emit_turns(Emitter *emitter, const Term *repeat, uint32_t count)
{
    for (uint32_t turn = 0; turn < count; turn++) {
        uint32_t before = emitter->size;
        if (!emit_turn(emitter, repeat))
            return false;
        if (emitter->size == before)
            break;
    }
    return true;
}

static bool emit_repeat(Emitter *emitter, const Term *repeat)
{
    const Term *body = repeat->child;
    if (repeat->most != UNBOUNDED)
        return emit_turns(emitter, repeat, repeat->least) && emit_some_turns(emitter, repeat);
    if (!repeat->lazy && body->kind == TERM_LEAF && body->leaf.action == DO_SET)
        return emit_turns(emitter, repeat, repeat->least) &&
               put(emitter, (Instruction){DO_RUN, new_note(emitter), .set = body->leaf.set});
    if (repeat->least && !body->may_be_empty)
        return emit_turns(emitter, repeat, repeat->least - 1) &&
               emit_one_or_more_turns(emitter, repeat);
    return emit_turns(emitter, repeat, repeat->least) && emit_any_turns(emitter, repeat);
}

static bool emit_term(Emitter *emitter, const Term *term)
{
    if (!heap_spend(emitter->heap, 1))
        return false;
    switch (term->kind) {
    case TERM_LEAF:
        return put(emitter, term->leaf);
    case TERM_CHOICE:
        return emit_choice(emitter, term->child);
    case TERM_GROUP:
        return emit(emitter, DO_SAVE, 2 * term->group) && emit_term(emitter, term->child) &&
               emit(emitter, DO_SAVE, 2 * term->group + 1);
    case TERM_REPEAT:
        return emit_repeat(emitter, term);
    default:
        for (const Term *child = term->child; child; child = child->next) {
            if (!emit_term(emitter, child))
                return false;
        }
        return true;
    }
}

/* A walk pays for its instructions even if it fails, since the pattern may be tried again. */
static bool walk(Emitter *emitter, const Term *root)
{
    bool emitted = emit_term(emitter, root) && emit(emitter, DO_ACCEPT, 0);
    return heap_spend(emitter->heap, emitter->size / 2) && emitted;
}

bool pattern_emit(Heap *heap, Pattern *pattern, const Term *root)
{
    Emitter counter = {.heap = heap};
    if (!walk(&counter, root))
        return false;
    Emitter writer = {.heap = heap, .code = heap_alloc(heap, counter.size * sizeof(Instruction))};
    if (!writer.code || !walk(&writer, root))
        return false;
    assert(writer.size == counter.size);
    pattern->code = writer.code;
    pattern->size = writer.size;
    pattern->note_count = writer.note_count;
    return true;
}

/* ---- Where a match can start ----------------------------------------------------------------- */

typedef struct {
    AsciiSet ascii;
    uint64_t leads; /* a bit for each byte from FIRST_LEAD on */
} FirstBytes;

enum {
    FIRST_LEAD = 0xC0 /* of the bytes that start a character outside ASCII */
};

static void add_leaf(FirstBytes *first, const Instruction *leaf)
{
    AsciiSet ascii = instruction_ascii(leaf);
    first->ascii.words[0] |= ascii.words[0];
    first->ascii.words[1] |= ascii.words[1];
    if (!instruction_is_wide(leaf))
        return;
    if (leaf->action == DO_CHARACTER) {
        char bytes[4];
        utf8_encode(bytes, leaf->operand);
        first->leads |= UINT64_C(1) << ((unsigned char)bytes[0] - FIRST_LEAD);
    } else {
        first->leads = UINT64_MAX;
    }
}

static void add_term(FirstBytes *first, const Term *term)
{
    if (term->kind == TERM_LEAF && reads_characters(&term->leaf))
        add_leaf(first, &term->leaf);
    for (const Term *child = term->child; child; child = child->next) {
        add_term(first, child);
        if (term->kind == TERM_SEQUENCE && !child->may_be_empty)
            break;
    }
}

/* Whether every way through the term asserts the start of the text. */
static bool is_anchored(const Term *term)
{
    if (term->kind == TERM_LEAF)
        return term->leaf.action == DO_ASSERT && term->leaf.operand == AT_TEXT_START;
    if (term->kind == TERM_REPEAT && term->least == 0)
        return false;
    bool any = false;
    bool all = true;
    for (const Term *child = term->child; child; child = child->next) {
        bool anchored = is_anchored(child);
        any |= anchored;
        all &= anchored;
    }
    return term->kind == TERM_CHOICE ? all : any;
}

void pattern_find_starts(Pattern *pattern, const Term *root)
{
    pattern->anchored = is_anchored(root);
    pattern->may_be_empty = root->may_be_empty;
    FirstBytes first = {0};
    add_term(&first, root);
    /* The third word is for the bytes that only continue a character. */
    const uint64_t words[] = {first.ascii.words[0], first.ascii.words[1], 0, first.leads};
    int count = 0;
    for (int word = 0; word < (int)COUNT_OF(words); word++) {
        for (uint64_t bits = words[word]; bits; bits &= bits - 1, count++) {
            pattern->only_first_byte = word * 64 + __builtin_ctzll(bits);
            pattern->first_bytes[pattern->only_first_byte] = true;
        }
    }
    if (count != 1 || pattern->may_be_empty)
        pattern->only_first_byte = -1;
}
