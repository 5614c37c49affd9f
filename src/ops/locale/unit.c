#include "ops/locale/unit.h"

#include "base/hints.h"
#include "base/nearest.h"

#include <string.h>

static const char units[][sizeof "mile-scandinavian"] = {
    "acre",        "bit",         "byte",        "celsius",
    "centimeter",  "day",         "degree",      "fahrenheit",
    "fluid-ounce", "foot",        "gallon",      "gigabit",
    "gigabyte",    "gram",        "hectare",     "hour",
    "inch",        "kilobit",     "kilobyte",    "kilogram",
    "kilometer",   "liter",       "megabit",     "megabyte",
    "meter",       "microsecond", "mile",        "mile-scandinavian",
    "milliliter",  "millimeter",  "millisecond", "minute",
    "month",       "nanosecond",  "ounce",       "percent",
    "petabyte",    "pound",       "second",      "stone",
    "terabit",     "terabyte",    "week",        "yard",
    "year",
};

static const char per[] = "-per-";

typedef struct {
    const char *text;
    size_t length;
} Name;

static bool is_simple_unit(Name name)
{
    for (size_t i = 0; name.length && name.length < sizeof *units && i < COUNT_OF(units); i++) {
        const char *unit = units[i];
        if (*unit == *name.text && strlen(unit) == name.length &&
            memcmp(unit, name.text, name.length) == 0)
            return true;
    }
    return false;
}

/* The first half of a compound unit if that is unknown, and else the second; or the whole text. */
static Name deciding_name(const char *text, size_t length)
{
    const char *joint = length < UNIT_SIZE ? memmem(text, length, per, strlen(per)) : NULL;
    if (!joint)
        return (Name){text, length};
    Name first = {text, (size_t)(joint - text)};
    Name second = {joint + strlen(per), length - first.length - strlen(per)};
    return is_simple_unit(first) ? second : first;
}

bool is_unit(const char *text, size_t length)
{
    return is_simple_unit(deciding_name(text, length));
}

void suggest_unit(const char *text, size_t length)
{
    Name name = deciding_name(text, length);
    Nearest nearest = nearest_start(name.text, name.length);
    for (size_t i = 0; i < COUNT_OF(units); i++)
        nearest_offer(&nearest, units[i], strlen(units[i]));
    nearest_suggest(&nearest, "'", "'");
}
