/* What the command needs from a compressed format. Each one's library is loaded on first use. */
#ifndef CLI_ARCHIVE_CODEC_H
#define CLI_ARCHIVE_CODEC_H

#include <stdbool.h>
#include <stddef.h>

/* The bytes on either side of a codec, which moves both pointers past what it has used. */
typedef struct {
    char *in, *in_end;
    char *out, *out_end;
    bool complete;      /* the input so far ends where an archive may end */
    const char *damage; /* what is wrong with the input; NULL if nothing is */
    bool out_of_memory;
} Flow;

typedef struct {
    const char *library;
    bool (*load)(const char *library);
    void *(*open)(void); /* NULL if memory runs out */
    void (*close)(void *state);

    /* Does some work. It moves neither pointer only if it needs more input, or has failed. */
    void (*expand)(void *state, Flow *flow);
} Codec;

extern const Codec gzip_codec;
extern const Codec zstd_codec;

/* A library's function, and the variable that is to point to it. */
typedef struct {
    const char *name;
    void *pointer;
} Import;

/* Returns false if the library or any of the functions is missing. */
bool import_functions(const char *library, const Import *imports, size_t count);

#endif
