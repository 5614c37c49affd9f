/* Language tags such as "de-CH", in the form of BCP 47 that ECMA-402 takes. */
#ifndef OPS_LOCALE_TAG_H
#define OPS_LOCALE_TAG_H

#include <stdbool.h>
#include <stddef.h>

enum {
    LONGEST_TAG = 128, /* BCP 47 asks for room for 35 */
    LONGEST_SUBTAG = 8,
};

/* The parts of a tag that bear on numbers, each in its usual case. One that is absent is empty. */
typedef struct {
    char language[LONGEST_SUBTAG + 1];
    char script[sizeof "Hant"];
    char region[sizeof "419"];
    char numbering[LONGEST_SUBTAG + 1]; /* from -u-nu- */
} LanguageTag;

/* Returns false if the tag is malformed or too long. */
bool tag_read(const char *text, size_t length, LanguageTag *tag);

#endif
