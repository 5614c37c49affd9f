#include "cli/option_table.h"

#include "cli/clock.h"
#include "cli/constants.h"
#include "cli/output.h"
#include "cli/syntaxes.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    MOST_JOBS = 1024
};

#define FIELD(name) offsetof(Options, name)
_Static_assert(FIELD(mode) == 0, "no flag or text may have offset 0, which a row uses for none");

/* Reads an option's value as a whole number. A count of `bytes` may end in K, M or G. */
static Status read_count(const char *name, const char *value, uint64_t most, bool bytes,
                         uint64_t *count)
{
    static const char units[] = "KMG";
    char *end;
    errno = 0;
    *count = strtoumax(value, &end, 10);
    const char *unit = bytes && *end ? strchr(units, *end) : NULL;
    int shift = unit ? 10 * (int)(unit - units + 1) : 0;
    if (*value < '0' || *value > '9' || errno || end[unit != NULL] || *count == 0 ||
        *count > most >> shift)
        return complain(STATUS_USAGE,
                        "%s needs a whole number from 1 to %" PRIu64 "%s, but got '%s'", name, most,
                        bytes ? ", such as 65536 or 64M" : "", value);
    *count <<= shift;
    return STATUS_OK;
}

static Status take_lang(Options *options, char *const *values)
{
    options->syntax_chosen = true;
    if (find_syntax_by_name(*values, &options->syntax))
        return STATUS_OK;
    return complain(STATUS_USAGE, "--lang needs %s, but got '%s'", list_syntax_names().text,
                    *values);
}

static Status take_arg(Options *options, char *const *values)
{
    return constants_define(options, (Definition){DEFINED_BY_TEXT, values[0], values[1]});
}

static Status take_argjson(Options *options, char *const *values)
{
    return constants_define(options, (Definition){DEFINED_BY_JSON, values[0], values[1]});
}

static Status take_argfile(Options *options, char *const *values)
{
    return constants_define(options, (Definition){DEFINED_BY_FILE, values[0], values[1]});
}

static Status take_now(Options *options, char *const *values)
{
    (void)options;
    return clock_fix(*values);
}

static Status take_lines(Options *options, char *const *values)
{
    (void)values;
    options->layout = LAYOUT_LINES;
    return STATUS_OK;
}

static Status take_each(Options *options, char *const *values)
{
    (void)values;
    options->layout = LAYOUT_EACH;
    return STATUS_OK;
}

static Status take_pretty(Options *options, char *const *values)
{
    (void)values;
    const char *no_colour = getenv("NO_COLOR");
    options->format = FORMAT_PRETTY;
    options->colour = isatty(STDOUT_FILENO) && !(no_colour && *no_colour);
    return STATUS_OK;
}

static Status take_csv(Options *options, char *const *values)
{
    (void)values;
    options->format = FORMAT_CSV;
    return STATUS_OK;
}

static Status take_tsv(Options *options, char *const *values)
{
    (void)values;
    options->format = FORMAT_TSV;
    return STATUS_OK;
}

static Status take_seq(Options *options, char *const *values)
{
    (void)values;
    options->layout = LAYOUT_SEQ;
    return STATUS_OK;
}

static Status take_each_in(Options *options, char *const *values)
{
    if (**values == '\0')
        return complain(STATUS_USAGE, "--each-in needs a path, such as features or hits.hits");
    if (!options->layout)
        options->layout = LAYOUT_EACH;
    return STATUS_OK;
}

static Status take_jobs(Options *options, char *const *values)
{
    return read_count("--jobs", *values, MOST_JOBS, false, &options->jobs);
}

static Status take_max_steps(Options *options, char *const *values)
{
    return read_count("--max-steps", *values, UINT64_MAX, false, &options->max_steps);
}

static Status take_max_memory(Options *options, char *const *values)
{
    return read_count("--max-memory", *values, SIZE_MAX, true, &options->max_memory);
}

static const Option expression_options[] = {
    {"expr", "EXPR", "the expression itself, instead of a file", .letter = 'e',
     .text = FIELD(expression)},
    {"lang", "NAME", "json, dala, elise or jsonlogic, if not by extension", .take = take_lang},
    {"lenient", NULL, "coerce types as JavaScript, or json-logic-js, does", .flag = FIELD(lenient)},
    {"deny-warnings", NULL, "make a warning about it a build error", .flag = FIELD(deny_warnings)},
    {0},
};

static const Option value_options[] = {
    {"arg", "NAME TEXT", "make $NAME a string, whatever the data holds", .take = take_arg},
    {"argjson", "NAME JSON", "the same for any JSON value", .take = take_argjson},
    {"argfile", "NAME FILE", "the same for the JSON value in a file", .take = take_argfile},
    {"now", "TIME", "fix the clock at TIME, such as 2026-03-01T12:30Z", .take = take_now},
    {0},
};

static const Option input_options[] = {
    {"lines", NULL, "a record on each line; implied by .jsonl and .ndjson", .take = take_lines},
    {"seq", NULL, "one value after another, in any layout", .take = take_seq},
    {"each", NULL, "one array, with a record in each element", .take = take_each},
    {"each-in", "PATH", "a record in each element of the array at PATH", .text = FIELD(each_in),
     .take = take_each_in},
    {"slurp", NULL, "evaluate one array of all the records, once", .flag = FIELD(slurp)},
    {"loose", NULL, "read NaN and Infinity as null, and bad text as U+FFFD", .flag = FIELD(loose)},
    {0},
};

static const Option query_options[] = {
    {"filter", NULL, "print the records whose result is truthy", .flag = FIELD(filter)},
    {"where", "EXPR", "skip the records for which EXPR is falsy", .text = FIELD(where)},
    {"count", NULL, "print how many results are truthy", .flag = FIELD(count)},
    {"aggregate", "LIST", "print any of count,sum,mean,min,max of the results",
     .text = FIELD(aggregate)},
    {"group-by", "EXPR", "aggregate for each distinct value of EXPR", .text = FIELD(group_by)},
    {"rules", NULL, "the expression is an object of named expressions", .flag = FIELD(rules)},
    {"matches", NULL, "print the names of the rules that are truthy", .flag = FIELD(matches)},
    {0},
};

static const Option output_options[] = {
    {"raw", NULL, "print strings without quotes", .letter = 'r', .flag = FIELD(raw)},
    {"unwind", NULL, "print each item of an array as a result", .flag = FIELD(unwind)},
    {"pretty", NULL, "indent the JSON, in colour on a terminal", .take = take_pretty},
    {"csv", NULL, "print a row for each result; objects get a header", .take = take_csv},
    {"tsv", NULL, "the same, with tabs between the cells", .take = take_tsv},
    {"exit-status", NULL, "exit with 7 if no result was truthy", .flag = FIELD(exit_status)},
    {0},
};

static const Option running_options[] = {
    {"keep-going", NULL, "report a record that fails, and go on", .flag = FIELD(keep_going)},
    {"jobs", "N", "threads for a long stream (one for each core)", .letter = 'j',
     .take = take_jobs},
    {"max-steps", "N", "steps in one evaluation (100000000)", .take = take_max_steps},
    {"max-memory", "BYTES", "memory for the values of one evaluation (256M)",
     .take = take_max_memory},
    {0},
};

static const Option tool_options[] = {
    {"repl", NULL, "evaluate what you type", .mode = MODE_REPL},
    {"trace", NULL, "show each sub-expression's value on standard error", .flag = FIELD(trace)},
    {"check", NULL, "only validate the expression", .mode = MODE_CHECK},
    {"vars", NULL, "only list the data paths that it reads", .mode = MODE_VARS},
    {"emit", NULL, "only print it as an array expression", .mode = MODE_EMIT},
    {"list-ops", NULL, "list the operators", .mode = MODE_LIST_OPS},
    {"help", NULL, "print this", .letter = 'h', .mode = MODE_HELP},
    {"version", NULL, "print the version", .mode = MODE_VERSION},
    {0},
};

const OptionGroup option_groups[] = {
    {"Give the expression", expression_options},
    {"Give it values", value_options},
    {"Read records", input_options},
    {"Select and total", query_options},
    {"Shape the output", output_options},
    {"Control the run", running_options},
    {"Write and debug expressions", tool_options},
    {0},
};

const OptionRule option_conflicts[] = {
    {"check vars emit repl list-ops", NULL, NULL},
    {"lines seq each", NULL, NULL},
    {"each each-in", NULL, NULL},
    {"slurp", "repl", NULL},
    {"pretty csv tsv", NULL, NULL},
    {"filter count aggregate rules", NULL, NULL},
    {"unwind", "filter count aggregate", NULL},
    {"where group-by", "emit", NULL},
    {"where count aggregate group-by rules matches", "repl list-ops", NULL},
    {"group-by", "count",
     "to count in groups, use --aggregate count, with the condition in --where"},
    {"group-by matches", "filter count", NULL},
    {"group-by", "rules", NULL},
    {"matches", "aggregate", NULL},
    {"csv tsv exit-status", "check vars emit repl list-ops", NULL},
    {"pretty unwind", "check vars emit list-ops", NULL},
    {"repl", "expr filter", NULL},
    {0},
};

const OptionRule option_needs[] = {
    {"group-by", "aggregate", NULL},
    {"matches", "rules", NULL},
    {0},
};
