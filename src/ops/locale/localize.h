/* Numbers as a locale writes them. */
#ifndef OPS_LOCALE_LOCALIZE_H
#define OPS_LOCALE_LOCALIZE_H

#include "ops/locale/style.h"
#include "runtime/context.h"

/* Whether a style is en-US with no more than its digits, and so needs no locale data. */
bool style_is_plain(const NumberStyle *style);

/* Formats a finite number, which may be wide, by way of the back end. */
Value localize(Context *context, const Node *node, Value number, const NumberStyle *style);

#endif
