/*
 * The system's timezone database, which all programs and threads share.
 *
 * Its folder is listed when the first name is looked up, and each TZif file is read when it is
 * first needed. A name is only ever compared with that list, so untrusted text never becomes a
 * path, and an unknown name costs no system call. The list and the files are kept until the library
 * is unloaded.
 */
#ifndef OPS_TIME_CATALOG_H
#define OPS_TIME_CATALOG_H

#include "base/bytes.h"
#include "ops/time/tzif.h"

enum {
    TIMEZONE_NAME_SIZE = 64 /* the longest of IANA's names has 32 bytes */
};

/*
 * Whether text has the form of a timezone's name: words of letters, digits, '_', '+' and '-'
 * between slashes, each of which starts with a capital. That leaves out the folder's other entries,
 * such as "localtime", which would tell the machine's own timezone.
 */
static inline bool is_timezone_name(const char *text, size_t length)
{
    if (length == 0 || length >= TIMEZONE_NAME_SIZE || text[length - 1] == '/')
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

/* A reference count. Hold a reference for as long as you use what catalog_find() returned. */
void catalog_retain(void);
void catalog_release(void *unused);

/*
 * NULL on failure, with errno set: ENOENT if there is no such timezone, EINVAL if its file is
 * damaged, or whatever kept it from being read.
 */
const Tzif *catalog_find(const char *name);

/* The name at an index, once catalog_find() has listed the folder; NULL past the last. */
const char *catalog_name_at(size_t index);

#endif
