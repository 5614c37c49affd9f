/*
 * `number-format`, which follows Intl.NumberFormat. This file writes en-US itself, and hands other
 * locales and styles to ops/locale.
 */
#include "ops/family.h"

#include "number/eight.h"
#include "number/powers.h"
#include "ops/locale/localize.h"
#include "value/coerce.h"

enum {
    QUICK_PLACES = 7,
    QUICK_SIZE = 16,
    LONGEST_WHOLE = DBL_MAX_10_EXP + 1,
};

/* Writes a number below a million, given as eight digits, with its comma. */
INLINE char *write_whole(char *out, uint64_t digits)
{
    unsigned skipped = eight_leading_zeros(digits) - 2;
    skipped += skipped >= 3;
    digits = (digits | EACH_BYTE('0')) >> 16;
    eight_store(out,
                ((digits & 0xFFFFFF) | (uint64_t)',' << 24 | digits >> 24 << 32) >> 8 * skipped);
    return out + 7 - skipped;
}

/* Writes the point and the fraction. The first digit must be a zero, and becomes the point. */
INLINE char *write_fraction(char *out, uint64_t digits, int least_places)
{
    int shown = (63 - __builtin_clzll(digits | 1)) / 8;
    shown = shown > least_places ? shown : least_places;
    eight_store(out, (digits | EACH_BYTE('0')) - ('0' - '.'));
    return out + shown + (shown > 0);
}

/*
 * The fast path, which rounds with one multiplication. Returns NULL if the number is long, or so
 * near a tie that the product might round differently from the shortest decimal digits, which are
 * what the standard rounds.
 */
INLINE char *format_quickly(char *out, double number, Places places)
{
    double raised = fabs(number) * exact_power_of_ten(places.most) + 0.5;
    if (UNLIKELY(!(raised < 1e8 && fabs(number) < 999999)))
        return NULL;
    int32_t rounded = (int32_t)raised;
    /* Below 1e8, the product's error is far less than this margin of a millionth. */
    if (UNLIKELY(fabs(raised - rounded - 0.5) > 0.499999))
        return NULL;
    uint64_t digits = eight_digits((uint32_t)rounded);
    *out = '-';
    out = write_whole(out + (signbit(number) != 0), digits << 8 * places.most);
    return write_fraction(out, digits >> 8 * (QUICK_PLACES - places.most) & ~(uint64_t)0xFF,
                          places.least);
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

/* The general case. A 64-bit integer, or a number coerced from text, keeps its exact digits. */
static NOINLINE Value format_exactly(Heap *heap, double number, Value given, Places places)
{
    if (isnan(number))
        return STRING_OF("NaN");
    if (isinf(number))
        return number < 0 ? STRING_OF("-∞") : STRING_OF("∞");
    char room[LONGEST_WHOLE + MOST_PLACES + 2];
    Digits digits = digits_shortest(number, room);
    char spelling[NUMBER_SIZE];
    if (is_int64(given))
        given = coerce_text(given, spelling);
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

/* Reads a minimum or maximum number of decimals. Undefined leaves `places` unchanged. */
static bool read_bound(Context *context, const Node *argument, int least, int *places)
{
    Value value = eval(context, argument);
    if (value.type == ARREXP_MISSING)
        return true;
    Value number = as_number(context, argument, value);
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

Value op_number_format(Context *context, const Node *node)
{
    Places places;
    Value value = eval(context, &node->args[0]);
    if (failed(value) || !read_places(context, node, &places))
        return FAILURE;
    return format(context, node, value, places);
}

Value op_number_format_known(Context *context, const Node *node)
{
    return format(context, node, eval(context, &node->args[0]), *(const Places *)node->table);
}

static Value format_in_style(Context *context, const Node *node, Value number,
                             const NumberStyle *style)
{
    if (style_is_plain(style))
        return format(context, node, number, style_places(style, (Places){0, USUAL_PLACES}));
    return localize(context, node, number, style);
}

Value op_number_format_options(Context *context, const Node *node)
{
    NumberStyle style;
    Value number = finite_arg(context, node, 0);
    if (failed(number) || !options_read(context, node, &style))
        return FAILURE;
    return format_in_style(context, node, number, &style);
}

Value op_number_format_style(Context *context, const Node *node)
{
    Value number = finite_arg(context, node, 0);
    return failed(number) ? FAILURE : format_in_style(context, node, number, node->table);
}

static bool has_options(Call *call)
{
    const Ast *ast = call->node->ast;
    return ast->count > 1 && ast->args[1].kind == AST_OPTIONS;
}

static bool keep_table(Call *call, const void *contents, size_t size)
{
    void *table = call_table(call, size);
    if (table)
        memcpy(table, contents, size);
    return table != NULL;
}

/* Constant, valid options or numbers of digits become the node's table. */
static bool build_number_format(Call *call)
{
    Node *node = call->node;
    bool styled = has_options(call);
    if (styled) {
        node->args[0].accepts = TYPE_NUMBER | TYPE_INT64; /* this form never coerces its number */
        if (!options_admit(call))
            return false;
    }
    for (uint32_t i = 1; i < node->count; i++) {
        if (!is_constant(&node->args[i]))
            return true;
    }
    NumberStyle style;
    Places places;
    if (styled ? !options_read(call->context, node, &style)
               : !read_places(call->context, node, &places))
        return call_may_fail_later(call);
    return styled ? keep_table(call, &style, sizeof style)
                  : keep_table(call, &places, sizeof places);
}

/* A literal maximum or option can be out of range whatever the other arguments are. */
static bool check_number_format(Context *context, const Node *node)
{
    if (node->count > 1 && ast_is_option(node->args[1].ast))
        return options_read_constants(context, node, &(NumberStyle){0});
    int places;
    for (uint32_t i = 1; i < node->count; i++) {
        if (is_constant(&node->args[i]) && !read_bound(context, &node->args[i], 0, &places))
            return false;
    }
    return true;
}

static bool has_known_style(Call *call)
{
    return has_options(call) && call->node->table != NULL;
}

static bool has_known_places(Call *call)
{
    return !has_options(call) && call->node->table != NULL;
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("number-format", "number [minimum [maximum]]", 1, 3, .takes = "nnn",
               .gives = TYPE_STRING, .flags = COERCES | SLOW | FORMATS,
               .first = {ROLE_VALUE, ROLE_OPTIONS}, .options = style_option_names),
     .summary = "A number with commas and so many decimals, or by options such as {\"locale\": \"de\"}",
     .opcode = OP_NUMBER_FORMAT, .build = build_number_format, .check = check_number_format,
     .advice = ADVICE({2, TYPE_OBJECT, "write the options in place, as in {\"locale\": \"$name\"}"}),
     .variants = VARIANTS(
         {.opcode = OP_NUMBER_FORMAT_KNOWN, .fast_path = true, .charged = true, .fits = has_known_places},
         {.opcode = OP_NUMBER_FORMAT_STYLE, .fast_path = true, .charged = true, .fits = has_known_style},
         {.opcode = OP_NUMBER_FORMAT_OPTIONS, .charged = true, .fits = has_options})},
};
/* clang-format on */

DEFINE_FAMILY(format_family, operators);
