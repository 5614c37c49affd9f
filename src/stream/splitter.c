/*
 * There are three splitters here, which share a cursor: one for a sequence of values, one for the
 * elements of an array, and one that follows a path to such an array.
 *
 * The first two each have a portable loop, which defines the behaviour, and a SIMD loop, which
 * takes 64 bytes at a time and stops before any block that holds something unusual.
 */
#include "stream/splitter.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "json/token.h"

/* ---- Faults --------------------------------------------------------------------------------- */

static void describe_fault(FrameFault fault, const char *path)
{
    error_begin(fault == FRAME_RECORD_SIZE ? ARREXP_ERROR_LIMIT : ARREXP_ERROR_DATA);
    if (fault == FRAME_EMPTY_TEXT || fault == FRAME_UNCLOSED_ARRAY || fault == FRAME_UNENDED_SCALAR)
        error_set_cause(ARREXP_CAUSE_CUT_SHORT);
    if (fault == FRAME_RECORD_SIZE)
        error_append("the record passes the size limit of 1 GiB");
    else if (fault == FRAME_EMPTY_TEXT)
        error_append("the text ends where an array is expected");
    else if (fault == FRAME_UNCLOSED_ARRAY)
        error_append("the text ends before the array's closing ']'");
    else if (fault == FRAME_UNENDED_SCALAR)
        error_append("this value may be cut short; in a sequence with RS, a number, true, false or "
                     "null needs a newline after it");
    else if (fault == FRAME_REPEATED_KEY)
        error_append("this key is repeated, so the path '%s' is ambiguous",
                     excerpt_name(path).text);
    else if (fault == FRAME_NO_ARRAY)
        error_append("the data has no array at '%s'", excerpt_name(path).text);
    else if (*path)
        error_append("expected an array at '%s'", excerpt_name(path).text);
    else
        error_append("expected an array");
}

arrexp_stream_status frame_fault_raise(RecordSpan span, const char *text, const char *path)
{
    FrameFault fault = span.fault;
    assert(fault != FRAME_OK && span.start <= span.at && span.at <= span.end);
    if (fault == FRAME_MEMORY) {
        error_out_of_memory();
    } else if (fault == FRAME_SYNTAX) {
        diagnose(span.syntax, text + span.start, text + span.at, text + span.end, TEXT_DATA);
    } else {
        describe_fault(fault, path);
        error_set_position(position_advance(TEXT_START, text + span.start, span.at - span.start),
                           true);
    }
    return fault == FRAME_EMPTY_TEXT || fault == FRAME_NO_ARRAY || fault == FRAME_NOT_ARRAY
               ? ARREXP_STREAM_NO_ARRAY
               : ARREXP_STREAM_FAILED;
}

/* ---- The cursor ----------------------------------------------------------------------------- */

/* Only the first fault is kept. */
INLINE void cursor_fail(SplitCursor *cursor, FrameFault fault, size_t at)
{
    if (!cursor->fault.fault)
        cursor->fault = (RecordSpan){.at = (uint32_t)at, .fault = (uint8_t)fault};
}

INLINE void cursor_fail_syntax(SplitCursor *cursor, Fault syntax, size_t at)
{
    if (!cursor->fault.fault)
        cursor->fault =
            (RecordSpan){.at = (uint32_t)at, .fault = FRAME_SYNTAX, .syntax = (uint8_t)syntax};
}

/* Checks the current record or token against the size limit, and notes a fault if it is over. */
INLINE bool cursor_fits(SplitCursor *cursor)
{
    if (LIKELY(cursor->split.at - cursor->start <= MAX_RECORD_SIZE))
        return true;
    cursor_fail(cursor, FRAME_RECORD_SIZE, cursor->start);
    return false;
}

INLINE void cursor_add(SplitCursor *cursor, RecordSpan span)
{
    RecordSpan *next = (void *)buffer_reserve(cursor->spans, sizeof span);
    if (UNLIKELY(!next)) {
        cursor->fault = (RecordSpan){.fault = FRAME_MEMORY};
        return;
    }
    *next = span;
    cursor->spans->length += sizeof span;
}

/* Ends the current record at the cursor. */
INLINE void cursor_end_record(SplitCursor *cursor)
{
    if (!cursor_fits(cursor))
        return;
    cursor_add(cursor,
               (RecordSpan){.start = (uint32_t)cursor->start, .end = (uint32_t)cursor->split.at});
    cursor->start = cursor->split.at;
}

/*
 * Moves to just after the closing quote of a string, or to the limit. A newline, which no valid
 * string holds, also ends it, so that a stray quote spoils only one line.
 */
INLINE void cursor_skip_string(SplitCursor *cursor, size_t limit)
{
    const char *text = cursor->text;
    size_t at = cursor->split.at;
    bool escaped = cursor->split.escaped;
    for (; at < limit && (escaped || (text[at] != '"' && text[at] != '\n')); at++)
        escaped = !escaped && text[at] == '\\';
    cursor->split.escaped = escaped;
    cursor->split.in_string = at == limit;
    cursor->split.at = at + (at < limit);
}

/* Moves to the next byte that is one of the `marks`, or else to the last, and returns that byte. */
INLINE char cursor_find(SplitCursor *cursor, const bool marks[256])
{
    size_t at = cursor->split.at;
    while (at + 1 < cursor->limit && !marks[(unsigned char)cursor->text[at]])
        at++;
    cursor->split.at = at;
    return cursor->text[at];
}

/* The end of the block at which the SIMD loop stopped, which is left to the portable loop. */
INLINE size_t cursor_block_end(const SplitCursor *cursor)
{
    size_t end = cursor->split.at + SPLIT_BLOCK;
    return end < cursor->limit ? end : cursor->limit;
}

/* ---- Sequences ------------------------------------------------------------------------------ */

/*
 * A truncated value must not swallow those after it. So a value also ends at an RS (RFC 7464), and
 * before a line that starts with an opening bracket where JSON allows none.
 */

INLINE bool is_separator(char c)
{
    return is_space(c) || c == RECORD_SEPARATOR;
}

INLINE void skip_separators(SplitCursor *cursor, size_t end)
{
    while (cursor->start < end && is_separator(cursor->text[cursor->start]))
        cursor->seen_rs |= cursor->text[cursor->start++] == RECORD_SEPARATOR;
}

static void end_sequence_value(SplitCursor *cursor)
{
    cursor_end_record(cursor);
    cursor->split = (SplitState){.at = cursor->split.at};
}

/*
 * Ends a number or a literal that runs up to an RS, or to the end of a text that has one. It may
 * have been truncated, so it is refused (RFC 7464, section 2.4). A worker explains an invalid one.
 */
static COLD void refuse_unended_scalar(SplitCursor *cursor)
{
    if (!cursor_fits(cursor))
        return;
    uint32_t start = (uint32_t)cursor->start;
    uint32_t end = (uint32_t)cursor->split.at;
    Fault syntax;
    bool valid = !scan_scalar(cursor->text + start, cursor->text + end, true, &syntax);
    cursor_add(cursor, (RecordSpan){.start = start,
                                    .end = end,
                                    .at = start,
                                    .fault = valid ? FRAME_UNENDED_SCALAR : FRAME_OK});
    cursor->start = end;
}

/* Whether the opening bracket at `at`, inside a container, must be the start of another value. */
static bool starts_next_value(const char *at)
{
    if (at[-1] != '\n')
        return false;
    while (is_space(at[-1]))
        at--;
    return at[-1] != ',' && at[-1] != ':' && at[-1] != '[';
}

static void advance_in_container(SplitCursor *cursor)
{
    static const bool marks[256] = {['"'] = true, ['['] = true, [']'] = true,
                                    ['{'] = true, ['}'] = true, [RECORD_SEPARATOR] = true};
    SplitState *split = &cursor->split;
    char c = cursor_find(cursor, marks);
    bool opens = c == '[' || c == '{';
    if (c == RECORD_SEPARATOR || (opens && starts_next_value(cursor->text + split->at))) {
        end_sequence_value(cursor);
        return;
    }
    split->in_string = c == '"';
    split->depth += opens;
    split->depth -= c == ']' || c == '}';
    split->at++;
    if (split->depth == 0)
        end_sequence_value(cursor);
}

static void advance_in_string(SplitCursor *cursor)
{
    size_t from = cursor->split.at;
    cursor_skip_string(cursor, cursor_block_end(cursor));
    const char *separator = memchr(cursor->text + from, RECORD_SEPARATOR, cursor->split.at - from);
    if (separator)
        cursor->split.at = (size_t)(separator - cursor->text);
    if (separator || (!cursor->split.in_string && cursor->split.depth == 0))
        end_sequence_value(cursor);
}

/* Takes one byte outside of any container or string. A number or a literal may have begun. */
static void advance_at_top_level(SplitCursor *cursor)
{
    SplitState *split = &cursor->split;
    char c = cursor->text[split->at];
    bool opens = c == '[' || c == '{';
    if (cursor->start < split->at && (opens || c == '"' || is_separator(c))) {
        (c == RECORD_SEPARATOR ? refuse_unended_scalar : end_sequence_value)(cursor);
        return;
    }
    skip_separators(cursor, split->at + 1);
    split->in_string = c == '"';
    split->depth = opens;
    split->at++;
}

/* Adds the arrays and objects that the SIMD splitter finds, until it stops. */
static void split_sequence_simd(SplitCursor *cursor)
{
    size_t closes[MOST_SPLIT_MARKS];
    size_t count;
    do {
        SplitState state = cursor->split;
        count = cursor->simd->split_values(&state, cursor->text, cursor->limit, closes);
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

/* Advances at least as far as `stop`. */
static void split_sequence_portable(SplitCursor *cursor, size_t stop)
{
    while (cursor->split.at < stop && !cursor->fault.fault) {
        if (cursor->split.in_string)
            advance_in_string(cursor);
        else if (cursor->split.depth)
            advance_in_container(cursor);
        else
            advance_at_top_level(cursor);
    }
}

static void sequence_advance(SplitCursor *cursor)
{
    const SplitState *split = &cursor->split;
    while (split->at < cursor->limit && !cursor->fault.fault) {
        bool in_scalar = split->depth == 0 && cursor->start < split->at;
        if (cursor->simd->split_values && !in_scalar)
            split_sequence_simd(cursor);
        split_sequence_portable(cursor, cursor_block_end(cursor));
    }
    if (!cursor->closed || cursor->fault.fault || cursor->start == split->at)
        return;
    bool bare = split->depth == 0 && !split->in_string;
    (bare && cursor->seen_rs ? refuse_unended_scalar : end_sequence_value)(cursor);
}

/* ---- Elements ------------------------------------------------------------------------------- */

INLINE bool element_is_blank(const SplitCursor *cursor)
{
    const char *end = cursor->text + cursor->split.at;
    return skip_space(cursor->text + cursor->start, end) == end;
}

/* Handles the comma or the closing bracket that follows an element. */
INLINE void end_element(ElementState *elements, SplitCursor *cursor)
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

static void advance_in_element(ElementState *elements, SplitCursor *cursor)
{
    static const bool marks[256] = {
        ['"'] = true, [','] = true, ['['] = true, [']'] = true, ['{'] = true, ['}'] = true};
    SplitState *split = &cursor->split;
    char c = cursor_find(cursor, marks);
    if (split->depth == 0 && (c == ',' || c == ']')) {
        end_element(elements, cursor);
        return;
    }
    split->in_string = c == '"';
    split->depth += c == '[' || c == '{';
    split->depth -= split->depth && (c == ']' || c == '}');
    split->at++;
}

/* Adds the elements that the SIMD splitter finds, until it stops. */
static void split_elements_simd(ElementState *elements, SplitCursor *cursor)
{
    size_t commas[MOST_SPLIT_MARKS];
    size_t count;
    do {
        SplitState state = cursor->split;
        count = cursor->simd->split(&state, cursor->text, cursor->limit, commas);
        for (size_t i = 0; i < count; i++) {
            cursor->split.at = commas[i];
            end_element(elements, cursor);
            if (cursor->fault.fault)
                return;
        }
        cursor->split = state;
    } while (count > 0);
}

/* Advances at least as far as `stop`. */
static void split_elements_portable(ElementState *elements, SplitCursor *cursor, size_t stop)
{
    while (cursor->split.at < stop && !cursor->fault.fault && !elements->ended) {
        if (cursor->split.in_string)
            cursor_skip_string(cursor, cursor->limit);
        else
            advance_in_element(elements, cursor);
    }
}

static void end_unclosed_array(SplitCursor *cursor)
{
    /* A truncated number would still be valid, so it is dropped. A worker rejects anything else. */
    const SplitState *split = &cursor->split;
    if (cursor_fits(cursor) && !element_is_blank(cursor) &&
        (split->depth || split->in_string || !is_digit(cursor->text[split->at - 1])))
        cursor_end_record(cursor);
    cursor_fail(cursor, FRAME_UNCLOSED_ARRAY, split->at);
}

/* Advances to the limit, to a fault, or to just after the closing bracket. */
static void elements_advance(ElementState *elements, SplitCursor *cursor)
{
    while (cursor->split.at < cursor->limit && !cursor->fault.fault && !elements->ended) {
        if (cursor->simd->split)
            split_elements_simd(elements, cursor);
        split_elements_portable(elements, cursor, cursor_block_end(cursor));
    }
    if (cursor->closed && !cursor->fault.fault && !elements->ended)
        end_unclosed_array(cursor);
}

/* ---- Following a path ----------------------------------------------------------------------- */

/*
 * In {"took": 3, "hits": [...]}, no record covers the text around the array, so it is validated
 * here. A state machine takes it a token at a time and keeps only the current token, or a piece of
 * a long string, so that text may be of any size.
 */

enum {
    /* Skipping fails on a container that crosses the limit, and is tried again at each depth. */
    DEEPEST_SKIPPED = 8,
    STRING_PIECE = 1 << 20,
    LONGEST_ESCAPE = sizeof "\\u0000" - 1,
    LONGEST_INDEX = 18, /* in digits, so that it fits in 64 bits */
};

static Value path_segment(const ArrayFinder *finder, size_t index)
{
    const char *segment = finder->path;
    while (index-- > 0)
        segment = strchr(segment, '.') + 1;
    return make_string(segment, strcspn(segment, "."));
}

/* The index that a segment spells, or UINT64_MAX if it can only be a key. */
static uint64_t index_of_segment(Value segment)
{
    const char *digits = segment.as.string;
    const char *end = digits + segment.length;
    Integer index;
    bool spells = segment.length <= LONGEST_INDEX && match_digits(digits, end) == end &&
                  (segment.length == 1 || *digits != '0') && integer_read(digits, end, &index);
    return spells ? index.magnitude : UINT64_MAX;
}

static bool is_on_path(const FinderState *now)
{
    return now->depth == now->on_path && !now->failed;
}

static void fail_path(FinderState *now, SplitCursor *cursor, FrameFault fault)
{
    now->failed = true;
    cursor_fail(cursor, fault, cursor->start);
}

static bool key_is_segment(ArrayFinder *finder, SplitCursor *cursor, Value segment)
{
    const char *key = cursor->text + cursor->start + 1;
    size_t length = cursor->split.at - cursor->start - 2;
    if (!memchr(key, '\\', length))
        return same_text(make_string(key, length), segment);
    char *plain = buffer_reserve(&finder->key, length);
    if (!plain) {
        cursor_fail(cursor, FRAME_MEMORY, cursor->start);
        return false;
    }
    const char *end = walk_unescape(plain, key, key + length);
    return end && same_text(make_string(plain, (size_t)(end - plain)), segment);
}

static void note_key(ArrayFinder *finder, SplitCursor *cursor)
{
    FinderState *now = &finder->now;
    if (!is_on_path(now) || !key_is_segment(finder, cursor, path_segment(finder, now->depth - 1)))
        return;
    if (now->found >= now->depth)
        fail_path(now, cursor, FRAME_REPEATED_KEY);
    else
        now->wanted = true;
}

/* Counts the value that starts here, and returns whether the path selects it. */
static bool path_takes_value(ArrayFinder *finder)
{
    FinderState *now = &finder->now;
    if (now->depth == 0)
        return true;
    if (!is_on_path(now) || now->found >= now->depth)
        return false;
    if (!finder->in_object[now->depth - 1])
        now->wanted = now->index++ == index_of_segment(path_segment(finder, now->depth - 1));
    if (!now->wanted)
        return false;
    now->wanted = false;
    now->found = now->depth;
    return true;
}

/* Reports that the path selects a value of the wrong type. */
static void refuse_value(ArrayFinder *finder, SplitCursor *cursor)
{
    bool last = finder->now.depth == finder->segment_count;
    fail_path(&finder->now, cursor, last ? FRAME_NOT_ARRAY : FRAME_NO_ARRAY);
}

/* ---- The grammar around the array ----------------------------------------------------------- */

static void fail_syntax(FinderState *now, SplitCursor *cursor, Fault fault, size_t at)
{
    now->expect = LOST;
    cursor_fail_syntax(cursor, fault, at);
}

/* Reports an unexpected token. */
static void refuse_token(ArrayFinder *finder, SplitCursor *cursor)
{
    static const Fault faults[] = {
        [EXPECT_VALUE] = FAULT_VALUE,  [EXPECT_VALUE_OR_CLOSE] = FAULT_VALUE,
        [EXPECT_KEY] = FAULT_KEY,      [EXPECT_KEY_OR_CLOSE] = FAULT_KEY,
        [EXPECT_COLON] = FAULT_COLON,  [EXPECT_COMMA_OR_CLOSE] = FAULT_AFTER_ITEM,
        [EXPECT_NOTHING] = FAULT_EXTRA};
    FinderState *now = &finder->now;
    bool after_member = now->expect == EXPECT_COMMA_OR_CLOSE && finder->in_object[now->depth - 1];
    fail_syntax(now, cursor, after_member ? FAULT_AFTER_MEMBER : faults[now->expect],
                cursor->start);
}

static void end_value(ArrayFinder *finder)
{
    FinderState *now = &finder->now;
    if (now->depth)
        now->expect = EXPECT_COMMA_OR_CLOSE;
    else
        *now = (FinderState){.expect = finder->repeats ? EXPECT_VALUE : EXPECT_NOTHING};
}

/* Skips a whole container at once, if the SIMD scanner finds it valid. */
static bool skip_container(ArrayFinder *finder, SplitCursor *cursor)
{
    static const Wanted nothing;
    SimdScan *scan = cursor->simd->scan;
    if (!scan || finder->now.depth > DEEPEST_SKIPPED)
        return false;
    const char *text = cursor->text;
    const char *end =
        scan(text + cursor->start, text + cursor->limit, &(Search){.wanted = &nothing});
    if (!end)
        return false;
    cursor->split.at = (size_t)(end - text);
    end_value(finder);
    return true;
}

/* Returns whether the path goes into the container that starts here. */
static bool path_enters(ArrayFinder *finder, SplitCursor *cursor, bool object)
{
    size_t depth = finder->now.depth;
    if (!path_takes_value(finder))
        return false;
    bool fits = depth == finder->segment_count
                    ? !object
                    : object || index_of_segment(path_segment(finder, depth)) != UINT64_MAX;
    if (!fits)
        refuse_value(finder, cursor);
    return fits;
}

static void open_container(ArrayFinder *finder, SplitCursor *cursor, bool object)
{
    FinderState *now = &finder->now;
    if (now->depth == MAX_VALUE_DEPTH) {
        fail_syntax(now, cursor, FAULT_DEPTH, cursor->start);
        return;
    }
    bool on_path = path_enters(finder, cursor, object);
    if (on_path && now->depth == finder->segment_count) {
        now->expect = IN_RECORDS;
    } else if (on_path || !skip_container(finder, cursor)) {
        finder->in_object[now->depth++] = object;
        now->expect = object ? EXPECT_KEY_OR_CLOSE : EXPECT_VALUE_OR_CLOSE;
        now->on_path += on_path;
        now->index = on_path ? 0 : now->index;
    }
}

static void close_container(ArrayFinder *finder, SplitCursor *cursor)
{
    FinderState *now = &finder->now;
    if (is_on_path(now) && now->found < now->depth)
        fail_path(now, cursor, FRAME_NO_ARRAY);
    now->on_path -= now->on_path == now->depth;
    now->depth--;
    end_value(finder);
}

static bool expects_value(const FinderState *now)
{
    return now->expect == EXPECT_VALUE || now->expect == EXPECT_VALUE_OR_CLOSE;
}

static bool expects_key(const FinderState *now)
{
    return now->expect == EXPECT_KEY || now->expect == EXPECT_KEY_OR_CLOSE;
}

/* Takes a bracket, a comma or a colon. Returns false if the byte is none that is valid here. */
static bool take_punctuation(ArrayFinder *finder, SplitCursor *cursor, char mark)
{
    FinderState *now = &finder->now;
    bool in_object = now->depth && finder->in_object[now->depth - 1];
    bool may_close = now->expect == EXPECT_COMMA_OR_CLOSE || now->expect == EXPECT_KEY_OR_CLOSE ||
                     now->expect == EXPECT_VALUE_OR_CLOSE;
    if ((mark == '{' || mark == '[') && expects_value(now))
        open_container(finder, cursor, mark == '{');
    else if (mark == (in_object ? '}' : ']') && may_close)
        close_container(finder, cursor);
    else if (mark == ',' && now->expect == EXPECT_COMMA_OR_CLOSE)
        now->expect = in_object ? EXPECT_KEY : EXPECT_VALUE;
    else if (mark == ':' && now->expect == EXPECT_COLON)
        now->expect = EXPECT_VALUE;
    else
        return false;
    return true;
}

static void take_scalar(ArrayFinder *finder, SplitCursor *cursor)
{
    FinderState *now = &finder->now;
    const char *text = cursor->text;
    bool whole = !now->continued;
    now->continued = false;
    Fault fault;
    const char *wrong = (whole ? scan_scalar : scan_string_rest)(
        text + cursor->start, text + cursor->split.at, finder->loose, &fault);
    if (wrong) {
        fail_syntax(now, cursor, fault, (size_t)(wrong - text));
    } else if (expects_key(now)) {
        if (whole)
            note_key(finder, cursor);
        now->expect = EXPECT_COLON;
    } else {
        if (path_takes_value(finder))
            refuse_value(finder, cursor);
        end_value(finder);
    }
}

/* ---- The tokens around the array ------------------------------------------------------------ */

static bool ends_word(char c)
{
    return is_space(c) || c == ',' || c == ':' || c == '"' || (c | 0x20) == '{' ||
           (c | 0x20) == '}';
}

/* Validates a string as far as the cursor, and lets go of all but a character that is cut there. */
static COLD void discard_string_piece(ArrayFinder *finder, SplitCursor *cursor)
{
    const char *text = cursor->text;
    size_t end = cursor->split.at;
    Fault fault;
    const char *wrong = scan_string_rest(text + cursor->start, text + end, finder->loose, &fault);
    size_t checked = fault == FAULT_OPEN_STRING ? end : (size_t)(wrong - text);
    if (end - checked >= LONGEST_ESCAPE) {
        fail_syntax(&finder->now, cursor, fault, checked);
        return;
    }
    finder->now.continued = true;
    cursor->start = checked - 1;
}

/* Advances through a string, a number or a literal, and takes it if it ends. */
static void advance_in_scalar(ArrayFinder *finder, SplitCursor *cursor)
{
    SplitState *split = &cursor->split;
    bool string = split->in_string;
    size_t piece_end = cursor->start + finder->longest_kept;
    if (string)
        cursor_skip_string(cursor, piece_end < cursor->limit ? piece_end : cursor->limit);
    if (split->in_string && split->at == piece_end) {
        discard_string_piece(finder, cursor);
        return;
    }
    while (!string && split->at < cursor->limit && !ends_word(cursor->text[split->at]))
        split->at++;
    bool ended = string ? !split->in_string : split->at < cursor->limit;
    if ((ended || cursor->closed) && cursor_fits(cursor)) {
        take_scalar(finder, cursor);
        cursor->start = split->at;
    }
}

static bool may_start_scalar(const ArrayFinder *finder, char first)
{
    if (first == '"')
        return expects_value(&finder->now) || expects_key(&finder->now);
    return expects_value(&finder->now) && first &&
           strchr(finder->loose ? "-0123456789tfn+NI" : "-0123456789tfn", first);
}

static void start_token(ArrayFinder *finder, SplitCursor *cursor)
{
    char first = cursor->text[cursor->split.at++];
    if (is_space(first) || take_punctuation(finder, cursor, first)) {
        cursor->start = cursor->split.at;
    } else if (may_start_scalar(finder, first)) {
        cursor->split.in_string = first == '"';
    } else {
        refuse_token(finder, cursor);
        cursor->split.at--;
    }
}

/*
 * Recovers from a syntax error. In a sequence, a line that starts with `{` or `[` is the next
 * value.
 */
static void find_next_value(ArrayFinder *finder, SplitCursor *cursor)
{
    const char *text = cursor->text;
    size_t at = finder->repeats ? cursor->split.at : cursor->limit;
    while (at < cursor->limit && !(at > 0 && text[at - 1] == '\n' && (text[at] | 0x20) == '{'))
        at++;
    if (at < cursor->limit)
        finder->now = (FinderState){0};
    cursor->split = (SplitState){.at = at};
    cursor->start = at;
}

static void advance_in_records(ArrayFinder *finder, SplitCursor *cursor)
{
    elements_advance(&finder->now.elements, cursor);
    if (finder->now.elements.ended)
        end_value(finder);
    else if (cursor->fault.fault)
        finder->now.expect = LOST;
}

static void finder_advance_once(ArrayFinder *finder, SplitCursor *cursor)
{
    if (finder->now.expect == IN_RECORDS)
        advance_in_records(finder, cursor);
    else if (finder->now.expect == LOST)
        find_next_value(finder, cursor);
    else if (cursor->start < cursor->split.at)
        advance_in_scalar(finder, cursor);
    else
        start_token(finder, cursor);
}

/* Advances to the limit or to a fault. It can resume once the fault is cleared. */
static void finder_advance(ArrayFinder *finder, SplitCursor *cursor)
{
    const FinderState *now = &finder->now;
    while (cursor->split.at < cursor->limit && !cursor->fault.fault)
        finder_advance_once(finder, cursor);
    if (!cursor->closed || cursor->fault.fault)
        return;
    /* No more text will come, so the current token or element ends here. */
    if (now->expect == IN_RECORDS || cursor->start < cursor->split.at)
        finder_advance_once(finder, cursor);
    if (!cursor->fault.fault && now->depth && now->expect != LOST)
        refuse_token(finder, cursor);
}

/* ---- The splitter --------------------------------------------------------------------------- */

/* The size of the excerpt around a fault, for its message and for the host to show. */
enum {
    BEFORE_FAULT = 64,
    AFTER_FAULT = 128
};

void splitter_init(Splitter *splitter, arrexp_framing framing, const char *path, bool loose)
{
    assert(path || framing == ARREXP_SEQUENCE);
    *splitter = (Splitter){.framing = framing, .cursor.simd = scan_path(0)};
    ArrayFinder *finder = &splitter->finder;
    finder->path = path;
    finder->longest_kept = STRING_PIECE + (path ? LONGEST_ESCAPE * strlen(path) : 0);
    finder->loose = loose;
    finder->repeats = framing == ARREXP_SEQUENCE;
    finder->segment_count = path && *path;
    for (const char *at = path; at && *at; at++)
        finder->segment_count += *at == '.';
}

void splitter_free(Splitter *splitter)
{
    buffer_free(&splitter->finder.key);
}

/* The byte that ends a value wherever it stands; NUL if the text is one value. */
static char delimiter_of(const Splitter *splitter)
{
    static const char delimiters[] = {[ARREXP_LINES] = '\n', [ARREXP_SEQUENCE] = RECORD_SEPARATOR};
    return delimiters[splitter->framing];
}

static bool is_fatal(RecordSpan fault)
{
    return fault.fault == FRAME_MEMORY || fault.fault == FRAME_RECORD_SIZE;
}

/* Sets the start and the end of the cursor's fault. Returns false if more text is needed first. */
static bool choose_excerpt(SplitCursor *cursor, char delimiter)
{
    RecordSpan *fault = &cursor->fault;
    const char *text = cursor->text;
    size_t start = fault->at;
    while (start > 0 && fault->at - start < BEFORE_FAULT &&
           !(delimiter && text[start - 1] == delimiter))
        start--;
    size_t end = fault->at;
    bool enough = is_fatal(*fault);
    while (!enough && end < cursor->limit)
        enough = text[end++] == '\n' || end - fault->at == AFTER_FAULT;
    fault->start = (uint32_t)start;
    fault->end = (uint32_t)end;
    return enough || cursor->closed;
}

/* Advances to the limit. Returns false at a fault that ends the stream or needs more text. */
static bool split_values(Splitter *splitter)
{
    SplitCursor *cursor = &splitter->cursor;
    for (;;) {
        finder_advance(&splitter->finder, cursor);
        RecordSpan *fault = &cursor->fault;
        if (!fault->fault)
            return true;
        if (splitter->framing == ARREXP_ELEMENTS || is_fatal(*fault) ||
            !choose_excerpt(cursor, delimiter_of(splitter)))
            return false;
        RecordSpan excerpted = *fault;
        *fault = (RecordSpan){0};
        cursor_add(cursor, excerpted);
    }
}

/* Looks for the array in each value of the text, starting afresh after each delimiter. */
static void split_at_paths(Splitter *splitter, size_t length, bool last)
{
    SplitCursor *cursor = &splitter->cursor;
    char delimiter = delimiter_of(splitter);
    for (;;) {
        const char *from = cursor->text + cursor->split.at;
        const char *found = delimiter ? memchr(from, delimiter, length - cursor->split.at) : NULL;
        cursor->limit = found ? (size_t)(found - cursor->text) : length;
        cursor->closed = found || last;
        if (!split_values(splitter) || !found)
            break;
        splitter->finder.now = (FinderState){0};
        cursor->start = cursor->limit + 1;
        cursor->split = (SplitState){.at = cursor->start};
    }
    const FinderState *now = &splitter->finder.now;
    if (last && !delimiter && now->expect == EXPECT_VALUE && now->depth == 0)
        cursor_fail(cursor, FRAME_EMPTY_TEXT, length);
}

RecordSpan splitter_advance(Splitter *splitter, const Buffer *text, bool last, Buffer *spans)
{
    SplitCursor *cursor = &splitter->cursor;
    cursor->text = text->bytes;
    cursor->limit = text->length;
    cursor->closed = last;
    cursor->spans = spans;
    if (splitter->finder.path)
        split_at_paths(splitter, text->length, last);
    else
        sequence_advance(cursor);
    cursor_fits(cursor);
    bool ends = cursor->fault.fault && choose_excerpt(cursor, delimiter_of(splitter));
    return ends ? cursor->fault : (RecordSpan){0};
}

size_t splitter_release(Splitter *splitter)
{
    SplitCursor *cursor = &splitter->cursor;
    bool waiting = cursor->fault.fault;
    size_t needed = waiting && cursor->fault.at < cursor->start ? cursor->fault.at : cursor->start;
    size_t done = needed > BEFORE_FAULT ? needed - BEFORE_FAULT : 0;
    cursor->split.at -= done;
    cursor->start -= done;
    cursor->fault.at -= waiting ? (uint32_t)done : 0;
    return done;
}
