/* How a number is to be written: the options of number-format, once they have been checked. */
#ifndef OPS_LOCALE_STYLE_H
#define OPS_LOCALE_STYLE_H

#include "ops/locale/tag.h"
#include "ops/locale/unit.h"

#include <stdint.h>

enum {
    MOST_PLACES = 100, /* these two are ECMA-402's */
    USUAL_PLACES = 3,
    UNSET_PLACES = UINT8_MAX,
    CURRENCY_LETTERS = 3,
};

/*
 * Its texts hold only ASCII letters, digits and hyphens, and are filled out with zeros, so two
 * styles can be compared as bytes. At most one of `currency`, `unit` and `percent` is set.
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

/* Fills in the places that are unset. A default gives way to a bound that is set. */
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

#endif
