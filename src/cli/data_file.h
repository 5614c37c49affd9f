/* Where records come from. */
#ifndef CLI_DATA_FILE_H
#define CLI_DATA_FILE_H

#include "cli/options.h"

typedef struct {
    const char *name;
    const char *encoding; /* NULL for UTF-8 */
    Layout layout;
    const char *path; /* of the array that holds the records in each value; or NULL */
} DataFile;

/* Whether each record is a line of the file. */
static inline bool has_line_records(const DataFile *file)
{
    return file->layout == LAYOUT_LINES && !file->path;
}

#endif
