/*
 * Dates are converted by counting years from March, which puts each leap day at a year's end. The
 * months from March then repeat 31, 30, 31, 30, 31, which is 153 days in each five.
 */
#include "ops/time/calendar.h"

enum {
    DAYS_IN_4_YEARS = 4 * 365 + 1,
    DAYS_IN_400_YEARS = 400 * 365 + 97,
    /* Years are counted from this long before year 0, so that every division is unsigned. */
    YEAR_BIAS = 400 * 300,
    /* There are 719,468 days from 1 March of year 0 to 1970. */
    DAY_BIAS = YEAR_BIAS / 400 * DAYS_IN_400_YEARS + 719468,
};

const char *const month_names[12] = {"January",   "February", "March",    "April",
                                     "May",       "June",     "July",     "August",
                                     "September", "October",  "November", "December"};

const char *const weekday_names[7] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                      "Friday", "Saturday", "Sunday"};

int days_in_month(int year, int month)
{
    static const uint8_t lengths[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    assert(month >= 1 && month <= 12);
    return lengths[month - 1] + (month == 2 && year % 4 == 0 && (year % 100 || year % 400 == 0));
}

static uint32_t days_before(uint32_t months_from_march)
{
    return (153 * months_from_march + 2) / 5;
}

int64_t day_number_of(Date date)
{
    assert(date.year > -YEAR_BIAS && date.year < YEAR_BIAS);
    bool early = date.month <= 2;
    uint32_t years = (uint32_t)(date.year + YEAR_BIAS - early);
    uint32_t months = (uint32_t)(early ? date.month + 9 : date.month - 3);
    uint32_t days = years * 365 + years / 4 - years / 100 + years / 400 + days_before(months);
    return (int64_t)days + date.day - 1 - DAY_BIAS;
}

/*
 * Counting in quarter days lets a division give the leap day to the last of each four centuries,
 * and then to the last of each four years.
 */
Date date_of(int64_t day_number)
{
    assert(day_number > -DAY_BIAS && day_number < DAY_BIAS);
    uint32_t quarters = 4 * (uint32_t)(day_number + DAY_BIAS) + 3;
    uint32_t centuries = quarters / DAYS_IN_400_YEARS;
    quarters = quarters % DAYS_IN_400_YEARS | 3;
    uint32_t years = 100 * centuries + quarters / DAYS_IN_4_YEARS;
    uint32_t days = quarters % DAYS_IN_4_YEARS / 4;
    uint32_t months = (5 * days + 2) / 153;
    bool early = months >= 10;
    return (Date){.year = (int)years - YEAR_BIAS + early,
                  .month = (int)(early ? months - 9 : months + 3),
                  .day = (int)(days - days_before(months)) + 1};
}

Civil civil_of(Time local)
{
    int64_t day_number = floor_divide(local, DAY);
    Time rest = local - day_number * DAY;
    return (Civil){.day_number = day_number,
                   .date = date_of(day_number),
                   .hour = (int)(rest / HOUR),
                   .minute = (int)(rest / MINUTE % 60),
                   .second = (int)(rest / SECOND % 60),
                   .millisecond = (int)(rest % SECOND)};
}

int day_of_year(int64_t day_number)
{
    return (int)(day_number - day_number_of((Date){date_of(day_number).year, 1, 1})) + 1;
}

IsoWeek iso_week_of(int64_t day_number)
{
    int64_t thursday = day_number + 4 - weekday_of(day_number);
    return (IsoWeek){date_of(thursday).year, (day_of_year(thursday) + 6) / 7};
}
