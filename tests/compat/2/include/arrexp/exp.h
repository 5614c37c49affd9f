/*
 * exp(expr_json, data_json), beside the C library's exp(x).
 *
 * The name belongs to libm, so arrexp never exports it: in C a macro picks by argument count, and
 * in C++ an overload does. If you use <tgmath.h>, include it before this header; exp(x) then stays
 * type-generic for the real types.
 */
#ifndef ARREXP_EXP_H
#define ARREXP_EXP_H

#include <arrexp/arrexp.h>

/* Its declaration of exp() must be read before the macro exists. */
#include <math.h>

#ifdef __cplusplus

inline char *exp(const char *expr_json, const char *data_json)
{
    return arrexp_exp(expr_json, data_json);
}

#else

#ifdef exp
#undef exp
#define ARREXP_INTERNAL_EXP(x) _Generic((x), float : expf, long double : expl, default : exp)(x)
#else
#define ARREXP_INTERNAL_EXP(x) (exp)(x)
#endif

#define ARREXP_INTERNAL_THIRD(first, second, third, ...) third
#define exp(...) \
    ARREXP_INTERNAL_THIRD(__VA_ARGS__, arrexp_exp, ARREXP_INTERNAL_EXP, unused)(__VA_ARGS__)

#endif

#endif
