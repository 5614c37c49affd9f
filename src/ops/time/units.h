/* Arithmetic on times. Arguments are within the years 1 to 9999, but results need not be. */
#ifndef OPS_TIME_UNITS_H
#define OPS_TIME_UNITS_H

#include "ops/time/zone.h"

/* ORDER UNITS: the units come first, from the longest. Those up to a day follow the calendar. */
typedef enum {
    PART_YEAR,
    PART_MONTH,
    PART_WEEK,
    PART_DAY,
    PART_HOUR,
    PART_MINUTE,
    PART_SECOND,
    PART_MILLISECOND,
    PART_WEEKDAY,
    PART_DAY_OF_YEAR,
} Part;

/* One of the first UNIT_COUNT parts. */
typedef Part Unit;

enum {
    UNIT_COUNT = PART_MILLISECOND + 1,
    PART_COUNT = PART_DAY_OF_YEAR + 1
};

extern HIDDEN const char *const part_names[PART_COUNT];

int time_part(Time local, Part part);

/* An amount that is larger than this takes any time out of range. */
int64_t most_units(Unit unit);

Time time_add(Zone *zone, Time time, int64_t amount, Unit unit);
Time time_start_of(Zone *zone, Time time, Unit unit);

/* The most units that time_add() can move `from` toward `to` without passing it. */
int64_t time_between(Zone *zone, Time from, Time to, Unit unit);

#endif
