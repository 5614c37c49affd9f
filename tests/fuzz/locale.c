/* An input is a language tag or a unit. If it passes validation, formatting must succeed. */
#include "fuzz/target.h"
#include "ops/locale/backend.h"
#include "support/text.h"

#include <arrexp/arrexp.h>
#include <string.h>

static bool is_made_of(const char *text, const char *characters)
{
    return text[strspn(text, characters)] == '\0';
}

static void require_checked_words(const NumberStyle *style)
{
    const LanguageTag *tag = &style->locale;
    Text words = {0};
    text_printf(&words, "%s%s%s%s%s", tag->language, tag->script, tag->region, tag->numbering,
                style->unit);
    if (!is_made_of(words.bytes, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-"))
        die("unchecked text would reach the back end: %s", words.bytes);
    text_free(&words);
}

static void require_format(const NumberStyle *style)
{
    require_checked_words(style);
#ifdef HAVE_ICU
    static const char number[] = "-1.7976931348623157e+308";
    char out[FORMATTED_SIZE];
    LocaleFormatter *formatter = formatter_open(style);
    if (!formatter || !formatter_write(formatter, number, strlen(number), out))
        die("a checked style failed: %s", arrexp_last_error()->message);
    formatter_close(formatter);
#endif
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *text = (const char *)bytes;
    NumberStyle style = {
        .compact = size % 2, .least_places = MOST_PLACES, .most_places = UNSET_PLACES};
    if (tag_read(text, size, &style.locale))
        require_format(&style);
    if (is_unit(text, size)) {
        style.locale = (LanguageTag){.language = "ru"};
        memcpy(style.unit, text, size);
        require_format(&style);
    }
    return 0;
}
