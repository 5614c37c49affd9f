/*
 * There is no lock, so a fork() can come at any moment. What a thread has loaded is published with
 * one compare-and-swap, and a thread that loses that race frees its own copy.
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
    MOST_ZONES = 2048,
    LARGEST_FILE = 16 << 10,
};

typedef struct {
    char name[ZONE_NAME_SIZE]; /* first, so that an entry can be compared as a string */
    _Atomic(History *) history;
} Entry;

typedef struct {
    Buffer entries; /* in order of name */
    char folder[];
} Catalog;

static _Atomic(Catalog *) shared;
static atomic_size_t holders;

static size_t entry_count(const Catalog *catalog)
{
    return catalog->entries.length / sizeof(Entry);
}

static Entry *entry_at(const Catalog *catalog, size_t index)
{
    return (Entry *)(void *)catalog->entries.bytes + index;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(a, b);
}

static void catalog_free(Catalog *catalog)
{
    if (!catalog)
        return;
    for (size_t i = 0; i < entry_count(catalog); i++)
        free(entry_at(catalog, i)->history);
    buffer_free(&catalog->entries);
    free(catalog);
}

/* Opens something in the folder of zones. It does not wait, should that be a pipe. */
static int open_within(const Catalog *catalog, const char *name, int flags)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", catalog->folder, name) < (int)sizeof path)
        return open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | flags);
    errno = ENAMETOOLONG;
    return -1;
}

/* A link to a folder is not followed, so the listing stays within the folder of zones. */
static bool is_folder(DIR *folder, const struct dirent *item)
{
    struct stat status;
    if (item->d_type != DT_UNKNOWN)
        return item->d_type == DT_DIR;
    return fstatat(dirfd(folder), item->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
           S_ISDIR(status.st_mode);
}

/* The three functions that list zones return 0, or else a value of errno. */
static int list_folder(Catalog *catalog, const char *prefix);

static int list_item(Catalog *catalog, const char *prefix, DIR *folder, const struct dirent *item)
{
    Entry entry = {0};
    size_t length = (size_t)snprintf(entry.name, sizeof entry.name, "%s%s%s", prefix,
                                     *prefix ? "/" : "", item->d_name);
    if (!is_zone_name(entry.name, length) || entry_count(catalog) == MOST_ZONES)
        return 0;
    if (is_folder(folder, item))
        return list_folder(catalog, entry.name);
    return buffer_append(&catalog->entries, &entry, sizeof entry) ? 0 : ENOMEM;
}

static int list_items(Catalog *catalog, const char *prefix, DIR *folder)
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

static int list_folder(Catalog *catalog, const char *prefix)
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

/* A program with more rights than its user must not read where that user says. */
static const char *folder_of_zones(void)
{
#ifdef __linux__
    const char *chosen = secure_getenv("TZDIR");
    if (chosen && *chosen)
        return chosen;
#endif
    return "/usr/share/zoneinfo";
}

static Catalog *catalog_list(void)
{
    const char *folder = folder_of_zones();
    Catalog *catalog = malloc(sizeof *catalog + strlen(folder) + 1);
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
        qsort(catalog->entries.bytes, entry_count(catalog), sizeof(Entry), compare_names);
    return catalog;
}

static const Catalog *catalog_get(void)
{
    Catalog *known = shared;
    if (known)
        return known;
    Catalog *listed = catalog_list();
    if (!listed || atomic_compare_exchange_strong(&shared, &known, listed))
        return listed;
    catalog_free(listed);
    return known;
}

/* A longer file is cut short, and so is found to be damaged. */
static History *read_history(int descriptor, char bytes[LARGEST_FILE])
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

static History *load_history(const Catalog *catalog, const Entry *entry)
{
    int descriptor = open_within(catalog, entry->name, 0);
    if (descriptor < 0)
        return NULL;
    char *bytes = malloc(LARGEST_FILE);
    History *history = bytes ? read_history(descriptor, bytes) : NULL;
    int failure = bytes ? errno : ENOMEM;
    free(bytes);
    close(descriptor);
    errno = failure;
    return history;
}

static const History *history_get(const Catalog *catalog, Entry *entry)
{
    History *known = entry->history;
    if (known)
        return known;
    History *loaded = load_history(catalog, entry);
    if (!loaded || atomic_compare_exchange_strong(&entry->history, &known, loaded))
        return loaded;
    free(loaded);
    return known;
}

const History *catalog_find(const char *name)
{
    assert(holders > 0);
    const Catalog *catalog = catalog_get();
    if (!catalog)
        return NULL;
    size_t count = entry_count(catalog);
    Entry *entry =
        count ? bsearch(name, catalog->entries.bytes, count, sizeof *entry, compare_names) : NULL;
    if (entry)
        return history_get(catalog, entry);
    errno = ENOENT;
    return NULL;
}

const char *catalog_name_at(size_t index)
{
    const Catalog *catalog = shared;
    return catalog && index < entry_count(catalog) ? entry_at(catalog, index)->name : NULL;
}

void catalog_hold(void)
{
    holders++;
}

void catalog_release(void *unused)
{
    (void)unused;
    holders--;
}

/*
 * This runs at dlclose(), and also at exit(), when other threads may still be evaluating. The
 * catalog is withdrawn before its holders are counted, so that none can take it in between.
 */
__attribute__((destructor)) static void unload(void)
{
    Catalog *catalog = atomic_exchange(&shared, NULL);
    if (holders == 0)
        catalog_free(catalog);
    else
        shared = catalog;
}
