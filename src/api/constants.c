/* The public ways to make and release constants. */
#include "program/constants.h"

Constants *arrexp_constants_new(const char *text, size_t length)
{
    return constants_new(text ? text : "", text ? length : 0);
}

void arrexp_constants_free(Constants *constants)
{
    constants_free(constants);
}
