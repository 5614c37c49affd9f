/* Unbuffered writes to standard output and standard error, and the progress line. */
#include "cli/output/console.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <time.h>
#include <unistd.h>

static Status failure; /* why results can no longer be written */
static Status lost;    /* the first failure to write results or messages */
static bool unread;    /* a pipe has been closed */
static bool progress_shown;

static void note_closed_pipe(void)
{
    unread = true;
    failure = first_failure(failure, STATUS_IO);
    lost = first_failure(lost, failure);
}

static bool write_all(int fd, const char *bytes, size_t length)
{
    while (length > 0) {
        ssize_t written = write(fd, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            if (errno == EPIPE)
                note_closed_pipe();
            return false;
        }
    }
    return true;
}

/* Shows a line on the terminal until another line or a message replaces it. "" erases it. */
static void output_progress(const char *line)
{
    static const char wipe[] = "\r\033[K";
    if (!progress_shown && !*line)
        return;
    progress_shown = write_all(STDERR_FILENO, wipe, sizeof wipe - 1) && *line &&
                     write_all(STDERR_FILENO, line, strlen(line));
}

static Status write_message(const char *bytes, size_t length)
{
    output_progress("");
    return write_all(STDERR_FILENO, bytes, length) ? STATUS_OK : STATUS_IO;
}

Status complain_of_memory(void)
{
    static const char message[] = "arrexp: out of memory\n";
    write_message(message, sizeof message - 1);
    return STATUS_LIMIT;
}

Status output_messages(Text *text)
{
    Status status = text->failed ? complain_of_memory() : write_message(text->bytes, text->length);
    text_free(text);
    lost = first_failure(lost, status);
    return status;
}

Status complain(Status status, const char *format, ...)
{
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    Text line = {.failed = message.failed};
    text_format(&line, "arrexp: ");
    text_add_printable(&line, message.bytes, message.length);
    text_format(&line, "\n");
    output_messages(&line);
    text_free(&message);
    return status;
}

/* There is no message if the reader has closed the pipe, as `head` does. */
static Status complain_of_writing(void)
{
    return errno == EPIPE ? STATUS_IO
                          : complain(STATUS_IO, "cannot write the results: %s", strerror(errno));
}

Status output_results(Text *text)
{
    if (!failure && !write_all(STDOUT_FILENO, text->bytes, text->length))
        failure = complain_of_writing();
    if (!failure && text->failed)
        failure = complain_of_memory();
    text->length = 0;
    text->capacity = text->failed ? 0 : text->capacity;
    lost = first_failure(lost, failure);
    return failure;
}

bool output_works(void)
{
    return !failure;
}

bool output_is_unread(void)
{
    return unread;
}

void output_check_reader(void)
{
    struct pollfd output = {.fd = STDOUT_FILENO};
    if (poll(&output, 1, 0) > 0 && output.revents & (POLLERR | POLLHUP))
        note_closed_pipe();
}

Status output_close(void)
{
    /* Some file systems report a failed write only now. */
    if (close(STDOUT_FILENO) != 0 && errno != EBADF && !lost)
        lost = complain_of_writing();
    return lost;
}

/* ---- Progress ------------------------------------------------------------------------------- */

/* Seconds before the line is first shown, and between its updates. */
static const double first_delay = 0.5;
static const double later_delay = 0.2;

double seconds_now(void)
{
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

Progress progress_start(uint64_t size)
{
    bool wanted = isatty(STDERR_FILENO) && !isatty(STDOUT_FILENO);
    return (Progress){.wanted = wanted, .due = seconds_now() + first_delay, .size = size};
}

void progress_advance(Progress *progress, uint64_t records, uint64_t position)
{
    progress->records += records;
    if (!progress->wanted || seconds_now() < progress->due)
        return;
    progress->due = seconds_now() + later_delay;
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
