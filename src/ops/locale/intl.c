/* The back end of a WebAssembly build, on the Intl.NumberFormat of the JavaScript that runs it. */
#include "ops/locale/backend.h"

#include "base/error.h"

#ifdef __wasm__
#define IMPORT(name) __attribute__((import_module("intl"), import_name(name)))
#else
#define IMPORT(name)
#endif

/* A LocaleFormatter is only a number that JavaScript chose. Unset places are given as -1. */
IMPORT("openFormat")
LocaleFormatter *intl_open(const char *language, const char *script, const char *region,
                           const char *numbering, const char *currency, const char *unit,
                           bool percent, bool compact, int least_places, int most_places);
IMPORT("closeFormat") void intl_close(LocaleFormatter *formatter);
/* Returns how many bytes it wrote. */
IMPORT("formatNumber")
size_t intl_write(LocaleFormatter *formatter, const char *number, size_t length, char *out,
                  size_t size);

static int places_or_unset(uint8_t places)
{
    return places == UNSET_PLACES ? -1 : places;
}

LocaleFormatter *formatter_open(const NumberStyle *style)
{
    const LanguageTag *tag = &style->locale;
    LocaleFormatter *formatter =
        intl_open(tag->language, tag->script, tag->region, tag->numbering, style->currency,
                  style->unit, style->percent, style->compact, places_or_unset(style->least_places),
                  places_or_unset(style->most_places));
    if (!formatter)
        error_set(ARREXP_ERROR_RUNTIME,
                  "this JavaScript engine's Intl cannot write this number format; older ones allow "
                  "at most 20 fraction digits");
    return formatter;
}

void formatter_close(LocaleFormatter *formatter)
{
    intl_close(formatter);
}

char *formatter_write(LocaleFormatter *formatter, const char *number, size_t length,
                      char out[FORMATTED_SIZE])
{
    return out + intl_write(formatter, number, length, out, FORMATTED_SIZE);
}
