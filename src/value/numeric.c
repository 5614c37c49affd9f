/* Converting, ordering and writing numbers that may be 64-bit integers. */
#include "value/numeric.h"

#include "base/error.h"

NumberMode number_mode(const arrexp_options *options)
{
    if (options->flags & ARREXP_LENIENT)
        return NUMBERS_LENIENT;
    return options->flags & ARREXP_WIDE_INTEGERS ? NUMBERS_INT64 : NUMBERS_STRICT;
}

bool exact_integer(Value number, Integer *integer)
{
    if (!is_int64(number))
        return integer_from_exact(number.as.number, integer);
    *integer = int64_of(number);
    return true;
}

Value number_widen(Value number)
{
    Integer printed;
    bool widens = !is_int64(number) && integer_from_printed(number.as.number, &printed);
    return widens ? make_integer(printed) : number;
}

Value number_negate(Value number)
{
    return is_int64(number) ? make_integer(integer_negate(int64_of(number)))
                            : make_number(-number.as.number);
}

/* Orders a 64-bit integer and any number. */
static int int64_order(Integer int64, Value other)
{
    /* A double's digits round to it, so they matter only to an integer that rounds to it too. */
    double nearest = integer_nearest(int64);
    if (!is_int64(other) && nearest != other.as.number)
        return nearest < other.as.number ? -1 : 1;
    other = number_widen(other);
    if (is_int64(other))
        return integer_order(int64, int64_of(other));
    /* The other is 2^53 or 2^64, which are just outside the 64-bit integers. */
    if (other.as.number > EXACT_LIMIT || other.as.number < -EXACT_LIMIT)
        return other.as.number > 0 ? -1 : 1;
    return int64.negative ? -1 : 1;
}

int number_order(Value a, Value b)
{
    assert(is_number(a) && is_number(b));
    if (is_int64(a))
        return int64_order(int64_of(a), b);
    if (is_int64(b))
        return -int64_order(int64_of(b), a);
    return (a.as.number > b.as.number) - (a.as.number < b.as.number);
}

Value number_from_unusual(const char *text, NumberReading reading, NumberMode mode)
{
    Integer integer;
    if (mode == NUMBERS_INT64 && integer_read(text, reading.end, &integer) && integer.magnitude)
        return make_integer(integer);
    if (mode == NUMBERS_LENIENT || reading_is_faithful(text, reading))
        return make_number(reading.value);
    return make_view(VALUE_FLAWED, text, (size_t)(reading.end - text));
}

void suggest_wide_integers(const char *token, size_t length)
{
    Integer integer;
    if (length && integer_read(token, token + length, &integer))
        error_append(", or set ARREXP_WIDE_INTEGERS");
}

char *int64_write(char *out, Value int64)
{
    Integer integer = int64_of(int64);
    *out = '-';
    return integer_write(out + integer.negative, integer.magnitude);
}
