/* Decompresses a file as it is read. */
#ifndef CLI_INPUT_ARCHIVE_H
#define CLI_INPUT_ARCHIVE_H

#include "cli/output/console.h"
#include "cli/text.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct Archive Archive;

enum {
    /* ISA-L decodes up to 64 KiB ahead, and on an error drops whatever did not fit the output. */
    ARCHIVE_SMALLEST_READ = 128 << 10
};

/* Where the compressed bytes come from. */
typedef struct {
    /* Whether the file starts with these bytes, of which '.' matches any. */
    bool (*starts_with)(void *user, const char *sign, size_t length);
    /* Waits for some bytes, stores at most `size`, and returns their count; 0 at the end. */
    size_t (*read)(void *user, char *bytes, size_t size);
    void *user;
} ArchiveSource;

/* Stores NULL if the file is not compressed. A failure is reported, and stores NULL too. */
Status archive_open(Archive **archive, const char *name, ArchiveSource source);

/* Accepts NULL. */
void archive_close(Archive *archive);

/* Waits for some decompressed bytes, and returns their count; 0 at the end or after a failure. */
size_t archive_read(Archive *archive, char *bytes, size_t size);

/* After the last read, these say whether the file was intact, and report why not. */
bool archive_is_sound(const Archive *archive);
Status archive_complain(const Archive *archive, const char *name);

/* ---- Codecs --------------------------------------------------------------------------------- */

/* A codec's input and output. It moves `in` and `out` past the bytes that it has used. */
typedef struct {
    char *in, *in_end;
    char *out, *out_end;
    bool complete;      /* the input so far ends where an archive may end */
    const char *damage; /* what is wrong with the input; NULL if nothing is */
    bool out_of_memory;
} CodecFlow;

/* A compressed format. Its library is loaded on first use, so that other runs start sooner. */
typedef struct {
    const char *library;
    bool (*load)(const char *library);
    void *(*open)(void); /* NULL if memory runs out */
    void (*close)(void *state);

    /* Decompresses some bytes. If it moves neither pointer, it needs more input or has failed. */
    void (*expand)(void *state, CodecFlow *flow);
} Codec;

extern const Codec gzip_codec;
extern const Codec zstd_codec;

/* A library's function, and the variable that is to point to it. */
typedef struct {
    const char *name;
    void *pointer;
} Import;

/* Loads a library with dlopen(). Returns false if it or any of the functions is missing. */
bool import_functions(const char *library, const Import *imports, size_t count);

#endif
