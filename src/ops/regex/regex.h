/*
 * Patterns: JavaScript's regular expressions with the u flag, less back-references and look-around.
 *
 * parse.c reads a pattern into a tree of terms, and emit.c turns that into instructions, with each
 * counted repeat written out. A compiled pattern never changes, so threads can share it.
 *
 * search.c runs the instructions by backtracking, which finds the match and the groups that
 * JavaScript finds. It notes each place where it has been and never tries one twice, so its time is
 * at most the pattern's size times the text's. Where only yes or no is wanted, dfa.c can turn a
 * small pattern into a table that takes one look-up for each character.
 *
 * All of this pays a heap's budget for its steps and its memory.
 */
#ifndef OPS_REGEX_REGEX_H
#define OPS_REGEX_REGEX_H

#include "base/utf8.h"
#include "ops/regex/charset.h"

enum {
    MAX_PATTERN_SIZE = 1 << 18, /* in bytes, and in instructions */
    MAX_PATTERN_DEPTH = 100,
};

/* The flags i, m and s. */
enum {
    IGNORE_CASE = 1,
    MULTILINE = 2,
    DOT_ALL = 4,
};

typedef enum {
    AT_TEXT_START,
    AT_TEXT_END,
    AT_LINE_START,
    AT_LINE_END,
    AT_WORD_EDGE,
    AT_NO_WORD_EDGE,
} Assertion;

/* All that an assertion needs to know about the character on one side of a position. */
typedef enum {
    BESIDE_NOTHING,
    BESIDE_LINE_END,
    BESIDE_WORD,
    BESIDE_OTHER,
    NEIGHBOUR_COUNT
} Neighbour;

/* ORDER ACTIONS: those that read characters come first. */
typedef enum {
    DO_CHARACTER,  /* reads the character `operand` */
    DO_ANY_CASE,   /* reads a character whose case_key() is `operand` */
    DO_SET,        /* reads a character of `set` */
    DO_RUN,        /* reads as many of `set` as it can, and then fewer; notes `operand` at each */
    DO_ASSERT,     /* fails unless the assertion `operand` holds */
    DO_FORK,       /* tries the next instruction, and then the one at `operand` */
    DO_LAZY_FORK,  /* tries them in the other order */
    DO_JUMP,       /* goes on at `operand` */
    DO_JOIN,       /* where paths meet: makes the note `operand`, and fails if it was made before */
    DO_SAVE,       /* puts the position in the bound `operand` */
    DO_CLEAR,      /* unsets `count` bounds from `operand` on, as each turn of a repeat does */
    DO_BEGIN_TURN, /* starts an optional turn of a repeat whose body may read nothing */
    DO_END_TURN,   /* fails if that turn has read nothing */
    DO_ACCEPT,
} Action;

typedef struct {
    Action action;
    uint32_t operand;
    union {
        const Charset *set;
        uint32_t count;
    };
} Instruction;

typedef struct {
    const Instruction *code;
    uint32_t size;
    uint32_t group_count; /* the whole match is group 0; each group has two bounds */
    uint32_t note_count;  /* the bits that a search keeps for each position */
    unsigned flags;
    bool anchored;       /* a match can start only at the start of the text */
    bool may_be_empty;   /* if so, `first_bytes` says nothing */
    int only_first_byte; /* if `first_bytes` has just one; otherwise -1 */
    bool first_bytes[256];
} Pattern;

/* What is wrong with a part of a pattern's text. */
typedef struct {
    const char *what; /* a sentence without its subject, which is that part */
    uint32_t offset, length;
} PatternFault;

/*
 * Compiles a pattern onto the heap. After a failure, either `fault->what` is set, or it is NULL and
 * the thread's error says which limit was met.
 */
const Pattern *pattern_compile(Heap *heap, Value text, unsigned flags, PatternFault *fault);

INLINE bool reads_characters(const Instruction *instruction)
{
    return instruction->action <= DO_RUN;
}

/* Whether an instruction that reads characters takes this one. */
INLINE bool instruction_takes(const Instruction *instruction, uint32_t code)
{
    if (instruction->action == DO_CHARACTER)
        return code == instruction->operand;
    if (instruction->action != DO_ANY_CASE)
        return code < ASCII_END ? ascii_holds(&instruction->set->ascii, code)
                                : charset_holds_wide(instruction->set, code);
    /* The key is a letter, so only its own capital differs from it by this one bit. */
    return code < ASCII_END ? (code | 0x20) == instruction->operand
                            : case_key(code) == instruction->operand;
}

/* Whether it might take a character outside ASCII. */
INLINE bool instruction_is_wide(const Instruction *instruction)
{
    uint32_t code = instruction->operand;
    if (instruction->action == DO_ANY_CASE)
        return code >= ASCII_END || code == 's' || code == 'k';
    return instruction->action == DO_CHARACTER ? code >= ASCII_END : !instruction->set->ascii_only;
}

/* The cost of asking it about one. */
INLINE uint32_t instruction_wide_steps(const Instruction *instruction)
{
    if (instruction->action == DO_ANY_CASE)
        return CASE_KEY_STEPS;
    return instruction->action == DO_CHARACTER ? 1 : 1 + instruction->set->wide_steps;
}

/* A character outside ASCII. A byte that is not UTF-8, which only a host can pass, is U+FFFD. */
typedef struct {
    uint32_t code, size;
} Wide;

INLINE Wide wide_at(const char *at, const char *end)
{
    uint32_t code;
    size_t size = utf8_decode(at, end, &code);
    return size ? (Wide){code, (uint32_t)size} : (Wide){0xFFFD, 1};
}

INLINE Neighbour neighbour_of(uint32_t code, unsigned flags)
{
    if (code < ASCII_END ? is_letter((char)code) || is_digit((char)code) || code == '_'
                         : flags & IGNORE_CASE && (code == LONG_S || code == KELVIN_SIGN))
        return BESIDE_WORD;
    return code == '\n' || code == '\r' || code == 0x2028 || code == 0x2029 ? BESIDE_LINE_END
                                                                            : BESIDE_OTHER;
}

/* The ASCII characters that it takes. */
static inline AsciiSet instruction_ascii(const Instruction *instruction)
{
    assert(reads_characters(instruction));
    if (instruction->action == DO_SET || instruction->action == DO_RUN)
        return instruction->set->ascii;
    AsciiSet ascii = {{0}};
    if (instruction->operand < ASCII_END) {
        ascii_add(&ascii, instruction->operand);
        if (instruction->action == DO_ANY_CASE)
            ascii_add(&ascii, instruction->operand - 'a' + 'A');
    }
    return ascii;
}

static inline Neighbour neighbour_after(Value text, size_t at, unsigned flags)
{
    if (at == text.length)
        return BESIDE_NOTHING;
    uint32_t code = (unsigned char)text.as.string[at];
    if (code >= ASCII_END)
        code = wide_at(text.as.string + at, text.as.string + text.length).code;
    return neighbour_of(code, flags);
}

static inline Neighbour neighbour_before(Value text, size_t at, unsigned flags)
{
    if (at == 0)
        return BESIDE_NOTHING;
    size_t start = at - 1;
    while (start > 0 && at - start < 4 && utf8_continues(text.as.string[start]))
        start--;
    return neighbour_after(text, start, flags);
}

static inline bool assertion_holds(Assertion assertion, Neighbour before, Neighbour after)
{
    switch (assertion) {
    case AT_TEXT_START:
        return before == BESIDE_NOTHING;
    case AT_TEXT_END:
        return after == BESIDE_NOTHING;
    case AT_LINE_START:
        return before == BESIDE_NOTHING || before == BESIDE_LINE_END;
    case AT_LINE_END:
        return after == BESIDE_NOTHING || after == BESIDE_LINE_END;
    default:
        return ((before == BESIDE_WORD) != (after == BESIDE_WORD)) == (assertion == AT_WORD_EDGE);
    }
}

#endif
