/* What both ways of matching ask of an instruction. */
#include "ops/pattern/pattern.h"

AsciiSet instruction_ascii(const Instruction *instruction)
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

Neighbour neighbour_after(Value text, size_t at, unsigned flags)
{
    if (at == text.length)
        return BESIDE_NOTHING;
    uint32_t code = (unsigned char)text.as.string[at];
    if (code >= ASCII_END)
        code = wide_at(text.as.string + at, text.as.string + text.length).code;
    return neighbour_of(code, flags);
}

Neighbour neighbour_before(Value text, size_t at, unsigned flags)
{
    if (at == 0)
        return BESIDE_NOTHING;
    size_t start = at - 1;
    while (start > 0 && at - start < 4 && utf8_continues(text.as.string[start]))
        start--;
    return neighbour_after(text, start, flags);
}

bool assertion_holds(Assertion assertion, Neighbour before, Neighbour after)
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
