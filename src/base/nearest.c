/* Spelling suggestions, by Damerau-Levenshtein distance, with a bound on the work. */
#include "base/nearest.h"

#include "base/bytes.h"
#include "base/error.h"
#include "base/excerpt.h"

enum {
    OFFER_WORK = 16
};

static bool same_letter(char a, char b)
{
    return a == b || (is_letter(a) && (a ^ b) == 0x20);
}

static unsigned least(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

/* Counts insertions, deletions, substitutions and swaps of neighbours, ignoring ASCII case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    unsigned rows[3][NEAREST_SIZE + 1] = {{0}};
    for (unsigned j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (unsigned i = 1; i <= a_length; i++) {
        unsigned *row = rows[i % 3];
        const unsigned *above = rows[(i + 2) % 3];
        row[0] = i;
        for (unsigned j = 1; j <= b_length; j++) {
            row[j] = least(least(above[j], row[j - 1]) + 1,
                           above[j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

Nearest nearest_start(const char *typed, size_t length)
{
    /* A distant guess misleads: "price" is two edits from "trace", and "ip" one from "id". */
    size_t acceptable = 0U + (length > 2) + (length > 6) + (length > 12);
    return (Nearest){.typed = typed, .typed_length = length, .distance = acceptable + 1};
}

bool nearest_offer(Nearest *nearest, const char *name, size_t length)
{
    size_t typed = nearest->typed_length;
    if (typed > NEAREST_SIZE || nearest->work >= NEAREST_WORK)
        return false;
    nearest->work += OFFER_WORK;
    size_t gap = typed > length ? typed - length : length - typed;
    if (length > NEAREST_SIZE || gap >= nearest->distance)
        return true;
    nearest->work += typed * length;
    size_t distance = edit_distance(nearest->typed, typed, name, length);
    if (distance < nearest->distance) {
        nearest->distance = distance;
        nearest->best_length = length;
        bytes_copy(nearest->best, name, length);
    }
    return true;
}

bool nearest_suggest(const Nearest *nearest, const char *before, const char *after)
{
    if (nearest->best_length)
        error_append("; did you mean %s%s%s?", before,
                     excerpt(nearest->best, nearest->best_length).text, after);
    return nearest->best_length != 0;
}
