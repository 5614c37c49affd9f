/*
 * Generates the instructions of a regex. The tree is walked twice: the first walk only counts, so
 * that a regex that is too large is refused before it takes any memory. For example, (a|b)c gives:
 *
 *   0 SAVE 2   1 FORK 4   2 CHARACTER a   3 JUMP 5   4 CHARACTER b   5 JOIN   6 SAVE 3   ...
 *
 * There is a DO_JOIN wherever two paths meet, and every other instruction has one predecessor. So a
 * search that passes each join at most once at a position runs each instruction at most once there.
 */
#include "ops/regex/emit.h"

#include "base/error.h"

/* Ends a backpatch list: forks and jumps that await their target, linked through their operands. */
#define NO_MORE UINT32_MAX

typedef struct {
    Heap *heap;
    RegexInstruction *code; /* NULL while counting */
    uint32_t size;
    uint32_t memo_bits;
    unsigned open_iterations; /* how many DO_BEGIN_ITERATION enclose this place */
} RegexEmitter;

static bool emit_term(RegexEmitter *emitter, const RegexTerm *term);

static bool put(RegexEmitter *emitter, RegexInstruction instruction)
{
    if (emitter->size == MAX_REGEX_SIZE) {
        error_set(ARREXP_ERROR_LIMIT,
                  "a pattern passes the size limit of %d parts, with its repeats written out",
                  MAX_REGEX_SIZE);
        return false;
    }
    if (emitter->code)
        emitter->code[emitter->size] = instruction;
    emitter->size++;
    return true;
}

static bool emit(RegexEmitter *emitter, RegexAction action, uint32_t operand)
{
    return put(emitter, (RegexInstruction){.action = action, .operand = operand});
}

/* Emits a fork or a jump whose target is not known yet, and adds it to a list. */
static bool emit_unpatched(RegexEmitter *emitter, RegexAction action, uint32_t *list)
{
    uint32_t rest = *list;
    *list = emitter->size;
    return emit(emitter, action, rest);
}

/* Points every instruction on a list at the next one to be emitted. */
static void backpatch(const RegexEmitter *emitter, uint32_t list)
{
    while (emitter->code && list != NO_MORE) {
        uint32_t rest = emitter->code[list].operand;
        emitter->code[list].operand = emitter->size;
        list = rest;
    }
}

/*
 * In an iteration that may not be empty, what can match next depends on whether it has read
 * anything yet. So a join there gets two memo bits, and the second is used while the iteration is
 * empty.
 */
static uint32_t new_memo_bit(RegexEmitter *emitter)
{
    uint32_t bit = emitter->memo_bits;
    emitter->memo_bits += emitter->open_iterations ? 2 : 1;
    return bit;
}

static bool emit_join(RegexEmitter *emitter, uint32_t list)
{
    backpatch(emitter, list);
    return emit(emitter, DO_JOIN, new_memo_bit(emitter));
}

static bool emit_choice(RegexEmitter *emitter, const RegexTerm *option)
{
    uint32_t exits = NO_MORE;
    for (; option->next; option = option->next) {
        uint32_t fork = NO_MORE;
        if (!emit_unpatched(emitter, DO_FORK, &fork) || !emit_term(emitter, option) ||
            !emit_unpatched(emitter, DO_JUMP, &exits))
            return false;
        backpatch(emitter, fork);
    }
    return emit_term(emitter, option) && emit_join(emitter, exits);
}

static bool emit_iteration(RegexEmitter *emitter, const RegexTerm *repeat)
{
    RegexInstruction clear = {DO_CLEAR, 2 * repeat->group, .count = 2 * repeat->group_count};
    /* Each iteration starts with its groups unset, but a lone group always sets its own bounds. */
    bool clears = repeat->group_count > (repeat->child->kind == TERM_GROUP);
    return (!clears || put(emitter, clear)) && emit_term(emitter, repeat->child);
}

/* In JavaScript, an iteration beyond the minimum count fails if it matches nothing. */
static bool emit_optional_iteration(RegexEmitter *emitter, const RegexTerm *repeat)
{
    if (!repeat->child->may_be_empty)
        return emit_iteration(emitter, repeat);
    emitter->open_iterations++;
    bool emitted = emit(emitter, DO_BEGIN_ITERATION, 0) && emit_iteration(emitter, repeat) &&
                   emit(emitter, DO_END_ITERATION, 0);
    emitter->open_iterations--;
    return emitted;
}

static RegexAction fork_into_iteration(const RegexTerm *repeat)
{
    return repeat->lazy ? DO_LAZY_FORK : DO_FORK;
}

static bool emit_up_to_most(RegexEmitter *emitter, const RegexTerm *repeat)
{
    uint32_t exits = NO_MORE;
    for (uint32_t i = repeat->least; i < repeat->most; i++) {
        if (!emit_unpatched(emitter, fork_into_iteration(repeat), &exits) ||
            !emit_optional_iteration(emitter, repeat))
            return false;
    }
    return exits == NO_MORE || emit_join(emitter, exits);
}

static bool emit_star(RegexEmitter *emitter, const RegexTerm *repeat)
{
    uint32_t top = emitter->size;
    uint32_t exit = NO_MORE;
    if (!emit_join(emitter, NO_MORE) ||
        !emit_unpatched(emitter, fork_into_iteration(repeat), &exit) ||
        !emit_optional_iteration(emitter, repeat) || !emit(emitter, DO_JUMP, top))
        return false;
    backpatch(emitter, exit);
    return true;
}

/* Emits x+ with a single copy of x, which must not be able to match nothing. */
static bool emit_plus(RegexEmitter *emitter, const RegexTerm *repeat)
{
    uint32_t top = emitter->size;
    return emit_join(emitter, NO_MORE) && emit_iteration(emitter, repeat) &&
           emit(emitter, repeat->lazy ? DO_FORK : DO_LAZY_FORK, top);
}

static bool emit_iterations(RegexEmitter *emitter, const RegexTerm *repeat, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        uint32_t before = emitter->size;
        if (!emit_iteration(emitter, repeat))
            return false;
        if (emitter->size == before)
            break;
    }
    return true;
}

static bool emit_repeat(RegexEmitter *emitter, const RegexTerm *repeat)
{
    const RegexTerm *body = repeat->child;
    if (repeat->most != UNBOUNDED)
        return emit_iterations(emitter, repeat, repeat->least) && emit_up_to_most(emitter, repeat);
    if (!repeat->lazy && body->kind == TERM_LEAF && body->leaf.action == DO_SET)
        return emit_iterations(emitter, repeat, repeat->least) &&
               put(emitter,
                   (RegexInstruction){DO_RUN, new_memo_bit(emitter), .set = body->leaf.set});
    if (repeat->least && !body->may_be_empty)
        return emit_iterations(emitter, repeat, repeat->least - 1) && emit_plus(emitter, repeat);
    return emit_iterations(emitter, repeat, repeat->least) && emit_star(emitter, repeat);
}

static bool emit_term(RegexEmitter *emitter, const RegexTerm *term)
{
    if (!heap_charge(emitter->heap, 1))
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
        for (const RegexTerm *child = term->child; child; child = child->next) {
            if (!emit_term(emitter, child))
                return false;
        }
        return true;
    }
}

/* ---- Where a match can start ----------------------------------------------------------------- */

typedef struct {
    AsciiSet ascii;
    uint64_t leads; /* a bit for each byte from FIRST_LEAD on */
} FirstBytes;

enum {
    FIRST_LEAD = 0xC0 /* the least byte that starts a UTF-8 sequence */
};

static void add_leaf(FirstBytes *first, const RegexInstruction *leaf)
{
    AsciiSet ascii = instruction_ascii(leaf);
    first->ascii.words[0] |= ascii.words[0];
    first->ascii.words[1] |= ascii.words[1];
    if (!instruction_takes_non_ascii(leaf))
        return;
    if (leaf->action == DO_CHARACTER) {
        char bytes[4];
        utf8_encode(bytes, leaf->operand);
        first->leads |= UINT64_C(1) << ((unsigned char)bytes[0] - FIRST_LEAD);
    } else {
        first->leads = UINT64_MAX;
    }
}

static void add_term(FirstBytes *first, const RegexTerm *term)
{
    if (term->kind == TERM_LEAF && reads_characters(&term->leaf))
        add_leaf(first, &term->leaf);
    for (const RegexTerm *child = term->child; child; child = child->next) {
        add_term(first, child);
        if (term->kind == TERM_SEQUENCE && !child->may_be_empty)
            break;
    }
}

/* Whether every way through the term asserts the start of the text. */
static bool is_anchored(const RegexTerm *term)
{
    if (term->kind == TERM_LEAF)
        return term->leaf.action == DO_ASSERT && term->leaf.operand == AT_TEXT_START;
    if (term->kind == TERM_REPEAT && term->least == 0)
        return false;
    bool any = false;
    bool all = true;
    for (const RegexTerm *child = term->child; child; child = child->next) {
        bool anchored = is_anchored(child);
        any |= anchored;
        all &= anchored;
    }
    return term->kind == TERM_CHOICE ? all : any;
}

static void find_starts(Regex *regex, const RegexTerm *root)
{
    regex->anchored = is_anchored(root);
    regex->may_be_empty = root->may_be_empty;
    FirstBytes first = {0};
    add_term(&first, root);
    /* The third word covers UTF-8 continuation bytes, which never start a match. */
    const uint64_t words[] = {first.ascii.words[0], first.ascii.words[1], 0, first.leads};
    int count = 0;
    for (int word = 0; word < (int)COUNT_OF(words); word++) {
        for (uint64_t bits = words[word]; bits; bits &= bits - 1, count++) {
            regex->only_first_byte = word * 64 + __builtin_ctzll(bits);
            regex->first_bytes[regex->only_first_byte] = true;
        }
    }
    if (count != 1 || regex->may_be_empty)
        regex->only_first_byte = -1;
}

/* ---- The whole regex ------------------------------------------------------------------------- */

/* A walk is charged for its instructions even if it fails, since the regex may be tried again. */
static bool walk(RegexEmitter *emitter, const RegexTerm *root)
{
    bool emitted = emit_term(emitter, root) && emit(emitter, DO_ACCEPT, 0);
    return heap_charge(emitter->heap, emitter->size / 2) && emitted;
}

const Regex *regex_emit(Heap *heap, const RegexTerm *root, uint32_t group_count, unsigned flags)
{
    Regex *regex = heap_alloc(heap, sizeof *regex);
    RegexEmitter counter = {.heap = heap};
    if (!regex || !walk(&counter, root))
        return NULL;
    RegexEmitter writer = {.heap = heap,
                           .code = heap_alloc(heap, counter.size * sizeof(RegexInstruction))};
    if (!writer.code || !walk(&writer, root))
        return NULL;
    assert(writer.size == counter.size);
    *regex = (Regex){writer.code, writer.size, group_count, writer.memo_bits, .flags = flags};
    find_starts(regex, root);
    return regex;
}
