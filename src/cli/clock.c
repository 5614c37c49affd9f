#include "cli/clock.h"

#include "cli/output.h"

#include <arrexp/arrexp.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static arrexp_value fixed;

static arrexp_value number_or_text(const char *text)
{
    const char *digits = text + (*text == '-');
    if (*digits && !digits[strspn(digits, "0123456789")])
        return arrexp_number((double)strtoll(text, NULL, 10));
    return arrexp_string(text, (uint32_t)strlen(text));
}

static bool is_date_without_dashes(double number)
{
    double month = fmod(floor(number / 100), 100);
    double day = fmod(number, 100);
    return number >= 19700101 && number <= 20991231 && month >= 1 && month <= 12 && day >= 1 &&
           day <= 31;
}

/* `date +%Y%m%d` and `date +%s` give numbers that are valid here, but fall in January 1970. */
static Status warn_of_unit(const char *time, double number)
{
    static const char taken[] = "warning: --now takes a number as milliseconds since 1970";
    if (strlen(time) == strlen("20260301") && is_date_without_dashes(number))
        return complain(STATUS_OK, "%s; for a date, write %.4s-%.2s-%.2s", taken, time, time + 4,
                        time + 6);
    if (number > 1e9 && number < 3e9) /* as seconds, from 2001 to 2065 */
        return complain(STATUS_OK, "%s; for seconds, write %s000", taken, time);
    return STATUS_OK;
}

/* The library reads the time, so that --now takes just what the operators take. */
Status clock_fix(const char *time)
{
    static const char as_time[] = "[\"start-of\", \"$time\", \"millisecond\"]";
    arrexp_program *program = arrexp_compile(as_time, strlen(as_time), NULL);
    arrexp_context *context = program ? arrexp_context_new() : NULL;
    arrexp_value given = number_or_text(time);
    fixed = arrexp_eval_slots(context, program, &given, 1);
    arrexp_context_free(context);
    arrexp_program_free(program);
    if (fixed.type == ARREXP_NUMBER)
        return given.type == ARREXP_NUMBER ? warn_of_unit(time, given.as.number) : STATUS_OK;
    if (arrexp_last_error()->kind == ARREXP_ERROR_MEMORY)
        return complain_of_memory();
    return complain(STATUS_USAGE,
                    "--now needs a time such as 2026-03-01 or 2026-03-01T12:30:00Z, or "
                    "milliseconds since 1970, but got '%s'",
                    time);
}

double clock_read(void *unused)
{
    (void)unused;
    if (fixed.type == ARREXP_NUMBER)
        return fixed.as.number;
    struct timespec now;
    if (clock_gettime(CLOCK_REALTIME, &now) != 0)
        return NAN;
    return (double)now.tv_sec * 1e3 + floor((double)now.tv_nsec / 1e6);
}
