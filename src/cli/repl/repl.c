/* The REPL's loop. It reads with the line editor if there is one, and otherwise from stdin. */
#include "cli/repl/repl.h"

#include "cli/input/input.h"
#include "cli/output/console.h"
#include "cli/repl/editor.h"
#include "cli/repl/session.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static void show(const char *words)
{
    if (!isatty(STDIN_FILENO))
        return;
    Text text = {0};
    text_format(&text, "%s", words);
    output_messages(&text);
}

/* Like getchar(), but it waits even if standard input is non-blocking. */
static int next_byte(void)
{
    int c;
    while ((c = getchar()) == EOF && ferror(stdin) && errno == EAGAIN &&
           poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1) > 0)
        clearerr(stdin);
    return c;
}

static LineStatus read_plainly(const char *prompt, const Session *session, Text *text)
{
    (void)session;
    show(prompt);
    size_t before = text->length;
    for (int c = 0; c != '\n' && !text->failed && (c = next_byte()) != EOF;)
        text_add(text, &(char){(char)c}, 1);
    if (!ferror(stdin))
        return text->length > before ? READ_LINE : READ_END;
    clearerr(stdin);
    return errno == EINTR ? READ_INTERRUPTED : READ_FAILED;
}

static LineStatus (*read_line)(const char *prompt, const Session *session,
                               Text *text) = read_plainly;

static void on_interrupt(int number)
{
    (void)number; /* being caught is enough: it makes the read fail with EINTR */
}

static void prompt_open(void)
{
    if (!isatty(STDIN_FILENO))
        return;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
    show("Type an expression, or :help. Ctrl-D leaves.\n");
#ifdef HAVE_LIBEDIT
    if (isatty(STDOUT_FILENO) && editor_open())
        read_line = editor_read;
#endif
}

static void prompt_close(void)
{
#ifdef HAVE_LIBEDIT
    editor_close();
#endif
}

static LineStatus prompt_read(const char *prompt, const Session *session, Text *text)
{
    LineStatus reading = read_line(prompt, session, text);
    if (reading == READ_INTERRUPTED || reading == READ_END)
        show("\n");
    return reading;
}

enum {
    LONGEST_PROMPT = 32
};

/* Runs what has been typed. Returns false if it is incomplete and `more` lines may come. */
static bool take_text(Session *session, Text *typed, bool more)
{
    const char *end = typed->bytes + typed->length;
    return skip_blanks(typed->bytes, end) == end || command_run(session, typed) ||
           session_enter(session, typed->bytes, typed->length, more);
}

static LineStatus read_entry(const Session *session, Text *typed)
{
    char prompt[LONGEST_PROMPT];
    const char *syntax = arrexp_syntax_at(session->options.syntax)->name;
    bool named = typed->length == 0 && snprintf(prompt, sizeof prompt, "%s> ", syntax) > 0;
    return prompt_read(named ? prompt : "... ", session, typed);
}

static Status converse(Session *session, Text *typed)
{
    while (!session->done && !output_is_unread()) {
        LineStatus reading = read_entry(session, typed);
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
