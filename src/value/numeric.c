#include "value/numeric.h"

NumberMode number_mode(const arrexp_options *options)
{
    if (options->flags & ARREXP_LENIENT)
        return NUMBERS_LENIENT;
    return options->flags & ARREXP_WIDE_INTEGERS ? NUMBERS_WIDE : NUMBERS_STRICT;
}

bool exact_integer(Value number, Integer *integer)
{
    if (!is_wide(number))
        return integer_from_exact(number.as.number, integer);
    *integer = wide_integer(number);
    return true;
}

Value number_widen(Value number)
{
    Integer printed;
    bool widens = !is_wide(number) && integer_from_printed(number.as.number, &printed);
    return widens ? make_integer(printed) : number;
}

Value number_negate(Value number)
{
    return is_wide(number) ? make_integer(integer_negate(wide_integer(number)))
                           : make_number(-number.as.number);
}

/* Orders a wide integer and a number. */
static int wide_order(Integer wide, Value other)
{
    other = number_widen(other);
    if (is_wide(other))
        return integer_order(wide, wide_integer(other));
    /* The other is either nearer to zero than every wide integer, or farther than every one. */
    if (other.as.number > EXACT_LIMIT || other.as.number < -EXACT_LIMIT)
        return other.as.number > 0 ? -1 : 1;
    return wide.negative ? -1 : 1;
}

int number_order(Value a, Value b)
{
    assert(is_number(a) && is_number(b));
    if (is_wide(a))
        return wide_order(wide_integer(a), b);
    if (is_wide(b))
        return -wide_order(wide_integer(b), a);
    return (a.as.number > b.as.number) - (a.as.number < b.as.number);
}

Value number_from_unusual(const char *text, NumberReading reading, NumberMode mode)
{
    Integer integer;
    if (mode == NUMBERS_WIDE && integer_read(text, reading.end, &integer) && integer.magnitude)
        return make_integer(integer);
    if (mode == NUMBERS_LENIENT || reading_is_faithful(text, reading))
        return make_number(reading.value);
    return make_view(VALUE_FLAWED, text, (size_t)(reading.end - text));
}

char *wide_write(char *out, Value wide)
{
    Integer integer = wide_integer(wide);
    *out = '-';
    return integer_write(out + integer.negative, integer.magnitude);
}
