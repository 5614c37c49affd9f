/* Moving through JSON text that the scanner has already passed. */
#ifndef JSON_WALK_H
#define JSON_WALK_H

#include "json/token.h"

/* The start of the next token, past any white space, comma or colon. */
INLINE const char *walk_next(const char *at)
{
    while (*at == ':' || *at == ',' || (unsigned char)*at <= ' ')
        at++;
    return at;
}

/* From a string's opening quote to its closing one. */
INLINE const char *walk_string(const char *at, const char *end, bool *escaped)
{
    *escaped = false;
    for (at = find_special(at + 1, end, false); *at != '"'; at = find_special(at + 2, end, false))
        *escaped = true;
    return at;
}

/* From a value's start to just after it. */
const char *walk_value(const char *at, const char *end);

/*
 * Reads the well-formed escape at `at`, with its partner if it starts a surrogate pair. Returns
 * its end. A lone surrogate comes back as it is.
 */
const char *walk_escape(const char *at, const char *end, uint32_t *code);

/*
 * Writes the characters of a string's inside, which never take more room than they had. Returns
 * their end, or NULL for a lone surrogate.
 */
char *walk_unescape(char *out, const char *at, const char *end);

INLINE bool is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

#endif
