#include "cli/repl/repl.h"

#include "cli/input.h"
#include "cli/output.h"
#include "cli/repl/commands.h"
#include "cli/repl/prompt.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

enum {
    LONGEST_PROMPT = 32
};

/* Acts on what has been typed. Returns false if it is incomplete and `more` may come. */
static bool take_text(Session *session, Text *typed, bool more)
{
    const char *end = typed->bytes + typed->length;
    return skip_blanks(typed->bytes, end) == end || command_run(session, typed) ||
           session_enter(session, typed->bytes, typed->length, more);
}

static Reading read_line(const Session *session, Text *typed)
{
    char prompt[LONGEST_PROMPT];
    const char *syntax = arrexp_syntax_at(session->options.syntax)->name;
    bool named = typed->length == 0 && snprintf(prompt, sizeof prompt, "%s> ", syntax) > 0;
    return prompt_read(named ? prompt : "... ", session, typed);
}

static Status converse(Session *session, Text *typed)
{
    while (!session->done) {
        Reading reading = read_line(session, typed);
        if (reading == READ_FAILED)
            return complain(STATUS_IO, "cannot read <stdin>: %s", strerror(errno));
        if (typed->failed)
            return complain_of_memory();
        if (reading == READ_INTERRUPTED || typed->length == 0 ||
            take_text(session, typed, reading == READ_LINE))
            typed->length = 0;
        session->done |= reading == READ_END;
    }
    return STATUS_OK;
}

Status run_repl(const Options *options)
{
    Session session = {.options = *options,
                       .expression = {.options = &session.options, .name = "<repl>"}};
    Status status = input_refuse_output(STDIN_FILENO, "<stdin>");
    if (!status && options->data_file_count)
        status = session_load(&session, options, options->data_files[0]);
    if (status)
        return status;
    Text typed = {0};
    prompt_open();
    status = converse(&session, &typed);
    prompt_close();
    text_free(&typed);
    session_free(&session);
    return status;
}
