/* Standard output and standard error. Only one thread at a time may use them. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/status.h"
#include "cli/text.h"

/* Each writes a text and empties it. A failure is reported, once, and remembered. */
Status output_results(Text *text);
Status output_messages(Text *text);

/* Writes "arrexp: ", a message and a newline, with controls escaped. Returns `status`. */
Status complain(Status status, const char *format, ...) PRINTF_LIKE(2, 3);

Status complain_of_memory(void);

/* Shows a line on the terminal until another line or a message replaces it. "" wipes it. */
void output_progress(const char *line);

/* Whether results can still be written. */
bool output_works(void);

/* Closes standard output. Returns the failure, if any output was lost. */
Status output_close(void);

#endif
