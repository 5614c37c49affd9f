/* The command's options, each described once. The parser and --help both read these tables. */
#ifndef CLI_OPTION_TABLE_H
#define CLI_OPTION_TABLE_H

#include "cli/options.h"

/* A row says what its option does with one or more of `mode`, `flag`, `text` and `take`. */
typedef struct {
    const char *name;   /* without the dashes */
    const char *values; /* a word for each value that follows it, as in "NAME TEXT"; or NULL */
    const char *help;
    char letter;
    Mode mode;   /* the mode that it picks */
    size_t flag; /* the offset in Options of a bool that it sets */
    size_t text; /* the offset of a string that gets its value; it can then be given only once */
    Status (*take)(Options *options, char *const *values); /* reports its own failure */
} Option;

/* The options that serve one task, which --help lists under a heading. */
typedef struct {
    const char *heading;
    const Option *options; /* ends with a row that has no name */
} OptionGroup;

/* Two lists of options' names, with spaces between the names. */
typedef struct {
    const char *these;
    const char *those;
    const char *advice; /* what does the job instead, if anything does */
} OptionRule;

/* Each table ends with a row of zeroes. */
extern const OptionGroup option_groups[];

/* None of `these` goes with any of `those`. If `those` is NULL, `these` exclude each other. */
extern const OptionRule option_conflicts[];

/* Each of `these` needs the one option in `those`. */
extern const OptionRule option_needs[];

#endif
