/* What the library can say about itself. */
#include "engine/operator.h"
#include "syntax/syntax.h"

const char *arrexp_version(void)
{
    return ARREXP_VERSION;
}

static bool describe_operator(size_t index, arrexp_operator *out)
{
    operators_prepare();
    Opcode opcode = operator_next(0);
    for (; opcode && index > 0; index--)
        opcode = operator_next(opcode);
    if (opcode) {
        const Operator *row = operator_of(opcode);
        *out = (arrexp_operator){row->name, row->arguments, row->summary};
    }
    return opcode != 0;
}

bool arrexp_operator_at(arrexp_syntax syntax, size_t index, arrexp_operator *out)
{
    if (syntax == ARREXP_JSON)
        return describe_operator(index, out);
    const arrexp_operator *about =
        syntax == ARREXP_DALA ? dala_function_at(index) : elise_function_at(index);
    if (about)
        *out = *about;
    return about != NULL;
}
