#include "cli/about.h"

#include "cli/output.h"

static const char usage[] = "Usage: arrexp [OPTION...] EXPR_FILE [DATA_FILE...]\n"
                            "       arrexp [OPTION...] -e EXPR [DATA_FILE...]\n"
                            "       arrexp --repl [DATA_FILE]\n";

static const char help[] =
    "\n"
    "Evaluates an expression against JSON data, and prints each result as a line of JSON.\n"
    "A file named - is standard input, which is also read for data if no file is named.\n"
    "\n"
    "The expression:\n"
    "  -e, --expr EXPR         the expression itself, instead of a file\n"
    "      --lang NAME         json, dala or elise; otherwise by the file's extension\n"
    "      --lenient           coerce types as JavaScript does\n"
    "      --max-steps N       steps in one evaluation (100000000)\n"
    "      --max-memory BYTES  memory for the values of one evaluation (256M)\n"
    "\n"
    "The data:\n"
    "      --lines             one record on each line; implied by .jsonl and .ndjson\n"
    "      --each              one array, with a record in each element\n"
    "      --keep-going        report a record that fails, and go on\n"
    "  -j, --jobs N            threads for a long stream (one for each core)\n"
    "\n"
    "The results:\n"
    "  -r, --raw               print strings without quotes\n"
    "      --filter            print the records whose result is truthy\n"
    "      --trace             show each sub-expression's value on standard error\n"
    "\n"
    "Instead of evaluating:\n"
    "      --check             validate the expression\n"
    "      --vars              list the data paths that it reads\n"
    "      --emit              print it as an array expression\n"
    "      --repl              evaluate what you type\n"
    "      --list-ops          list the operators\n"
    "  -h, --help              print this\n"
    "      --version           print the version\n"
    "\n"
    "Exit status: 0 success, 1 runtime error, 2 usage or I/O, 3 parse error, 4 build error,\n"
    "5 invalid data, 6 limit or out of memory.\n"
    "\n"
    "Example: echo '{\"n\": 21}' | arrexp -e '[\"*\", \"$n\", 2]'\n";

static Status show(Text *text)
{
    Status status = output_results(text);
    text_free(text);
    return status;
}

Status show_help(void)
{
    Text text = {0};
    text_format(&text, "%s%s", usage, help);
    return show(&text);
}

Status show_version(void)
{
    Text text = {0};
    text_format(&text, "arrexp %s\n", arrexp_version());
    return show(&text);
}

Status show_operators(arrexp_syntax syntax)
{
    Text text = {0};
    arrexp_operator row;
    for (size_t i = 0; arrexp_operator_at(syntax, i, &row); i++)
        text_format(&text, "%-15s %-38s %s\n", row.name, row.arguments, row.summary);
    return show(&text);
}

Status complain_of_usage(void)
{
    Text text = {0};
    text_format(&text, "%sSee arrexp --help for the options.\n", usage);
    output_messages(&text);
    return STATUS_USAGE;
}
