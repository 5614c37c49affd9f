#include "ops/identifier/version.h"

#include "base/bytes.h"

enum {
    MOST_NUMBERS = 3 /* major, minor and patch */
};

typedef struct {
    const char *text;
    size_t length;
    bool numeric;
} Identifier;

typedef enum {
    NUMBERS,
    PRERELEASE,
    BUILD
} Section;

/* Reads as much as can belong to one identifier of a section, which may be nothing. */
static Identifier read_identifier(const char *text, const char *end, Section section)
{
    const char *at = text;
    while (at < end && is_digit(*at))
        at++;
    const char *digits_end = at;
    while (section != NUMBERS && at < end && (is_digit(*at) || is_letter(*at) || *at == '-'))
        at++;
    return (Identifier){text, (size_t)(at - text), at == digits_end};
}

/* Narrows `text` to the section that starts it. Returns NULL, or else what is wrong. */
static const char *read_section(Dotted *text, Section section)
{
    const char *at = text->at;
    for (size_t count = 1;; count++, at++) {
        Identifier word = read_identifier(at, text->end, section);
        if (word.length == 0)
            return section == NUMBERS ? "a number is missing" : "a label is missing";
        if (section != BUILD && word.numeric && word.length > 1 && *at == '0')
            return "a number starts with 0";
        if (section == NUMBERS && count > MOST_NUMBERS)
            return "it has more than three numbers";
        at += word.length;
        if (at == text->end || *at != '.')
            break;
    }
    text->end = at;
    return NULL;
}

const char *version_read(const char *text, size_t length, Version *version)
{
    if (length == 0)
        return "it is empty";
    const char *end = text + length;
    version->numbers = (Dotted){text + (*text == 'v'), end};
    const char *fault = read_section(&version->numbers, NUMBERS);
    const char *at = version->numbers.end;
    version->prerelease = (Dotted){at, at};
    if (!fault && at < end && *at == '-') {
        version->prerelease = (Dotted){at + 1, end};
        fault = read_section(&version->prerelease, PRERELEASE);
        at = version->prerelease.end;
    }
    if (!fault && at < end && *at == '+') {
        Dotted build = {at + 1, end};
        fault = read_section(&build, BUILD);
        at = build.end;
    }
    return fault || at == end ? fault : "it has a character that does not belong";
}

static bool is_empty(Dotted list)
{
    return list.at == list.end;
}

/* Takes the first identifier off a list. An empty list gives 0, as a missing minor or patch is. */
static Identifier take(Dotted *list)
{
    if (is_empty(*list))
        return (Identifier){"0", 1, true};
    Identifier word = read_identifier(list->at, list->end, PRERELEASE);
    list->at += word.length;
    list->at += !is_empty(*list);
    return word;
}

/* Numbers are ordered by value, and come before labels, which are ordered as ASCII. */
static int identifier_order(Identifier a, Identifier b)
{
    if (a.numeric != b.numeric)
        return a.numeric ? -1 : 1;
    int by_length = (a.length > b.length) - (a.length < b.length);
    if (a.numeric && by_length)
        return by_length;
    int by_text = memcmp(a.text, b.text, by_length < 0 ? a.length : b.length);
    return by_text ? (by_text > 0) - (by_text < 0) : by_length;
}

int version_order(Version a, Version b)
{
    int order = 0;
    for (size_t i = 0; i < MOST_NUMBERS && !order; i++)
        order = identifier_order(take(&a.numbers), take(&b.numbers));
    /* A release is above its pre-releases, but a longer pre-release is above its start. */
    if (!order)
        order = is_empty(a.prerelease) - is_empty(b.prerelease);
    while (!order && !is_empty(a.prerelease) && !is_empty(b.prerelease))
        order = identifier_order(take(&a.prerelease), take(&b.prerelease));
    return order ? order : is_empty(b.prerelease) - is_empty(a.prerelease);
}
