#include "stream/elements.h"

INLINE bool element_is_blank(const Cursor *cursor)
{
    const char *end = cursor->text + cursor->split.at;
    return skip_space(cursor->text + cursor->start, end) == end;
}

/* Handles the comma or the closing bracket that follows an element. */
INLINE void end_element(Elements *elements, Cursor *cursor)
{
    bool last = cursor->text[cursor->split.at] == ']';
    if (LIKELY(!element_is_blank(cursor)))
        cursor_end_record(cursor);
    else if (cursor_fits(cursor) && (!last || elements->any_comma))
        cursor_fail_syntax(cursor, FAULT_VALUE, cursor->split.at);
    if (cursor->fault.fault)
        return;
    elements->any_comma = true;
    elements->ended = last;
    cursor->start = ++cursor->split.at;
}

static void pass_token(Elements *elements, Cursor *cursor)
{
    static const bool marks[256] = {
        ['"'] = true, [','] = true, ['['] = true, [']'] = true, ['{'] = true, ['}'] = true};
    SplitState *split = &cursor->split;
    size_t at = split->at;
    while (at + 1 < cursor->limit && !marks[(unsigned char)cursor->text[at]])
        at++;
    split->at = at;
    char c = cursor->text[at];
    if (split->depth == 0 && (c == ',' || c == ']')) {
        end_element(elements, cursor);
        return;
    }
    split->in_string = c == '"';
    split->depth += c == '[' || c == '{';
    split->depth -= split->depth && (c == ']' || c == '}');
    split->at++;
}

/* Takes the elements that the vector path finds, up to where it stops. */
static void pass_blocks(Elements *elements, Cursor *cursor)
{
    size_t commas[MOST_SPLIT_MARKS];
    size_t count;
    do {
        SplitState state = cursor->split;
        count = cursor->vector->split(&state, cursor->text, cursor->limit, commas);
        for (size_t i = 0; i < count; i++) {
            cursor->split.at = commas[i];
            end_element(elements, cursor);
            if (cursor->fault.fault)
                return;
        }
        cursor->split = state;
    } while (count > 0);
}

/* Goes at least as far as `stop`, a token at a time. This alone defines where elements end. */
static void pass_plainly(Elements *elements, Cursor *cursor, size_t stop)
{
    while (cursor->split.at < stop && !cursor->fault.fault && !elements->ended) {
        if (cursor->split.in_string)
            cursor_pass_string(cursor, cursor->limit);
        else
            pass_token(elements, cursor);
    }
}

static void end_early(Cursor *cursor)
{
    /* A number at the very end may have lost digits unnoticed. Any other cut value is invalid. */
    const SplitState *split = &cursor->split;
    if (cursor_fits(cursor) && !element_is_blank(cursor) &&
        (split->depth || split->in_string || !is_digit(cursor->text[split->at - 1])))
        cursor_end_record(cursor);
    cursor_fail(cursor, FRAME_UNCLOSED_ARRAY, split->at);
}

void elements_advance(Elements *elements, Cursor *cursor)
{
    while (cursor->split.at < cursor->limit && !cursor->fault.fault && !elements->ended) {
        if (cursor->vector->split)
            pass_blocks(elements, cursor);
        pass_plainly(elements, cursor, cursor_block_end(cursor));
    }
    if (cursor->closed && !cursor->fault.fault && !elements->ended)
        end_early(cursor);
}
