#include "driver.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

static const double BATCH_SECONDS = 0.01;

void die(const char *message)
{
    (void)fprintf(stderr, "%s\n", message);
    exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        die("out of memory");
    return memory;
}

char *read_file(const char *path)
{
    FILE *file = fopen(path, "rb");
    struct stat status;
    if (!file || fstat(fileno(file), &status) != 0) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    size_t length = (size_t)status.st_size;
    char *text = allocate(length + 1, 1);
    if (fread(text, 1, length, file) != length || fclose(file) != 0)
        die("cannot read a file to its end");
    return text;
}

static double now(void)
{
    struct timespec time;
    if (clock_gettime(CLOCK_MONOTONIC, &time) != 0)
        die("cannot read the clock");
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* Runs the job repeatedly for one batch, and returns the mean time of a run. */
static double time_batch(void (*pass)(const void *job), const void *job)
{
    double start = now();
    for (size_t passes = 1;; passes++) {
        pass(job);
        double elapsed = now() - start;
        if (elapsed >= BATCH_SECONDS)
            return elapsed / (double)passes;
    }
}

void report_time(void (*pass)(const void *job), const void *job, size_t operations,
                 const char *seconds)
{
    char *rest = NULL;
    double deadline = now() + strtod(seconds, &rest);
    if (rest == seconds || *rest)
        die("SECONDS must be a number");
    double best = time_batch(pass, job);
    while (now() < deadline)
        best = fmin(best, time_batch(pass, job));
    if (fflush(stdout) != 0 || ferror(stdout) ||
        fprintf(stderr, "%.4g\n", best / (double)operations) < 0)
        die("cannot write the results");
}
