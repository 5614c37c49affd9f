/*
 * Warnings about the data, and how any warning reaches the host. A warning is first written as the
 * thread's error, and is then passed to the host's `warn`.
 */
#ifndef ADVICE_WARN_H
#define ADVICE_WARN_H

#include "program/context.h"

/* Gives the host the error that is set, as a warning. False if there was no memory to write it. */
bool warning_give(const arrexp_options *options, void *user);

/* The rest are about the data. A context gives at most one of them for each program. */

/* Warns that a call looked for a key in a record that is an array. */
COLD bool warn_of_array_record(Context *context, const Node *node);

/* Warns that a key which was not found, such as "a.b", was probably meant as a path. */
COLD bool warn_of_path(Context *context, const Node *node, Value key);

/* Gives that warning if the object, which lacks "a.b", has an object under "a". */
bool warn_of_absent_key(Context *context, const Node *node, Value object, Value key);

/* The "a" of a key such as "a.b"; empty if the key has no dot. */
INLINE Value key_before_dot(Value key)
{
    const char *dot = key.length ? memchr(key.as.string, '.', key.length) : NULL;
    return make_string(key.as.string, dot ? (size_t)(dot - key.as.string) : 0);
}

#endif
