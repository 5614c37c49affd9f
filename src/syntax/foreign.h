/* What jq, JavaScript, SQL and spreadsheets call our operators, for hints in every syntax. */
#ifndef SYNTAX_FOREIGN_H
#define SYNTAX_FOREIGN_H

#include "ast/signature.h"

/* The built-in operator that another language knows by this name; NULL if there is none. */
COLD const Signature *translate_name(const Signatures *signatures, const char *name);

#endif
