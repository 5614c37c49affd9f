/* number-format, which is Intl.NumberFormat("en-US"). */
#include "ops/families.h"

#include "base/eight.h"
#include "base/powers.h"
#include "engine/coerce.h"

enum {
    MOST_PLACES = 100,
    USUAL_PLACES = 3,
    QUICK_PLACES = 7,
    QUICK_SIZE = 16,
    LONGEST_WHOLE = DBL_MAX_10_EXP + 1,
};

/* Variant. */
enum {
    KNOWN_PLACES = 1 /* its table is the Places */
};

typedef struct {
    int least, most;
} Places;

/* For the eight digits of a number below a million. */
INLINE char *write_whole(char *out, uint64_t digits)
{
    unsigned skipped = eight_leading_zeros(digits) - 2;
    skipped += skipped >= 3;
    digits = (digits | EACH_BYTE('0')) >> 16;
    eight_store(out,
                ((digits & 0xFFFFFF) | (uint64_t)',' << 24 | digits >> 24 << 32) >> 8 * skipped);
    return out + 7 - skipped;
}

/* For a zero, which becomes the point, and then the digits after it. */
INLINE char *write_fraction(char *out, uint64_t digits, int least_places)
{
    int shown = (63 - __builtin_clzll(digits | 1)) / 8;
    shown = shown > least_places ? shown : least_places;
    eight_store(out, (digits | EACH_BYTE('0')) - ('0' - '.'));
    return out + shown + (shown > 0);
}

/*
 * Rounds by one multiplication. NULL if the number is long, or so near a tie that the product and
 * the shortest digits, which the standard rounds, might fall on different sides.
 */
INLINE char *format_quickly(char *out, double number, Places places)
{
    double raised = fabs(number) * exact_power_of_ten(places.most) + 0.5;
    if (UNLIKELY(!(raised < 1e8 && fabs(number) < 999999)))
        return NULL;
    int32_t rounded = (int32_t)raised;
    if (UNLIKELY(fabs(raised - rounded - 0.5) > 0.499999))
        return NULL;
    uint64_t digits = eight_digits((uint32_t)rounded);
    *out = '-';
    out = write_whole(out + (signbit(number) != 0), digits << 8 * places.most);
    return write_fraction(out, digits >> 8 * (QUICK_PLACES - places.most) & ~(uint64_t)0xFF,
                          places.least);
}

static char digit_at(Digits digits, int index)
{
    return (char)((unsigned)index < (unsigned)digits.count ? digits.text[index] : '0');
}

static Value lay_out(Heap *heap, bool negative, Digits digits, int least_places)
{
    int whole = digits.point > 0 ? digits.point : 1;
    int places =
        digits.count - digits.point > least_places ? digits.count - digits.point : least_places;
    char *start = heap_begin_text(heap, (unsigned)(2 + whole + whole / 3 + places));
    if (!start)
        return FAILURE;
    char *out = start;
    *out = '-';
    out += negative;
    for (int left = whole; left > 0; left--) {
        *out++ = digit_at(digits, digits.point - left);
        *out = left > 1 ? ',' : '.';
        out += (unsigned)left % 3 == 1;
    }
    for (int i = 0; i < places; i++)
        *out++ = digit_at(digits, digits.point + i);
    return heap_end_text(heap, start, out - (places == 0));
}

/* If the number was coerced from a string of decimal digits, those are the digits that count. */
static NOINLINE Value format_exactly(Heap *heap, double number, Value given, Places places)
{
    if (isnan(number))
        return STRING_OF("NaN");
    if (isinf(number))
        return number < 0 ? STRING_OF("-∞") : STRING_OF("∞");
    char room[LONGEST_WHOLE + MOST_PLACES + 2];
    Digits digits = digits_shortest(number, room);
    if (given.type == ARREXP_STRING && trim_to_decimal(&given))
        digits_read(given.as.string, given.as.string + given.length, &digits, sizeof room);
    digits_round(&digits, places.most, true);
    return lay_out(heap, signbit(number), digits, places.least);
}

INLINE Value format(Context *context, const Node *node, Value value, Places places)
{
    Heap *heap = &context->heap;
    Value number = as_number(context, &node->args[0], value);
    if (failed(number))
        return FAILURE;
    char *start = heap->arena.cursor;
    char *end = NULL;
    if (LIKELY(places.most <= QUICK_PLACES && heap_has_room(heap, QUICK_SIZE)))
        end = format_quickly(start, number.as.number, places);
    return placed(node, LIKELY(end) ? heap_end_text(heap, start, end)
                                    : format_exactly(heap, number.as.number, value, places));
}

/* Leaves `places` as it is where JavaScript would see undefined. */
static bool read_bound(Context *context, const Node *argument, int least, int *places)
{
    Value value = eval(context, argument);
    if (value.type == ARREXP_MISSING)
        return true;
    Value number = value.type == ARREXP_NUMBER ? value : mismatch(context, argument, value);
    if (failed(number))
        return false;
    double bound = number.as.number;
    if (argument->accepts & COERCIBLE && bound <= MOST_PLACES)
        bound = floor(bound);
    if (is_whole_within(bound, least, MOST_PLACES)) {
        *places = (int)bound;
        return true;
    }
    fail_argument(context, argument,
                  least ? "a whole number from the minimum to 100" : "a whole number from 0 to 100",
                  value);
    return false;
}

static bool read_places(Context *context, const Node *node, Places *places)
{
    places->least = 0;
    if (node->count > 1 && !read_bound(context, &node->args[1], 0, &places->least))
        return false;
    places->most = places->least > USUAL_PLACES ? places->least : USUAL_PLACES;
    return node->count < 3 || read_bound(context, &node->args[2], places->least, &places->most);
}

static Value op_number_format(Context *context, const Node *node)
{
    Places places;
    Value value = eval(context, &node->args[0]);
    if (failed(value) || !read_places(context, node, &places))
        return FAILURE;
    return format(context, node, value, places);
}

static Value op_number_format_known(Context *context, const Node *node)
{
    return format(context, node, eval(context, &node->args[0]), *(const Places *)node->table);
}

static bool build_number_format(Call *call)
{
    Compiler *compiler = call->compiler;
    const Node *node = call->node;
    Places *places = call_table(call, sizeof *places);
    if (!places || !call_rest(call))
        return false;
    for (uint32_t i = 1; i < node->count; i++) {
        if (!is_constant(&node->args[i]))
            return true;
    }
    if (!read_places(&compiler->folder, node, places))
        return fold_survives(compiler);
    if (call_may_tune(call))
        call_use_variant(call, KNOWN_PLACES);
    return true;
}

/* clang-format off */
const Operator format_operators[] = {
    {"number-format", op_number_format, 1, 3, "nnn", COERCES | SLOW, build_number_format,
     "number [minimum [maximum]]", "A number with commas, and so many digits after the point"},
    {.run = op_number_format_known, .flags = SETTLED},
    END_OF_FAMILY,
};
/* clang-format on */
