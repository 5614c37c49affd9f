/*
 * ICU, loaded when it is first needed. Linking with it would nearly treble the time that every
 * program takes to start. The build needs only its headers.
 */
#ifndef OPS_LOCALE_ICU_H
#define OPS_LOCALE_ICU_H

#include <unicode/ucurr.h>
#include <unicode/uloc.h>
#include <unicode/unumberformatter.h>
#include <unicode/unumsys.h>
#include <unicode/ures.h>
#include <unicode/ustring.h>

/* ICU's headers make each of these names a macro, which adds the version to it. */
#define ICU_FUNCTIONS(X)              \
    X(u_errorName)                    \
    X(u_strFromUTF8)                  \
    X(u_strToUTF8)                    \
    X(ucurr_getDefaultFractionDigits) \
    X(uenum_close)                    \
    X(uenum_next)                     \
    X(ufmtval_getString)              \
    X(uloc_openAvailableByType)       \
    X(unumf_close)                    \
    X(unumf_closeResult)              \
    X(unumf_formatDecimal)            \
    X(unumf_openForSkeletonAndLocale) \
    X(unumf_openResult)               \
    X(unumf_resultAsValue)            \
    X(unumsys_close)                  \
    X(unumsys_isAlgorithmic)          \
    X(unumsys_openByName)             \
    X(ures_close)                     \
    X(ures_getByKey)                  \
    X(ures_getUTF8StringByKey)        \
    X(ures_openDirect)

#define ICU_POINTER(function) __typeof__(function) *(function);

typedef struct {
    ICU_FUNCTIONS(ICU_POINTER)
} Icu;

/* Returns ICU's functions, which stay loaded; or NULL, with the error set, if it is missing. */
const Icu *icu_library(void);

#endif
