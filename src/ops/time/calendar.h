/*
 * The proleptic Gregorian calendar, with no leap seconds.
 *
 * A time counts milliseconds from 1970 in UTC. A local time counts them in the same way on a
 * timezone's clock, so the two differ by that timezone's offset. A day number counts days from 1
 * January 1970.
 */
#ifndef OPS_TIME_CALENDAR_H
#define OPS_TIME_CALENDAR_H

#include "base/hints.h"

#include <stdbool.h>
#include <stdint.h>

typedef int64_t Time;

#define SECOND INT64_C(1000)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define WEEK (7 * DAY)

/* The years 1 to 9999: 719,162 days come before 1970, and 2,932,897 from then on. */
#define FIRST_TIME (-719162 * DAY)
#define LAST_TIME (2932897 * DAY - 1)

typedef struct {
    int year, month, day;
} Date;

/* A local time, broken down into its date and its time of day. */
typedef struct {
    int64_t day_number;
    Date date;
    int hour, minute, second, millisecond;
} Civil;

/* An ISO 8601 week belongs to the year that holds its Thursday. */
typedef struct {
    int year, week;
} IsoWeek;

extern HIDDEN const char *const month_names[12];
extern HIDDEN const char *const weekday_names[7]; /* from Monday */

INLINE bool time_in_range(Time time)
{
    return time >= FIRST_TIME && time <= LAST_TIME;
}

/* These two need a positive divisor. */
INLINE int64_t floor_divide(int64_t number, int64_t divisor)
{
    return number / divisor - (number % divisor < 0);
}

INLINE int64_t floor_modulo(int64_t number, int64_t divisor)
{
    return number - floor_divide(number, divisor) * divisor;
}

/* Monday is 1. Day 0 was a Thursday. */
INLINE int weekday_of(int64_t day_number)
{
    return (int)floor_modulo(day_number + 3, 7) + 1;
}

int days_in_month(int year, int month);

/* These accept years up to 100,000 either way, so that a result can be range-checked later. */
int64_t day_number_of(Date date);
Date date_of(int64_t day_number);
Civil civil_of(Time local);

/* 1 January is day 1. */
int day_of_year(int64_t day_number);
IsoWeek iso_week_of(int64_t day_number);

#endif
