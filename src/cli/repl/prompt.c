#include "cli/repl/prompt.h"

#include "cli/output.h"
#include "cli/repl/editor.h"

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

/* As getchar(), but it waits even if standard input is non-blocking. */
static int next_byte(void)
{
    int c;
    while ((c = getchar()) == EOF && ferror(stdin) && errno == EAGAIN &&
           poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1) > 0)
        clearerr(stdin);
    return c;
}

static Reading read_plainly(const char *prompt, const Session *session, Text *text)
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

static Reading (*read_line)(const char *prompt, const Session *session, Text *text) = read_plainly;

static void on_interrupt(int number)
{
    (void)number; /* being caught is enough: it makes the read fail with EINTR */
}

void prompt_open(void)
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

void prompt_close(void)
{
#ifdef HAVE_LIBEDIT
    editor_close();
#endif
}

Reading prompt_read(const char *prompt, const Session *session, Text *text)
{
    Reading reading = read_line(prompt, session, text);
    if (reading == READ_INTERRUPTED || reading == READ_END)
        show("\n");
    return reading;
}
