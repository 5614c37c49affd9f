#include "api/sized.h"

#include "base/error.h"

#include <string.h>

bool sized_refuse(const SizedType *type, const char *problem)
{
    error_set(ARREXP_ERROR_BUILD, "%s: %s", type->name, problem);
    return false;
}

bool sized_copy(const SizedType *type, void *copy, const void *given)
{
    if (!given)
        return sized_refuse(type, "the options are required, but are NULL");
    size_t size = *(const size_t *)given;
    if (size < type->least) {
        error_set(ARREXP_ERROR_BUILD, "%s: set `size` to sizeof(%s)", type->name, type->name);
        return false;
    }
    for (size_t i = type->size; i < size; i++) {
        if (((const char *)given)[i])
            return sized_refuse(type, "a field is set that this release does not have");
    }
    memset(copy, 0, type->size);
    memcpy(copy, given, size < type->size ? size : type->size);
    return true;
}
