/* Reading a file as UTF-8, whether it was saved as that or as UTF-16 or UTF-32. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "cli/status.h"
#include "cli/text.h"

#include <iconv.h>
#include <stdint.h>

/* Stands in the text for bytes that are not valid in the file's encoding, as it is never UTF-8. */
#define INPUT_DAMAGE '\xFF'

typedef struct {
    const char *name;
    int fd;
    int interrupt; /* a wait for more input ends when this is readable; -1 for never */
    bool regular;
    uint64_t size;        /* of a regular file, when it was opened */
    uint64_t position;    /* in the file's own bytes */
    const char *encoding; /* NULL for UTF-8 */
    iconv_t decoder;
    Text raw; /* read, but not yet passed on */
    bool drained;
    int error; /* why reading stopped, if not at the end */
} Input;

/* "-" is standard input. A failure is reported, and leaves nothing to close. */
Status input_open(Input *input, const char *path);
void input_close(Input *input);

/* Adds what there is now, up to about `size` bytes. False at the end and after a failure. */
bool input_read(Input *input, Text *text, size_t size);

/* Reports why reading stopped, unless it was at the end. */
Status input_complain(const Input *input);

/* Reads the rest, stopping soon after `limit` bytes. The text is never NULL after success. */
Status input_read_all(Input *input, Text *text, size_t limit);

#endif
