#include "cli/survey.h"

#include "cli/text.h"

enum {
    DEEPEST_ARRAY = 8,
    MOST_SURVEYED = 1 << 20
};

static const char *skip_string(const char *at, const char *end)
{
    for (at++; at < end && *at != '"'; at++)
        at += *at == '\\' && at + 1 < end;
    return at + (at < end);
}

/* Returns the end of the value at `at`, which is before `end`. */
static const char *skip_value(const char *at, const char *end)
{
    if (*at == '"')
        return skip_string(at, end);
    if (*at != '[' && *at != '{') {
        for (at++; at < end && !is_blank(*at) && !strchr(",]}[{\"", *at);)
            at++;
        return at;
    }
    size_t depth = 0;
    do {
        depth += *at == '[' || *at == '{';
        depth -= *at == ']' || *at == '}';
        at = *at == '"' ? skip_string(at, end) : at + 1;
    } while (at < end && depth > 0);
    return at;
}

/* Adds a key to a path. Returns the new length, or 0 if --each-in could not name the key. */
static size_t add_step(char *path, size_t length, const char *key, const char *key_end)
{
    size_t size = (size_t)(key_end - key);
    if (size == 0 || length + size + 2 > SURVEY_PATH_SIZE)
        return 0;
    if (length > 0)
        path[length++] = '.';
    for (; key < key_end; key++) {
        if ((unsigned char)*key < ' ' || strchr(".\\'", *key))
            return 0;
        path[length++] = *key;
    }
    path[length] = '\0';
    return length;
}

/* The first `length` bytes of `path` lead to the object at `at`. */
static void find_arrays(Survey *survey, const char *at, const char *end, char *path, size_t length,
                        int depth)
{
    for (const char *key; (key = skip_blanks(at + 1, end)) < end && *key == '"';) {
        const char *key_end = skip_string(key, end);
        const char *colon = skip_blanks(key_end, end);
        const char *value = colon < end ? skip_blanks(colon + 1, end) : end;
        if (value == end)
            return;
        const char *after = skip_value(value, end);
        size_t longer = add_step(path, length, key + 1, key_end - 1);
        if (longer && *value == '{' && depth < DEEPEST_ARRAY) {
            find_arrays(survey, value, after, path, longer, depth + 1);
        } else if (longer && *value == '[' &&
                   (!survey->array || after - value > survey->array_end - survey->array)) {
            survey->array = value;
            survey->array_end = after;
            memcpy(survey->path, path, longer + 1);
        }
        at = skip_blanks(after, end);
        if (at == end)
            return;
    }
}

/* Whether a value has no line break in it, and one comes before the next value. */
static bool has_own_line(const char *value, const char *after, const char *end)
{
    const char *next = skip_blanks(after, end);
    const char *newline = memchr(value, '\n', (size_t)(next - value));
    return newline ? newline >= after : next == end;
}

static const char *end_of_survey(const char *text, size_t length)
{
    return text + (length < MOST_SURVEYED ? length : MOST_SURVEYED);
}

Survey survey_text(const char *text, size_t length)
{
    const char *end = end_of_survey(text, length);
    const char *value = skip_blanks(text, end);
    if (value == end)
        return (Survey){.first = ' '};
    const char *after = skip_value(value, end);
    Survey survey = {.first = *value,
                     .several = skip_blanks(after, end) < end,
                     .in_line = has_own_line(value, after, end)};
    char path[SURVEY_PATH_SIZE];
    if (*value == '{')
        find_arrays(&survey, value, after, path, 0, 1);
    return survey;
}

bool is_json_lines(const char *text, size_t length)
{
    const char *end = end_of_survey(text, length);
    for (const char *value; (value = skip_blanks(text, end)) < end;) {
        text = skip_value(value, end);
        if (!has_own_line(value, text, end))
            return false;
    }
    return true;
}
