/*
 * Spells paths for hints, in the syntax that the user writes. For example, someone who writes
 * "$user-agent" in an array expression is told to write ["field", "user-agent"].
 */
#ifndef SYNTAX_SPELLING_H
#define SYNTAX_SPELLING_H

#include "syntax/syntax.h"
#include "value/value.h"

enum {
    MOST_SPELLED_KEYS = 12 /* a message has no room for more */
};

/* The keys of a path. Each is a string, or a negative number for an item from an array's end. */
typedef struct {
    size_t count; /* 0 for the whole record */
    Value keys[MOST_SPELLED_KEYS];
} Keys;

/* Adds a key. Returns false if there is no room. */
bool keys_add(Keys *keys, Value key);

/* Parses a path as people try to write one, such as a-b.c, .a[0] or a["b c"], or returns false. */
bool keys_read(Keys *keys, const char *text, const char *end);

/* Whether a wildcard can spell these keys. */
bool keys_fit_wildcard(const Keys *keys);

/* Whether the syntax has any way to read them. */
bool keys_are_readable(const Keys *keys, const Syntax *syntax);

/* Adds to the error's message the wildcard or the call that reads them. */
COLD void keys_append(const Keys *keys, const Syntax *syntax);

/* If a node is in a loop's body, adds `opening` and what reads the keys from the loop's item. */
COLD bool append_item_path(const Keys *keys, const Ast *ast, const char *opening);

/* Adds a built-in operator's name as the syntax spells it: parse-time, PARSE_TIME or @parse-time.
 */
COLD void append_operator(const Syntax *syntax, const char *name);

/* For text that only looks like a wildcard: adds what its author should write to read the data. */
COLD void advise_on_false_wildcard(Value text);

#endif
