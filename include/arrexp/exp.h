/*
 * Lets you call arrexp_exp() as exp(expr_json, data_json). The C library's exp(x) still works.
 *
 * The name belongs to libm, so arrexp never exports it: in C a macro chooses by the number of
 * arguments, and in C++ it is an overload. If you use <tgmath.h>, include it before this header;
 * exp(x) then stays type-generic for the real types.
 */
#ifndef ARREXP_EXP_H
#define ARREXP_EXP_H

#include <arrexp/arrexp.h>

/* This must declare exp() before the macro below is defined. */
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
