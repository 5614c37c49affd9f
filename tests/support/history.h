/* Checks a predictor that has learned from earlier records against one that has seen none. */
#ifndef SUPPORT_HISTORY_H
#define SUPPORT_HISTORY_H

#include "json/scan.h"

enum {
    MOST_CHECKED_PLACES = 16
};

typedef struct History History;

History *history_new(const ScanPath *path);
void history_free(History *history);

/*
 * Shows the next record, valid or not, to an automaton of shapes and to contexts that have seen the
 * earlier ones. Dies if the automaton passes invalid text or misplaces a key, or if a result or the
 * steps that it took differ from those of a new context. Returns whether the record was predicted.
 */
bool history_add(History *history, const char *text, size_t length);

/* Dies unless the record is valid, and has the program's fields at the predicted places. */
void history_check_places(const arrexp_program *program, const char *text, const char *end,
                          const void *const *predicted);

#endif
