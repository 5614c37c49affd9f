/* Expands a compressed file as it is read. */
#ifndef CLI_ARCHIVE_ARCHIVE_H
#define CLI_ARCHIVE_ARCHIVE_H

#include "cli/status.h"
#include "cli/text.h"

typedef struct Archive Archive;

enum {
    /* ISA-L works up to 64 KiB ahead, and at damage it drops whatever does not fit the output. */
    ARCHIVE_SMALLEST_READ = 128 << 10
};

/* The compressed file. */
typedef struct {
    /* Whether it starts with these bytes, of which '.' matches any. */
    bool (*starts_with)(void *user, const char *sign, size_t length);
    /* Waits for some bytes, stores at most `size`, and returns their count; 0 at the end. */
    size_t (*read)(void *user, char *bytes, size_t size);
    void *user;
} ArchiveSource;

/* Stores NULL if the file is not compressed. A failure is reported, and stores NULL too. */
Status archive_open(Archive **archive, const char *name, ArchiveSource source);

/* Accepts NULL. */
void archive_close(Archive *archive);

/* Waits for some expanded bytes, and returns their count; 0 at the end or after a failure. */
size_t archive_read(Archive *archive, char *bytes, size_t size);

/* Once archive_read() has returned 0, these say whether the file was sound, and report why not. */
bool archive_is_sound(const Archive *archive);
Status archive_complain(const Archive *archive, const char *name);

#endif
