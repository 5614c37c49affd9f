#include "support/scanners.h"

#include "support/text.h"
#include "json/token.h"

#define LONG_KEY "a key that is longer than one block of sixty-four bytes, so it spans two"

/* Without the last key, these are few and plain enough for a linear search instead of hashing. */
const char *const scanned_keys[] = {"a",     "b", "id",     "name", "",
                                    "größe", "0", LONG_KEY, "q\"",  NULL};

enum {
    KEY_COUNT = LENGTH_OF(scanned_keys) - 1
};

typedef struct {
    const void *places[KEY_COUNT];
    char scratch[6 * sizeof LONG_KEY];
} Findings;

static Search start_search(Findings *findings, bool hashed)
{
    static Arena arena;
    static Wanted both[2];
    Wanted *wanted = &both[hashed];
    for (size_t i = wanted->keys.count; i < (size_t)KEY_COUNT - !hashed; i++) {
        const char *key = scanned_keys[i];
        Value *ordinal = wanted_enter(wanted, &arena, make_string(key, strlen(key)));
        if (!ordinal)
            die("the test is out of memory");
        *ordinal = wanted_entry((uint32_t)i, NULL);
    }
    if (wanted->hashed != hashed)
        die("the test's keys are not searched for in the way it means to test");
    *findings = (Findings){0};
    return (Search){wanted, findings->places, findings->scratch};
}

static const char *value_at(const void *place)
{
    return place ? walk_next(place) : NULL;
}

static bool same_findings(const Findings *a, const Findings *b)
{
    for (size_t i = 0; i < KEY_COUNT; i++) {
        if (value_at(a->places[i]) != value_at(b->places[i]))
            return false;
    }
    return true;
}

static const char *chosen_path;

bool scanners_choose(const char *name)
{
    chosen_path = name;
    return scanners_path(0) != NULL;
}

const ScanPath *scanners_path(size_t index)
{
    const ScanPath *path;
    for (size_t rank = 0; (path = scan_path(rank)); rank++) {
        if ((!chosen_path || strcmp(chosen_path, path->name) == 0) && index-- == 0)
            break;
    }
    return path;
}

static Scan compare(const char *text, size_t length, bool hashed)
{
    const char *end = text + length;
    Findings portable;
    Search search = start_search(&portable, hashed);
    Scan scan = {.valid = scan_portable(text, end, &search)};
    const char *start = skip_space(text, end);
    const ScanPath *path;
    for (size_t i = 0; (path = scanners_path(i)) && path->scan; i++) {
        SimdScan *vector = path->scan;
        Findings found;
        search = start_search(&found, hashed);
        if (scan_record(vector, text, end, &search) != scan.valid ||
            (scan.valid && !same_findings(&portable, &found)))
            die("the %s scanner differs from the portable one, at alignment %zu, on %s: %.*s",
                path->name, (size_t)((uintptr_t)text % 64),
                scan.valid ? "valid text" : "invalid text", (int)length, text);
        if (scan.valid && (*start == '{' || *start == '['))
            scan.declined |= !vector(start, end, &search);
    }
    return scan;
}

Scan scanners_compare(const char *text, size_t length)
{
    Scan scan = compare(text, length, false);
    scan.declined |= compare(text, length, true).declined;
    return scan;
}
