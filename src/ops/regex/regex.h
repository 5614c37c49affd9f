/*
 * Regular expressions, as JavaScript has them with the u flag, but without back-references or
 * look-around.
 *
 * parse.c parses a regex into a tree, and emit.c turns the tree into instructions for a small
 * virtual machine, with each counted repeat unrolled. A compiled regex is immutable, and so
 * thread-safe.
 *
 * search.c runs the instructions by backtracking, which finds the same match and groups as
 * JavaScript. Memoisation keeps it from trying anything twice, so its time is at most the size of
 * the regex times that of the text. Where only yes or no is wanted, dfa.c can turn a small regex
 * into a DFA, which takes one table look-up for each character.
 *
 * All of this is charged to a heap's budget of steps and memory.
 */
#ifndef OPS_REGEX_REGEX_H
#define OPS_REGEX_REGEX_H

#include "base/utf8.h"
#include "ops/regex/charset.h"

enum {
    MAX_REGEX_SIZE = 1 << 18, /* in bytes, and in instructions */
    MAX_REGEX_DEPTH = 100,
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
    AT_WORD_BOUNDARY,
    AT_NO_WORD_BOUNDARY,
} RegexAssertion;

/* All that an assertion needs to know about the character on one side of a position. */
typedef enum {
    BESIDE_NOTHING,
    BESIDE_LINE_END,
    BESIDE_WORD,
    BESIDE_OTHER,
    NEIGHBOUR_COUNT
} Neighbour;

/* ORDER ACTIONS: reads_characters() needs those that read characters to come first. */
typedef enum {
    DO_CHARACTER,       /* reads the character `operand` */
    DO_ANY_CASE,        /* reads a character whose case_key() is `operand` */
    DO_SET,             /* reads a character of `set` */
    DO_RUN,             /* reads `set` greedily, as in [a-z]*; `operand` is its memo bit */
    DO_ASSERT,          /* fails unless the assertion `operand` holds */
    DO_FORK,            /* tries the next instruction, and then the one at `operand` */
    DO_LAZY_FORK,       /* tries them in the other order */
    DO_JUMP,            /* goes on at `operand` */
    DO_JOIN,            /* paths meet here; fails if the memo bit `operand` is already set */
    DO_SAVE,            /* stores the position in the group bound `operand` */
    DO_CLEAR,           /* unsets `count` bounds from `operand` on, for a new iteration */
    DO_BEGIN_ITERATION, /* starts an optional iteration of a body that may match nothing */
    DO_END_ITERATION,   /* fails if that iteration has read nothing */
    DO_ACCEPT,
} RegexAction;

typedef struct {
    RegexAction action;
    uint32_t operand;
    union {
        const Charset *set;
        uint32_t count;
    };
} RegexInstruction;

typedef struct {
    const RegexInstruction *code;
    uint32_t size;
    uint32_t group_count; /* the whole match is group 0; each group has a start and an end bound */
    uint32_t memo_bits;   /* how many bits a search memoises for each position */
    unsigned flags;
    bool anchored;         /* a match can start only at the start of the text */
    bool may_be_empty;     /* the match may be empty, so `first_bytes` does not apply */
    int only_first_byte;   /* the byte, if `first_bytes` has just one; otherwise -1 */
    bool first_bytes[256]; /* the bytes with which a match can start */
} Regex;

/* A syntax error, and the bytes of the regex that it is about. */
typedef struct {
    const char *what; /* such as "is never closed"; a message quotes those bytes before it */
    uint32_t offset, length;
} RegexFault;

/*
 * Compiles a regex onto the heap. After a failure, either `fault->what` is set, or it is NULL and
 * the thread's error says which limit was met.
 */
const Regex *regex_compile(Heap *heap, Value text, unsigned flags, RegexFault *fault);

INLINE bool reads_characters(const RegexInstruction *instruction)
{
    return instruction->action <= DO_RUN;
}

/* Whether an instruction that reads characters accepts the character `code`. */
INLINE bool instruction_takes(const RegexInstruction *instruction, uint32_t code)
{
    if (instruction->action == DO_CHARACTER)
        return code == instruction->operand;
    if (instruction->action != DO_ANY_CASE)
        return code < ASCII_END ? ascii_holds(&instruction->set->ascii, code)
                                : charset_holds_non_ascii(instruction->set, code);
    /* The operand is a lower-case letter, and only its capital differs from it in this bit. */
    return code < ASCII_END ? (code | 0x20) == instruction->operand
                            : case_key(code) == instruction->operand;
}

/* Whether the instruction might accept any character outside ASCII. */
INLINE bool instruction_takes_non_ascii(const RegexInstruction *instruction)
{
    uint32_t code = instruction->operand;
    if (instruction->action == DO_ANY_CASE)
        return code >= ASCII_END || code == 's' || code == 'k';
    return instruction->action == DO_CHARACTER ? code >= ASCII_END : !instruction->set->ascii_only;
}

/* The steps that it costs to test a character outside ASCII against the instruction. */
INLINE uint32_t instruction_non_ascii_steps(const RegexInstruction *instruction)
{
    if (instruction->action == DO_ANY_CASE)
        return CASE_KEY_STEPS;
    return instruction->action == DO_CHARACTER ? 1 : 1 + instruction->set->non_ascii_steps;
}

/* A decoded character. Invalid UTF-8, which only a host can pass, decodes as U+FFFD. */
typedef struct {
    uint32_t code, size;
} Decoded;

INLINE Decoded decode_at(const char *at, const char *end)
{
    uint32_t code;
    size_t size = utf8_decode(at, end, &code);
    return size ? (Decoded){code, (uint32_t)size} : (Decoded){0xFFFD, 1};
}

INLINE Neighbour neighbour_of(uint32_t code, unsigned flags)
{
    if (code < ASCII_END ? is_letter((char)code) || is_digit((char)code) || code == '_'
                         : flags & IGNORE_CASE && (code == LONG_S || code == KELVIN_SIGN))
        return BESIDE_WORD;
    return code == '\n' || code == '\r' || code == 0x2028 || code == 0x2029 ? BESIDE_LINE_END
                                                                            : BESIDE_OTHER;
}

/* The ASCII characters that the instruction accepts. */
static inline AsciiSet instruction_ascii(const RegexInstruction *instruction)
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
        code = decode_at(text.as.string + at, text.as.string + text.length).code;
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

static inline bool assertion_holds(RegexAssertion assertion, Neighbour before, Neighbour after)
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
        return ((before == BESIDE_WORD) != (after == BESIDE_WORD)) ==
               (assertion == AT_WORD_BOUNDARY);
    }
}

#endif
