#include "cli/archive/codec.h"

#include <dlfcn.h>
#include <string.h>

bool import_functions(const char *library, const Import *imports, size_t count)
{
    void *handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL);
    if (!handle)
        return false;
    for (size_t i = 0; i < count; i++) {
        void *address = dlsym(handle, imports[i].name);
        if (!address) {
            dlclose(handle);
            return false;
        }
        /* ISO C has no cast from an object's pointer to a function's. */
        memcpy(imports[i].pointer, &address, sizeof address);
    }
    return true;
}
