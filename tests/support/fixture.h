/* Reads the files in fixtures/, whose README gives the format. A malformed one is fatal. */
#ifndef SUPPORT_FIXTURE_H
#define SUPPORT_FIXTURE_H

#include "support/trial.h"

typedef struct {
    const char *path;
    size_t line;
    Trial trial; /* prepared */
    /*
     * An error's text is the words to find, and its place and pointer are zero where not given.
     * What is printed is spelled as a JSON string.
     */
    Outcome expected;
    bool approximate;
} Fixture;

typedef struct {
    Fixture *items;
    size_t count;
} Fixtures;

size_t fixture_file_count(void);
Fixtures fixtures_read(size_t file);
void fixtures_free(Fixtures *fixtures);

#endif
