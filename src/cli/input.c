#include "cli/input.h"

#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    SHRANK = -1, /* an error of our own */
    LONGEST_MARK = 4,
    FIRST_READ_SIZE = 1 << 10,
    READ_SIZE = 64 << 10,
};

static bool wait_for_input(Input *input)
{
    struct pollfd events[] = {{.fd = input->fd, .events = POLLIN},
                              {.fd = input->interrupt, .events = POLLIN}};
    while (poll(events, 2, -1) < 0) {
        if (errno != EINTR)
            return false;
    }
    errno = ECANCELED;
    return !events[1].revents;
}

static bool has_shrunk(const Input *input)
{
    struct stat now;
    return input->position < input->size && fstat(input->fd, &now) == 0 &&
           (uint64_t)now.st_size != input->size;
}

static bool read_bytes(Input *input, Text *text, size_t size)
{
    if (input->drained)
        return false;
    ssize_t count = -1;
    errno = ENOMEM;
    while (text_reserve(text, size) && (input->regular || wait_for_input(input))) {
        count = read(input->fd, text->bytes + text->length, size);
        if (count >= 0 || (errno != EINTR && errno != EAGAIN))
            break;
    }
    if (count > 0) {
        text->length += (size_t)count;
        input->position += (size_t)count;
        return true;
    }
    input->drained = true;
    input->error = count < 0 ? errno : (has_shrunk(input) ? SHRANK : 0);
    return false;
}

static void drop_raw(Input *input, size_t count)
{
    input->raw.length -= count;
    memmove(input->raw.bytes, input->raw.bytes + count, input->raw.length);
}

/* In a sign, '.' is any byte: without a mark, the zeros of the first character give it away. */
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

/* Waits for no more than it must, as a slow pipe's first line may be very short. */
static bool starts_with(Input *input, const char *sign, size_t length)
{
    Text *raw = &input->raw;
    for (size_t i = 0; i < length; i++) {
        if (i == raw->length && !read_bytes(input, raw, FIRST_READ_SIZE))
            return false;
        if (sign[i] != '.' && sign[i] != raw->bytes[i])
            return false;
    }
    return true;
}

static void detect_encoding(Input *input)
{
    for (size_t i = 0; i < sizeof encodings / sizeof *encodings; i++) {
        if (!starts_with(input, encodings[i].sign, encodings[i].length))
            continue;
        drop_raw(input, encodings[i].is_mark ? encodings[i].length : 0);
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

Status input_open(Input *input, const char *path)
{
    bool standard = strcmp(path, "-") == 0;
    *input = (Input){.name = standard ? "<stdin>" : path, .interrupt = -1};
    input->fd = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    struct stat about;
    if (input->fd < 0 || fstat(input->fd, &about) != 0) {
        input->error = errno;
    } else {
        input->regular = S_ISREG(about.st_mode);
        input->size = input->regular ? (uint64_t)about.st_size : 0;
        detect_encoding(input);
    }
    Status status = input_complain(input);
    if (status)
        input_close(input);
    return status;
}

void input_close(Input *input)
{
    if (input->encoding)
        iconv_close(input->decoder);
    if (input->fd > STDIN_FILENO)
        close(input->fd);
    text_free(&input->raw);
}

/* Passes on all the whole characters that have been read. */
static void decode(Input *input, Text *text)
{
    size_t unit = strncmp(input->encoding, "UTF-16", 6) == 0 ? 2 : 4;
    char *in = input->raw.bytes;
    size_t left = input->raw.length;
    char *out = text->bytes + text->length;
    size_t room = text->capacity - text->length;
    while (left && iconv(input->decoder, &in, &left, &out, &room) == (size_t)-1 &&
           (errno == EILSEQ || input->drained)) {
        size_t skipped = left < unit ? left : unit;
        in += skipped;
        left -= skipped;
        *out++ = INPUT_DAMAGE;
        room--;
    }
    text->length = (size_t)(out - text->bytes);
    drop_raw(input, input->raw.length - left);
}

bool input_read(Input *input, Text *text, size_t size)
{
    Text *raw = &input->raw;
    if (!input->encoding && raw->length == 0)
        return read_bytes(input, text, size);
    size_t before = text->length;
    while (text->length == before && (raw->length || !input->drained) && !input->error) {
        if (!text_reserve(text, 2 * raw->length)) {
            input->error = ENOMEM;
        } else if (!input->encoding) {
            text_add(text, raw->bytes, raw->length);
            raw->length = 0;
        } else {
            if (raw->length)
                decode(input, text);
            if (text->length == before)
                read_bytes(input, raw, size);
        }
    }
    return text->length > before;
}

Status input_complain(const Input *input)
{
    if (input->error == ENOMEM)
        return complain_of_memory();
    if (input->error == SHRANK)
        return complain(STATUS_IO, "%s was cut short while it was being read", input->name);
    if (input->error)
        return complain(STATUS_IO, "cannot read %s: %s", input->name, strerror(input->error));
    return STATUS_OK;
}

Status input_read_all(Input *input, Text *text, size_t limit)
{
    if (!text_reserve(text, (input->size < limit ? (size_t)input->size : limit) + READ_SIZE))
        return complain_of_memory();
    while (text->length <= limit && input_read(input, text, READ_SIZE))
        continue;
    return input_complain(input);
}
