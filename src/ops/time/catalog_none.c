/* The timezone database of a system without files, where only the host can supply timezones. */
#include "ops/time/catalog.h"

#include <errno.h>

void catalog_retain(void)
{
}

void catalog_release(void *unused)
{
    (void)unused;
}

const Tzif *catalog_find(const char *name)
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
