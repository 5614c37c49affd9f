/* The command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "cli/status.h"

#include <arrexp/arrexp.h>

/* The library's limits on size. The command stops reading just past them. */
enum {
    LARGEST_EXPRESSION = 16 << 20,
    LARGEST_RECORD = 1 << 30,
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
    LAYOUT_EACH
} Layout;

typedef struct {
    Mode mode;
    const char *expression; /* given with -e; or else: */
    const char *expression_file;
    char *const *data_files;
    size_t data_file_count;
    Layout layout;
    arrexp_syntax syntax;
    bool raw, filter, keep_going, lenient, trace;
    uint64_t jobs; /* these three are 0 by default */
    uint64_t max_steps;
    uint64_t max_memory;
} Options;

/* A failure is reported. */
Status options_parse(Options *options, int argc, char **argv);

/* The layout that was asked for, or else the one that a file's name implies. */
Layout options_layout(const Options *options, const char *path);

const char *syntax_name(arrexp_syntax syntax);
bool syntax_named(const char *name, arrexp_syntax *syntax);

#endif
