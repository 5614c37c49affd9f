#include "ops/pattern/alphabet.h"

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

size_t alphabet_find_wide(const Alphabet *alphabet, uint32_t code)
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

bool alphabet_make(Heap *heap, const Pattern *pattern, Alphabet *alphabet,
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
