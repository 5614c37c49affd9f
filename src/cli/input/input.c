/* Opens files and pipes, detects their compression and encoding, and reads them as UTF-8. */
#include "cli/input/input.h"

#include "cli/json.h"
#include "cli/output/console.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    /* Errors that errno has no code for. */
    SHRANK = -1,
    BAD_ARCHIVE = -2,
};

enum {
    LONGEST_MARK = 4,
    LONGEST_CHARACTER = 4,
    FIRST_READ_SIZE = 1 << 10,
    READ_SIZE = ARCHIVE_SMALLEST_READ,
};

static bool wait_for_input(InputFile *input)
{
    struct pollfd events[] = {{.fd = input->fd, .events = POLLIN},
                              {.fd = input->cancel[0], .events = POLLIN}};
    while (poll(events, 2, -1) < 0) {
        if (errno != EINTR)
            return false;
    }
    errno = ECANCELED;
    return !events[1].revents;
}

/* An early end does not prove it, because files under /sys hold less than their size says. */
static bool has_shrunk(const InputFile *input)
{
    struct stat now;
    return input->position < input->size && fstat(input->fd, &now) == 0 &&
           (uint64_t)now.st_size != input->start + input->size;
}

static size_t read_file(InputFile *input, char *bytes, size_t size)
{
    if (input->at_end)
        return 0;
    ssize_t count = -1;
    while (input->regular || wait_for_input(input)) {
        count = read(input->fd, bytes, size);
        if (count >= 0 || (errno != EINTR && errno != EAGAIN))
            break;
    }
    if (count > 0) {
        input->position += (size_t)count;
        return (size_t)count;
    }
    input->at_end = true;
    input->error = count < 0 ? errno : (has_shrunk(input) ? SHRANK : 0);
    return 0;
}

/* Reads the file's bytes, and decompresses them if need be. */
static size_t read_bytes(InputFile *input, char *bytes, size_t size)
{
    if (input->drained)
        return 0;
    Archive *archive = input->archive;
    size_t count = archive ? archive_read(archive, bytes, size) : read_file(input, bytes, size);
    input->drained = count == 0;
    if (input->drained && archive && !input->error && !archive_is_sound(archive))
        input->error = BAD_ARCHIVE;
    return count;
}

static bool read_raw(InputFile *input, size_t size)
{
    Text *raw = &input->raw;
    if (input->archive && size < ARCHIVE_SMALLEST_READ)
        size = ARCHIVE_SMALLEST_READ;
    if (!text_reserve(raw, size)) {
        input->drained = true;
        input->error = ENOMEM;
        return false;
    }
    size_t count = read_bytes(input, raw->bytes + raw->length, size);
    raw->length += count;
    return count > 0;
}

static void drop_start(Text *text, size_t count)
{
    text->length -= count;
    if (text->length)
        memmove(text->bytes, text->bytes + count, text->length);
}

/* Moves bytes that were read ahead to the caller's buffer. */
static size_t move_start(Text *text, char *out, size_t size)
{
    size_t count = size < text->length ? size : text->length;
    memcpy(out, text->bytes, count);
    drop_start(text, count);
    return count;
}

/*
 * How a file in each encoding starts: with a byte-order mark, or else with an ASCII character whose
 * other bytes are zero. In a `sign`, '.' matches any byte.
 */
static const struct {
    char sign[LONGEST_MARK];
    uint8_t length;
    bool is_mark;
    const char *name;
} encodings[] = {
    {"\xEF\xBB\xBF", 3, true, NULL},       {"\xFF\xFE\0\0", 4, true, "UTF-32LE"},
    {"\0\0\xFE\xFF", 4, true, "UTF-32BE"}, {"\xFF\xFE", 2, true, "UTF-16LE"},
    {"\xFE\xFF", 2, true, "UTF-16BE"},     {".\0\0\0", 4, false, "UTF-32LE"},
    {"\0\0\0.", 4, false, "UTF-32BE"},     {".\0", 2, false, "UTF-16LE"},
    {"\0.", 2, false, "UTF-16BE"},
};

/* Reads no more bytes than it needs, because a slow pipe's first line may be very short. */
static bool starts_with(void *user, const char *sign, size_t length)
{
    InputFile *input = user;
    Text *raw = &input->raw;
    for (size_t i = 0; i < length; i++) {
        if (i == raw->length && !read_raw(input, FIRST_READ_SIZE))
            return false;
        if (sign[i] != '.' && sign[i] != raw->bytes[i])
            return false;
    }
    return true;
}

static size_t read_packed(void *user, char *bytes, size_t size)
{
    InputFile *input = user;
    return input->packed.length ? move_start(&input->packed, bytes, size)
                                : read_file(input, bytes, size);
}

static Status detect_archive(InputFile *input)
{
    Status status = archive_open(&input->archive, input->name,
                                 (ArchiveSource){starts_with, read_packed, input});
    if (input->archive) {
        input->packed = input->raw;
        input->raw = (Text){0};
    }
    return status;
}

static void detect_encoding(InputFile *input)
{
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++) {
        if (!starts_with(input, encodings[i].sign, encodings[i].length))
            continue;
        drop_start(&input->raw, encodings[i].is_mark ? encodings[i].length : 0);
        if (!encodings[i].name)
            return;
        input->decoder = iconv_open("UTF-8", encodings[i].name);
        if ((intptr_t)input->decoder == -1)
            input->error = errno;
        else
            input->encoding = encodings[i].name;
        return;
    }
}

/* Whether writes to `output` would be read from `fd`. With terminals and sockets they are not. */
static bool reads_back(int fd, int output)
{
    struct stat in;
    struct stat out;
    /* The descriptors are equal only if the command was started with that output closed. */
    return fd != output && fstat(fd, &in) == 0 && (S_ISREG(in.st_mode) || S_ISFIFO(in.st_mode)) &&
           fstat(output, &out) == 0 && in.st_dev == out.st_dev && in.st_ino == out.st_ino;
}

Status input_refuse_output(int fd, const char *name)
{
    if (reads_back(fd, STDOUT_FILENO) || reads_back(fd, STDERR_FILENO))
        return complain(STATUS_USAGE, "%s: the input is also the output; write to another file",
                        name);
    return STATUS_OK;
}

/* Standard input may have been partly read already, so a file is measured from where it stands. */
static void measure(InputFile *input, off_t file_size)
{
    off_t start = lseek(input->fd, 0, SEEK_CUR);
    input->start = start > 0 ? (uint64_t)start : 0;
    input->size = (uint64_t)file_size > input->start ? (uint64_t)file_size - input->start : 0;
}

static Status prepare(InputFile *input)
{
    struct stat about;
    if (input->fd < 0 || fstat(input->fd, &about) != 0) {
        input->error = errno;
        return input_complain(input);
    }
    Status status = input_refuse_output(input->fd, input->name);
    if (status)
        return status;
    input->regular = S_ISREG(about.st_mode);
    if (input->regular)
        measure(input, about.st_size);
    status = detect_archive(input);
    if (status)
        return status;
    detect_encoding(input);
    return input_complain(input);
}

Status input_open(InputFile *input, const char *path)
{
    bool standard = strcmp(path, "-") == 0;
    *input = (InputFile){.name = standard ? "<stdin>" : path, .cancel = {-1, -1}};
    input->fd = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    Status status = prepare(input);
    if (status)
        input_close(input);
    return status;
}

void input_close(InputFile *input)
{
    if (input->encoding)
        iconv_close(input->decoder);
    if (input->fd > STDIN_FILENO)
        close(input->fd);
    input_cancel(input);
    if (input->cancel[0] >= 0)
        close(input->cancel[0]);
    archive_close(input->archive);
    text_free(&input->packed);
    text_free(&input->raw);
    text_free(&input->head);
}

bool input_allow_cancel(InputFile *input)
{
    return input->regular || pipe2(input->cancel, O_CLOEXEC) == 0;
}

void input_cancel(InputFile *input)
{
    if (input->cancel[1] >= 0)
        close(input->cancel[1]);
    input->cancel[1] = -1;
}

/* Converts as many whole characters of the raw bytes as fit. Returns the length of the result. */
static size_t decode(InputFile *input, char *out, size_t size)
{
    size_t unit = strncmp(input->encoding, "UTF-16", 6) == 0 ? 2 : 4;
    char *in = input->raw.bytes;
    size_t left = input->raw.length;
    size_t room = size;
    while (left && iconv(input->decoder, &in, &left, &out, &room) == (size_t)-1 && room &&
           (errno == EILSEQ || (errno == EINVAL && input->drained))) {
        size_t skipped = left < unit ? left : unit;
        in += skipped;
        left -= skipped;
        *out++ = INPUT_DAMAGE;
        room--;
    }
    drop_start(&input->raw, input->raw.length - left);
    return size - room;
}

static size_t read_text(InputFile *input, char *bytes, size_t size)
{
    assert(size >= LONGEST_CHARACTER);
    Text *raw = &input->raw;
    if (!input->encoding && !raw->length && (!input->archive || size >= ARCHIVE_SMALLEST_READ))
        return read_bytes(input, bytes, size);
    while (!input->error && (raw->length || !input->drained)) {
        size_t count = 0;
        if (raw->length)
            count = input->encoding ? decode(input, bytes, size) : move_start(raw, bytes, size);
        if (count > 0)
            return count;
        read_raw(input, size);
    }
    return 0;
}

size_t input_read(InputFile *input, char *bytes, size_t size)
{
    size_t count = read_text(input, bytes, size);
    size_t room = INPUT_HEAD_SIZE - input->head.length;
    text_add(&input->head, bytes, count < room ? count : room);
    return count;
}

Status input_complain(const InputFile *input)
{
    if (input->error == ENOMEM)
        return complain_of_memory();
    if (input->error == BAD_ARCHIVE)
        return archive_complain(input->archive, input->name);
    if (input->error == SHRANK)
        return complain(STATUS_IO, "%s was cut short while it was being read", input->name);
    if (input->error)
        return complain(STATUS_IO, "cannot read %s: %s", input->name, strerror(input->error));
    return STATUS_OK;
}

Status input_read_all(InputFile *input, Text *text, size_t limit)
{
    if (!text_reserve(text, (input->size < limit ? (size_t)input->size : limit) + READ_SIZE))
        return complain_of_memory();
    for (size_t count = 1; count > 0 && text->length <= limit; text->length += count) {
        if (!text_reserve(text, READ_SIZE))
            return complain_of_memory();
        count = read_text(input, text->bytes + text->length, READ_SIZE);
    }
    return input_complain(input);
}

/* ---- One record from a pipe ----------------------------------------------------------------- */

/*
 * The hint for a second value depends on the first MiB of the text. So the text is first judged
 * once that much has come, or after a pause in which a short input would have ended. The pauses
 * grow with the time that judging takes, so that it costs a large record only a few per cent.
 */
enum {
    FIRST_JUDGED = 1 << 20,
    PAUSE_PER_COST = 30
};
static const double shortest_pause = 0.3; /* seconds */

/* Whether no more text could make this one valid. An unfinished line may only seem wrong. */
static bool is_beyond_hope(const Text *text, unsigned flags)
{
    if (validate_json(text->bytes, text->length, flags))
        return false;
    const arrexp_error *error = arrexp_last_error();
    return error->cause == ARREXP_CAUSE_EXTRA_TEXT ||
           (error->kind == ARREXP_ERROR_DATA && error->cause != ARREXP_CAUSE_CUT_SHORT &&
            memchr(text->bytes + error->offset, '\n', text->length - error->offset));
}

/* Waits for more input, but only until a time. */
static bool comes_by(const InputFile *input, double time)
{
    int milliseconds = (int)((time - seconds_now()) * 1000);
    return input->at_end ||
           (milliseconds > 0 &&
            (input->raw.length ||
             poll(&(struct pollfd){.fd = input->fd, .events = POLLIN}, 1, milliseconds) > 0));
}

Status input_read_record(InputFile *input, Text *text, unsigned flags)
{
    if (input->regular)
        return input_read_all(input, text, LARGEST_RECORD);
    double due = seconds_now() + shortest_pause;
    for (size_t count = 1; count > 0 && text->length <= LARGEST_RECORD;) {
        if (!text_reserve(text, READ_SIZE))
            return complain_of_memory();
        bool was_short = text->length < FIRST_JUDGED;
        count = read_text(input, text->bytes + text->length, READ_SIZE);
        text->length += count;
        if (count == 0 || (was_short == (text->length < FIRST_JUDGED) && comes_by(input, due)))
            continue;
        double start = seconds_now();
        if (is_beyond_hope(text, flags))
            break;
        due = start + shortest_pause + PAUSE_PER_COST * (seconds_now() - start);
    }
    return input_complain(input);
}
