#include "syntax/syntax.h"

#include "base/hints.h"

static const Syntax *const syntaxes[] = {
    [ARREXP_JSON] = &array_syntax,
    [ARREXP_DALA] = &dala_syntax,
    [ARREXP_ELISE] = &elise_syntax,
    [ARREXP_JSONLOGIC] = &jsonlogic_syntax,
};

const Syntax *syntax_of(arrexp_syntax syntax)
{
    return (size_t)syntax < COUNT_OF(syntaxes) ? syntaxes[syntax] : NULL;
}
