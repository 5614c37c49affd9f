/*
 * The arguments that say how a time operator works: its zone, its unit or part, and its pattern.
 * Constant ones are prepared at compile time, and the rest are taken at each call.
 */
#ifndef OPS_TIME_SETTINGS_H
#define OPS_TIME_SETTINGS_H

#include "compile/call.h"
#include "ops/time/pattern.h"
#include "ops/time/units.h"

enum {
    MOST_TIME_ARGS = 4
};

typedef enum {
    ROLE_OPERAND, /* not a setting */
    ROLE_ZONE,
    ROLE_UNIT,
    ROLE_PART,
    ROLE_READ_PATTERN,
    ROLE_WRITE_PATTERN,
} Role;

typedef struct {
    Zone zone;
    Part part;
    char zone_name[ZONE_NAME_SIZE];
} Settings;

INLINE Cursor text_of_pattern(Value pattern)
{
    return (Cursor){pattern.as.string, pattern.as.string + pattern.length};
}

/* Compiles a call whose arguments have these roles. A bad literal is a build error. */
bool settings_build(Call *call, const Role roles[MOST_TIME_ARGS]);

/* Gives a call's settings from its arguments' values. A pattern is checked, but not copied. */
bool settings_take(Context *context, const Node *node, const Value *args, Settings *settings);

/* For ARREXP_CHECK: raises the error of a constant that could not be prepared. */
bool settings_check(Context *context, const Node *node);

/* Pays for what the zone has been asked. Fails if a host would not answer. */
bool settings_pay(Context *context, const Node *node, const Settings *settings);

#endif
