/* The outcome of reading one line for the REPL. */
#ifndef CLI_REPL_READING_H
#define CLI_REPL_READING_H

typedef enum {
    READ_LINE,
    READ_INTERRUPTED, /* by Ctrl-C */
    READ_END,
    READ_FAILED /* errno says why */
} Reading;

#endif
