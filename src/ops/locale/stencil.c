#include "ops/locale/stencil.h"

#include "base/bytes.h"
#include "number/number.h"

void stencils_start(Stencils *stencils, const NumberStyle *style, Places places)
{
    *stencils = (Stencils){.usable = !style->compact && !*style->unit,
                           .shift = style->percent ? 2 : 0,
                           .places = places};
}

static int greater(int a, int b)
{
    return a > b ? a : b;
}

bool figure_read(Stencils *stencils, const char *number, size_t length, Figure *figure)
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

char *figure_write(const Figure *figure, char out[STENCIL_SIZE])
{
    const Stencil *stencil = figure->stencil;
    const char *digit = figure->digits;
    for (size_t i = 0; i < stencil->length; i++)
        out[i] = *(is_digit(stencil->text[i]) ? digit++ : &stencil->text[i]);
    return stencil->length ? out + stencil->length : NULL;
}

void figure_learn(const Figure *figure, const char *text, size_t length)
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
