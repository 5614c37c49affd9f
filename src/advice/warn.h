/* Handing warnings to the host. A warning is written as the thread's error, and then given. */
#ifndef ADVICE_WARN_H
#define ADVICE_WARN_H

#include "program/context.h"

/* Gives the host the error that is set, as a warning. False if there was no memory to write it. */
bool warning_give(const arrexp_options *options, void *user);

/* The rest are about the data. A context gives one of them at most for each program. */

/* Warns that a call looked for a key in a record that is an array. */
COLD bool warn_of_array_record(Context *context, const Node *node);

/* Warns that a key which a call did not find is a path into an inner object. */
COLD bool warn_of_path(Context *context, const Node *node, Value key);

/* Does so if the object, which lacks the key, has such an inner object. */
bool warn_of_absent_key(Context *context, const Node *node, Value object, Value key);

/* What a path such as "a.b" starts with; empty if the key has no dot. */
INLINE Value key_before_dot(Value key)
{
    const char *dot = key.length ? memchr(key.as.string, '.', key.length) : NULL;
    return make_string(key.as.string, dot ? (size_t)(dot - key.as.string) : 0);
}

#endif
