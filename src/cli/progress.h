/* The progress line of a long stream, shown when results are not going to the terminal. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool wanted;
    double due;    /* seconds on the monotonic clock */
    uint64_t size; /* of the input; 0 if it is not known */
    uint64_t records;
} Progress;

Progress progress_start(uint64_t size);

/* Counts more records. `position` is how much of the input has been read. */
void progress_advance(Progress *progress, uint64_t records, uint64_t position);

void progress_finish(void);

#endif
