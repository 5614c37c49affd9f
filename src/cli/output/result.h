/* Turns a query's results and rows into output, and its errors and warnings into messages. */
#ifndef CLI_OUTPUT_RESULT_H
#define CLI_OUTPUT_RESULT_H

#include "cli/expression.h"
#include "cli/input/input.h"

/* What one thread needs to handle the results of one file. */
typedef struct {
    Sink sink; /* comes first, because the library gives this printer to sink_print() */
    Expression *expression;
    const DataFile *file;
    arrexp_context *context;
    bool plain;       /* each result is just a line of JSON or text */
    bool rule_failed; /* a rule has failed for the current record */
} Printer;

/* The worker is NULL outside a stream. Release the printer with sink_free(). */
Printer printer_make(Expression *expression, const DataFile *file, arrexp_context *context,
                     arrexp_worker *worker, size_t most_held);

/* Adds a value as a line. Returns false, and leaves the error set, if it cannot be written. */
static inline bool result_add_line(Printer *printer, arrexp_value value)
{
    Text *out = &printer->sink.text;
    if (value.type == ARREXP_BOOLEAN) {
        /* Copying eight bytes for either word avoids a branch that would often be mispredicted. */
        static const char lines[2][8] = {"false\n", "true\n"};
        if (text_reserve(out, sizeof *lines)) {
            memcpy(out->bytes + out->length, lines[value.as.boolean], sizeof *lines);
            out->length += strlen("false\n") - value.as.boolean;
        }
        return true;
    }
    size_t length = value.length;
    const char *text = value.type != ARREXP_STRING || !printer->expression->options->raw
                           ? arrexp_to_json(printer->context, value, &length)
                       : length ? value.as.string
                                : "";
    if (text)
        text_add_line(out, text, length);
    return text != NULL;
}

/* The general case of result_take(). */
Status result_take_fully(Printer *printer, const char *text, size_t length, arrexp_value value);

/* Outputs a record's result, or reports its error. The text is NULL if there is no data. */
static inline Status result_take(Printer *printer, const char *text, size_t length,
                                 arrexp_value value)
{
    if (printer->plain && result_add_line(printer, value))
        return sink_flush_if_full(&printer->sink);
    return result_take_fully(printer, text, length, value);
}

/* The query's `on_note`, which shows an evaluation's warnings and trace. `user` is a Printer. */
void result_show_notes(const char *text, size_t length, size_t number, void *user);

/* Writes the rows of --count or --aggregate, once all the files have been read. */
Status result_write_rows(Expression *expression);

#endif
