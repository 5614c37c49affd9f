#include "cli/progress.h"

#include "cli/output.h"

#include <inttypes.h>
#include <time.h>
#include <unistd.h>

/* Seconds before the line is first shown, and between its updates. */
static const double first_delay = 0.5;
static const double later_delay = 0.2;

static double now(void)
{
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

Progress progress_start(uint64_t size)
{
    bool wanted = isatty(STDERR_FILENO) && !isatty(STDOUT_FILENO);
    return (Progress){.wanted = wanted, .due = now() + first_delay, .size = size};
}

void progress_advance(Progress *progress, uint64_t records, uint64_t position)
{
    progress->records += records;
    if (!progress->wanted || now() < progress->due)
        return;
    progress->due = now() + later_delay;
    Text line = {0};
    text_format(&line, "arrexp: %" PRIu64 " records, %" PRIu64 " MB", progress->records,
                position / 1000000);
    if (position <= progress->size && position > 0)
        text_format(&line, ", %" PRIu64 "%%", position * 100 / progress->size);
    if (!line.failed)
        output_progress(line.bytes);
    text_free(&line);
}

void progress_finish(void)
{
    output_progress("");
}
