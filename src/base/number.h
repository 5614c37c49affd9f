/* Numbers to and from decimal text: correctly rounded, as JavaScript does it, in any locale. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

typedef struct {
    double value;
    const char *end;
    bool faithful; /* finite, and if written as an integer, it prints back as that integer */
} Reading;

/* Reads [sign] digits [. digits] [exponent], which the caller has checked is there. */
Reading number_read(const char *text, const char *end);

/*
 * The digits of such text, without its sign; `digits->text` has room for `room` of them. Where
 * there are more, the last becomes a 1 that stands for the rest. Returns the number's end.
 */
const char *digits_read(const char *text, const char *end, Digits *digits, int room);

/* The nearest double to some digits. */
double digits_value(Digits digits);

/* The fewest digits that read back as a finite number's magnitude, in DIGITS_SIZE of room. */
Digits digits_shortest(double number, char *room);

/* Rounds to `places` after the point. A tie goes away from zero or towards it. */
void digits_round(Digits *digits, int places, bool tie_away);

/* These return the end of what they wrote. number_write() is ECMAScript's Number::toString. */
char *number_write(char *out, double number);
char *integer_write(char *out, uint64_t integer);

#endif
