/*
 * The little that the command does with JSON text itself: walking it and validating it.
 *
 * The output formats work on compact text, which is valid and has no white space between its
 * tokens, as arrexp_to_json() writes it. That lets them treat built values, raw results, 64-bit
 * integers and whole records alike.
 */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include "cli/text.h"

#include <arrexp/arrexp.h>

/* Compact text: one value, whose first byte tells its type, or the rest of a container's items. */
typedef struct {
    const char *start, *end;
} Compact;

static inline size_t compact_length(Compact json)
{
    return (size_t)(json.end - json.start);
}

/* What lies between a container's brackets, or a string's quotes. */
static inline Compact compact_inside(Compact json)
{
    return (Compact){json.start + 1, json.end - 1};
}

/* The value that starts at `at`, in a text that ends at `end`. */
Compact compact_value(const char *at, const char *end);

/* Takes the next item from an array's contents. Returns false if there is none. */
static inline bool compact_next(Compact *contents, Compact *item)
{
    if (contents->start >= contents->end)
        return false;
    *item = compact_value(contents->start, contents->end);
    contents->start = item->end + 1;
    return true;
}

/* The same for an object's next member. */
static inline bool compact_member(Compact *contents, Compact *key, Compact *value)
{
    return compact_next(contents, key) && compact_next(contents, value);
}

/* Adds any valid JSON without the white space between its tokens. */
void add_compacted(Text *out, const char *json, size_t length);

/* The same for JSON that --loose accepts, which is made strict just as the library reads it. */
void add_repaired(Text *out, const char *json, size_t length);

/* Adds the contents of a JSON string, with its escapes decoded. */
void add_unescaped(Text *out, Compact string);

/* Compiles a program that fails only on invalid data. Returns NULL if memory runs out. */
arrexp_program *compile_validator(unsigned flags);

/* Whether the text is one JSON value. If not, arrexp_last_error() says why. */
bool validate_json(const char *text, size_t length, unsigned flags);

#endif
