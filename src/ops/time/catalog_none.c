/* The catalog of a system without files, where only the host can supply named zones. */
#include "ops/time/catalog.h"

#include <errno.h>

void catalog_hold(void)
{
}

void catalog_release(void *unused)
{
    (void)unused;
}

const History *catalog_find(const char *name)
{
    (void)name;
    errno = ENOENT;
    return NULL;
}

const char *catalog_name_at(size_t index)
{
    (void)index;
    return NULL;
}
