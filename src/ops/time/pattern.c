/* Checking a pattern. pattern_read.c and pattern_write.c rely on it. */
#include "ops/time/pattern.h"

#include "base/utf8.h"

#define CIVIL_DIRECTIVES "YymdeHIpMSaAbBFT"
#define READ_DIRECTIVES CIVIL_DIRECTIVES "zsL%"
#define WRITE_ONLY_DIRECTIVES "juVGZ"

static bool is_among(char letter, const char *letters)
{
    return letter != '\0' && strchr(letters, letter);
}

static const char *fault_of_directive(char letter, PatternUse use)
{
    if (is_among(letter, READ_DIRECTIVES))
        return NULL;
    if (is_among(letter, WRITE_ONLY_DIRECTIVES))
        return use == FOR_READING ? "is for format-time only" : NULL;
    if (is_among(letter, "fN"))
        return "is not a directive; milliseconds are %L, and finer ISO 8601 text needs no pattern";
    return "is not a directive; the directives are %Y %y %m %d %e %H %I %p %M %S %L %a %A %b %B %z "
           "%s %F %T %%, and for formatting %j %u %V %G %Z";
}

const char *time_pattern_check(Cursor pattern, PatternUse use, Cursor *culprit)
{
    bool seen[128] = {0};
    bool civil = false;
    for (const char *at = pattern.at; at < pattern.end; at++) {
        if (*at != '%')
            continue;
        const char *start = at++;
        const char *fault = at == pattern.end ? "ends it; a percent sign is written %%"
                                              : fault_of_directive(*at, use);
        if (fault) {
            at += at < pattern.end;
            while (at < pattern.end && utf8_continues(*at))
                at++;
            *culprit = (Cursor){start, at};
            return fault;
        }
        seen[(unsigned char)*at] = true;
        civil = civil || is_among(*at, CIVIL_DIRECTIVES);
    }
    if (use == FOR_READING && seen['I'] && !seen['p'])
        return "%I needs %p to tell morning from afternoon; the hour of 24 is %H";
    if (use == FOR_READING && seen['s'] && civil)
        return "%s gives the whole time, so only %L and %z can be read with it";
    return NULL;
}
