/*
 * Times how fast the library, or libc, reads or writes numbers. Prints the converted numbers on
 * standard output, and the seconds for one conversion on standard error.
 */
#include "driver.h"

#include "number/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    COUNT = 4096
};

static double values[COUNT];
static char texts[COUNT][NUMBER_SIZE];

static void read_all(const void *libc)
{
    for (size_t i = 0; i < COUNT; i++)
        values[i] =
            libc ? strtod(texts[i], NULL) : number_read(texts[i], texts[i] + NUMBER_SIZE).value;
}

static void write_all(const void *libc)
{
    for (size_t i = 0; i < COUNT; i++) {
        if (!libc)
            *number_write(texts[i], values[i]) = '\0';
        else if (snprintf(texts[i], NUMBER_SIZE, "%.17g", values[i]) < 0)
            die("snprintf failed");
    }
}

int main(int argc, char **argv)
{
    if (argc != 4)
        die("usage: numbers read|write arrexp|libc SECONDS");
    /* The numbers are a mix of prices and of quotients that need all 17 digits. */
    for (size_t i = 0; i < COUNT; i++)
        values[i] = (double)(i * 7919 % 50000) / (i % 2 ? 100 : 7);
    write_all(NULL);
    bool reading = strcmp(argv[1], "read") == 0;
    memset(reading ? (void *)values : texts, 0, reading ? sizeof values : sizeof texts);
    report_time(reading ? read_all : write_all, strcmp(argv[2], "libc") == 0 ? argv[2] : NULL,
                COUNT, argv[3]);
    for (size_t i = 0; i < COUNT; i++) {
        if ((reading ? printf("%.17g\n", values[i]) : puts(texts[i])) < 0)
            die("cannot write the results");
    }
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
