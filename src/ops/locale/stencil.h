/*
 * A fast path for number formats. Two numbers with the same sign, and as many digits before and
 * after the point, are written alike except for those digits. So the text that ICU gives for one
 * is kept as a stencil, and later ones are written by changing its digits.
 *
 * That is not so where a word must agree with the number, as the name of a unit or "million" must.
 */
#ifndef OPS_LOCALE_STENCIL_H
#define OPS_LOCALE_STENCIL_H

#include "ops/locale/style.h"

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

void stencils_start(Stencils *stencils, const NumberStyle *style, Places places);

/* Rounds a number that is spelled as in JSON. False if no stencil can serve it. */
bool figure_read(Stencils *stencils, const char *number, size_t length, Figure *figure);

/* Returns the end of the text, or NULL if the stencil has not been learnt. */
char *figure_write(const Figure *figure, char out[STENCIL_SIZE]);

/* Keeps a figure's text as its stencil, if it is short and its ASCII digits are the figure's. */
void figure_learn(const Figure *figure, const char *text, size_t length);

#endif
