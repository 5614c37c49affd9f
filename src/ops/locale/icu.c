/*
 * The locale back end on ICU. A style becomes a skeleton, which is ICU's notation for the options
 * of a format, with the defaults of ECMA-402. Every word in it has been validated, so none can
 * inject syntax.
 *
 * An ICU function does nothing if the status that it is given is already a failure, so a series of
 * calls needs only one check.
 */
#include "ops/locale/icu.h"

#include "base/bytes.h"
#include "base/error.h"
#include "base/lock.h"
#include "number/number.h"
#include "ops/locale/backend.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#ifndef WITHOUT_THREADS
#include <pthread.h>
#endif

/* ---- Surviving fork() ------------------------------------------------------------------------ */

#ifndef WITHOUT_THREADS

/*
 * ICU has mutexes of its own, and a child would wait for ever for one that another thread held. So
 * threads share this lock while they are inside ICU, and fork() waits to have it alone. By default,
 * glibc would let busy threads keep fork() waiting.
 */
#ifdef __GLIBC__
#define UNLOCKED PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP
#else
#define UNLOCKED PTHREAD_RWLOCK_INITIALIZER
#endif

static pthread_rwlock_t inside_icu = UNLOCKED;

static void before_fork(void)
{
    pthread_rwlock_wrlock(&inside_icu);
}

static void leave_icu(void)
{
    pthread_rwlock_unlock(&inside_icu);
}

static void reset_in_child(void)
{
    inside_icu = (pthread_rwlock_t)UNLOCKED;
}

/* The last handler to be added runs first, so an allocator's handler has not yet taken its locks.
 */
static void watch_for_forks(void)
{
    pthread_atfork(before_fork, leave_icu, reset_in_child);
}

static void enter_icu(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_for_forks);
    pthread_rwlock_rdlock(&inside_icu);
}

/* Calls a function, unless that has been done. There is only one such function. */
static void run_once(void (*function)(void))
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, function);
}

#else

#define enter_icu() ((void)0)
#define leave_icu() ((void)0)

static void run_once(void (*function)(void))
{
    static bool called;
    lock_acquire();
    if (!called)
        function();
    called = true;
    lock_release();
}

#endif

/* ---- Loading ICU ----------------------------------------------------------------------------- */

/* libicui18n depends on libicuuc, so dlsym() finds the functions of both through it. */
#ifdef __APPLE__
#define LIBRARY_NAME(major) "libicui18n." major ".dylib"
#else
#define LIBRARY_NAME(major) "libicui18n.so." major
#endif

/* The functions that we use are stable, so any of these versions will do. ICU adds two a year. */
enum {
    OLDEST_ICU = 68,
    NEWEST_ICU = U_ICU_VERSION_MAJOR_NUM + 30,
    ICU_NAME_SIZE = 48,
};

#define ICU_SYMBOL(function) {#function, offsetof(Icu, function)},

static const struct {
    const char *name;
    size_t offset;
} symbols[] = {ICU_FUNCTIONS(ICU_SYMBOL)};

static Icu functions;
static bool loaded;

/* ICU adds its version to each name, unless it was built not to. */
static void *find_function(void *library, const char *name, int major)
{
    char versioned[ICU_NAME_SIZE];
    (void)snprintf(versioned, sizeof versioned, "%s_%d", name, major);
    void *address = dlsym(library, versioned);
    return address ? address : dlsym(library, name);
}

static bool load_version(int major)
{
    char name[ICU_NAME_SIZE];
    (void)snprintf(name, sizeof name, LIBRARY_NAME("%d"), major);
    void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    for (size_t i = 0; library && i < COUNT_OF(symbols); i++) {
        void *address = find_function(library, symbols[i].name, major);
        if (!address) {
            dlclose(library);
            return false;
        }
        /* ISO C has no cast from an object's pointer to a function's. */
        memcpy((char *)&functions + symbols[i].offset, &address, sizeof address);
    }
    return library != NULL;
}

/* Prefers the version that the library was built with, and then the newest. */
static void load(void)
{
    loaded = load_version(U_ICU_VERSION_MAJOR_NUM);
    for (int major = NEWEST_ICU; !loaded && major >= OLDEST_ICU; major--)
        loaded = load_version(major);
}

const Icu *icu_library(void)
{
    enter_icu();
    run_once(load);
    leave_icu();
    if (loaded)
        return &functions;
    error_set(ARREXP_ERROR_RUNTIME,
              "this number format needs ICU, and " LIBRARY_NAME(
                  U_ICU_VERSION_SHORT) " cannot be loaded; install "
                                       "ICU " U_ICU_VERSION_SHORT " (libicu" U_ICU_VERSION_SHORT
                                       " on Debian), or any version from %d on",
              OLDEST_ICU);
    return NULL;
}

/* ---- Templates ------------------------------------------------------------------------------- */

/*
 * A fast path. Two numbers with the same sign, and as many digits before and after the point, are
 * written alike but for those digits. So the text that ICU gives for one, such as "1.234,50 €", is
 * kept as a template, and later ones are written by replacing its digits.
 *
 * This does not work where a word must agree with the number, as the name of a unit or "million"
 * must.
 */

enum {
    TEMPLATE_WHOLE = 12, /* the most digits before the point, and after it */
    TEMPLATE_PLACES = USUAL_PLACES,
    TEMPLATE_SIZE = 47,
};

typedef struct {
    uint8_t length; /* 0 until it is learnt */
    char text[TEMPLATE_SIZE];
} NumberTemplate;

struct LocaleFormatter {
    const Icu *icu;
    UNumberFormatter *format;
    UFormattedNumber *result; /* used again for each number */
    Places places;
    int shift; /* how many places the style moves the point: 2 for a percentage */
    bool uses_templates;
    /* By sign, digits before the point, and digits after it. */
    NumberTemplate templates[2][TEMPLATE_WHOLE][TEMPLATE_PLACES + 1];
};

/* A number's digits as they are shown, with the template for their shape. */
typedef struct {
    NumberTemplate *template;
    int count;
    char digits[TEMPLATE_WHOLE + TEMPLATE_PLACES];
} ShownDigits;

static int greater(int a, int b)
{
    return a > b ? a : b;
}

/* Rounds a number that is spelled as in JSON. False if no template can serve it. */
static bool round_for_template(LocaleFormatter *formatter, const char *number, size_t length,
                               ShownDigits *shown)
{
    if (!formatter->uses_templates)
        return false;
    char room[NUMBER_SIZE];
    Digits digits = {.text = room};
    digits_read(number, number + length, &digits, sizeof room);
    digits.point += digits.count ? formatter->shift : 0;
    digits_round(&digits, formatter->places.most, true);
    int whole = greater(digits.point, 1);
    int places = greater(digits.count - digits.point, formatter->places.least);
    if (whole > TEMPLATE_WHOLE || places > TEMPLATE_PLACES)
        return false;
    shown->template = &formatter->templates[*number == '-'][whole - 1][places];
    shown->count = whole + places;
    for (int i = 0; i < shown->count; i++)
        shown->digits[i] = digit_at(digits, digits.point - whole + i);
    return true;
}

/* Returns the end of the text. */
static char *write_from_template(const ShownDigits *shown, char out[TEMPLATE_SIZE])
{
    const NumberTemplate *template = shown->template;
    const char *digit = shown->digits;
    for (size_t i = 0; i < template->length; i++)
        out[i] = *(is_digit(template->text[i]) ? digit++ : &template->text[i]);
    return out + template->length;
}

/* Keeps ICU's text as the template, if it is short and its ASCII digits are exactly those shown. */
static void learn_template(const ShownDigits *shown, const char *text, size_t length)
{
    if (length > TEMPLATE_SIZE)
        return;
    int seen = 0;
    for (size_t i = 0; i < length; i++) {
        if (is_digit(text[i]) && (seen == shown->count || text[i] != shown->digits[seen++]))
            return;
    }
    if (seen < shown->count)
        return;
    memcpy(shown->template->text, text, length);
    shown->template->length = (uint8_t)length;
}

/* ---- Formatters ------------------------------------------------------------------------------ */

enum {
    SKELETON_SIZE = 160 + MOST_PLACES, /* the longest options come to 130 bytes */
};

/* A locale ID or a skeleton. Its parts are all bounded, so it cannot overflow. */
typedef struct {
    char text[SKELETON_SIZE];
    size_t length;
} ShortText;

static void add(ShortText *words, const char *before, const char *word)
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
 * Looks up an old or alternative code, such as "ger" or "484", in one of ICU's tables of aliases.
 * What replaces it is a locale ID, or a list of regions. False if the code has no alias.
 */
static bool find_alias(const Icu *icu, const char *table, const char *code, ShortText *alias,
                       UErrorCode *status)
{
    UErrorCode found = *status;
    UResourceBundle *bundle = icu->ures_openDirect(NULL, "metadata", &found);
    const char *const keys[] = {"alias", table, code};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        icu->ures_getByKey(bundle, keys[i], bundle, &found);
    int32_t length = sizeof alias->text - 1;
    icu->ures_getUTF8StringByKey(bundle, "replacement", alias->text, &length, true, &found);
    icu->ures_close(bundle);
    if (found == U_MEMORY_ALLOCATION_ERROR)
        *status = found;
    alias->length = U_SUCCESS(found) ? (size_t)length : 0;
    alias->text[alias->length] = '\0';
    return alias->length != 0;
}

/* Replaces aliases, as ECMA-402 does. A language's may add a script or a region, as "sh" does. */
static LanguageTag canonical_tag(const Icu *icu, LanguageTag tag, UErrorCode *status)
{
    ShortText alias;
    LanguageTag read;
    if (find_alias(icu, "language", tag.language, &alias, status)) {
        for (char *at = alias.text; (at = strchr(at, '_')) != NULL;)
            *at = '-';
        if (tag_read(alias.text, alias.length, &read)) {
            memcpy(tag.language, read.language, sizeof tag.language);
            if (!*tag.script)
                memcpy(tag.script, read.script, sizeof tag.script);
            if (!*tag.region)
                memcpy(tag.region, read.region, sizeof tag.region);
        }
    }
    /* Of a country that has split, the first region is taken. */
    if (*tag.region && find_alias(icu, "territory", tag.region, &alias, status))
        (void)snprintf(tag.region, sizeof tag.region, "%.*s", (int)strcspn(alias.text, " "),
                       alias.text);
    return tag;
}

/*
 * The ID of the installed locale that matches most of the tag's start, or else en_US. ICU is never
 * asked for one that it lacks: it would use the machine's, and would remember the name for ever.
 */
static const char *installed_locale(const Icu *icu, const LanguageTag *tag, ShortText *id,
                                    UErrorCode *status)
{
    add(id, "", tag->language);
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
static void add_places(ShortText *skeleton, Places places)
{
    add(skeleton, " ", places.most ? "." : "precision-integer");
    for (int i = 0; i < places.most; i++)
        skeleton->text[skeleton->length++] = i < places.least ? '0' : '#';
}

static void write_skeleton(const Icu *icu, const NumberStyle *style, Places places,
                           ShortText *skeleton, UErrorCode *status)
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
    /* By default ICU rounds compact notation as ECMA-402 does, so it needs no precision. */
    if (!style->compact || style->least_places != UNSET_PLACES ||
        style->most_places != UNSET_PLACES)
        add_places(skeleton, places);
}

static UNumberFormatter *open_format(const Icu *icu, const NumberStyle *style, Places places,
                                     UErrorCode *status)
{
    ShortText id = {0};
    LanguageTag tag = canonical_tag(icu, style->locale, status);
    const char *locale = installed_locale(icu, &tag, &id, status);
    ShortText skeleton = {0};
    write_skeleton(icu, style, places, &skeleton, status);
    UChar utf16[SKELETON_SIZE];
    icu->u_strFromUTF8(utf16, SKELETON_SIZE, NULL, skeleton.text, (int32_t)skeleton.length, status);
    if (U_FAILURE(*status))
        return NULL;
    return icu->unumf_openForSkeletonAndLocale(utf16, (int32_t)skeleton.length, locale, status);
}

LocaleFormatter *formatter_open(const NumberStyle *style)
{
    const Icu *icu = icu_library();
    if (!icu)
        return NULL;
    LocaleFormatter *formatter = malloc(sizeof *formatter);
    if (!formatter) {
        error_out_of_memory();
        return NULL;
    }
    UErrorCode status = U_ZERO_ERROR;
    enter_icu();
    Places places = style_places(style, usual_places(icu, style, &status));
    *formatter = (LocaleFormatter){.icu = icu,
                                   .places = places,
                                   .shift = style->percent ? 2 : 0,
                                   .uses_templates = !style->compact && !*style->unit};
    formatter->format = open_format(icu, style, places, &status);
    formatter->result = icu->unumf_openResult(&status);
    leave_icu();
    if (U_SUCCESS(status))
        return formatter;
    formatter_close(formatter);
    report(icu, status);
    return NULL;
}

void formatter_close(LocaleFormatter *formatter)
{
    enter_icu();
    formatter->icu->unumf_closeResult(formatter->result);
    formatter->icu->unumf_close(formatter->format);
    leave_icu();
    free(formatter);
}

static char *ask_icu(LocaleFormatter *formatter, const char *number, size_t length,
                     char out[FORMATTED_SIZE])
{
    const Icu *icu = formatter->icu;
    UErrorCode status = U_ZERO_ERROR;
    enter_icu();
    icu->unumf_formatDecimal(formatter->format, number, (int32_t)length, formatter->result,
                             &status);
    const UFormattedValue *value = icu->unumf_resultAsValue(formatter->result, &status);
    int32_t units = 0;
    const UChar *text = icu->ufmtval_getString(value, &units, &status);
    int32_t size = 0;
    icu->u_strToUTF8(out, FORMATTED_SIZE, &size, text, units, &status);
    leave_icu();
    if (U_SUCCESS(status))
        return out + size;
    report(icu, status);
    return NULL;
}

char *formatter_write(LocaleFormatter *formatter, const char *number, size_t length,
                      char out[FORMATTED_SIZE])
{
    ShownDigits shown = {0};
    if (!round_for_template(formatter, number, length, &shown))
        return ask_icu(formatter, number, length, out);
    if (shown.template->length)
        return write_from_template(&shown, out);
    char *end = ask_icu(formatter, number, length, out);
    if (end)
        learn_template(&shown, out, (size_t)(end - out));
    return end;
}
