#include "runtime/gap.h"

#include "runtime/advice.h"
#include "runtime/context.h"
#include "runtime/fail.h"
#include "value/container.h"

enum {
    COMPARISON_WORK = 4 /* as a Nearest counts it */
};

/* Where the keys of the path end that, from `start` on and joined by dots, spell `text`; or 0. */
static size_t joined_end(const Keys *path, size_t start, Value text)
{
    size_t at = 0;
    for (size_t i = start; i < path->count && path->keys[i].type == ARREXP_STRING; i++) {
        Value key = path->keys[i];
        if (key.length > text.length - at ||
            !same_text(key, make_string(text.as.string + at, key.length)))
            break;
        at += key.length;
        if (at == text.length)
            return i + 1;
        if (text.as.string[at++] != '.')
            break;
    }
    return 0;
}

bool gap_offer(Gap *gap, size_t step, Value key)
{
    size_t end = joined_end(&gap->path, step, key);
    if (end > step + 1) {
        gap->dotted_start = step;
        gap->dotted_end = end;
    }
    if (step == gap->step)
        nearest_offer(&gap->nearest, key.as.string, key.length);
    gap->nearest.work += COMPARISON_WORK + (step == gap->step ? 0 : key.length / BYTES_PER_STEP);
    return gap->nearest.work < NEAREST_WORK;
}

static void explain(const Gap *gap)
{
    if (gap->holder.type == ARREXP_MISSING)
        error_append("the data");
    else if (gap->holder.type == ARREXP_STRING)
        error_append("'%s'", excerpt(gap->holder.as.string, gap->holder.length).text);
    else
        error_append("item %s", excerpt_value(gap->holder, &array_syntax.about).text);
    if (gap->type == ARREXP_NULL)
        error_append(" is null and");
    else if (gap->type != ARREXP_OBJECT)
        error_append(" is %s and", describe_types((Types)TYPE_BIT(gap->type)));
    if (gap->key.type == ARREXP_STRING)
        error_append(" has no '%s'", excerpt(gap->key.as.string, gap->key.length).text);
    else
        error_append(" has no item %s", excerpt_value(gap->key, &array_syntax.about).text);
}

/* The path with one key in place of those from `start` to before `end`. */
static Keys replace_keys(const Keys *path, size_t start, size_t end, Value key)
{
    Keys keys = {0};
    for (size_t i = 0; i < path->count; i++) {
        if (i <= start || i >= end)
            keys_add(&keys, i == start ? key : path->keys[i]);
    }
    return keys;
}

/* Names a key that a wildcard cannot spell, since putting it in the wildcard would make text. */
static void advise_on_odd_key(const Gap *gap, const Syntax *syntax, size_t start, size_t end,
                              Value key)
{
    Keys keys = replace_keys(&gap->path, start, end, key);
    error_append("; there is a key '%s', which a wildcard cannot spell",
                 excerpt(key.as.string, key.length).text);
    if (!keys_are_readable(&keys, syntax))
        return;
    error_append("; read it with ");
    keys_append(&keys, syntax);
}

static void advise_on_dotted_key(const Gap *gap, const Syntax *syntax)
{
    Excerpt joined;
    Pen pen = pen_start(joined.text, sizeof joined.text);
    for (size_t i = gap->dotted_start; i < gap->dotted_end; i++) {
        pen_add_word(&pen, i > gap->dotted_start ? "." : "");
        pen_add_text(&pen, gap->path.keys[i].as.string, gap->path.keys[i].length, false);
    }
    pen_finish(&pen);
    advise_on_odd_key(gap, syntax, gap->dotted_start, gap->dotted_end,
                      make_string(joined.text, strlen(joined.text)));
}

static void advise_on_json_text(const Gap *gap)
{
    Keys text = gap->path;
    text.count = gap->step;
    Keys rest = replace_keys(&gap->path, 0, gap->step, STRING_OF("json"));
    error_append("; if that is JSON, write [\"let\", \"json\", [\"parse-json\", ");
    keys_append(&text, &array_syntax);
    error_append("], ");
    keys_append(&rest, &array_syntax);
    error_append("]");
}

/* In a loop, a key that the record lacks is often one of the item's. False if nothing was said. */
static bool advise_on_item(const Gap *gap, const Origin *origin, const char *opening)
{
    if (!origin->item || gap->step || !gap->path.count || gap->path.count == MOST_SPELLED_KEYS)
        return false;
    Keys keys = {0};
    keys_add(&keys, make_string(origin->item, strlen(origin->item)));
    for (size_t i = 0; i < gap->path.count; i++)
        keys_add(&keys, gap->path.keys[i]);
    error_append("%s the loop's item has it, write ", opening);
    keys_append(&keys, &array_syntax);
    return true;
}

static void advise_on_absent_key(const Gap *gap, const Origin *origin, const char *opening)
{
    if (advise_on_item(gap, origin, opening))
        opening = "; if";
    const char *text = advice_of_row(origin, ARREXP_MISSING);
    if (text)
        error_append("%s %s", opening, text);
    else
        error_append("%s it may be absent, give it a default with coalesce", opening);
}

/* A default is offered only where the key might rightly be absent. Elsewhere it hides a mistake. */
static void advise_on_operators(const Gap *gap, const Origin *origin, bool suggested)
{
    bool named = gap->key.type == ARREXP_STRING && key_position(gap->key) == UINT32_MAX;
    if (gap->holds_json && gap->path.count && gap->step)
        advise_on_json_text(gap);
    else if (gap->type == ARREXP_ARRAY && named)
        error_append("; go through its items with map, or count them with length");
    else if (gap->type == ARREXP_STRING && named && same_text(gap->key, STRING_OF("length")))
        error_append("; measure it with length");
    else if (gap->type == ARREXP_OBJECT || gap->type == ARREXP_ARRAY || gap->type == ARREXP_NULL)
        advise_on_absent_key(gap, origin, suggested ? " If" : "; if");
}

static void advise(const Gap *gap, const Syntax *syntax, const Origin *origin)
{
    bool wildcard = origin_is_wildcard(origin);
    Value near = make_string(gap->nearest.best, gap->nearest.best_length);
    Keys guess = replace_keys(&gap->path, gap->step, gap->step + 1, near);
    if (wildcard && gap->dotted_end) {
        advise_on_dotted_key(gap, syntax);
    } else if (wildcard && near.length && guess.count && !keys_fit_wildcard(&guess)) {
        advise_on_odd_key(gap, syntax, gap->step, gap->step + 1, near);
    } else {
        bool suggested = nearest_suggest(&gap->nearest, "'", "'");
        if (!syntax->dialect)
            advise_on_operators(gap, origin, suggested);
    }
}

Value fail_missing(Context *context, const Node *node, const Gap *gap)
{
    if (!fail_begin(context, node->origin))
        return FAILURE;
    error_set_cause(ARREXP_CAUSE_MISSING);
    error_append("%s: ", origin_is_wildcard(node->origin) ? "is missing" : "finds nothing");
    if (gap->type == ARREXP_MISSING) {
        error_append("no data was supplied");
    } else {
        explain(gap);
        advise(gap, context->program->syntax, node->origin);
    }
    return fail_here(node);
}
