/*
 * Reading a file as UTF-8, whether it holds that, UTF-16 or UTF-32, and compressed or not.
 *
 *     the file's bytes -> decompress -> `raw` -> transcode -> text
 */
#ifndef CLI_INPUT_INPUT_H
#define CLI_INPUT_INPUT_H

#include "cli/input/archive.h"
#include "cli/options.h"
#include "cli/output/console.h"
#include "cli/text.h"

#include <iconv.h>
#include <stdint.h>

/* Describes a source of records, for framing it and for messages. */
typedef struct {
    const char *name;
    const char *encoding; /* NULL for UTF-8 */
    RecordLayout layout;
    const char *path; /* of the array that holds the records in each value; or NULL */
    bool slurped;     /* the text is the array that --slurp made of the files that `name` lists */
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

/* Stands for bytes that are invalid in the file's encoding. No valid UTF-8 has this byte. */
#define INPUT_DAMAGE '\xFF'

enum {
    INPUT_HEAD_SIZE = 32 << 10
};

typedef struct {
    const char *name;
    int fd;
    int cancel[2]; /* closing this pipe ends any wait for input; -1 if there is none */
    bool regular;
    uint64_t start;       /* the offset in a regular file at which reading began */
    uint64_t size;        /* how much of a regular file lay after that when it was opened */
    uint64_t position;    /* how much has been read, in the file's own bytes */
    bool at_end;          /* the file itself has no more bytes */
    Archive *archive;     /* NULL if the file is not compressed */
    Text packed;          /* compressed bytes that were read ahead to recognise the format */
    const char *encoding; /* NULL for UTF-8 */
    iconv_t decoder;
    Text raw;     /* read and decompressed, but not yet returned */
    Text head;    /* the first INPUT_HEAD_SIZE bytes that were returned, for hints */
    bool drained; /* there is no more to add to `raw` */
    int error;    /* why reading stopped early; 0 if it did not */
} InputFile;

/*
 * Opens a file, or standard input for "-". A failure is reported, and leaves nothing to close. The
 * input must stay at its address until it is closed.
 */
Status input_open(InputFile *input, const char *path);
void input_close(InputFile *input);

/* Refuses a file that is also the command's output, since reading it might never end. */
Status input_refuse_output(int fd, const char *name);

/*
 * Waits for some text, stores at most `size` bytes of it, and returns their count; 0 at the end or
 * after a failure. There must be room for one character of four bytes.
 */
size_t input_read(InputFile *input, char *bytes, size_t size);

/* Prepares for input_cancel(). Returns false if the system cannot. */
bool input_allow_cancel(InputFile *input);

/* Fails a read that is blocked on another thread, and any later read that could block. */
void input_cancel(InputFile *input);

/* Reports the error that stopped the reading, if there was one. */
Status input_complain(const InputFile *input);

/* Reads the rest, stopping soon after `limit` bytes. The text is never NULL after success. */
Status input_read_all(InputFile *input, Text *text, size_t limit);

/*
 * The same for one record, whose JSON the library's `flags` describe. A pipe may never close, so
 * this stops early if the text from one is already sure to be refused.
 */
Status input_read_record(InputFile *input, Text *text, unsigned flags);

#endif
