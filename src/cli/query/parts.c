#include "cli/query/parts.h"

enum {
    LONGEST_NAME_SHOWN = 80
};

Slice parts_end_slice(Parts *parts, size_t start)
{
    Slice slice = {start, parts->strings.length - start};
    text_add(&parts->strings, "", 1);
    return slice;
}

size_t parts_add(Parts *parts, const char *option, const char *source, size_t length)
{
    Part part = {.option = option};
    /* No rule can have this name, since it is not UTF-8. */
    size_t start = parts->strings.length;
    text_format(&parts->strings, "\xFF%s", option ? option : "");
    part.name = parts_end_slice(parts, start);
    start = parts->strings.length;
    text_add(&parts->strings, source, length);
    part.source = parts_end_slice(parts, start);
    text_add(&parts->list, &part, sizeof part);
    return parts_count(parts);
}

void parts_add_label(Text *text, const Parts *parts, size_t index)
{
    const Part *part = parts_at(parts, index);
    if (index >= parts->rule_count) {
        text_add_string(text, part->option ? part->option : "the expression");
        return;
    }
    text_add_string(text, "rule '");
    text_add_shortened(text, parts_string(parts, part->name), part->name.length,
                       LONGEST_NAME_SHOWN);
    text_add_string(text, "'");
}

void parts_free(Parts *parts)
{
    text_free(&parts->list);
    text_free(&parts->strings);
}
