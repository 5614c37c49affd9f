/* In every locale, a number written from a template is as ICU writes it for a new formatter. */
#include "ops/locale/backend.h"
#include "ops/locale/icu.h"
#include "property/random.h"
#include "support/suite.h"

enum {
    NUMBERS = 6 /* of one shape, for each locale and style */
};

static const NumberStyle styles[] = {
    {.least_places = UNSET_PLACES, .most_places = UNSET_PLACES},
    {.least_places = UNSET_PLACES, .most_places = UNSET_PLACES, .currency = "EUR"},
    {.least_places = UNSET_PLACES, .most_places = UNSET_PLACES, .currency = "JPY"},
    {.least_places = 1, .most_places = 4, .percent = true},
    {.least_places = UNSET_PLACES, .most_places = 0, .unit = "day"},
    {.least_places = UNSET_PLACES, .most_places = UNSET_PLACES, .compact = true},
};

/* These digits often give ties, carries, zeros and most plural categories. */
static void add_digits(Text *number, size_t count)
{
    for (size_t i = 0; i < count; i++)
        text_append(number, &"0012599"[random_below(7)], 1);
}

static Text formatted(LocaleFormatter *formatter, const Text *number)
{
    char out[FORMATTED_SIZE];
    char *end = formatter ? formatter_write(formatter, number->bytes, number->length, out) : NULL;
    require(end, "%s was not formatted", number->bytes);
    return text_of(out, (size_t)(end - out));
}

static void compare_with_new(LocaleFormatter *used, const NumberStyle *style, const Text *number)
{
    LocaleFormatter *unused = formatter_open(style);
    Text wanted = formatted(unused, number);
    Text got = formatted(used, number);
    require(text_equal(&got, &wanted), "%s in %s-%s is %s, not %s", number->bytes,
            style->locale.language, style->locale.region, got.bytes, wanted.bytes);
    text_free(&got);
    text_free(&wanted);
    formatter_close(unused);
}

static void try_style(const NumberStyle *style)
{
    size_t whole = 1 + random_below(1 + random_below(14));
    size_t places = 1 + random_below(6);
    LocaleFormatter *used = formatter_open(style);
    for (int i = 0; i < NUMBERS; i++) {
        Text number = {0};
        text_add(&number, random_below(3) ? "" : "-");
        add_digits(&number, whole);
        text_add(&number, ".");
        add_digits(&number, places);
        compare_with_new(used, style, &number);
        text_free(&number);
    }
    formatter_close(used);
}

START_TEST(a_template_gives_what_icu_gives)
{
    const Icu *icu = icu_library();
    ck_assert_ptr_nonnull(icu);
    UErrorCode status = U_ZERO_ERROR;
    UEnumeration *names = icu->uloc_openAvailableByType(ULOC_AVAILABLE_DEFAULT, &status);
    size_t tried = 0;
    for (const char *name; (name = icu->uenum_next(names, NULL, &status)) != NULL; tried++) {
        Text tag = text_of(name, strlen(name));
        for (char *joint; (joint = strchr(tag.bytes, '_')) != NULL;)
            *joint = '-';
        NumberStyle style = styles[_i];
        require(tag_read(tag.bytes, tag.length, &style.locale), "%s is no tag", tag.bytes);
        try_style(&style);
        text_free(&tag);
    }
    icu->uenum_close(names);
    ck_assert_uint_gt(tried, 500);
}

void add_tests(TCase *tests)
{
    add_test_for_each(tests, a_template_gives_what_icu_gives, styles);
}
