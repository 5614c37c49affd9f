#include "cli/options.h"

#include "cli/about.h"
#include "cli/output.h"

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <strings.h>

enum {
    MOST_JOBS = 1024
};

/* The options with no letter. Those that pick a mode come last, at MODE plus that mode. */
enum {
    LINES = 256,
    EACH,
    FILTER,
    KEEP_GOING,
    LENIENT,
    LANG,
    TRACE,
    MAX_STEPS,
    MAX_MEMORY,
    MODE,
};

static const struct option known[] = {
    {"expr", required_argument, NULL, 'e'},
    {"raw", no_argument, NULL, 'r'},
    {"jobs", required_argument, NULL, 'j'},
    {"help", no_argument, NULL, 'h'},
    {"lines", no_argument, NULL, LINES},
    {"each", no_argument, NULL, EACH},
    {"filter", no_argument, NULL, FILTER},
    {"keep-going", no_argument, NULL, KEEP_GOING},
    {"lenient", no_argument, NULL, LENIENT},
    {"lang", required_argument, NULL, LANG},
    {"trace", no_argument, NULL, TRACE},
    {"max-steps", required_argument, NULL, MAX_STEPS},
    {"max-memory", required_argument, NULL, MAX_MEMORY},
    {"check", no_argument, NULL, MODE + MODE_CHECK},
    {"vars", no_argument, NULL, MODE + MODE_VARS},
    {"emit", no_argument, NULL, MODE + MODE_EMIT},
    {"repl", no_argument, NULL, MODE + MODE_REPL},
    {"list-ops", no_argument, NULL, MODE + MODE_LIST_OPS},
    {"version", no_argument, NULL, MODE + MODE_VERSION},
    {NULL, 0, NULL, 0},
};

const char *syntax_name(arrexp_syntax syntax)
{
    static const char *const names[] = {"json", "dala", "elise"};
    return names[syntax];
}

bool syntax_named(const char *name, arrexp_syntax *syntax)
{
    for (arrexp_syntax each = ARREXP_JSON; each <= ARREXP_ELISE; each++) {
        if (strcasecmp(name, syntax_name(each)) == 0) {
            *syntax = each;
            return true;
        }
    }
    return false;
}

static const char *extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot ? dot + 1 : "";
}

Layout options_layout(const Options *options, const char *path)
{
    bool implied = !strcasecmp(extension(path), "jsonl") || !strcasecmp(extension(path), "ndjson");
    return options->layout == LAYOUT_WHOLE && implied ? LAYOUT_LINES : options->layout;
}

/* A whole number, which may end in K, M or G if it counts `bytes`. */
static Status read_count(const char *name, uint64_t most, bool bytes, uint64_t *count)
{
    static const char units[] = "KMG";
    char *end;
    errno = 0;
    *count = strtoumax(optarg, &end, 10);
    const char *unit = bytes && *end ? strchr(units, *end) : NULL;
    int shift = unit ? 10 * (int)(unit - units + 1) : 0;
    if (*optarg < '0' || *optarg > '9' || errno || end[unit != NULL] || *count == 0 ||
        *count > most >> shift)
        return complain(STATUS_USAGE,
                        "%s needs a whole number from 1 to %" PRIu64 "%s, but got '%s'", name, most,
                        bytes ? ", such as 65536 or 64M" : "", optarg);
    *count <<= shift;
    return STATUS_OK;
}

static Status set_mode(Options *options, Mode mode)
{
    if (options->mode && options->mode != mode && mode < MODE_HELP && options->mode < MODE_HELP)
        return complain(STATUS_USAGE,
                        "choose one of --check, --vars, --emit, --repl and --list-ops");
    options->mode = mode > options->mode ? mode : options->mode;
    return STATUS_OK;
}

static Status set_layout(Options *options, Layout layout)
{
    if (options->layout && options->layout != layout)
        return complain(STATUS_USAGE, "choose one of --lines and --each");
    options->layout = layout;
    return STATUS_OK;
}

static Status refuse_option(int code, const char *word)
{
    char letter[] = {'-', (char)optopt, '\0'};
    const char *name = strncmp(word, "--", 2) == 0 || code == ':' ? word : letter;
    if (code == ':')
        return complain(STATUS_USAGE, "%s needs a value; see arrexp --help", name);
    return complain(STATUS_USAGE, "unknown option '%s'; see arrexp --help", name);
}

static Status take_option(Options *options, int code, const char *word)
{
    switch (code) {
    case 'e':
        if (options->expression)
            return complain(STATUS_USAGE, "-e can be given only once");
        options->expression = optarg;
        return STATUS_OK;
    case 'j':
        return read_count("--jobs", MOST_JOBS, false, &options->jobs);
    case 'h':
        return set_mode(options, MODE_HELP);
    case LINES:
    case EACH:
        return set_layout(options, code == LINES ? LAYOUT_LINES : LAYOUT_EACH);
    case LANG:
        if (syntax_named(optarg, &options->syntax))
            return STATUS_OK;
        return complain(STATUS_USAGE, "--lang needs json, dala or elise, but got '%s'", optarg);
    case MAX_STEPS:
        return read_count("--max-steps", UINT64_MAX, false, &options->max_steps);
    case MAX_MEMORY:
        return read_count("--max-memory", SIZE_MAX, true, &options->max_memory);
    case '?':
    case ':':
        return refuse_option(code, word);
    default:
        options->raw |= code == 'r';
        options->filter |= code == FILTER;
        options->keep_going |= code == KEEP_GOING;
        options->lenient |= code == LENIENT;
        options->trace |= code == TRACE;
        return code > MODE ? set_mode(options, (Mode)(code - MODE)) : STATUS_OK;
    }
}

static bool reads_input_twice(const Options *options)
{
    int count = options->expression_file && strcmp(options->expression_file, "-") == 0;
    count += options->mode == MODE_REPL;
    for (size_t i = 0; i < options->data_file_count; i++)
        count += strcmp(options->data_files[i], "-") == 0;
    return count > 1;
}

static Status take_files(Options *options, char *const *files, size_t count)
{
    if (options->mode >= MODE_HELP)
        return STATUS_OK;
    if (options->mode < MODE_REPL && !options->expression) {
        if (count-- == 0)
            return complain_of_usage();
        options->expression_file = *files++;
    }
    options->data_files = files;
    options->data_file_count = count;
    if (options->mode == MODE_REPL &&
        (count > 1 || options->expression || options->layout || options->filter))
        return complain(STATUS_USAGE, "--repl takes at most one data file, which holds one value");
    if (options->mode != MODE_REPL && options->mode != MODE_EVALUATE && count > 0)
        return complain(STATUS_USAGE, "no data is read in this mode, so leave out '%s'", *files);
    if (reads_input_twice(options))
        return complain(STATUS_USAGE, "standard input ('-') can be read only once");
    return STATUS_OK;
}

Status options_parse(Options *options, int argc, char **argv)
{
    *options = (Options){0};
    bool syntax_chosen = false;
    for (int code, index = -1; (code = getopt_long(argc, argv, ":e:rj:h", known, &index)) != -1;
         index = -1) {
        bool apart = index >= 0 && known[index].has_arg && optarg == argv[optind - 1];
        const char *word = argv[optind - 1 - apart];
        /* An abbreviation would stop working once a later release made it ambiguous. */
        if (index >= 0 && strcspn(word + 2, "=") != strlen(known[index].name))
            code = '?';
        syntax_chosen |= code == LANG;
        if (take_option(options, code, word))
            return STATUS_USAGE;
    }
    Status status = take_files(options, argv + optind, (size_t)(argc - optind));
    /* A traced program is not folded, and folding is how --check finds what must fail. */
    options->trace &= options->mode == MODE_EVALUATE || options->mode == MODE_REPL;
    if (!syntax_chosen && options->expression_file)
        syntax_named(extension(options->expression_file), &options->syntax);
    return status;
}
