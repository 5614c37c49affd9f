/* Finding and listing the library's syntaxes. */
#ifndef CLI_SYNTAXES_H
#define CLI_SYNTAXES_H

#include <arrexp/arrexp.h>

/* These ignore case. If no syntax matches, they return false and leave `syntax` as it is. */
bool find_syntax_by_name(const char *name, arrexp_syntax *syntax);
bool find_syntax_by_extension(const char *extension, arrexp_syntax *syntax);

static inline bool is_written_as_json(arrexp_syntax syntax)
{
    return syntax != ARREXP_DALA && syntax != ARREXP_ELISE;
}

typedef struct {
    char text[128]; /* room for a dozen names */
} SyntaxNames;

/* All of the names, as in "json, dala or elise". */
SyntaxNames list_syntax_names(void);

#endif
