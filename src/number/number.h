/*
 * Numbers to and from decimal text: correctly rounded, as JavaScript does it, in any locale and any
 * floating-point state.
 */
#ifndef NUMBER_NUMBER_H
#define NUMBER_NUMBER_H

#include "base/bytes.h"

#include <stddef.h>

enum {
    NUMBER_SIZE = 32, /* room that number_write() needs */
    DIGITS_SIZE = 20, /* room that integer_write() needs */
};

/* The number 0.d1d2d3… × 10^point, with no zero at either end of its digits. Zero has none. */
typedef struct {
    char *text;
    int count;
    int point;
} Digits;

/* The result of reading a number from text. */
typedef struct {
    double value;
    const char *end;
    bool ordinary; /* it is finite, and not an integer written with more than 15 digits */
} NumberReading;

/* The digit at an index, or '0' beyond either end. */
static inline char digit_at(Digits digits, int index)
{
    return (char)((unsigned)index < (unsigned)digits.count ? digits.text[index] : '0');
}

/* The end of the digits at `at`; NULL if there are none. */
INLINE const char *match_digits(const char *at, const char *end)
{
    const char *first = at;
    while (at < end && is_digit(*at))
        at++;
    return at > first ? at : NULL;
}

/* The end of the exponent whose 'e' is at `at`; NULL if it has no digits. */
INLINE const char *match_exponent(const char *at, const char *end)
{
    at++;
    return match_digits(at + (at < end && (*at == '+' || *at == '-')), end);
}

/* Reads [sign] digits [. digits] [exponent], which the caller has checked is there. */
NumberReading number_read(const char *text, const char *end);

/* Whether a number that was read is finite and, if written as an integer, prints back the same. */
bool reading_is_faithful(const char *text, NumberReading reading);

/*
 * Reads the digits of such text, without its sign; `digits->text` has room for `room` of them.
 * Where there are more, the last becomes a sticky 1 that stands for the rest. Returns the number's
 * end.
 */
const char *digits_read(const char *text, const char *end, Digits *digits, int room);

/* The nearest double to some digits. */
double digits_value(Digits digits);

/* The fewest digits that read back as a finite number's magnitude, in DIGITS_SIZE bytes. */
Digits digits_shortest(double number, char *room);

/* Rounds to `places` after the point. A tie goes away from zero if `tie_away`, else towards it. */
void digits_round(Digits *digits, int places, bool tie_away);

/* These return the end of what they wrote. number_write() is ECMAScript's Number::toString. */
char *number_write(char *out, double number);
char *integer_write(char *out, uint64_t integer);

#endif
