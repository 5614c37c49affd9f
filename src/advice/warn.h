/*
 * Warnings about the data, and how any warning reaches the host. A warning is first written as the
 * thread's error, and is then passed to the host's `warn`.
 */
#ifndef ADVICE_WARN_H
#define ADVICE_WARN_H

#include "program/context.h"
#include "value/index.h"
#include "value/lookalike.h"

/* Gives the host the error that is set, as a warning. False if there was no memory to write it. */
bool warning_give(const arrexp_options *options, void *user);

/*
 * The rest are about the data. A context gives at most one of them for each program. Each returns
 * false only if memory ran out, and the caller then places the error.
 */

/* Whether a warning would reach the host. */
INLINE bool may_warn(const Context *context)
{
    return context->program->options.warn && context->warned != context->program->serial;
}

/* ---- Keys ---- */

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

/* ---- Values that are not what they seem ---- */

/* Warns that a time is in early 1970, and so probably counts seconds. */
COLD bool warn_of_seconds(Context *context, const Node *argument, Value time);

/* Warns that an IPv4 address which is mapped into IPv6 was sought in an IPv4 network. */
COLD bool warn_of_mapped_address(Context *context, const Node *node, Value address);

/* Warns if a value that a path gave holds an integer which needs ARREXP_WIDE_INTEGERS. */
COLD bool warn_of_narrow_integer(Context *context, const Node *node, Value value);

/*
 * ---- Comparisons ----
 *
 * A comparison that misleads has to be looked for, and the search charges no steps. So it starts
 * only where a quick test passes, and a context gives it up after a fixed number of looks.
 */

INLINE bool is_watching(const Context *context, Watch watch)
{
    return UNLIKELY(context->looks[watch] || context->watched != context->program->serial);
}

/* Uses up one look. False if there is none left, or if no warning would reach the host. */
bool take_look(Context *context, Watch watch);

/* Warns if two values that a call found unequal look alike, as 404 and "404" do. */
bool warn_if_alike(Context *context, const Node *node, Value a, Value b);

/* The same for a value that is not among an array's items, or among a table's labels. */
bool warn_if_like_item(Context *context, const Node *node, Value value, Value array);
bool warn_if_like_label(Context *context, const Node *node, Value value, const Table *labels);

/* Warns if the order of two strings is not that of the numbers or times that they spell. */
bool warn_if_misordered(Context *context, const Node *node, Value a, Value b);

/* The quick test for that, on either string. */
INLINE bool may_be_misordered(const Context *context, Value text)
{
    return is_watching(context, WATCH_ORDER) && UNLIKELY(may_spell_quantity(text));
}

#endif
