#include "cli/about.h"

#include "cli/option_table.h"
#include "cli/output.h"
#include "cli/syntaxes.h"

#include <string.h>
#include <unistd.h>

static const char usage[] = "Usage: arrexp [OPTION...] EXPR_FILE [DATA_FILE...]\n"
                            "       arrexp [OPTION...] -e EXPR [DATA_FILE...]\n"
                            "       arrexp --repl [DATA_FILE]\n";

static const char introduction[] =
    "Evaluates an expression against JSON data, and prints each result as a line of JSON.\n"
    "A file named - is standard input, which is also read for data if no file is named.\n";

static const char conclusion[] =
    "Exit status: 0 success, 1 runtime error, 2 usage or I/O, 3 parse error, 4 build error,\n"
    "5 invalid data, 6 limit or out of memory, 7 nothing truthy with --exit-status.\n"
    "\n"
    "Example: echo '{\"n\": 21}' | arrexp -e '[\"*\", \"$n\", 2]'\n";

enum {
    HELP_COLUMN = 27 /* where each option's help starts, which is past the longest option */
};

static Status show(Text *text)
{
    Status status = output_results(text);
    text_free(text);
    return status;
}

static void add_option(Text *text, const Option *option)
{
    size_t start = text->length;
    if (option->letter)
        text_format(text, "  -%c, --%s", option->letter, option->name);
    else
        text_format(text, "      --%s", option->name);
    if (option->values)
        text_format(text, " %s", option->values);
    text_format(text, "%*s%s\n", HELP_COLUMN - (int)(text->length - start), "", option->help);
}

Status show_help(void)
{
    Text text = {0};
    text_format(&text, "%s\n%s", usage, introduction);
    text_format(&text, "The syntax is %s.\n", list_syntax_names().text);
    for (const OptionGroup *group = option_groups; group->heading; group++) {
        text_format(&text, "\n%s:\n", group->heading);
        for (const Option *option = group->options; option->name; option++)
            add_option(&text, option);
    }
    text_format(&text, "\n%s", conclusion);
    return show(&text);
}

Status show_version(void)
{
    Text text = {0};
    text_format(&text, "arrexp %s\n", arrexp_version());
    return show(&text);
}

/* Only a terminal gets headings, since scripts take each line's first word for an operator. */
Status show_operators(arrexp_syntax syntax)
{
    bool headings = isatty(STDOUT_FILENO);
    const char *last_group = "";
    Text text = {0};
    arrexp_operator row;
    for (size_t i = 0; arrexp_operator_at(syntax, i, &row); i++) {
        const char *group = arrexp_operator_group(syntax, i);
        if (headings && group && strcmp(group, last_group) != 0) {
            text_format(&text, "%s%s:\n", i ? "\n" : "", group);
            last_group = group;
        }
        text_format(&text, "%s%-16s %-38s %s", headings && group ? "  " : "", row.name,
                    row.arguments, row.summary);
        if (group && !headings)
            text_format(&text, " [%s]", group);
        text_format(&text, "\n");
    }
    return show(&text);
}

Status complain_of_usage(void)
{
    Text text = {0};
    text_format(&text, "%sSee arrexp --help for the options.\n", usage);
    output_messages(&text);
    return STATUS_USAGE;
}
