/* Versions as SemVer 2.0 has them, but perhaps with a leading v and without a minor or a patch. */
#ifndef OPS_IDENTIFIER_VERSION_H
#define OPS_IDENTIFIER_VERSION_H

#include <stddef.h>

/* Identifiers with dots between them. Numbers stay as text, so they may have any length. */
typedef struct {
    const char *at, *end;
} Dotted;

/* It points into its text. Build metadata has no bearing on the order, and is left out. */
typedef struct {
    Dotted numbers;
    Dotted prerelease; /* empty if there is none */
} Version;

/* Returns NULL, or else what is wrong with the text. */
const char *version_read(const char *text, size_t length, Version *version);

/* -1, 0 or 1, as a is below, level with or above b in precedence. */
int version_order(Version a, Version b);

#endif
