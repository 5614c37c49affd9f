/* The REPL's data: a file's one value, or a stream of records with a current one. */
#ifndef CLI_REPL_RECORDS_H
#define CLI_REPL_RECORDS_H

#include "cli/options.h"
#include "cli/text.h"

typedef struct Records Records;

/* Opens a file, laid out as the options ask, at its first record. A failure is reported. */
Status records_open(Records **opened, const Options *options, const char *name);

/* Accepts NULL. */
void records_close(Records *records);

/*
 * Goes to a record, counted from 1, and reports any failure. If there is no such record, the
 * current one stays. An invalid record becomes current anyway, so that the user can move past it.
 */
Status records_move(Records *records, uint64_t number);

uint64_t records_number(const Records *records);
Snippet records_current(const Records *records);

/* Writes the current record's number, place and start to standard error. */
void records_show(const Records *records);

#endif
