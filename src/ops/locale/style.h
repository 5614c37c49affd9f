/*
 * How a number is to be written: the options of number-format once they have been validated, with
 * the language tags (BCP 47) and the units that ECMA-402 accepts.
 */
#ifndef OPS_LOCALE_STYLE_H
#define OPS_LOCALE_STYLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    LONGEST_TAG = 128, /* BCP 47 asks for room for 35 */
    LONGEST_SUBTAG = 8,
    UNIT_SIZE = sizeof "mile-scandinavian-per-mile-scandinavian",
    MOST_PLACES = 100, /* these two are ECMA-402's */
    USUAL_PLACES = 3,
    UNSET_PLACES = UINT8_MAX,
    CURRENCY_LETTERS = 3,
};

/* The subtags that affect numbers, each in its canonical case. One that is absent is empty. */
typedef struct {
    char language[LONGEST_SUBTAG + 1];
    char script[sizeof "Hant"];
    char region[sizeof "419"];
    char numbering[LONGEST_SUBTAG + 1]; /* from -u-nu- */
} LanguageTag;

/* Returns false if the tag is malformed or too long. */
bool tag_read(const char *text, size_t length, LanguageTag *tag);

/* Whether the text is a unit such as "liter", or two with "-per-" between them. */
bool is_unit(const char *text, size_t length);

/* Adds "; did you mean …?" to the error if the text, or a half of it, is near a unit. */
void suggest_unit(const char *text, size_t length);

/*
 * The strings hold only ASCII letters, digits and hyphens, and are padded with zeros, so that two
 * styles can be compared with memcmp(). At most one of `currency`, `unit` and `percent` is set.
 */
typedef struct {
    LanguageTag locale;
    char currency[CURRENCY_LETTERS + 1]; /* in capitals */
    char unit[UNIT_SIZE];
    bool percent;
    bool compact;
    uint8_t least_places, most_places; /* either may be UNSET_PLACES */
} NumberStyle;

_Static_assert(_Alignof(NumberStyle) == 1, "a style must have no padding");

/* How many digits follow the point. */
typedef struct {
    int least, most;
} Places;

/* Fills in the unset bounds from `usual`, adjusted so as not to cross a bound that is set. */
static inline Places style_places(const NumberStyle *style, Places usual)
{
    int least = style->least_places;
    int most = style->most_places;
    if (most == UNSET_PLACES)
        most = least != UNSET_PLACES && least > usual.most ? least : usual.most;
    if (least == UNSET_PLACES)
        least = usual.least < most ? usual.least : most;
    return (Places){least, most};
}

/* Whether a style is en-US with no option but its decimal places, and so needs no locale data. */
bool style_is_plain(const NumberStyle *style);

#endif
