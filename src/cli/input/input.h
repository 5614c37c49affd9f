/* Where records come from. */
#ifndef CLI_INPUT_INPUT_H
#define CLI_INPUT_INPUT_H

#include "cli/input/archive.h"
#include "cli/options.h"
#include "cli/output/console.h"
#include "cli/text.h"

#include <iconv.h>
#include <stdint.h>

typedef struct {
    const char *name;
    const char *encoding; /* NULL for UTF-8 */
    RecordLayout layout;
    const char *path; /* of the array that holds the records in each value; or NULL */
} DataFile;

/* The file's layout must not be LAYOUT_WHOLE. */
static inline arrexp_framing framing_of(const DataFile *file)
{
    static const arrexp_framing framings[] = {[LAYOUT_LINES] = ARREXP_LINES,
                                              [LAYOUT_EACH] = ARREXP_ELEMENTS,
                                              [LAYOUT_SEQ] = ARREXP_SEQUENCE};
    return framings[file->layout];
}

/* Whether each record is a line of the file. */
static inline bool has_line_records(const DataFile *file)
{
    return file->layout == LAYOUT_LINES && !file->path;
}

/* Reading a file as UTF-8, whether it holds that, UTF-16 or UTF-32, compressed or not. */
/* Replaces bytes that are invalid in the file's encoding. It is never valid in UTF-8 either. */
#define INPUT_DAMAGE '\xFF'

enum {
    INPUT_HEAD_SIZE = 32 << 10
};

typedef struct {
    const char *name;
    int fd;
    int cancel[2]; /* a pipe whose closing ends any wait for input; -1 if there is none */
    bool regular;
    uint64_t start;       /* the offset in a regular file at which reading began */
    uint64_t size;        /* how much of a regular file lay after that when it was opened */
    uint64_t position;    /* how much has been read, in the file's own bytes */
    bool at_end;          /* of the file's own bytes */
    Archive *archive;     /* NULL if the file is not compressed */
    Text packed;          /* the start of an archive, which was read to recognise it */
    const char *encoding; /* NULL for UTF-8 */
    iconv_t decoder;
    Text raw;     /* read and expanded, but not yet passed on */
    Text head;    /* the start of what has been passed on, up to INPUT_HEAD_SIZE, for hints */
    bool drained; /* there is no more to add to that */
    int error;    /* why reading stopped early; 0 if it did not */
} InputFile;

/*
 * Opens a file, or standard input for "-". A failure is reported, and leaves nothing to close. The
 * input must stay at its address until it is closed.
 */
Status input_open(InputFile *input, const char *path);
void input_close(InputFile *input);

/* Reports an open file that the command also writes to, since reading it might never end. */
Status input_refuse_output(int fd, const char *name);

/*
 * Waits for some text, stores at most `size` bytes of it, and returns their count; 0 at the end or
 * after a failure. There must be room for one character of four bytes.
 */
size_t input_read(InputFile *input, char *bytes, size_t size);

/* Prepares for input_cancel(). Returns false if the system cannot. */
bool input_allow_cancel(InputFile *input);

/* Makes a read that is waiting on another thread fail, and any later one that could wait. */
void input_cancel(InputFile *input);

/* Reports why reading stopped, unless it was at the end. */
Status input_complain(const InputFile *input);

/* Reads the rest, stopping soon after `limit` bytes. The text is never NULL after success. */
Status input_read_all(InputFile *input, Text *text, size_t limit);

#endif
