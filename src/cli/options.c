/* What follows from the options and from the names of files: the syntax and the layout. */
#include "cli/options.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>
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

static bool find_syntax_by_extension(const char *extension, arrexp_syntax *syntax)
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

static const char *extension_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot ? dot + 1 : "";
}

/* If the first `length` bytes of a name have this ending, shortens `length` to leave it out. */
static bool cut_ending(const char *name, size_t *length, const char *ending)
{
    size_t size = strlen(ending);
    if (*length < size || strncasecmp(name + *length - size, ending, size) != 0)
        return false;
    *length -= size;
    return true;
}

RecordLayout options_layout(const Options *options, const char *path)
{
    size_t length = strlen(path);
    if (!cut_ending(path, &length, ".gz") && !cut_ending(path, &length, ".zst"))
        cut_ending(path, &length, ".zstd");
    bool implied = cut_ending(path, &length, ".jsonl") || cut_ending(path, &length, ".ndjson");
    bool chosen = options->layout && !(options->layout == LAYOUT_EACH && options->each_in);
    return implied && !chosen ? LAYOUT_LINES : options->layout;
}

void options_infer_syntax(Options *options)
{
    if (!options->syntax_chosen && options->expression_file)
        find_syntax_by_extension(extension_of(options->expression_file), &options->syntax);
}

size_t options_input_readers(const Options *options)
{
    size_t count = options->expression_file && strcmp(options->expression_file, "-") == 0;
    for (size_t i = 0; i < options->definition_count; i++)
        count += options->definitions[i].kind == DEFINED_BY_FILE &&
                 strcmp(options->definitions[i].value, "-") == 0;
    return count + (options->mode == MODE_REPL);
}
