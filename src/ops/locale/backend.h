/*
 * All that the library needs of a source of locale data. A build has one of these back ends: icu.c;
 * intl.c, in WebAssembly; or none.c, which only says what to install.
 *
 * A back end does no checking, caching or accounting. What fails sets the error, with no place.
 */
#ifndef OPS_LOCALE_BACKEND_H
#define OPS_LOCALE_BACKEND_H

#include "ops/locale/style.h"

#include <stddef.h>

/* Room for 311 whole digits and 100 places of four bytes each, their separators, and a name. */
enum {
    FORMATTED_SIZE = 3072
};

/* Only one thread at a time may use a formatter. */
typedef struct Formatter Formatter;

/* A locale that the back end lacks becomes the nearest one that it has, or else en-US. */
Formatter *formatter_open(const NumberStyle *style);
void formatter_close(Formatter *formatter);

/*
 * Formats a number that is spelled as in JSON, so that no digit is lost. Writes UTF-8 and returns
 * its end, or NULL.
 */
char *formatter_write(Formatter *formatter, const char *number, size_t length,
                      char out[FORMATTED_SIZE]);

#endif
