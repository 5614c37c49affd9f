#include "stream/envelope.h"

#include "json/walk.h"

enum {
    /* The vector scanner wastes its work on a container that the limit cuts, once at each depth. */
    DEEPEST_SKIPPED = 8,
    LONGEST_INDEX = 18, /* digits, which 64 bits hold */
};

/* ---- The path ------------------------------------------------------------------------------- */

void envelope_init(Envelope *envelope, const char *path, bool loose, bool repeats)
{
    *envelope = (Envelope){.path = path, .loose = loose, .repeats = repeats};
    envelope->step_count = *path != '\0';
    for (const char *at = path; *at; at++)
        envelope->step_count += *at == '.';
}

void envelope_free(Envelope *envelope)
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

void envelope_advance(Envelope *envelope, Cursor *cursor)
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
