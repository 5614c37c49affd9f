/*
 * The system's zones, which all programs and threads share.
 *
 * The folder of zones is listed when the first name is looked up, and a zone's file is read when it
 * is first wanted. A name is only ever compared with that list, so a stranger's text never becomes
 * a path, and an unknown one costs no system call. Both are kept until the library is unloaded.
 */
#ifndef OPS_TIME_CATALOG_H
#define OPS_TIME_CATALOG_H

#include "base/bytes.h"
#include "ops/time/tzif.h"

enum {
    ZONE_NAME_SIZE = 64 /* the longest of IANA's names has 32 bytes */
};

/*
 * Whether text has the form of a zone's name: words of letters, digits, '_', '+' and '-' between
 * slashes, each of which starts with a capital. That leaves out the folder's other entries, such as
 * "localtime", which would tell the machine's own zone.
 */
static inline bool is_zone_name(const char *text, size_t length)
{
    if (length == 0 || length >= ZONE_NAME_SIZE || text[length - 1] == '/')
        return false;
    for (size_t i = 0; i < length; i++) {
        char c = text[i];
        bool starts_word = i == 0 || text[i - 1] == '/';
        if (starts_word ? c < 'A' || c > 'Z'
                        : !is_letter(c) && !is_digit(c) && (c == '\0' || !strchr("/_+-", c)))
            return false;
    }
    return true;
}

/* Whoever looks up a zone must hold the catalog until it has finished with the answer. */
void catalog_hold(void);
void catalog_release(void *unused);

/*
 * NULL on failure, with errno set: ENOENT if there is no such zone, EINVAL if its file is damaged,
 * or whatever kept it from being read.
 */
const History *catalog_find(const char *name);

/* Counts through the names, once catalog_find() has listed them; NULL past the last. */
const char *catalog_name_at(size_t index);

#endif
