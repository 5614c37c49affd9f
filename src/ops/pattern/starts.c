/* Where a match can start, so that a search can skip every other place. */
#include "ops/pattern/term.h"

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
