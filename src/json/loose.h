/*
 * What ARREXP_LOOSE_DATA allows in data: NaN and Infinity, and in strings, bytes that are not UTF-8
 * and halves of surrogate pairs. Such a record is mended into strict JSON and read again, so no
 * code that builds or copies values knows of these.
 */
#ifndef JSON_LOOSE_H
#define JSON_LOOSE_H

#include "base/buffer.h"

/* The end of the NaN or Infinity, with or without a sign, that starts at `at`; or NULL. */
const char *match_not_finite(const char *at, const char *end);

/* Whether text that the scanner has passed has an escape that is half of a surrogate pair. */
bool has_half_pair(const char *text, const char *end);

/* Appends the strict form of text that scan_loosely() has passed. False if memory runs out. */
bool loose_mend(Buffer *out, const char *text, const char *end);

#endif
