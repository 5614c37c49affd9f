/* What the library can say about itself. */
#include "ops/table.h"
#include "syntax/parser.h"

const char *arrexp_version(void)
{
    return ARREXP_VERSION;
}

const arrexp_error *arrexp_last_error(void)
{
    return error_last();
}

static bool describe_operator(size_t index, arrexp_operator *out)
{
    const Operator *entry = operator_table.at(index);
    if (entry)
        *out = (arrexp_operator){entry->signature.name, entry->signature.arguments, entry->summary};
    return entry != NULL;
}

bool arrexp_operator_at(arrexp_syntax syntax, size_t index, arrexp_operator *out)
{
    const Syntax *entry = syntax_of(syntax);
    if (entry && !entry->dialect)
        return describe_operator(index, out);
    if (!entry || index >= entry->dialect->function_count)
        return false;
    *out = entry->dialect->functions[index].about;
    return true;
}

const char *arrexp_operator_group(arrexp_syntax syntax, size_t index)
{
    const Syntax *entry = syntax_of(syntax);
    return entry && !entry->dialect ? operator_group(index) : NULL;
}

const arrexp_syntax_info *arrexp_syntax_at(arrexp_syntax syntax)
{
    const Syntax *entry = syntax_of(syntax);
    return entry ? &entry->about : NULL;
}
