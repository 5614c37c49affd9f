/* --csv and --tsv. One run writes one table, whose header all of its files and threads share. */
#ifndef CLI_FORMAT_TABLE_H
#define CLI_FORMAT_TABLE_H

#include "cli/format/compact.h"
#include "cli/format/formatter.h"

/* Takes the header from an object's keys and adds it, unless an earlier object has given one. */
Status table_add_header(const Formatter *formatter, Compact object);

/* Adds a value as a row. An object that does not fit the header is reported, and adds nothing. */
Status table_add_row(const Formatter *formatter, Compact json);

/* Releases the header, once no more rows can come. */
void table_close(void);

#endif
