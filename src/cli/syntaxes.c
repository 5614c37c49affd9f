#include "cli/syntaxes.h"

#include <assert.h>
#include <stdio.h>
#include <strings.h>

static bool find_syntax(const char *word, bool by_extension, arrexp_syntax *syntax)
{
    const arrexp_syntax_info *info;
    for (arrexp_syntax each = 0; (info = arrexp_syntax_at(each)); each++) {
        if (strcasecmp(word, by_extension ? info->extension : info->name) == 0) {
            *syntax = each;
            return true;
        }
    }
    return false;
}

bool find_syntax_by_name(const char *name, arrexp_syntax *syntax)
{
    return find_syntax(name, false, syntax);
}

bool find_syntax_by_extension(const char *extension, arrexp_syntax *syntax)
{
    return find_syntax(extension, true, syntax);
}

SyntaxNames list_syntax_names(void)
{
    SyntaxNames names = {""};
    size_t used = 0;
    for (arrexp_syntax each = 0; arrexp_syntax_at(each) && used < sizeof names.text; each++) {
        const char *separator = arrexp_syntax_at(each + 1) ? ", " : " or ";
        used += (size_t)snprintf(names.text + used, sizeof names.text - used, "%s%s",
                                 used ? separator : "", arrexp_syntax_at(each)->name);
    }
    assert(used < sizeof names.text);
    return names;
}
