#include "ops/dialect/builtins.h"

#include "ops/table.h"

static bool describe(const Operator *row, Builtin *builtin)
{
    if (row)
        *builtin = (Builtin){row->name, row->arguments, row->min_args, row->max_args, row->gives};
    return row != NULL;
}

static bool find(const char *name, Builtin *builtin)
{
    return describe(operator_table.find(name), builtin);
}

static bool at(size_t index, Builtin *builtin)
{
    return describe(operator_at(&operator_table, index), builtin);
}

/* Whether a word of a row's `arguments` stands for a literal of a special form. */
static bool is_special(Value word)
{
    static const char *const words[] = {"name", "total-name", "json",     "label",
                                        "stop", "curve",      "relation", "operation"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (same_text(word, make_string(words[i], strlen(words[i]))))
            return true;
    }
    return false;
}

static bool keep_plain(Builtin *builtin)
{
    /* A "key" is an expression everywhere else. */
    if (strcmp(builtin->name, "field") == 0)
        return false;
    const char *word = builtin->arguments;
    for (uint32_t count = 0; *(word += strspn(word, " []")); count++) {
        size_t length = strcspn(word, " []");
        if (is_special(make_string(word, length))) {
            builtin->max_args = count;
            break;
        }
        word += length;
    }
    return builtin->min_args <= builtin->max_args;
}

const Builtins builtins = {.find = find, .at = at, .keep_plain = keep_plain};
