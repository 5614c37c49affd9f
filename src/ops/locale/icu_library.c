#include "ops/locale/icu_library.h"

#include "base/error.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

/* It depends on libicuuc, so the functions there are found through it. */
#ifdef __APPLE__
#define LIBRARY_NAME "libicui18n." U_ICU_VERSION_SHORT ".dylib"
#else
#define LIBRARY_NAME "libicui18n.so." U_ICU_VERSION_SHORT
#endif

#define SPELLED(name) #name
#define ICU_SYMBOL(function) {SPELLED(function), offsetof(Icu, function)},

static const struct {
    char name[48];
    size_t offset;
} symbols[] = {ICU_FUNCTIONS(ICU_SYMBOL)};

static Icu functions;
static bool loaded;

static void load(void)
{
    void *library = dlopen(LIBRARY_NAME, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        return;
    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        void *address = dlsym(library, symbols[i].name);
        if (!address) {
            dlclose(library);
            return;
        }
        /* ISO C has no cast from an object's pointer to a function's. */
        memcpy((char *)&functions + symbols[i].offset, &address, sizeof address);
    }
    loaded = true;
}

const Icu *icu_library(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (pthread_once(&once, load) == 0 && loaded)
        return &functions;
    error_set(ARREXP_ERROR_RUNTIME,
              "this number format needs ICU, and " LIBRARY_NAME " cannot be loaded; install "
              "ICU " U_ICU_VERSION_SHORT " (libicu" U_ICU_VERSION_SHORT " on Debian)");
    return NULL;
}
