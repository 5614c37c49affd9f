/* Standard output, standard error and the exit status. None of this is thread-safe. */
#ifndef CLI_OUTPUT_CONSOLE_H
#define CLI_OUTPUT_CONSOLE_H

#include "cli/text.h"

#include <stdbool.h>
#include <stdint.h>

/* The command's exit statuses. */
typedef enum {
    STATUS_OK,
    STATUS_RUNTIME,
    STATUS_USAGE,
    STATUS_IO = STATUS_USAGE,
    STATUS_PARSE,
    STATUS_BUILD,
    STATUS_DATA,
    STATUS_LIMIT,
    STATUS_NONE_TRUTHY,
} Status;

/* A run's status is that of its first failure. */
static inline Status first_failure(Status earlier, Status later)
{
    return earlier ? earlier : later;
}

/* Each writes a text and empties it. A failed write is reported once, and remembered. */
Status output_results(Text *text);
Status output_messages(Text *text);

/* Writes "arrexp: ", a message and a newline, with controls escaped. Returns `status`. */
Status complain(Status status, const char *format, ...) PRINTF_LIKE(2, 3);

Status complain_of_memory(void);

/* Whether results can still be written. */
bool output_works(void);

/* Whether the reader of the results or of the messages has gone, which ends all output. */
bool output_is_unread(void);

/* Looks for that without writing, as a run in which every record fails has no results to write. */
void output_check_reader(void);

/* Closes standard output. Returns the failure, if any output was lost. */
Status output_close(void);

/* Seconds on the monotonic clock. */
double seconds_now(void);

/* The progress line of a long stream. It is shown only if the results are not on the terminal. */
typedef struct {
    bool wanted;
    double due;    /* when to show it next, in seconds on the monotonic clock */
    uint64_t size; /* of the input; 0 if it is not known */
    uint64_t records;
} Progress;

Progress progress_start(uint64_t size);

/* Counts more records. `position` is how much of the input has been read. */
void progress_advance(Progress *progress, uint64_t records, uint64_t position);

void progress_finish(void);

#endif
