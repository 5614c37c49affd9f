/* Compiles and evaluates the options of number-format, and caches a formatter for each style. */
#include "ops/locale/localize.h"

#include "eval/eval.h"
#include "ops/locale/backend.h"
#include "value/numeric.h"

enum {
    MOST_FORMATTERS = 64,
    OPTION_STEPS = 32, /* to check a value, besides a step for each byte of a string */
    /* With ICU and the slowest styles, these keep a step under ten nanoseconds. */
    OPEN_STEPS = 30000,
    FORMAT_STEPS = 200,
};

/* ---- Options --------------------------------------------------------------------------------- */

enum {
    LOCALE_OPTION,
    CURRENCY_OPTION,
    UNIT_OPTION,
    STYLE_OPTION,
    NOTATION_OPTION,
    LEAST_PLACES_OPTION,
    MOST_PLACES_OPTION,
    STYLE_OPTION_COUNT
};

/* The aliases are the names that Intl.NumberFormat uses. */
const OptionName style_option_names[STYLE_OPTION_COUNT + 1] = {
    [LOCALE_OPTION] = {"locale", NULL},
    [CURRENCY_OPTION] = {"currency", NULL},
    [UNIT_OPTION] = {"unit", NULL},
    [STYLE_OPTION] = {"style", NULL},
    [NOTATION_OPTION] = {"notation", NULL},
    [LEAST_PLACES_OPTION] = {"min-fraction-digits", "minimumFractionDigits"},
    [MOST_PLACES_OPTION] = {"max-fraction-digits", "maximumFractionDigits"},
};

static const char *const option_needs[STYLE_OPTION_COUNT] = {
    [LOCALE_OPTION] = "a language tag such as \"de-CH\"",
    [CURRENCY_OPTION] = "a code of three letters such as \"EUR\"",
    [UNIT_OPTION] = "a known unit such as \"liter\" or \"mile-per-hour\"",
    [STYLE_OPTION] = "\"percent\" or \"decimal\"",
    [NOTATION_OPTION] = "\"compact\" or \"standard\"",
    [LEAST_PLACES_OPTION] = "a whole number from 0 to 100",
    [MOST_PLACES_OPTION] = "a whole number from 0 to 100",
};

static bool set_currency(NumberStyle *style, Value code)
{
    if (code.length != CURRENCY_LETTERS)
        return false;
    for (size_t i = 0; i < CURRENCY_LETTERS; i++) {
        if (!is_letter(code.as.string[i]))
            return false;
        style->currency[i] = (char)(code.as.string[i] & ~' ');
    }
    return true;
}

static bool set_places(uint8_t *places, Value count)
{
    if (count.type != ARREXP_NUMBER || !is_whole_within(count.as.number, 0, MOST_PLACES))
        return false;
    *places = (uint8_t)count.as.number;
    return true;
}

/* Stores an option's value in the style, or returns false if it is not valid. */
static bool set_option(NumberStyle *style, unsigned option, Value value)
{
    if (option == LEAST_PLACES_OPTION)
        return set_places(&style->least_places, value);
    if (option == MOST_PLACES_OPTION)
        return set_places(&style->most_places, value);
    if (value.type != ARREXP_STRING)
        return false;
    switch (option) {
    case LOCALE_OPTION:
        return tag_read(value.as.string, value.length, &style->locale);
    case CURRENCY_OPTION:
        return set_currency(style, value);
    case UNIT_OPTION:
        if (!is_unit(value.as.string, value.length))
            return false;
        memcpy(style->unit, value.as.string, value.length);
        return true;
    case STYLE_OPTION:
        style->percent = same_text(value, STRING_OF("percent"));
        return style->percent || same_text(value, STRING_OF("decimal"));
    default:
        assert(option == NOTATION_OPTION);
        style->compact = same_text(value, STRING_OF("compact"));
        return style->compact || same_text(value, STRING_OF("standard"));
    }
}

/* A call may have only one of these options. */
static bool is_exclusive(unsigned option)
{
    return option == CURRENCY_OPTION || option == UNIT_OPTION || option == STYLE_OPTION;
}

static COLD bool refuse_both(const Ast *earlier, const Ast *later)
{
    const char *first = style_option_names[earlier->option].name;
    const char *second = style_option_names[later->option].name;
    ast_fail(later, "'%s' cannot have both the options '%s' and '%s'", ast_call(later)->label,
             first, second);
    /* Intl.NumberFormat wants a style beside a currency or a unit, so people write one. */
    if (earlier->option == STYLE_OPTION || later->option == STYLE_OPTION)
        error_append("; a %s needs no 'style'", earlier->option == STYLE_OPTION ? second : first);
    return false;
}

bool options_admit(Call *call)
{
    const Node *node = call->node;
    if (node->ast->count > 2)
        return ast_fail(node->ast,
                        "'%s' takes nothing after its options; the digits are the options "
                        "'min-fraction-digits' and 'max-fraction-digits'",
                        node->ast->label);
    const Ast *exclusive = NULL;
    for (uint32_t i = 1; i < node->count; i++) {
        const Ast *option = node->args[i].ast;
        if (is_exclusive(option->option) && exclusive)
            return refuse_both(exclusive, option);
        exclusive = is_exclusive(option->option) ? option : exclusive;
        call_charge(call, OPTION_STEPS);
    }
    return true;
}

static bool read_option(Context *context, const Node *node, uint32_t index, NumberStyle *style)
{
    const Node *argument = &node->args[index];
    unsigned option = argument->ast->option;
    Value value = arg(context, node, index);
    if (failed(value) || (value.type == ARREXP_STRING && !charge(context, argument, value.length)))
        return false;
    if (!set_option(style, option, value)) {
        fail_argument(context, argument, option_needs[option], value);
        if (option == UNIT_OPTION && value.type == ARREXP_STRING && !context->quiet)
            suggest_unit(value.as.string, value.length);
        return false;
    }
    if (style->least_places == UNSET_PLACES || style->least_places <= style->most_places)
        return true;
    fail(context, node, "has a 'min-fraction-digits' of %d, above its 'max-fraction-digits' of %d",
         style->least_places, style->most_places);
    return false;
}

static bool read_options(Context *context, const Node *node, bool all, NumberStyle *style)
{
    *style = (NumberStyle){.locale = {.language = "en", .region = "US"},
                           .least_places = UNSET_PLACES,
                           .most_places = UNSET_PLACES};
    for (uint32_t i = 1; i < node->count; i++) {
        if ((all || is_constant(&node->args[i])) && !read_option(context, node, i, style))
            return false;
    }
    return true;
}

bool options_read(Context *context, const Node *node, NumberStyle *style)
{
    return read_options(context, node, true, style);
}

bool options_read_constants(Context *context, const Node *node, NumberStyle *style)
{
    return read_options(context, node, false, style);
}

/* ---- Formatting ------------------------------------------------------------------------------ */

/*
 * A formatter is slow to open, so each context has an LRU cache of them.
 *
 * An evaluation is charged for opening a formatter the first time that it uses it, even on a hit.
 * Entries of earlier evaluations are always evicted first, so the steps that a record takes never
 * depend on the records before it.
 */

typedef struct {
    NumberStyle style;
    LocaleFormatter *formatter;
    uint64_t evaluation; /* the last evaluation that was charged for it */
} CachedFormatter;

typedef struct {
    size_t count;
    CachedFormatter entries[MOST_FORMATTERS]; /* the most recently used first */
} FormatterCache;

static void close_all(void *cache)
{
    FormatterCache *formatters = cache;
    for (size_t i = 0; i < formatters->count; i++)
        formatter_close(formatters->entries[i].formatter);
}

static const CacheKind formatters_kind = {sizeof(FormatterCache), close_all};

static CachedFormatter *find_entry(FormatterCache *formatters, const NumberStyle *style)
{
    for (size_t i = 0; i < formatters->count; i++) {
        if (memcmp(&formatters->entries[i].style, style, sizeof *style) == 0)
            return &formatters->entries[i];
    }
    return NULL;
}

static CachedFormatter *add_entry(FormatterCache *formatters, const NumberStyle *style)
{
    LocaleFormatter *formatter = formatter_open(style);
    if (!formatter)
        return NULL;
    if (formatters->count == MOST_FORMATTERS)
        formatter_close(formatters->entries[--formatters->count].formatter);
    CachedFormatter *entry = &formatters->entries[formatters->count++];
    *entry = (CachedFormatter){.style = *style, .formatter = formatter};
    return entry;
}

static LocaleFormatter *formatter_for(Context *context, const NumberStyle *style)
{
    FormatterCache *formatters = context_cache(context, &formatters_kind);
    if (!formatters)
        return NULL;
    CachedFormatter *entry = find_entry(formatters, style);
    bool charged = entry && entry->evaluation == context_evaluation(context);
    if (!heap_charge(&context->heap, charged ? FORMAT_STEPS : FORMAT_STEPS + OPEN_STEPS))
        return NULL;
    entry = entry ? entry : add_entry(formatters, style);
    if (!entry)
        return NULL;
    entry->evaluation = context_evaluation(context);
    CachedFormatter *front = formatters->entries;
    if (entry != front) {
        CachedFormatter moved = *entry;
        memmove(front + 1, front, (size_t)(entry - front) * sizeof *front);
        *front = moved;
    }
    return front->formatter;
}

/* This is not inlined, so that its buffer is not on the stack while arguments are evaluated. */
NOINLINE Value localize(Context *context, const Node *node, Value number, const NumberStyle *style)
{
    LocaleFormatter *formatter = formatter_for(context, style);
    if (!formatter)
        return fail_here(node);
    char spelling[1 + NUMBER_SIZE] = "-";
    bool minus_zero = !is_int64(number) && number.as.number == 0 && signbit(number.as.number);
    size_t length = (size_t)(numeric_write(spelling + minus_zero, number) - spelling);
    char text[FORMATTED_SIZE];
    const char *end = formatter_write(formatter, spelling, length, text);
    if (!end)
        return fail_here(node);
    return placed(node, heap_copy(&context->heap, text, (size_t)(end - text)));
}
