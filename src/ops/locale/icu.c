/*
 * The back end on ICU. A style becomes a skeleton, which is ICU's notation for a format's options,
 * with the defaults of ECMA-402. Every word put into it is checked already, so none can add syntax.
 *
 * An ICU function does nothing if the status that it is given is a failure, so a run of calls needs
 * only one test.
 */
#include "ops/locale/icu.h"

#include "base/bytes.h"
#include "base/error.h"
#include "number/number.h"
#include "ops/locale/backend.h"
#include "ops/locale/style.h"

#include <assert.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Loading ICU ----------------------------------------------------------------------------- */

/* It depends on libicuuc, so the functions there are found through it. */
#ifdef __APPLE__
#define LIBRARY_NAME "libicui18n." U_ICU_VERSION_SHORT ".dylib"
#else
#define LIBRARY_NAME "libicui18n.so." U_ICU_VERSION_SHORT
#endif

#define SPELLED(name) #name
#define ICU_SYMBOL(function) {SPELLED(function), offsetof(Icu, function)},

static const struct {
    char name[48];
    size_t offset;
} symbols[] = {ICU_FUNCTIONS(ICU_SYMBOL)};

static Icu functions;
static bool loaded;

static void load(void)
{
    void *library = dlopen(LIBRARY_NAME, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        return;
    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        void *address = dlsym(library, symbols[i].name);
        if (!address) {
            dlclose(library);
            return;
        }
        /* ISO C has no cast from an object's pointer to a function's. */
        memcpy((char *)&functions + symbols[i].offset, &address, sizeof address);
    }
    loaded = true;
}

const Icu *icu_library(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (pthread_once(&once, load) == 0 && loaded)
        return &functions;
    error_set(ARREXP_ERROR_RUNTIME,
              "this number format needs ICU, and " LIBRARY_NAME " cannot be loaded; install "
              "ICU " U_ICU_VERSION_SHORT " (libicu" U_ICU_VERSION_SHORT " on Debian)");
    return NULL;
}

/* ---- Templates ------------------------------------------------------------------------------- */

/*
 * A fast path for number formats. Two numbers with the same sign, and as many digits before and
 * after the point, are written alike except for those digits. So the text that ICU gives for one
 * is kept as a stencil, and later ones are written by changing its digits.
 *
 * That is not so where a word must agree with the number, as the name of a unit or "million" must.
 */

enum {
    STENCIL_WHOLE = 12, /* the most digits before the point, and after it */
    STENCIL_PLACES = USUAL_PLACES,
    STENCIL_SIZE = 47,
};

typedef struct {
    uint8_t length; /* 0 until it is learnt */
    char text[STENCIL_SIZE];
} Stencil;

/* Those of one style. */
typedef struct {
    bool usable;
    int shift; /* how far the style moves the point */
    Places places;
    Stencil by_shape[2][STENCIL_WHOLE][STENCIL_PLACES + 1];
} Stencils;

/* A number's digits as they are shown, with the stencil for their shape. */
typedef struct {
    Stencil *stencil;
    int count;
    char digits[STENCIL_WHOLE + STENCIL_PLACES];
} Figure;

static void stencils_start(Stencils *stencils, const NumberStyle *style, Places places)
{
    *stencils = (Stencils){.usable = !style->compact && !*style->unit,
                           .shift = style->percent ? 2 : 0,
                           .places = places};
}

static int greater(int a, int b)
{
    return a > b ? a : b;
}

/* Rounds a number that is spelled as in JSON. False if no stencil can serve it. */
static bool figure_read(Stencils *stencils, const char *number, size_t length, Figure *figure)
{
    if (!stencils->usable)
        return false;
    char room[NUMBER_SIZE];
    Digits digits = {.text = room};
    digits_read(number, number + length, &digits, sizeof room);
    digits.point += digits.count ? stencils->shift : 0;
    digits_round(&digits, stencils->places.most, true);
    int whole = greater(digits.point, 1);
    int places = greater(digits.count - digits.point, stencils->places.least);
    if (whole > STENCIL_WHOLE || places > STENCIL_PLACES)
        return false;
    figure->stencil = &stencils->by_shape[*number == '-'][whole - 1][places];
    figure->count = whole + places;
    for (int i = 0; i < figure->count; i++)
        figure->digits[i] = digit_at(digits, digits.point - whole + i);
    return true;
}

/* Returns the end of the text, or NULL if the stencil has not been learnt. */
static char *figure_write(const Figure *figure, char out[STENCIL_SIZE])
{
    const Stencil *stencil = figure->stencil;
    const char *digit = figure->digits;
    for (size_t i = 0; i < stencil->length; i++)
        out[i] = *(is_digit(stencil->text[i]) ? digit++ : &stencil->text[i]);
    return stencil->length ? out + stencil->length : NULL;
}

/* Keeps a figure's text as its stencil, if it is short and its ASCII digits are the figure's. */
static void figure_learn(const Figure *figure, const char *text, size_t length)
{
    if (length > STENCIL_SIZE)
        return;
    int seen = 0;
    for (size_t i = 0; i < length; i++) {
        if (is_digit(text[i]) && (seen == figure->count || text[i] != figure->digits[seen++]))
            return;
    }
    if (seen < figure->count)
        return;
    memcpy(figure->stencil->text, text, length);
    figure->stencil->length = (uint8_t)length;
}

/* ---- Formatters ------------------------------------------------------------------------------ */

enum {
    SKELETON_SIZE = 160 + MOST_PLACES, /* the longest words come to 130 */
};

struct Formatter {
    const Icu *icu;
    UNumberFormatter *format;
    UFormattedNumber *result; /* used again for each number */
    Stencils stencils;
};

/* Text that is short enough by construction. */
typedef struct {
    char text[SKELETON_SIZE];
    size_t length;
} Words;

static void add(Words *words, const char *before, const char *word)
{
    int added = snprintf(words->text + words->length, sizeof words->text - words->length, "%s%s",
                         before, word);
    assert(added >= 0 && words->length + (size_t)added < sizeof words->text);
    words->length += (size_t)added;
}

static void report(const Icu *icu, UErrorCode status)
{
    if (status == U_MEMORY_ALLOCATION_ERROR)
        error_out_of_memory();
    else
        error_set(ARREXP_ERROR_RUNTIME, "ICU cannot write this number format (%s)",
                  icu->u_errorName(status));
}

/*
 * The ID of the installed locale that matches most of the tag's start, or else en_US. ICU is never
 * asked for one that it lacks: it would use the machine's, and would remember the name for ever.
 */
static const char *installed_locale(const Icu *icu, const LanguageTag *tag, Words *id,
                                    UErrorCode *status)
{
    /* This turns a code of three letters, such as "deu", into its usual two. */
    id->length = (size_t)icu->uloc_getLanguage(tag->language, id->text, LONGEST_SUBTAG + 1, status);
    if (*tag->script)
        add(id, "_", tag->script);
    if (*tag->region)
        add(id, "_", tag->region);
    UEnumeration *names = icu->uloc_openAvailableByType(ULOC_AVAILABLE_WITH_LEGACY_ALIASES, status);
    size_t best = 0;
    for (const char *name; (name = icu->uenum_next(names, NULL, status)) != NULL;) {
        size_t length = *name == *id->text ? strlen(name) : 0;
        if (length > best && strncmp(name, id->text, length) == 0 &&
            (length == id->length || id->text[length] == '_'))
            best = length;
    }
    icu->uenum_close(names);
    id->text[best] = '\0';
    return best ? id->text : "en_US";
}

/* ECMA-402 ignores a numbering system that is unknown or, like Roman numerals, not decimal. */
static bool has_ten_digits(const Icu *icu, const char *numbering, UErrorCode *status)
{
    UErrorCode opened = *status;
    UNumberingSystem *system = icu->unumsys_openByName(numbering, &opened);
    bool decimal = U_SUCCESS(opened) && !icu->unumsys_isAlgorithmic(system);
    icu->unumsys_close(system);
    if (opened == U_MEMORY_ALLOCATION_ERROR)
        *status = opened;
    return decimal;
}

static Places usual_places(const Icu *icu, const NumberStyle *style, UErrorCode *status)
{
    if (!*style->currency)
        return (Places){0, style->percent ? 0 : USUAL_PLACES};
    UChar code[sizeof style->currency];
    icu->u_strFromUTF8(code, COUNT_OF(code), NULL, style->currency, -1, status);
    int places = icu->ucurr_getDefaultFractionDigits(code, status);
    return (Places){places, places};
}

/* A 0 is a digit that is always shown, and a # one that is shown unless it is a trailing zero. */
static void add_places(Words *skeleton, Places places)
{
    add(skeleton, " ", places.most ? "." : "precision-integer");
    for (int i = 0; i < places.most; i++)
        skeleton->text[skeleton->length++] = i < places.least ? '0' : '#';
}

static void write_skeleton(const Icu *icu, const NumberStyle *style, Places places, Words *skeleton,
                           UErrorCode *status)
{
    add(skeleton, "", "rounding-mode-half-up");
    if (*style->currency)
        add(skeleton, " currency/", style->currency);
    if (*style->unit)
        add(skeleton, " unit/", style->unit);
    if (style->percent)
        add(skeleton, " ", "percent scale/100");
    if (style->compact)
        add(skeleton, " ", "compact-short group-min2");
    if (*style->locale.numbering && has_ten_digits(icu, style->locale.numbering, status))
        add(skeleton, " numbering-system/", style->locale.numbering);
    /* Left to itself, ICU rounds a compact number as ECMA-402 does, to two digits or a whole. */
    if (!style->compact || style->least_places != UNSET_PLACES ||
        style->most_places != UNSET_PLACES)
        add_places(skeleton, places);
}

static UNumberFormatter *open_format(const Icu *icu, const NumberStyle *style, Places places,
                                     UErrorCode *status)
{
    Words id = {0};
    const char *locale = installed_locale(icu, &style->locale, &id, status);
    Words skeleton = {0};
    write_skeleton(icu, style, places, &skeleton, status);
    UChar wide[SKELETON_SIZE];
    icu->u_strFromUTF8(wide, SKELETON_SIZE, NULL, skeleton.text, (int32_t)skeleton.length, status);
    if (U_FAILURE(*status))
        return NULL;
    return icu->unumf_openForSkeletonAndLocale(wide, (int32_t)skeleton.length, locale, status);
}

Formatter *formatter_open(const NumberStyle *style)
{
    const Icu *icu = icu_library();
    if (!icu)
        return NULL;
    Formatter *formatter = malloc(sizeof *formatter);
    if (!formatter) {
        error_out_of_memory();
        return NULL;
    }
    UErrorCode status = U_ZERO_ERROR;
    Places places = style_places(style, usual_places(icu, style, &status));
    stencils_start(&formatter->stencils, style, places);
    formatter->icu = icu;
    formatter->format = open_format(icu, style, places, &status);
    formatter->result = icu->unumf_openResult(&status);
    if (U_SUCCESS(status))
        return formatter;
    formatter_close(formatter);
    report(icu, status);
    return NULL;
}

void formatter_close(Formatter *formatter)
{
    formatter->icu->unumf_closeResult(formatter->result);
    formatter->icu->unumf_close(formatter->format);
    free(formatter);
}

static char *ask_icu(Formatter *formatter, const char *number, size_t length,
                     char out[FORMATTED_SIZE])
{
    const Icu *icu = formatter->icu;
    UErrorCode status = U_ZERO_ERROR;
    icu->unumf_formatDecimal(formatter->format, number, (int32_t)length, formatter->result,
                             &status);
    const UFormattedValue *value = icu->unumf_resultAsValue(formatter->result, &status);
    int32_t units = 0;
    const UChar *text = icu->ufmtval_getString(value, &units, &status);
    int32_t size = 0;
    icu->u_strToUTF8(out, FORMATTED_SIZE, &size, text, units, &status);
    if (U_SUCCESS(status))
        return out + size;
    report(icu, status);
    return NULL;
}

char *formatter_write(Formatter *formatter, const char *number, size_t length,
                      char out[FORMATTED_SIZE])
{
    Figure figure;
    if (!figure_read(&formatter->stencils, number, length, &figure))
        return ask_icu(formatter, number, length, out);
    char *end = figure_write(&figure, out);
    if (end)
        return end;
    end = ask_icu(formatter, number, length, out);
    if (end)
        figure_learn(&figure, out, (size_t)(end - out));
    return end;
}
