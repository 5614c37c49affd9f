/*
 * The interface to a source of locale data. A build has one back end: icu.c, or intl.c in
 * WebAssembly, or none.c, which only says what to install.
 *
 * A back end does no validation and charges no steps. On failure it sets the error, and the caller
 * adds the position.
 */
#ifndef OPS_LOCALE_BACKEND_H
#define OPS_LOCALE_BACKEND_H

#include "ops/locale/style.h"

/* Room for 311 whole digits and 100 places of four bytes each, their separators, and a name. */
enum {
    FORMATTED_SIZE = 3072
};

/* A formatter is not thread-safe. */
typedef struct LocaleFormatter LocaleFormatter;

/* A locale that the back end lacks becomes the nearest one that it has, or else en-US. */
LocaleFormatter *formatter_open(const NumberStyle *style);
void formatter_close(LocaleFormatter *formatter);

/*
 * Formats a number that is spelled as in JSON, so that no digit is lost. Writes UTF-8 and returns
 * its end, or NULL.
 */
char *formatter_write(LocaleFormatter *formatter, const char *number, size_t length,
                      char out[FORMATTED_SIZE]);

#endif
