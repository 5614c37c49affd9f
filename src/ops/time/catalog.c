/*
 * The timezone database on a system with files. It is lock-free, so that fork() is safe at any
 * moment: a thread publishes what it has loaded with one compare-and-swap, and frees its copy if it
 * loses.
 */
#include "ops/time/catalog.h"

#include "base/buffer.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* IANA has about 600 names, and its largest file is under 4 KiB. */
enum {
    MOST_TIMEZONES = 2048,
    LARGEST_FILE = 16 << 10,
};

typedef struct {
    char name[TIMEZONE_NAME_SIZE]; /* first, so that an entry can be compared as a string */
    _Atomic(Tzif *) tzif;
} CatalogEntry;

typedef struct {
    Buffer entries; /* in order of name */
    char folder[];
} TimezoneCatalog;

static _Atomic(TimezoneCatalog *) shared;
static atomic_size_t references;

static size_t entry_count(const TimezoneCatalog *catalog)
{
    return catalog->entries.length / sizeof(CatalogEntry);
}

static CatalogEntry *entry_at(const TimezoneCatalog *catalog, size_t index)
{
    return (CatalogEntry *)(void *)catalog->entries.bytes + index;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(a, b);
}

static void catalog_free(TimezoneCatalog *catalog)
{
    if (!catalog)
        return;
    for (size_t i = 0; i < entry_count(catalog); i++)
        free(entry_at(catalog, i)->tzif);
    buffer_free(&catalog->entries);
    free(catalog);
}

/* Opens a path within the folder of timezones, without blocking if it is a pipe. */
static int open_within(const TimezoneCatalog *catalog, const char *name, int flags)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", catalog->folder, name) < (int)sizeof path)
        return open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | flags);
    errno = ENAMETOOLONG;
    return -1;
}

/* A link to a folder is not followed, so the listing stays within the folder of timezones. */
static bool is_folder(DIR *folder, const struct dirent *item)
{
    struct stat status;
    if (item->d_type != DT_UNKNOWN)
        return item->d_type == DT_DIR;
    return fstatat(dirfd(folder), item->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
           S_ISDIR(status.st_mode);
}

/* The three functions that list timezones return 0, or else a value of errno. */
static int list_folder(TimezoneCatalog *catalog, const char *prefix);

static int list_item(TimezoneCatalog *catalog, const char *prefix, DIR *folder,
                     const struct dirent *item)
{
    CatalogEntry entry = {0};
    size_t length = (size_t)snprintf(entry.name, sizeof entry.name, "%s%s%s", prefix,
                                     *prefix ? "/" : "", item->d_name);
    if (!is_timezone_name(entry.name, length) || entry_count(catalog) == MOST_TIMEZONES)
        return 0;
    if (is_folder(folder, item))
        return list_folder(catalog, entry.name);
    return buffer_append(&catalog->entries, &entry, sizeof entry) ? 0 : ENOMEM;
}

static int list_items(TimezoneCatalog *catalog, const char *prefix, DIR *folder)
{
    int failure = 0;
    while (!failure) {
        errno = 0;
        const struct dirent *item = readdir(folder);
        if (!item)
            return errno;
        failure = list_item(catalog, prefix, folder, item);
    }
    return failure;
}

static int list_folder(TimezoneCatalog *catalog, const char *prefix)
{
    int descriptor = open_within(catalog, prefix, O_DIRECTORY);
    if (descriptor < 0)
        return errno == ENOENT ? 0 : errno;
    DIR *folder = fdopendir(descriptor);
    int failure = folder ? list_items(catalog, prefix, folder) : errno;
    if (folder)
        closedir(folder);
    else
        close(descriptor);
    return failure;
}

/* secure_getenv() keeps a setuid program from reading a folder of its user's choice. */
static const char *timezone_folder(void)
{
#ifdef __linux__
    const char *chosen = secure_getenv("TZDIR");
    if (chosen && *chosen)
        return chosen;
#endif
    return "/usr/share/zoneinfo";
}

static TimezoneCatalog *catalog_list(void)
{
    const char *folder = timezone_folder();
    TimezoneCatalog *catalog = malloc(sizeof *catalog + strlen(folder) + 1);
    if (!catalog) {
        errno = ENOMEM;
        return NULL;
    }
    catalog->entries = (Buffer){0};
    memcpy(catalog->folder, folder, strlen(folder) + 1);
    int failure = list_folder(catalog, "");
    if (failure) {
        catalog_free(catalog);
        errno = failure;
        return NULL;
    }
    if (entry_count(catalog))
        qsort(catalog->entries.bytes, entry_count(catalog), sizeof(CatalogEntry), compare_names);
    return catalog;
}

static const TimezoneCatalog *catalog_get(void)
{
    TimezoneCatalog *known = shared;
    if (known)
        return known;
    TimezoneCatalog *listed = catalog_list();
    if (!listed || atomic_compare_exchange_strong(&shared, &known, listed))
        return listed;
    catalog_free(listed);
    return known;
}

/* A file that is too large is truncated, and so fails to parse. */
static Tzif *read_tzif(int descriptor, char bytes[LARGEST_FILE])
{
    size_t length = 0;
    for (;;) {
        ssize_t got = read(descriptor, bytes + length, LARGEST_FILE - length);
        if (got == 0)
            return tzif_read(bytes, length);
        if (got > 0)
            length += (size_t)got;
        else if (errno != EINTR)
            return NULL;
    }
}

static Tzif *load_tzif(const TimezoneCatalog *catalog, const CatalogEntry *entry)
{
    int descriptor = open_within(catalog, entry->name, 0);
    if (descriptor < 0)
        return NULL;
    char *bytes = malloc(LARGEST_FILE);
    Tzif *tzif = bytes ? read_tzif(descriptor, bytes) : NULL;
    int failure = bytes ? errno : ENOMEM;
    free(bytes);
    close(descriptor);
    errno = failure;
    return tzif;
}

static const Tzif *tzif_get(const TimezoneCatalog *catalog, CatalogEntry *entry)
{
    Tzif *known = entry->tzif;
    if (known)
        return known;
    Tzif *loaded = load_tzif(catalog, entry);
    if (!loaded || atomic_compare_exchange_strong(&entry->tzif, &known, loaded))
        return loaded;
    free(loaded);
    return known;
}

const Tzif *catalog_find(const char *name)
{
    assert(references > 0);
    const TimezoneCatalog *catalog = catalog_get();
    if (!catalog)
        return NULL;
    size_t count = entry_count(catalog);
    CatalogEntry *entry =
        count ? bsearch(name, catalog->entries.bytes, count, sizeof *entry, compare_names) : NULL;
    if (entry)
        return tzif_get(catalog, entry);
    errno = ENOENT;
    return NULL;
}

const char *catalog_name_at(size_t index)
{
    const TimezoneCatalog *catalog = shared;
    return catalog && index < entry_count(catalog) ? entry_at(catalog, index)->name : NULL;
}

void catalog_retain(void)
{
    references++;
}

void catalog_release(void *unused)
{
    (void)unused;
    references--;
}

/*
 * This runs at dlclose(), and also at exit(), when other threads may still be evaluating. The
 * catalog is withdrawn before its references are counted, so that none can take it in between.
 */
__attribute__((destructor)) static void unload(void)
{
    TimezoneCatalog *catalog = atomic_exchange(&shared, NULL);
    if (references == 0)
        catalog_free(catalog);
    else
        shared = catalog;
}
