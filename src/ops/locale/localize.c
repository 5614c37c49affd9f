/*
 * A formatter is slow to open, so each context keeps those that it used most recently.
 *
 * An evaluation pays for opening a formatter the first time that it uses it, even if an earlier one
 * left it open. Formatters from earlier evaluations are always the first to be dropped, so the
 * steps that a record takes never depend on the records before it.
 */
#include "ops/locale/localize.h"

#include "ops/locale/backend.h"
#include "runtime/eval.h"
#include "value/numeric.h"

enum {
    MOST_FORMATTERS = 64,
    /* With ICU and the slowest styles, these keep a step under ten nanoseconds. */
    OPEN_STEPS = 30000,
    FORMAT_STEPS = 200,
};

typedef struct {
    NumberStyle style;
    Formatter *formatter;
    uint64_t evaluation; /* the last that paid for it */
} Entry;

typedef struct {
    size_t count;
    Entry entries[MOST_FORMATTERS]; /* the most recently used first */
} Formatters;

static void close_all(void *cache)
{
    Formatters *formatters = cache;
    for (size_t i = 0; i < formatters->count; i++)
        formatter_close(formatters->entries[i].formatter);
}

static const CacheKind formatters_kind = {sizeof(Formatters), close_all};

static Entry *find_entry(Formatters *formatters, const NumberStyle *style)
{
    for (size_t i = 0; i < formatters->count; i++) {
        if (memcmp(&formatters->entries[i].style, style, sizeof *style) == 0)
            return &formatters->entries[i];
    }
    return NULL;
}

static Entry *add_entry(Formatters *formatters, const NumberStyle *style)
{
    Formatter *formatter = formatter_open(style);
    if (!formatter)
        return NULL;
    if (formatters->count == MOST_FORMATTERS)
        formatter_close(formatters->entries[--formatters->count].formatter);
    Entry *entry = &formatters->entries[formatters->count++];
    *entry = (Entry){.style = *style, .formatter = formatter};
    return entry;
}

static void move_to_front(Entry *front, const Entry *entry)
{
    Entry moved = *entry;
    memmove(front + 1, front, (size_t)(entry - front) * sizeof *front);
    *front = moved;
}

static Formatter *formatter_for(Context *context, const NumberStyle *style)
{
    Formatters *formatters = context_cache(context, &formatters_kind);
    if (!formatters)
        return NULL;
    Entry *entry = find_entry(formatters, style);
    bool paid = entry && entry->evaluation == context_evaluation(context);
    if (!heap_spend(&context->heap, paid ? FORMAT_STEPS : FORMAT_STEPS + OPEN_STEPS))
        return NULL;
    entry = entry ? entry : add_entry(formatters, style);
    if (!entry)
        return NULL;
    entry->evaluation = context_evaluation(context);
    if (entry != formatters->entries)
        move_to_front(formatters->entries, entry);
    return formatters->entries->formatter;
}

bool style_is_plain(const NumberStyle *style)
{
    static const LanguageTag english = {.language = "en"};
    static const LanguageTag american = {.language = "en", .region = "US"};
    return !*style->currency && !*style->unit && !style->percent && !style->compact &&
           (memcmp(&style->locale, &american, sizeof american) == 0 ||
            memcmp(&style->locale, &english, sizeof english) == 0);
}

/* This is not inlined, so that its buffer is not on the stack while arguments are evaluated. */
NOINLINE Value localize(Context *context, const Node *node, Value number, const NumberStyle *style)
{
    Formatter *formatter = formatter_for(context, style);
    if (!formatter)
        return fail_here(node);
    char spelling[1 + NUMBER_SIZE] = "-";
    bool minus_zero = !is_wide(number) && number.as.number == 0 && signbit(number.as.number);
    size_t length = (size_t)(numeric_write(spelling + minus_zero, number) - spelling);
    char text[FORMATTED_SIZE];
    const char *end = formatter_write(formatter, spelling, length, text);
    if (!end)
        return fail_here(node);
    return placed(node, heap_copy(&context->heap, text, (size_t)(end - text)));
}
