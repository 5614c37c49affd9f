/* A program, and the slots that it reads from each record of a JSON array. */
#ifndef BENCH_ROWS_H
#define BENCH_ROWS_H

#include <arrexp/arrexp.h>

typedef struct {
    arrexp_context *context;
    arrexp_program *program;
    arrexp_value *slots; /* `width` for each record */
    size_t width;
    size_t count;
    /* The slots point into these three. */
    char *text;
    arrexp_program *reader;
    arrexp_context *holder;
} Rows;

/*
 * Compiles an expression file, whose extension gives the syntax. The program is lenient if
 * $ARREXP_BENCH_LENIENT is set. The file of constants may be NULL.
 */
arrexp_program *compile_file(const char *path, const char *constants_path);

Rows rows_load(const char *expression_path, const char *records_path, const char *constants_path);
void rows_free(Rows *rows);

/* Prints a value as a line of JSON. */
void print_value(arrexp_context *context, arrexp_value value);

_Noreturn void die_of_error(void);

#endif
