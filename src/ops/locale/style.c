/* Validates the parts of a number style that have a grammar: language tags and units. */
#include "ops/locale/style.h"

#include "base/bytes.h"
#include "base/nearest.h"

bool style_is_plain(const NumberStyle *style)
{
    static const LanguageTag english = {.language = "en"};
    static const LanguageTag american = {.language = "en", .region = "US"};
    return !*style->currency && !*style->unit && !style->percent && !style->compact &&
           (memcmp(&style->locale, &american, sizeof american) == 0 ||
            memcmp(&style->locale, &english, sizeof english) == 0);
}

/* ---- Language tags --------------------------------------------------------------------------- */

/*
 * The grammar is that of Unicode's locale identifiers (UTS #35, section 3.2):
 *
 *     language [-script] [-region] {-variant} {-extension} [-x-private]
 */

typedef struct {
    const char *text;
    size_t length; /* 0 past the last */
    size_t letters;
} Subtag;

/* Splits a lower-case copy of the text into subtags, and ends them with an empty one. */
static bool split(const char *text, size_t length, char *copy, Subtag *subtag)
{
    *subtag = (Subtag){.text = copy};
    for (size_t i = 0; i < length; i++) {
        bool letter = is_letter(text[i]);
        copy[i] = (char)(letter ? text[i] | ' ' : text[i]);
        if (text[i] == '-' && subtag->length) {
            *++subtag = (Subtag){.text = copy + i + 1};
        } else if ((letter || is_digit(text[i])) && subtag->length < LONGEST_SUBTAG) {
            subtag->length++;
            subtag->letters += letter;
        } else {
            return false;
        }
    }
    subtag[1] = (Subtag){.text = ""};
    return subtag->length > 0;
}

static bool is_language(const Subtag *at)
{
    return at->letters == at->length && at->length >= 2 && at->length != 4;
}

static bool is_script(const Subtag *at)
{
    return at->length == 4 && at->letters == 4;
}

static bool is_region(const Subtag *at)
{
    return at->length == 2 ? at->letters == 2 : at->length == 3 && at->letters == 0;
}

static bool is_variant(const Subtag *at)
{
    return at->length > 4 || (at->length == 4 && is_digit(at->text[0]));
}

/* Whether the subtag `at` equals one of the earlier ones, from `first` on. */
static bool repeats(const Subtag *first, const Subtag *at)
{
    for (; first < at; first++) {
        if (first->length == at->length && bytes_equal(first->text, at->text, at->length))
            return true;
    }
    return false;
}

/* Copies a subtag, and makes its first `capitals` letters upper case. */
static void keep(char *part, const Subtag *at, size_t capitals)
{
    for (size_t i = 0; i < at->length; i++)
        part[i] = (char)(i < capitals ? at->text[i] & ~' ' : at->text[i]);
}

/* Each of these reads what it is named for and returns the next subtag, or NULL. */

static const Subtag *read_language(const Subtag *at, LanguageTag *tag)
{
    if (!is_language(at))
        return NULL;
    keep(tag->language, at++, 0);
    if (is_script(at))
        keep(tag->script, at++, 1);
    if (is_region(at)) {
        keep(tag->region, at, at->letters);
        at++;
    }
    for (const Subtag *first = at; is_variant(at); at++) {
        if (repeats(first, at))
            return NULL;
    }
    return at;
}

/* After -u-: keys of two characters, each with any number of longer values. The first nu counts. */
static const Subtag *read_keywords(const Subtag *at, LanguageTag *tag)
{
    for (const Subtag *first = at; at->length > 1; at++) {
        if (at->length > 2)
            continue;
        if (!is_letter(at->text[1]))
            return NULL;
        if (bytes_equal(at->text, "nu", 2) && !repeats(first, at) && at[1].length > 2 &&
            at[2].length <= 2)
            keep(tag->numbering, at + 1, 0);
    }
    return at;
}

/* After -t-: perhaps a language, and then keys such as m0, each with at least one value. */
static const Subtag *read_transform(const Subtag *at)
{
    if (is_language(at))
        at = read_language(at, &(LanguageTag){0});
    while (at && at->length == 2 && is_letter(at->text[0]) && is_digit(at->text[1])) {
        if ((++at)->length <= 2)
            return NULL;
        while (at->length > 2)
            at++;
    }
    return at;
}

static const Subtag *read_extension(const Subtag *singleton, LanguageTag *tag)
{
    const Subtag *at = singleton + 1;
    size_t shortest = *singleton->text == 'x' ? 1 : 2;
    if (at->length < shortest)
        return NULL;
    if (*singleton->text == 'u')
        return read_keywords(at, tag);
    if (*singleton->text == 't')
        return read_transform(at);
    while (at->length >= shortest)
        at++;
    return at;
}

bool tag_read(const char *text, size_t length, LanguageTag *tag)
{
    char copy[LONGEST_TAG];
    Subtag subtags[LONGEST_TAG / 2 + 2]; /* each takes a character and a hyphen, or more */
    *tag = (LanguageTag){0};
    if (length > LONGEST_TAG || !split(text, length, copy, subtags))
        return false;
    const Subtag *at = read_language(subtags, tag);
    while (at && at->length == 1 && !repeats(subtags, at))
        at = read_extension(at, tag);
    return at && at->length == 0;
}

/* ---- Units ----------------------------------------------------------------------------------- */

static const char units[][sizeof "mile-scandinavian"] = {
    "acre",        "bit",         "byte",        "celsius",
    "centimeter",  "day",         "degree",      "fahrenheit",
    "fluid-ounce", "foot",        "gallon",      "gigabit",
    "gigabyte",    "gram",        "hectare",     "hour",
    "inch",        "kilobit",     "kilobyte",    "kilogram",
    "kilometer",   "liter",       "megabit",     "megabyte",
    "meter",       "microsecond", "mile",        "mile-scandinavian",
    "milliliter",  "millimeter",  "millisecond", "minute",
    "month",       "nanosecond",  "ounce",       "percent",
    "petabyte",    "pound",       "second",      "stone",
    "terabit",     "terabyte",    "week",        "yard",
    "year",
};

static const char per[] = "-per-";

typedef struct {
    const char *text;
    size_t length;
} UnitName;

static bool is_simple_unit(UnitName name)
{
    for (size_t i = 0; name.length && name.length < sizeof *units && i < COUNT_OF(units); i++) {
        const char *unit = units[i];
        if (*unit == *name.text && strlen(unit) == name.length &&
            memcmp(unit, name.text, name.length) == 0)
            return true;
    }
    return false;
}

/* The name that decides whether a unit is valid: in "a-per-b", a if a is unknown, or else b. */
static UnitName deciding_name(const char *text, size_t length)
{
    const char *joint = length < UNIT_SIZE ? memmem(text, length, per, strlen(per)) : NULL;
    if (!joint)
        return (UnitName){text, length};
    UnitName first = {text, (size_t)(joint - text)};
    UnitName second = {joint + strlen(per), length - first.length - strlen(per)};
    return is_simple_unit(first) ? second : first;
}

bool is_unit(const char *text, size_t length)
{
    return is_simple_unit(deciding_name(text, length));
}

void suggest_unit(const char *text, size_t length)
{
    UnitName name = deciding_name(text, length);
    Nearest nearest = nearest_start(name.text, name.length);
    for (size_t i = 0; i < COUNT_OF(units); i++)
        nearest_offer(&nearest, units[i], strlen(units[i]));
    nearest_suggest(&nearest, "'", "'");
}
