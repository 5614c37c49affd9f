/* The back end of a build without locale data. */
#include "ops/locale/backend.h"

#include "base/error.h"

#include <stdlib.h>

LocaleFormatter *formatter_open(const NumberStyle *style)
{
    (void)style;
    error_set(ARREXP_ERROR_RUNTIME,
              "this number format needs ICU, and arrexp was built without it; install ICU's "
              "headers (libicu-dev on Debian) and build arrexp again");
    return NULL;
}

/* formatter_open() never succeeds, so the other two functions are never called. */

void formatter_close(LocaleFormatter *formatter)
{
    (void)formatter;
    abort();
}

/* NOLINTBEGIN(readability-non-const-parameter): the interface fixes the type. */
char *formatter_write(LocaleFormatter *formatter, const char *number, size_t length,
                      char out[FORMATTED_SIZE])
{
    (void)formatter;
    (void)number;
    (void)length;
    (void)out;
    abort();
}
/* NOLINTEND(readability-non-const-parameter) */
