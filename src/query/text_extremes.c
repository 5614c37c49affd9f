#include "query/text_extremes.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/utf8.h"
#include "syntax/spelling.h"

enum {
    MOST_LOOKS = 512
};

TextExtremes text_extremes_start(const char *aggregates)
{
    const char *name = strstr(aggregates, "max") ? "max" : strstr(aggregates, "min") ? "min" : NULL;
    return (TextExtremes){.looks = name ? MOST_LOOKS : 0, .aggregate = name};
}

static void describe(const char *aggregate, Value a, Value b, bool times, const Syntax *syntax)
{
    error_set(ARREXP_ERROR_RUNTIME, "'%s' orders strings such as \"%s\" and \"%s\" as text, %s; ",
              aggregate, excerpt(a.as.string, a.length).text, excerpt(b.as.string, b.length).text,
              times ? "which ignores their offsets" : "and not as numbers");
    if (syntax == syntax_of(ARREXP_JSONLOGIC)) {
        error_append("%s", times ? "store every time in UTC" : "convert each with {\"+\": [...]}");
    } else {
        error_append("convert each with ");
        append_operator(syntax, times ? "parse-time" : "parse-number");
    }
}

/* Keeps the text if it is the first, or lies beyond the extreme in this direction: -1 or 1. */
static void extend(TextExtreme *extreme, Value text, int direction)
{
    size_t shared;
    int order = utf8_order(text.as.string, text.length, extreme->bytes, extreme->length, &shared);
    if (extreme->length == 0 || order * direction > 0) {
        memcpy(extreme->bytes, text.as.string, text.length);
        extreme->length = text.length;
    }
}

static bool misleads(const TextExtremes *extremes, const TextExtreme *extreme, Value text,
                     const Syntax *syntax)
{
    Value earlier = make_string(extreme->bytes, extreme->length);
    TextOrder order = text_order_of(earlier, text);
    if (order != TEXT_ORDER_SOUND)
        describe(extremes->aggregate, earlier, text, order == TEXT_ORDER_TIMES, syntax);
    return order != TEXT_ORDER_SOUND;
}

bool text_extremes_mislead(TextExtremes *extremes, Value value, const Syntax *syntax)
{
    extremes->looks--;
    if (value.type != ARREXP_STRING || !may_spell_quantity(value))
        return false;
    if (misleads(extremes, &extremes->least, value, syntax) ||
        misleads(extremes, &extremes->greatest, value, syntax)) {
        extremes->looks = 0;
        return true;
    }
    extend(&extremes->least, value, -1);
    extend(&extremes->greatest, value, 1);
    return false;
}
