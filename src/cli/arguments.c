#include "cli/arguments.h"

#include "cli/about.h"
#include "cli/option_table.h"
#include "cli/output.h"

#include <assert.h>
#include <getopt.h>

enum {
    MOST_OPTIONS = 64,
    MOST_VALUES = 2,
    FIRST_CODE = 256, /* getopt_long() gives a long option's index plus this, which no letter is */
};

/* The option table as getopt_long() wants it, and which of the options have been given. */
typedef struct {
    size_t count;
    const Option *rows[MOST_OPTIONS];
    bool given[MOST_OPTIONS];
    struct option names[MOST_OPTIONS + 1];
    char letters[2 * MOST_OPTIONS + 2];
} Parser;

static void add_row(Parser *parser, const Option *row)
{
    assert(parser->count < MOST_OPTIONS);
    size_t index = parser->count++;
    parser->rows[index] = row;
    parser->names[index] = (struct option){row->name, row->values ? required_argument : no_argument,
                                           NULL, FIRST_CODE + (int)index};
    char *end = strchr(parser->letters, '\0');
    end[0] = row->letter;
    end[1] = row->letter && row->values ? ':' : '\0';
}

/* The index of the option that getopt_long() gave a code for; the count of options if none. */
static size_t index_of(const Parser *parser, int code)
{
    if (code >= FIRST_CODE)
        return (size_t)(code - FIRST_CODE);
    size_t index = 0;
    while (index < parser->count && (!code || parser->rows[index]->letter != code))
        index++;
    return index;
}

static size_t count_values(const Option *row)
{
    return !row->values ? 0 : strchr(row->values, ' ') ? MOST_VALUES : 1;
}

static Status complain_of_values(const Option *row)
{
    return complain(STATUS_USAGE, "--%s needs %s, as in --%s %s; see arrexp --help", row->name,
                    count_values(row) == 1 ? "a value" : "two values", row->name, row->values);
}

static Status complain_of_unknown(const char *word)
{
    return complain(STATUS_USAGE, "unknown option '%s'; see arrexp --help", word);
}

/* Explains why getopt_long() gave '?' or ':'. */
static Status refuse_option(const Parser *parser, int code, const char *word)
{
    size_t index = index_of(parser, optopt);
    if (index == parser->count)
        return complain_of_unknown(optopt ? (char[]){'-', (char)optopt, '\0'} : word);
    if (code == ':')
        return complain_of_values(parser->rows[index]);
    return complain(STATUS_USAGE, "--%s takes no value", parser->rows[index]->name);
}

static Status apply_row(Options *options, const Option *row, char *const *values)
{
    char *fields = (char *)options;
    if (row->mode > options->mode)
        options->mode = row->mode;
    if (row->flag)
        memcpy(fields + row->flag, &(bool){true}, sizeof(bool));
    if (row->text)
        memcpy(fields + row->text, values, sizeof *values);
    return row->take ? row->take(options, values) : STATUS_OK;
}

/* Takes the option that getopt_long() has just found, and a second value if it has two. */
static Status take_option(Parser *parser, Options *options, int code, char *const *argv)
{
    size_t index = index_of(parser, code);
    if (index == parser->count)
        return refuse_option(parser, code, argv[optind - 1]);
    const Option *row = parser->rows[index];
    const char *word = argv[optind - 1 - (row->values && optarg == argv[optind - 1])];
    /* An abbreviation would stop working once a later release made it ambiguous. */
    if (code >= FIRST_CODE && strcspn(word + 2, "=") != strlen(row->name))
        return complain_of_unknown(word);
    if (row->text && parser->given[index])
        return complain(STATUS_USAGE, "--%s can be given only once", row->name);
    parser->given[index] = true;
    char *values[MOST_VALUES] = {optarg};
    if (count_values(row) == MOST_VALUES) {
        values[1] = argv[optind++];
        if (!values[1])
            return complain_of_values(row);
    }
    return apply_row(options, row, values);
}

/* The first option in a list of names that was given, other than `except`; or NULL. */
static const Option *find_given(const Parser *parser, const char *names, const Option *except)
{
    for (size_t length; *names; names += length + (names[length] == ' ')) {
        length = strcspn(names, " ");
        size_t index = 0;
        while (index < parser->count && (strlen(parser->rows[index]->name) != length ||
                                         strncmp(parser->rows[index]->name, names, length) != 0))
            index++;
        assert(index < parser->count);
        if (parser->given[index] && parser->rows[index] != except)
            return parser->rows[index];
    }
    return NULL;
}

static Status check_rules(const Parser *parser)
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
    Parser parser = {.letters = ":"};
    for (const OptionGroup *group = option_groups; group->heading; group++)
        for (const Option *row = group->options; row->name; row++)
            add_row(&parser, row);
    Status status = STATUS_OK;
    int code;
    while (!status && (code = getopt_long(argc, argv, parser.letters, parser.names, NULL)) != -1)
        status = take_option(&parser, options, code, argv);
    if (status || options->mode >= MODE_HELP)
        return status;
    status = check_rules(&parser);
    if (!status)
        status = take_files(options, argv + optind, (size_t)(argc - optind));
    /* A traced program is not folded, and folding is how --check finds what must fail. */
    options->trace &= options->mode == MODE_EVALUATE || options->mode == MODE_REPL;
    options_infer_syntax(options);
    return status;
}
