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
    const Operator *row = operator_at(&operator_table, index);
    if (row)
        *out = (arrexp_operator){row->name, row->arguments, row->summary};
    return row != NULL;
}

bool arrexp_operator_at(arrexp_syntax syntax, size_t index, arrexp_operator *out)
{
    const Syntax *row = syntax_of(syntax);
    if (row && !row->dialect)
        return describe_operator(index, out);
    if (!row || index >= row->dialect->function_count)
        return false;
    *out = row->dialect->functions[index].about;
    return true;
}

const char *arrexp_operator_group(arrexp_syntax syntax, size_t index)
{
    const Syntax *row = syntax_of(syntax);
    return row && !row->dialect ? operator_group(index) : NULL;
}

const arrexp_syntax_info *arrexp_syntax_at(arrexp_syntax syntax)
{
    const Syntax *row = syntax_of(syntax);
    return row ? &row->about : NULL;
}
