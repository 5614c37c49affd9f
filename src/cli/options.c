#include "cli/options.h"

#include "cli/syntaxes.h"

#include <string.h>
#include <strings.h>

static const char *extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot ? dot + 1 : "";
}

/* Removes an ending from the first `length` bytes of a name, if they have it. */
static bool cut_ending(const char *name, size_t *length, const char *ending)
{
    size_t size = strlen(ending);
    if (*length < size || strncasecmp(name + *length - size, ending, size) != 0)
        return false;
    *length -= size;
    return true;
}

Layout options_layout(const Options *options, const char *path)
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
        find_syntax_by_extension(extension(options->expression_file), &options->syntax);
}

size_t options_input_readers(const Options *options)
{
    size_t count = options->expression_file && strcmp(options->expression_file, "-") == 0;
    for (size_t i = 0; i < options->definition_count; i++)
        count += options->definitions[i].kind == DEFINED_BY_FILE &&
                 strcmp(options->definitions[i].value, "-") == 0;
    return count + (options->mode == MODE_REPL);
}
