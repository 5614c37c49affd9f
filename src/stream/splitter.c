#include "stream/splitter.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "json/walk.h"

/* ---- Faults ---------------------------------------------------------------------------------- */

static void describe_path_fault(FrameFault fault, const char *path)
{
    Excerpt name = excerpt_name(path);
    if (fault == FRAME_REPEATED_KEY)
        error_append("this key is repeated, so the path '%s' is ambiguous", name.text);
    else if (fault == FRAME_NO_ARRAY)
        error_append("the data has no array at '%s'", name.text);
    else if (*path)
        error_append("expected an array at '%s'", name.text);
    else
        error_append("expected an array");
}

static void describe(FrameFault fault, const char *path)
{
    error_begin(fault == FRAME_RECORD_SIZE ? ARREXP_ERROR_LIMIT : ARREXP_ERROR_DATA);
    if (fault == FRAME_EMPTY_TEXT || fault == FRAME_UNCLOSED_ARRAY)
        error_set_cause(ARREXP_CAUSE_CUT_SHORT);
    if (fault == FRAME_RECORD_SIZE)
        error_append("the record passes the size limit of 1 GiB");
    else if (fault == FRAME_EMPTY_TEXT)
        error_append("the text ends where an array is expected");
    else if (fault == FRAME_UNCLOSED_ARRAY)
        error_append("the text ends before the array's closing ']'");
    else
        describe_path_fault(fault, path);
}

arrexp_stream_status fault_raise(Piece piece, const char *text, const char *path)
{
    FrameFault fault = piece.fault;
    assert(fault != FRAME_SOUND && piece.start <= piece.at && piece.at <= piece.end);
    if (fault == FRAME_MEMORY) {
        error_out_of_memory();
    } else if (fault == FRAME_SYNTAX) {
        diagnose(piece.syntax, text + piece.start, text + piece.at, text + piece.end, TEXT_DATA);
    } else {
        describe(fault, path);
        error_set_position(position_advance(TEXT_START, text + piece.start, piece.at - piece.start),
                           true);
    }
    return fault == FRAME_EMPTY_TEXT || fault == FRAME_NO_ARRAY || fault == FRAME_NOT_ARRAY
               ? ARREXP_STREAM_NO_ARRAY
               : ARREXP_STREAM_FAILED;
}

/* ---- The cursor ------------------------------------------------------------------------------ */

/* The first fault is the one that counts. */
INLINE void cursor_fail(Cursor *cursor, FrameFault fault, size_t at)
{
    if (!cursor->fault.fault)
        cursor->fault = (Piece){.at = (uint32_t)at, .fault = (uint8_t)fault};
}

INLINE void cursor_fail_syntax(Cursor *cursor, Fault syntax, size_t at)
{
    if (!cursor->fault.fault)
        cursor->fault =
            (Piece){.at = (uint32_t)at, .fault = FRAME_SYNTAX, .syntax = (uint8_t)syntax};
}

/* Whether the current record or token is within the limit on size. If not, that is a fault. */
INLINE bool cursor_fits(Cursor *cursor)
{
    if (LIKELY(cursor->split.at - cursor->start <= MAX_RECORD_SIZE))
        return true;
    cursor_fail(cursor, FRAME_RECORD_SIZE, cursor->start);
    return false;
}

INLINE void cursor_add(Cursor *cursor, Piece piece)
{
    Piece *next = (void *)buffer_reserve(cursor->pieces, sizeof piece);
    if (UNLIKELY(!next)) {
        cursor->fault = (Piece){.fault = FRAME_MEMORY};
        return;
    }
    *next = piece;
    cursor->pieces->length += sizeof piece;
}

/* Ends the current record where the search stands. */
INLINE void cursor_end_record(Cursor *cursor)
{
    if (!cursor_fits(cursor))
        return;
    cursor_add(cursor,
               (Piece){.start = (uint32_t)cursor->start, .end = (uint32_t)cursor->split.at});
    cursor->start = cursor->split.at;
}

/*
 * Goes on through a string, to just after its closing quote or up to the limit. A newline also ends
 * a string, where it is never valid, so that a stray quote spoils only one line.
 */
INLINE void cursor_pass_string(Cursor *cursor, size_t limit)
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

/* After the vector path stops, the plain one takes the block that it stopped at. */
INLINE size_t cursor_block_end(const Cursor *cursor)
{
    size_t end = cursor->split.at + SPLIT_BLOCK;
    return end < cursor->limit ? end : cursor->limit;
}

/* ---- Sequences ------------------------------------------------------------------------------- */

/*
 * Finds where the values of a sequence end. It follows only quotes and brackets; each value is
 * validated later, when it is evaluated.
 *
 * A value that was cut off must not swallow those after it. So a value also ends at an RS, and
 * before a line that starts with an opening bracket where JSON allows none.
 */

INLINE bool is_separator(char c)
{
    return is_space(c) || c == RECORD_SEPARATOR;
}

INLINE void skip_separators(Cursor *cursor, size_t end)
{
    while (cursor->start < end && is_separator(cursor->text[cursor->start]))
        cursor->start++;
}

static void end_sequence_value(Cursor *cursor)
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

static void pass_in_string(Cursor *cursor)
{
    size_t from = cursor->split.at;
    cursor_pass_string(cursor, cursor_block_end(cursor));
    const char *separator = memchr(cursor->text + from, RECORD_SEPARATOR, cursor->split.at - from);
    if (separator)
        cursor->split.at = (size_t)(separator - cursor->text);
    if (separator || (!cursor->split.in_string && cursor->split.depth == 0))
        end_sequence_value(cursor);
}

/* Takes one byte outside of any container or string. A number or a word may be under way. */
static void pass_outside(Cursor *cursor)
{
    SplitState *split = &cursor->split;
    char c = cursor->text[split->at];
    bool opens = c == '[' || c == '{';
    if (cursor->start < split->at && (opens || c == '"' || is_separator(c))) {
        end_sequence_value(cursor);
        return;
    }
    cursor->start += is_separator(c);
    split->in_string = c == '"';
    split->depth = opens;
    split->at++;
}

/* Takes the arrays and objects that the vector path finds, up to where it stops. */
static void pass_value_blocks(Cursor *cursor)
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
static void pass_values_plainly(Cursor *cursor, size_t stop)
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

static void sequence_advance(Cursor *cursor)
{
    const SplitState *split = &cursor->split;
    while (split->at < cursor->limit && !cursor->fault.fault) {
        bool in_scalar = split->depth == 0 && cursor->start < split->at;
        if (cursor->vector->split_values && !in_scalar)
            pass_value_blocks(cursor);
        pass_values_plainly(cursor, cursor_block_end(cursor));
    }
    if (cursor->closed && !cursor->fault.fault && cursor->start < split->at)
        end_sequence_value(cursor);
}

/* ---- Elements -------------------------------------------------------------------------------- */

/*
 * Finds where the elements of an array end. It follows only quotes and brackets; each element is
 * validated later, when it is evaluated.
 */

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

static void elements_advance(Elements *elements, Cursor *cursor)
{
    while (cursor->split.at < cursor->limit && !cursor->fault.fault && !elements->ended) {
        if (cursor->vector->split)
            pass_blocks(elements, cursor);
        pass_plainly(elements, cursor, cursor_block_end(cursor));
    }
    if (cursor->closed && !cursor->fault.fault && !elements->ended)
        end_early(cursor);
}

/*
 * Follows a path through a value to the array that holds the records. No record covers the rest of
 * the value, its envelope, so that is validated here. It is taken a token at a time, and only the
 * current token is kept, so it may be of any size.
 */

enum {
    /* The vector scanner wastes its work on a container that the limit cuts, once at each depth. */
    DEEPEST_SKIPPED = 8,
    LONGEST_INDEX = 18, /* digits, which 64 bits hold */
};

/* ---- The path ------------------------------------------------------------------------------- */

static void envelope_init(Envelope *envelope, const char *path, bool loose, bool repeats)
{
    *envelope = (Envelope){.path = path, .loose = loose, .repeats = repeats};
    envelope->step_count = *path != '\0';
    for (const char *at = path; *at; at++)
        envelope->step_count += *at == '.';
}

static void envelope_free(Envelope *envelope)
{
    buffer_free(&envelope->key);
}

static Value path_step(const Envelope *envelope, size_t index)
{
    const char *step = envelope->path;
    while (index-- > 0)
        step = strchr(step, '.') + 1;
    return make_string(step, strcspn(step, "."));
}

/* The index that a step spells, or UINT64_MAX if it can only be a key. */
static uint64_t index_of_step(Value step)
{
    const char *digits = step.as.string;
    const char *end = digits + step.length;
    if (step.length > LONGEST_INDEX || match_digits(digits, end) != end ||
        (step.length > 1 && *digits == '0'))
        return UINT64_MAX;
    uint64_t index = 0;
    while (digits < end)
        index = index * 10 + (uint64_t)(*digits++ - '0');
    return index;
}

static bool is_on_path(const Descent *now)
{
    return now->depth == now->on_path && !now->failed;
}

static void fail_path(Descent *now, Cursor *cursor, FrameFault fault)
{
    now->failed = true;
    cursor_fail(cursor, fault, cursor->start);
}

static bool key_is_step(Envelope *envelope, Cursor *cursor, Value step)
{
    const char *key = cursor->text + cursor->start + 1;
    size_t length = cursor->split.at - cursor->start - 2;
    if (!memchr(key, '\\', length))
        return same_text(make_string(key, length), step);
    char *plain = buffer_reserve(&envelope->key, length);
    if (!plain) {
        cursor_fail(cursor, FRAME_MEMORY, cursor->start);
        return false;
    }
    const char *end = walk_unescape(plain, key, key + length);
    return end && same_text(make_string(plain, (size_t)(end - plain)), step);
}

static void note_key(Envelope *envelope, Cursor *cursor)
{
    Descent *now = &envelope->now;
    if (!is_on_path(now) || !key_is_step(envelope, cursor, path_step(envelope, now->depth - 1)))
        return;
    if (now->steps >= now->depth)
        fail_path(now, cursor, FRAME_REPEATED_KEY);
    else
        now->wanted = true;
}

/* Counts the value that starts now, and returns whether the path goes to it. */
static bool arrive(Envelope *envelope)
{
    Descent *now = &envelope->now;
    if (now->depth == 0)
        return true;
    if (!is_on_path(now) || now->steps >= now->depth)
        return false;
    if (!envelope->in_object[now->depth - 1])
        now->wanted = now->index++ == index_of_step(path_step(envelope, now->depth - 1));
    if (!now->wanted)
        return false;
    now->wanted = false;
    now->steps = now->depth;
    return true;
}

/* For a value that the path goes to, but that it can neither end in nor go through. */
static void refuse_value(Envelope *envelope, Cursor *cursor)
{
    bool last = envelope->now.depth == envelope->step_count;
    fail_path(&envelope->now, cursor, last ? FRAME_NOT_ARRAY : FRAME_NO_ARRAY);
}

/* ---- The grammar ---------------------------------------------------------------------------- */

static void lose_syntax(Descent *now, Cursor *cursor, Fault fault, size_t at)
{
    now->expect = LOST;
    cursor_fail_syntax(cursor, fault, at);
}

/* For a token that is not what was expected. */
static void refuse_token(Envelope *envelope, Cursor *cursor)
{
    static const Fault faults[] = {
        [EXPECT_VALUE] = FAULT_VALUE,  [EXPECT_VALUE_OR_CLOSE] = FAULT_VALUE,
        [EXPECT_KEY] = FAULT_KEY,      [EXPECT_KEY_OR_CLOSE] = FAULT_KEY,
        [EXPECT_COLON] = FAULT_COLON,  [EXPECT_COMMA_OR_CLOSE] = FAULT_AFTER_ITEM,
        [EXPECT_NOTHING] = FAULT_EXTRA};
    Descent *now = &envelope->now;
    bool after_member = now->expect == EXPECT_COMMA_OR_CLOSE && envelope->in_object[now->depth - 1];
    lose_syntax(now, cursor, after_member ? FAULT_AFTER_MEMBER : faults[now->expect],
                cursor->start);
}

static void end_value(Envelope *envelope)
{
    Descent *now = &envelope->now;
    if (now->depth)
        now->expect = EXPECT_COMMA_OR_CLOSE;
    else
        *now = (Descent){.expect = envelope->repeats ? EXPECT_VALUE : EXPECT_NOTHING};
}

/* Passes a whole container at once, if it is valid and the vector scanner can tell. */
static bool skip_container(Envelope *envelope, Cursor *cursor)
{
    static const Wanted nothing;
    VectorScan *scan = cursor->vector->scan;
    if (!scan || envelope->now.depth > DEEPEST_SKIPPED)
        return false;
    const char *text = cursor->text;
    const char *end =
        scan(text + cursor->start, text + cursor->limit, &(Search){.wanted = &nothing});
    if (!end)
        return false;
    cursor->split.at = (size_t)(end - text);
    end_value(envelope);
    return true;
}

/* Returns whether the path goes into the container that starts now. */
static bool enters(Envelope *envelope, Cursor *cursor, bool object)
{
    size_t depth = envelope->now.depth;
    if (!arrive(envelope))
        return false;
    bool fits = depth == envelope->step_count
                    ? !object
                    : object || index_of_step(path_step(envelope, depth)) != UINT64_MAX;
    if (!fits)
        refuse_value(envelope, cursor);
    return fits;
}

static void open_container(Envelope *envelope, Cursor *cursor, bool object)
{
    Descent *now = &envelope->now;
    if (now->depth == MAX_VALUE_DEPTH) {
        lose_syntax(now, cursor, FAULT_DEPTH, cursor->start);
        return;
    }
    bool on_path = enters(envelope, cursor, object);
    if (on_path && now->depth == envelope->step_count) {
        now->expect = IN_RECORDS;
    } else if (on_path || !skip_container(envelope, cursor)) {
        envelope->in_object[now->depth++] = object;
        now->expect = object ? EXPECT_KEY_OR_CLOSE : EXPECT_VALUE_OR_CLOSE;
        now->on_path += on_path;
        now->index = on_path ? 0 : now->index;
    }
}

static void close_container(Envelope *envelope, Cursor *cursor)
{
    Descent *now = &envelope->now;
    if (is_on_path(now) && now->steps < now->depth)
        fail_path(now, cursor, FRAME_NO_ARRAY);
    now->on_path -= now->on_path == now->depth;
    now->depth--;
    end_value(envelope);
}

static bool expects_value(const Descent *now)
{
    return now->expect == EXPECT_VALUE || now->expect == EXPECT_VALUE_OR_CLOSE;
}

static bool expects_key(const Descent *now)
{
    return now->expect == EXPECT_KEY || now->expect == EXPECT_KEY_OR_CLOSE;
}

/* Takes a bracket, a comma or a colon. Returns false if it is not one that may stand here. */
static bool take_mark(Envelope *envelope, Cursor *cursor, char mark)
{
    Descent *now = &envelope->now;
    bool in_object = now->depth && envelope->in_object[now->depth - 1];
    bool may_close = now->expect == EXPECT_COMMA_OR_CLOSE || now->expect == EXPECT_KEY_OR_CLOSE ||
                     now->expect == EXPECT_VALUE_OR_CLOSE;
    if ((mark == '{' || mark == '[') && expects_value(now))
        open_container(envelope, cursor, mark == '{');
    else if (mark == (in_object ? '}' : ']') && may_close)
        close_container(envelope, cursor);
    else if (mark == ',' && now->expect == EXPECT_COMMA_OR_CLOSE)
        now->expect = in_object ? EXPECT_KEY : EXPECT_VALUE;
    else if (mark == ':' && now->expect == EXPECT_COLON)
        now->expect = EXPECT_VALUE;
    else
        return false;
    return true;
}

static void take_scalar(Envelope *envelope, Cursor *cursor)
{
    Descent *now = &envelope->now;
    const char *text = cursor->text;
    Fault fault;
    const char *wrong =
        scan_scalar(text + cursor->start, text + cursor->split.at, envelope->loose, &fault);
    if (wrong) {
        lose_syntax(now, cursor, fault, (size_t)(wrong - text));
    } else if (expects_key(now)) {
        note_key(envelope, cursor);
        now->expect = EXPECT_COLON;
    } else {
        if (arrive(envelope))
            refuse_value(envelope, cursor);
        end_value(envelope);
    }
}

/* ---- The tokens ----------------------------------------------------------------------------- */

static bool ends_word(char c)
{
    return is_space(c) || c == ',' || c == ':' || c == '"' || (c | 0x20) == '{' ||
           (c | 0x20) == '}';
}

/* Goes on through a string, a number or a word, and takes it if it ends. */
static void pass_scalar(Envelope *envelope, Cursor *cursor)
{
    SplitState *split = &cursor->split;
    bool string = split->in_string;
    if (string)
        cursor_pass_string(cursor, cursor->limit);
    while (!string && split->at < cursor->limit && !ends_word(cursor->text[split->at]))
        split->at++;
    bool ended = string ? !split->in_string : split->at < cursor->limit;
    if ((ended || cursor->closed) && cursor_fits(cursor)) {
        take_scalar(envelope, cursor);
        cursor->start = split->at;
    }
}

static bool may_start_scalar(const Envelope *envelope, char first)
{
    if (first == '"')
        return expects_value(&envelope->now) || expects_key(&envelope->now);
    return expects_value(&envelope->now) && first &&
           strchr(envelope->loose ? "-0123456789tfn+NI" : "-0123456789tfn", first);
}

static void start_token(Envelope *envelope, Cursor *cursor)
{
    char first = cursor->text[cursor->split.at++];
    if (is_space(first) || take_mark(envelope, cursor, first)) {
        cursor->start = cursor->split.at;
    } else if (may_start_scalar(envelope, first)) {
        cursor->split.in_string = first == '"';
    } else {
        refuse_token(envelope, cursor);
        cursor->split.at--;
    }
}

/* Where values repeat, an opening bracket at the start of a line is taken to start the next. */
static void find_next_value(Envelope *envelope, Cursor *cursor)
{
    const char *text = cursor->text;
    size_t at = envelope->repeats ? cursor->split.at : cursor->limit;
    while (at < cursor->limit && !(at > 0 && text[at - 1] == '\n' && (text[at] | 0x20) == '{'))
        at++;
    if (at < cursor->limit)
        envelope->now = (Descent){0};
    cursor->split = (SplitState){.at = at};
    cursor->start = at;
}

static void pass_records(Envelope *envelope, Cursor *cursor)
{
    elements_advance(&envelope->now.elements, cursor);
    if (envelope->now.elements.ended)
        end_value(envelope);
    else if (cursor->fault.fault)
        envelope->now.expect = LOST;
}

static void step(Envelope *envelope, Cursor *cursor)
{
    if (envelope->now.expect == IN_RECORDS)
        pass_records(envelope, cursor);
    else if (envelope->now.expect == LOST)
        find_next_value(envelope, cursor);
    else if (cursor->start < cursor->split.at)
        pass_scalar(envelope, cursor);
    else
        start_token(envelope, cursor);
}

static void envelope_advance(Envelope *envelope, Cursor *cursor)
{
    const Descent *now = &envelope->now;
    while (cursor->split.at < cursor->limit && !cursor->fault.fault)
        step(envelope, cursor);
    if (!cursor->closed || cursor->fault.fault)
        return;
    /* Whatever is under way ends here. */
    if (now->expect == IN_RECORDS || cursor->start < cursor->split.at)
        step(envelope, cursor);
    if (!cursor->fault.fault && now->depth && now->expect != LOST)
        refuse_token(envelope, cursor);
}

/* Whether nothing but white space has come since the last value ended, or since the start. */
static inline bool envelope_is_idle(const Envelope *envelope)
{
    return envelope->now.expect == EXPECT_VALUE && envelope->now.depth == 0;
}

/* ---- The splitter ---------------------------------------------------------------------------- */

/* How much text goes with a fault, for its message and for the host to show. */
enum {
    BEFORE_FAULT = 64,
    AFTER_FAULT = 128
};

void splitter_init(Splitter *splitter, arrexp_framing framing, const char *path, bool loose)
{
    assert(path || framing == ARREXP_SEQUENCE);
    *splitter = (Splitter){.framing = framing, .cursor.vector = scan_path(0)};
    if (path)
        envelope_init(&splitter->envelope, path, loose, framing == ARREXP_SEQUENCE);
}

void splitter_free(Splitter *splitter)
{
    envelope_free(&splitter->envelope);
}

/* The byte that ends a value wherever it stands; NUL if the text is one value. */
static char barrier_of(const Splitter *splitter)
{
    static const char barriers[] = {[ARREXP_LINES] = '\n', [ARREXP_SEQUENCE] = RECORD_SEPARATOR};
    return barriers[splitter->framing];
}

static bool is_fatal(Piece fault)
{
    return fault.fault == FRAME_MEMORY || fault.fault == FRAME_RECORD_SIZE;
}

/* Sets the start and the end of the cursor's fault. False if that has to wait for more text. */
static bool surround_fault(Cursor *cursor, char barrier)
{
    Piece *fault = &cursor->fault;
    const char *text = cursor->text;
    size_t start = fault->at;
    while (start > 0 && fault->at - start < BEFORE_FAULT &&
           !(barrier && text[start - 1] == barrier))
        start--;
    size_t end = fault->at;
    bool enough = is_fatal(*fault);
    while (!enough && end < cursor->limit)
        enough = text[end++] == '\n' || end - fault->at == AFTER_FAULT;
    fault->start = (uint32_t)start;
    fault->end = (uint32_t)end;
    return enough || cursor->closed;
}

/* Goes up to the cursor's limit. Returns false at a fault that is fatal, or that has to wait. */
static bool pass_values(Splitter *splitter)
{
    Cursor *cursor = &splitter->cursor;
    for (;;) {
        envelope_advance(&splitter->envelope, cursor);
        Piece *fault = &cursor->fault;
        if (!fault->fault)
            return true;
        if (splitter->framing == ARREXP_ELEMENTS || is_fatal(*fault) ||
            !surround_fault(cursor, barrier_of(splitter)))
            return false;
        Piece surrounded = *fault;
        *fault = (Piece){0};
        cursor_add(cursor, surrounded);
    }
}

static void pass_envelopes(Splitter *splitter, size_t length, bool last)
{
    Cursor *cursor = &splitter->cursor;
    char barrier = barrier_of(splitter);
    for (;;) {
        const char *from = cursor->text + cursor->split.at;
        const char *found = barrier ? memchr(from, barrier, length - cursor->split.at) : NULL;
        cursor->limit = found ? (size_t)(found - cursor->text) : length;
        cursor->closed = found || last;
        if (!pass_values(splitter) || !found)
            break;
        splitter->envelope.now = (Descent){0};
        cursor->start = cursor->limit + 1;
        cursor->split = (SplitState){.at = cursor->start};
    }
    if (last && !barrier && envelope_is_idle(&splitter->envelope))
        cursor_fail(cursor, FRAME_EMPTY_TEXT, length);
}

Piece splitter_advance(Splitter *splitter, const Buffer *text, bool last, Buffer *pieces)
{
    Cursor *cursor = &splitter->cursor;
    cursor->text = text->bytes;
    cursor->limit = text->length;
    cursor->closed = last;
    cursor->pieces = pieces;
    if (splitter->envelope.path)
        pass_envelopes(splitter, text->length, last);
    else
        sequence_advance(cursor);
    cursor_fits(cursor);
    bool ends = cursor->fault.fault && surround_fault(cursor, barrier_of(splitter));
    return ends ? cursor->fault : (Piece){0};
}

size_t splitter_release(Splitter *splitter)
{
    Cursor *cursor = &splitter->cursor;
    bool waiting = cursor->fault.fault;
    size_t needed = waiting && cursor->fault.at < cursor->start ? cursor->fault.at : cursor->start;
    size_t done = needed > BEFORE_FAULT ? needed - BEFORE_FAULT : 0;
    cursor->split.at -= done;
    cursor->start -= done;
    cursor->fault.at -= waiting ? (uint32_t)done : 0;
    return done;
}
