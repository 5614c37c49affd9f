/* What the command line asks for, once it has been parsed. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "cli/output/console.h"

#include <arrexp/arrexp.h>

/* Ignores case. If no syntax has the name, it returns false and leaves `syntax` as it is. */
bool find_syntax_by_name(const char *name, arrexp_syntax *syntax);

static inline bool is_written_as_json(arrexp_syntax syntax)
{
    return syntax != ARREXP_DALA && syntax != ARREXP_ELISE;
}

typedef struct {
    char text[128]; /* room for a dozen names */
} SyntaxNames;

/* Lists the syntaxes for a message, as in "json, dala or elise". */
SyntaxNames list_syntax_names(void);

/* The library's limits on size. The command stops reading just past them. */
enum {
    LARGEST_EXPRESSION = 16 << 20,
    LARGEST_RECORD = 1 << 30,
};

enum {
    DEFAULT_MAX_STEPS = 100000000 /* the library's */
};

typedef enum {
    MODE_EVALUATE,
    MODE_CHECK,
    MODE_VARS,
    MODE_EMIT,
    MODE_REPL,
    MODE_LIST_OPS,
    MODE_HELP,
    MODE_VERSION,
} Mode;

/* How a data file holds its records. */
typedef enum {
    LAYOUT_WHOLE,
    LAYOUT_LINES,
    LAYOUT_EACH, /* the elements of the top array, or of the one at `each_in` */
    LAYOUT_SEQ
} RecordLayout;

/* How results are laid out. */
typedef enum {
    FORMAT_JSON,
    FORMAT_PRETTY,
    FORMAT_CSV,
    FORMAT_TSV
} OutputFormat;

/* A constant, as --arg, --argjson or --argfile gave it. */
typedef struct {
    enum {
        DEFINED_BY_TEXT,
        DEFINED_BY_JSON,
        DEFINED_BY_FILE
    } kind;
    const char *name, *value;
} Definition;

typedef struct {
    Mode mode;
    const char *expression;      /* given with -e */
    const char *expression_file; /* NULL if -e was given */
    char *const *data_files;
    size_t data_file_count;
    RecordLayout layout;
    const char *each_in; /* the path of the array that holds the records; or NULL */
    bool slurp, loose;
    arrexp_syntax syntax;
    bool syntax_chosen; /* by --lang */
    bool raw, filter, keep_going, lenient, deny_warnings, deny_all_warnings, trace;
    const char *where, *group_by, *aggregate; /* NULL if the option was not given */
    bool rules, matches, count;
    Definition *definitions;
    size_t definition_count;
    arrexp_constants *constants; /* built from the definitions; NULL if there are none */
    OutputFormat format;
    bool colour, unwind, exit_status;
    uint64_t jobs, max_steps, max_memory; /* 0 if the option was not given */
} Options;

/* Takes the syntax from the extension of the expression's file, unless --lang gave one. */
void options_infer_syntax(Options *options);

/* Counts what reads standard input besides the data: the expression, constants and the REPL. */
size_t options_input_readers(const Options *options);

/* The library's flags that say what JSON the data may hold. */
static inline unsigned options_data_flags(const Options *options)
{
    return options->loose ? ARREXP_LOOSE_DATA : 0U;
}

static inline uint64_t options_max_steps(const Options *options)
{
    return options->max_steps ? options->max_steps : DEFAULT_MAX_STEPS;
}

/* The layout that was asked for, or else the one that a file's name implies. */
RecordLayout options_layout(const Options *options, const char *path);

#endif
