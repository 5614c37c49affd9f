/*
 * The option table, and the two things that read it: the argument parser and --help. To add an
 * option, give it an entry here and a field in Options.
 */
#include "cli/arguments.h"

#include "cli/constants.h"
#include "cli/options.h"
#include "cli/output/console.h"

#include <assert.h>
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* ---- The option table ----------------------------------------------------------------------- */

/* One option. What it does is given by one or more of the fields from `mode` on. */
typedef struct {
    const char *name;   /* without the dashes */
    const char *values; /* names its values for --help, as in "NAME TEXT"; or NULL */
    const char *help;
    char letter;
    bool has_variant; /* it has no values, but "=" and a word may follow its name */
    Mode mode;        /* the mode that it picks */
    RecordLayout layout;
    OutputFormat format;
    size_t flag; /* the offset in Options of a bool that it sets */
    size_t text; /* the offset of a string for its value; it may be given only once */
    Status (*take)(Options *options, char *const *values); /* reports its own failure */
} Option;

/* The options that serve one task, which --help lists under a heading. */
typedef struct {
    const char *heading;
    const Option *options; /* ends with an entry that has no name */
} OptionGroup;

/* A constraint between two lists of options. Each list has names with spaces between them. */
typedef struct {
    const char *these;
    const char *those;
    const char *advice; /* what to use instead; or NULL */
} OptionRule;

enum {
    MOST_JOBS = 1024
};

#define FIELD(name) offsetof(Options, name)
_Static_assert(FIELD(mode) == 0, "no flag or text may have offset 0, which an entry uses for none");

/* Reads an option's value as a whole number. If it counts `bytes`, it may end in K, M or G. */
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

static Status take_deny_warnings(Options *options, char *const *values)
{
    if (*values && strcmp(*values, "all") != 0)
        return complain(STATUS_USAGE,
                        "--deny-warnings takes no value but all, as in --deny-warnings=all");
    options->deny_all_warnings |= *values != NULL;
    return STATUS_OK;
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

static Status take_pretty(Options *options, char *const *values)
{
    (void)values;
    const char *no_colour = getenv("NO_COLOR");
    options->colour = isatty(STDOUT_FILENO) && !(no_colour && *no_colour);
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
    {"deny-warnings", NULL, "make a basic warning a build error; =all for any", .has_variant = true,
     .flag = FIELD(deny_warnings), .take = take_deny_warnings},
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
    {"lines", NULL, "a record on each line; implied by .jsonl and .ndjson", .layout = LAYOUT_LINES},
    {"seq", NULL, "one value after another, in any layout", .layout = LAYOUT_SEQ},
    {"each", NULL, "one array, with a record in each element", .layout = LAYOUT_EACH},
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
    {"pretty", NULL, "indent the JSON, in colour on a terminal", .format = FORMAT_PRETTY,
     .take = take_pretty},
    {"csv", NULL, "print a row for each result; objects get a header", .format = FORMAT_CSV},
    {"tsv", NULL, "the same, with tabs between the cells", .format = FORMAT_TSV},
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

/* Each table ends with an entry of zeroes. */
static const OptionGroup option_groups[] = {
    {"Give the expression", expression_options},
    {"Give it values", value_options},
    {"Read records", input_options},
    {"Select and total", query_options},
    {"Shape the output", output_options},
    {"Control the run", running_options},
    {"Write and debug expressions", tool_options},
    {0},
};

/* None of `these` goes with any of `those`. If `those` is NULL, `these` exclude each other. */
static const OptionRule option_conflicts[] = {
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

/* Each of `these` needs the one option in `those`. */
static const OptionRule option_needs[] = {
    {"group-by", "aggregate", NULL},
    {"matches", "rules", NULL},
    {0},
};

/* ---- Help ----------------------------------------------------------------------------------- */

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

/* Headings are shown only on a terminal, because scripts expect an operator on every line. */
Status show_operators(arrexp_syntax syntax)
{
    bool headings = isatty(STDOUT_FILENO);
    const char *last_group = "";
    Text text = {0};
    arrexp_operator about;
    for (size_t i = 0; arrexp_operator_at(syntax, i, &about); i++) {
        const char *group = arrexp_operator_group(syntax, i);
        if (headings && group && strcmp(group, last_group) != 0) {
            text_format(&text, "%s%s:\n", i ? "\n" : "", group);
            last_group = group;
        }
        text_format(&text, "%s%-16s %-38s %s", headings && group ? "  " : "", about.name,
                    about.arguments, about.summary);
        if (group && !headings)
            text_format(&text, " [%s]", group);
        text_format(&text, "\n");
    }
    return show(&text);
}

static Status complain_of_usage(void)
{
    Text text = {0};
    text_format(&text, "%sSee arrexp --help for the options.\n", usage);
    output_messages(&text);
    return STATUS_USAGE;
}

/* ---- Parsing -------------------------------------------------------------------------------- */

enum {
    MOST_OPTIONS = 64,
    MOST_VALUES = 2,
    FIRST_CODE = 256, /* a long option's code is this plus its index, to differ from any letter */
};

/* The option table as getopt_long() wants it, and which of the options have been given. */
typedef struct {
    size_t count;
    const Option *options[MOST_OPTIONS];
    bool given[MOST_OPTIONS];
    struct option names[MOST_OPTIONS + 1];
    char letters[2 * MOST_OPTIONS + 2];
} ArgumentParser;

static void register_option(ArgumentParser *parser, const Option *option)
{
    assert(parser->count < MOST_OPTIONS);
    size_t index = parser->count++;
    parser->options[index] = option;
    int argument = option->has_variant ? optional_argument : no_argument;
    parser->names[index] = (struct option){
        option->name, option->values ? required_argument : argument, NULL, FIRST_CODE + (int)index};
    char *end = strchr(parser->letters, '\0');
    end[0] = option->letter;
    end[1] = option->letter && option->values ? ':' : '\0';
}

/* Turns a code from getopt_long() into an option's index. An unknown code gives the count. */
static size_t index_of(const ArgumentParser *parser, int code)
{
    if (code >= FIRST_CODE)
        return (size_t)(code - FIRST_CODE);
    size_t index = 0;
    while (index < parser->count && (!code || parser->options[index]->letter != code))
        index++;
    return index;
}

static size_t count_values(const Option *option)
{
    return !option->values ? 0 : strchr(option->values, ' ') ? MOST_VALUES : 1;
}

static Status complain_of_values(const Option *option)
{
    return complain(STATUS_USAGE, "--%s needs %s, as in --%s %s; see arrexp --help", option->name,
                    count_values(option) == 1 ? "a value" : "two values", option->name,
                    option->values);
}

static Status complain_of_unknown(const char *word)
{
    return complain(STATUS_USAGE, "unknown option '%s'; see arrexp --help", word);
}

/* Explains why getopt_long() gave '?' or ':'. */
static Status refuse_option(const ArgumentParser *parser, int code, const char *word)
{
    size_t index = index_of(parser, optopt);
    if (index == parser->count)
        return complain_of_unknown(optopt ? (char[]){'-', (char)optopt, '\0'} : word);
    if (code == ':')
        return complain_of_values(parser->options[index]);
    return complain(STATUS_USAGE, "--%s takes no value", parser->options[index]->name);
}

static Status apply_option(Options *options, const Option *option, char *const *values)
{
    char *fields = (char *)options;
    if (option->mode > options->mode)
        options->mode = option->mode;
    if (option->layout)
        options->layout = option->layout;
    if (option->format)
        options->format = option->format;
    if (option->flag)
        memcpy(fields + option->flag, &(bool){true}, sizeof(bool));
    if (option->text)
        memcpy(fields + option->text, values, sizeof *values);
    return option->take ? option->take(options, values) : STATUS_OK;
}

/* Takes the option that getopt_long() has just found, and a second value if it has two. */
static Status take_option(ArgumentParser *parser, Options *options, int code, char *const *argv)
{
    size_t index = index_of(parser, code);
    if (index == parser->count)
        return refuse_option(parser, code, argv[optind - 1]);
    const Option *option = parser->options[index];
    const char *word = argv[optind - 1 - (option->values && optarg == argv[optind - 1])];
    /* An abbreviation would stop working once a later release made it ambiguous. */
    if (code >= FIRST_CODE && strcspn(word + 2, "=") != strlen(option->name))
        return complain_of_unknown(word);
    if (option->text && parser->given[index])
        return complain(STATUS_USAGE, "--%s can be given only once", option->name);
    parser->given[index] = true;
    char *values[MOST_VALUES] = {optarg};
    if (count_values(option) == MOST_VALUES) {
        values[1] = argv[optind++];
        if (!values[1])
            return complain_of_values(option);
    }
    return apply_option(options, option, values);
}

/* Finds the first option in a list that the user gave, ignoring `except`. Returns NULL if none. */
static const Option *find_given(const ArgumentParser *parser, const char *names,
                                const Option *except)
{
    for (size_t length; *names; names += length + (names[length] == ' ')) {
        length = strcspn(names, " ");
        size_t index = 0;
        while (index < parser->count && (strlen(parser->options[index]->name) != length ||
                                         strncmp(parser->options[index]->name, names, length) != 0))
            index++;
        assert(index < parser->count);
        if (parser->given[index] && parser->options[index] != except)
            return parser->options[index];
    }
    return NULL;
}

static Status check_rules(const ArgumentParser *parser)
{
    for (const OptionRule *rule = option_conflicts; rule->these; rule++) {
        const Option *one = find_given(parser, rule->these, NULL);
        const Option *other = find_given(parser, rule->those ? rule->those : rule->these, one);
        if (one && other)
            return complain(STATUS_USAGE, "--%s and --%s cannot be used together%s%s", one->name,
                            other->name, rule->advice ? "; " : "",
                            rule->advice ? rule->advice : "");
    }
    for (const OptionRule *rule = option_needs; rule->these; rule++) {
        const Option *one = find_given(parser, rule->these, NULL);
        if (one && !find_given(parser, rule->those, NULL))
            return complain(STATUS_USAGE, "--%s needs --%s", one->name, rule->those);
    }
    return STATUS_OK;
}

static bool reads_input_twice(const Options *options)
{
    size_t count = options_input_readers(options);
    for (size_t i = 0; i < options->data_file_count; i++)
        count += strcmp(options->data_files[i], "-") == 0;
    return count > 1;
}

static Status take_files(Options *options, char *const *files, size_t count)
{
    if (options->mode < MODE_REPL && !options->expression) {
        if (count-- == 0)
            return complain_of_usage();
        options->expression_file = *files++;
    }
    options->data_files = files;
    options->data_file_count = count;
    if (options->mode == MODE_REPL && count > 1)
        return complain(STATUS_USAGE, "--repl takes at most one data file");
    if (options->mode == MODE_REPL && count == 0 && options->layout)
        return complain(STATUS_USAGE, "--repl reads no records from standard input; name a file");
    if (options->mode != MODE_REPL && options->mode != MODE_EVALUATE && count > 0)
        return complain(STATUS_USAGE, "no data is read in this mode, so leave out '%s'", *files);
    if (reads_input_twice(options))
        return complain(STATUS_USAGE, "standard input ('-') can be read only once");
    return STATUS_OK;
}

Status parse_arguments(Options *options, int argc, char **argv)
{
    *options = (Options){0};
    ArgumentParser parser = {.letters = ":"};
    for (const OptionGroup *group = option_groups; group->heading; group++)
        for (const Option *option = group->options; option->name; option++)
            register_option(&parser, option);
    Status status = STATUS_OK;
    int code;
    while (!status && (code = getopt_long(argc, argv, parser.letters, parser.names, NULL)) != -1)
        status = take_option(&parser, options, code, argv);
    if (status || options->mode >= MODE_HELP)
        return status;
    status = check_rules(&parser);
    if (!status)
        status = take_files(options, argv + optind, (size_t)(argc - optind));
    /* --check relies on constant folding, which tracing would turn off. */
    options->trace &= options->mode == MODE_EVALUATE || options->mode == MODE_REPL;
    options_infer_syntax(options);
    return status;
}
