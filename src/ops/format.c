/* number-format, which is Intl.NumberFormat("en-US"). */
#include "ops/families.h"

#include "base/powers.h"
#include "engine/coerce.h"

enum {
    MOST_PLACES = 100,
    USUAL_PLACES = 3,
    LONGEST_WHOLE = DBL_MAX_10_EXP + 1,
};

/* Variant. */
enum {
    KNOWN_PLACES = 1 /* its table is the Places */
};

typedef struct {
    int least, most;
} Places;

/*
 * Rounds by one multiplication, unless the number is large or near a tie: only then can the
 * product and the shortest digits, which the standard rounds, fall on different sides.
 */
INLINE bool round_quickly(double magnitude, int places, char *room, Digits *digits)
{
    if (places > HIGHEST_EXACT_POWER)
        return false;
    double raised = magnitude * exact_power_of_ten(places) + 0.5;
    if (!(raised < 1e12))
        return false;
    int64_t whole = (int64_t)raised;
    if (fabs(raised - (double)whole - 0.5) > 0.499)
        return false;
    int count = (int)(integer_write(room, (uint64_t)whole) - room);
    int point = count - places;
    while (count > 0 && room[count - 1] == '0')
        count--;
    *digits = (Digits){room, count, count ? point : 0};
    return true;
}

INLINE char digit_at(Digits digits, int index)
{
    return (char)((unsigned)index < (unsigned)digits.count ? digits.text[index] : '0');
}

INLINE Value lay_out(Heap *heap, bool negative, Digits digits, int least_places)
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

static Value format(Context *context, const Node *node, Value value, Places places)
{
    Value number = value;
    if (UNLIKELY(value.type != ARREXP_NUMBER))
        number = mismatch(context, &node->args[0], value);
    if (failed(number))
        return number;
    char room[DIGITS_SIZE];
    Digits digits;
    double x = number.as.number;
    if (LIKELY(round_quickly(fabs(x), places.most, room, &digits)))
        return placed(node, lay_out(&context->heap, signbit(x), digits, places.least));
    return placed(node, format_exactly(&context->heap, x, value, places));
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
    {.run = op_number_format_known},
    END_OF_FAMILY,
};
/* clang-format on */
