#include "json/loose.h"

#include "base/utf8.h"
#include "json/walk.h"

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

static const char *match_text(const char *at, const char *end, const char *word)
{
    size_t length = strlen(word);
    return (size_t)(end - at) >= length && memcmp(at, word, length) == 0 ? at + length : NULL;
}

const char *match_not_finite(const char *at, const char *end)
{
    at += at < end && (*at == '-' || *at == '+');
    const char *after = match_text(at, end, "NaN");
    return after ? after : match_text(at, end, "Infinity");
}

bool has_half_pair(const char *text, const char *end)
{
    uint32_t code = 0;
    while (!is_surrogate(code) && (text = memchr(text, '\\', (size_t)(end - text))) != NULL)
        text = walk_escape(text, end, &code);
    return is_surrogate(code);
}

typedef struct {
    Buffer *out;
    const char *copied; /* the text before this has been dealt with */
    bool failed;
} Mender;

/* Copies the text up to `from`, and then puts `with` in place of what lies before `to`. */
static const char *replace(Mender *mender, const char *from, const char *to, const char *with)
{
    if (!buffer_append(mender->out, mender->copied, (size_t)(from - mender->copied)) ||
        !buffer_append(mender->out, with, strlen(with)))
        mender->failed = true;
    mender->copied = to;
    return to;
}

/* As in JavaScript's TextDecoder, the start of a character that breaks off counts as one fault. */
static const char *end_of_bad_bytes(const char *at, const char *end)
{
    size_t size = 1;
    while (size < (size_t)(end - at) && utf8_is_cut(at, size + 1))
        size++;
    return at + size;
}

/* Takes a string's opening quote, and returns its end. */
static const char *mend_string(Mender *mender, const char *at, const char *end)
{
    for (at = find_special(at + 1, end, true); *at != '"'; at = find_special(at, end, true)) {
        uint32_t code;
        const char *after =
            *at == '\\' ? walk_escape(at, end, &code) : at + utf8_decode(at, end, &code);
        if (after == at)
            after = replace(mender, at, end_of_bad_bytes(at, end), REPLACEMENT_CHARACTER);
        else if (is_surrogate(code))
            replace(mender, at, after, REPLACEMENT_CHARACTER);
        at = after;
    }
    return at + 1;
}

bool loose_mend(Buffer *out, const char *text, const char *end)
{
    Mender mender = {out, text, false};
    for (const char *at = text; at < end && !mender.failed;) {
        const char *after = match_not_finite(at, end);
        if (after)
            at = replace(&mender, at, after, "null");
        else
            at = *at == '"' ? mend_string(&mender, at, end) : at + 1;
    }
    replace(&mender, end, end, "");
    return !mender.failed;
}
