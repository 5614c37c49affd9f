#include "stream/sequence.h"

INLINE bool is_separator(char c)
{
    return is_space(c) || c == RECORD_SEPARATOR;
}

INLINE void skip_separators(Cursor *cursor, size_t end)
{
    while (cursor->start < end && is_separator(cursor->text[cursor->start]))
        cursor->start++;
}

static void end_value(Cursor *cursor)
{
    cursor_end_record(cursor);
    cursor->split = (SplitState){.at = cursor->split.at};
}

/* Whether the opening bracket at `at`, inside a container, must be the start of another value. */
static bool starts_afresh(const char *at)
{
    if (at[-1] != '\n')
        return false;
    while (is_space(at[-1]))
        at--;
    return at[-1] != ',' && at[-1] != ':' && at[-1] != '[';
}

static void pass_in_container(Cursor *cursor)
{
    static const bool marks[256] = {['"'] = true, ['['] = true, [']'] = true,
                                    ['{'] = true, ['}'] = true, [RECORD_SEPARATOR] = true};
    SplitState *split = &cursor->split;
    size_t at = split->at;
    while (at + 1 < cursor->limit && !marks[(unsigned char)cursor->text[at]])
        at++;
    split->at = at;
    char c = cursor->text[at];
    bool opens = c == '[' || c == '{';
    if (c == RECORD_SEPARATOR || (opens && starts_afresh(cursor->text + at))) {
        end_value(cursor);
        return;
    }
    split->in_string = c == '"';
    split->depth += opens;
    split->depth -= c == ']' || c == '}';
    split->at++;
    if (split->depth == 0)
        end_value(cursor);
}

static void pass_in_string(Cursor *cursor)
{
    size_t from = cursor->split.at;
    cursor_pass_string(cursor, cursor_block_end(cursor));
    const char *separator = memchr(cursor->text + from, RECORD_SEPARATOR, cursor->split.at - from);
    if (separator)
        cursor->split.at = (size_t)(separator - cursor->text);
    if (separator || (!cursor->split.in_string && cursor->split.depth == 0))
        end_value(cursor);
}

/* Takes one byte outside of any container or string. A number or a word may be under way. */
static void pass_outside(Cursor *cursor)
{
    SplitState *split = &cursor->split;
    char c = cursor->text[split->at];
    bool opens = c == '[' || c == '{';
    if (cursor->start < split->at && (opens || c == '"' || is_separator(c))) {
        end_value(cursor);
        return;
    }
    cursor->start += is_separator(c);
    split->in_string = c == '"';
    split->depth = opens;
    split->at++;
}

/* Takes the arrays and objects that the vector path finds, up to where it stops. */
static void pass_blocks(Cursor *cursor)
{
    size_t closes[MOST_SPLIT_MARKS];
    size_t count;
    do {
        SplitState state = cursor->split;
        count = cursor->vector->split_values(&state, cursor->text, cursor->limit, closes);
        for (size_t i = 0; i < count; i++) {
            cursor->split.at = closes[i] + 1;
            skip_separators(cursor, closes[i]);
            cursor_end_record(cursor);
            if (cursor->fault.fault)
                return;
        }
        cursor->split = state;
    } while (count > 0);
    skip_separators(cursor, cursor->split.at);
}

/* Goes at least as far as `stop`. This alone defines where values end. */
static void pass_plainly(Cursor *cursor, size_t stop)
{
    while (cursor->split.at < stop && !cursor->fault.fault) {
        if (cursor->split.in_string)
            pass_in_string(cursor);
        else if (cursor->split.depth)
            pass_in_container(cursor);
        else
            pass_outside(cursor);
    }
}

void sequence_advance(Cursor *cursor)
{
    const SplitState *split = &cursor->split;
    while (split->at < cursor->limit && !cursor->fault.fault) {
        bool in_scalar = split->depth == 0 && cursor->start < split->at;
        if (cursor->vector->split_values && !in_scalar)
            pass_blocks(cursor);
        pass_plainly(cursor, cursor_block_end(cursor));
    }
    if (cursor->closed && !cursor->fault.fault && cursor->start < split->at)
        end_value(cursor);
}
