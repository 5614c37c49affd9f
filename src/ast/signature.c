#include "ast/signature.h"

#include "base/error.h"
#include "base/excerpt.h"

static uint32_t count_first(const Signature *signature)
{
    uint32_t count = 0;
    while (count < COUNT_OF(signature->first) && signature->first[count])
        count++;
    return count;
}

Role signature_role(const Signature *signature, uint32_t index, uint32_t count)
{
    uint32_t first = count_first(signature);
    if (index < first)
        return signature->first[index];
    if (signature->last && index + 1 == count)
        return signature->last;
    Role role = signature->repeated[signature->repeated[1] ? (index - first) % 2 : 0];
    return role ? role : ROLE_VALUE;
}

static Types letter_types(char letter)
{
    static const Types types[] = {
        ['b'] = TYPE_BOOLEAN,
        ['n'] = TYPE_NUMBER,
        ['s'] = TYPE_STRING,
        ['a'] = TYPE_ARRAY,
        ['o'] = TYPE_OBJECT,
        ['v'] = ANY_SCALAR,
        ['c'] = TYPE_NUMBER | TYPE_STRING,
        ['q'] = TYPE_STRING | TYPE_ARRAY,
        ['x'] = ANY_VALUE,
    };
    assert((size_t)letter < COUNT_OF(types) && types[(size_t)letter]);
    return types[(size_t)letter];
}

Types signature_takes(const Signature *signature, uint32_t index)
{
    const char *letter = signature->takes ? signature->takes : "";
    for (; *letter && *letter != '*'; letter++, index--) {
        if (index == 0)
            return letter_types(*letter);
    }
    return *letter ? letter_types(letter[1 + index % strlen(letter + 1)]) : ANY_VALUE;
}

uint32_t signature_plain_args(const Signature *signature)
{
    uint32_t distinct = count_first(signature) + (uint32_t)COUNT_OF(signature->repeated);
    for (uint32_t i = 0; i < distinct && i < signature->max_args; i++) {
        if (!role_is_expression(signature_role(signature, i, MANY)))
            return i;
    }
    return signature->max_args;
}

bool signature_allows(const Signature *signature, const char *label, size_t count)
{
    if (!arity_check(label, signature->arguments, signature->min_args, signature->max_args, count))
        return false;
    if (!signature->repeated[1])
        return true;
    size_t unpaired = count_first(signature) + (signature->last != ROLE_NONE);
    if (count % 2 == unpaired % 2)
        return true;
    error_set(ARREXP_ERROR_BUILD, "'%s' takes an %s number of arguments (%s), but got %zu",
              excerpt_name(label).text, unpaired % 2 ? "odd" : "even", signature->arguments, count);
    return false;
}

bool arity_check(const char *label, const char *arguments, uint32_t min, uint32_t max, size_t count)
{
    if (count >= min && count <= max)
        return true;
    bool open = max == MANY;
    error_set(ARREXP_ERROR_BUILD, "'%s' takes %s%u", excerpt_name(label).text,
              open ? "at least " : "", (unsigned)min);
    if (!open && max != min)
        error_append(" %s %u", max == min + 1 ? "or" : "to", (unsigned)max);
    error_append(" argument%s", (open ? min : max) == 1 ? "" : "s");
    if (arguments && *arguments)
        error_append(" (%s)", arguments);
    error_append(", but got %zu", count);
    return false;
}
