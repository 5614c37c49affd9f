/* The REPL's line editor: libedit, with our own completion and terminal handling. */
#include "cli/repl/editor.h"

#include "cli/output/console.h"
#include "cli/repl/session.h"

#include <ctype.h>
#include <errno.h>
#include <glob.h>
#include <histedit.h>
#include <langinfo.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <strings.h>
#include <termios.h>
#include <unistd.h>
#include <unistr.h>
#include <wchar.h>

/* ---- Completion ----------------------------------------------------------------------------- */

/* What Tab can offer: the operators, fields, commands or arguments that start with a word. */
typedef struct {
    const char *word; /* the last word typed, which a name would replace */
    size_t length;
    size_t count; /* of the names that start with the word */
    Text shared;  /* their longest common prefix */
    Text list;    /* the first few, to show */
} Completion;

enum {
    MOST_LISTED = 300 /* enough for all the operators */
};

static void add_name(Completion *completion, const char *name, size_t length)
{
    Text *shared = &completion->shared;
    if (completion->count++ == 0)
        text_add(shared, name, length);
    size_t same = 0;
    while (same < shared->length && same < length && shared->bytes[same] == name[same])
        same++;
    while (same > 0 && same < length && !starts_character(name[same]))
        same--;
    shared->length = same;
    if (completion->count <= MOST_LISTED) {
        text_add_string(&completion->list, completion->count > 1 ? "  " : "");
        text_add_printable(&completion->list, name, length);
    } else if (completion->count == MOST_LISTED + 1) {
        text_add_string(&completion->list, "  ...");
    }
}

static void offer_in_any_case(Completion *completion, const char *name)
{
    if (strncasecmp(name, completion->word, completion->length) == 0)
        add_name(completion, name, strlen(name));
}

/* Any non-ASCII byte is assumed to be part of a letter. */
static bool in_wildcard_name(char c)
{
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c > 0x7F;
}

/* Offers a key only if a wildcard can spell it. */
static void offer_key(Completion *completion, const char *key, size_t length)
{
    size_t spelled = 0;
    while (spelled < length && in_wildcard_name(key[spelled]))
        spelled++;
    if (length > 0 && spelled == length && length >= completion->length &&
        memcmp(key, completion->word, completion->length) == 0)
        add_name(completion, key, length);
}

/* Offers the keys that an array expression gives for the current record; none if it fails. */
static void offer_keys(Completion *completion, const Session *session, const Text *expression)
{
    arrexp_options settings = {.size = sizeof settings,
                               .flags = options_data_flags(&session->options),
                               .constants = session->options.constants};
    arrexp_program *program = arrexp_compile(expression->bytes, expression->length, &settings);
    arrexp_context *context = program ? arrexp_context_new() : NULL;
    Snippet record = session_record(session);
    arrexp_value keys =
        context ? arrexp_eval_json(context, program, record.text, record.length) : arrexp_null();
    for (uint32_t i = 0; keys.type == ARREXP_ARRAY && i < keys.length; i++)
        offer_key(completion, keys.as.items[i].as.string, keys.as.items[i].length);
    arrexp_context_free(context);
    arrexp_program_free(program);
}

/* Completes the last key of the wildcard that starts at `dollar`. */
static void offer_fields(Completion *completion, const Session *session, const char *dollar)
{
    const Options *options = &session->options;
    Text expression = {0};
    if (completion->word == dollar + 1) {
        for (size_t i = 0; i < options->definition_count; i++)
            offer_key(completion, options->definitions[i].name,
                      strlen(options->definitions[i].name));
        text_add_string(&expression, "[\"keys\", [\"data\"]]");
    } else {
        text_format(&expression, "[\"keys\", \"%.*s\"]", (int)(completion->word - 1 - dollar),
                    dollar);
    }
    offer_keys(completion, session, &expression);
    text_free(&expression);
}

static void offer_files(Completion *completion)
{
    Text pattern = {0};
    for (size_t i = 0; i < completion->length; i++)
        text_format(&pattern, "%s%c", strchr("*?[\\", completion->word[i]) ? "\\" : "",
                    completion->word[i]);
    text_format(&pattern, "*");
    glob_t found = {0};
    if (!pattern.failed && glob(pattern.bytes, GLOB_MARK, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc; i++)
            add_name(completion, found.gl_pathv[i], strlen(found.gl_pathv[i]));
    }
    globfree(&found);
    text_free(&pattern);
}

/* Punctuation separates words, unless it is part of an operator's name, as '=' is in "==". */
static bool separates_words(arrexp_syntax syntax, char c)
{
    if (!strchr(" \t\"[](),=+-*/&<>^", c))
        return false;
    arrexp_operator about;
    for (size_t i = 0; arrexp_operator_at(syntax, i, &about); i++) {
        if (strchr(about.name, c))
            return false;
    }
    return true;
}

static Completion starting_at(const char *word, const char *cursor)
{
    return (Completion){.word = word, .length = (size_t)(cursor - word)};
}

static Completion complete_expression(const Session *session, const char *line, const char *cursor)
{
    const char *word = cursor;
    while (word > line && in_wildcard_name(word[-1]))
        word--;
    const char *path = word;
    while (path > line && (in_wildcard_name(path[-1]) || path[-1] == '.'))
        path--;
    Completion completion = starting_at(word, cursor);
    if (path > line && path[-1] == '$') {
        offer_fields(&completion, session, path - 1);
        return completion;
    }
    while (word > line && !separates_words(session->options.syntax, word[-1]))
        word--;
    completion = starting_at(word, cursor);
    arrexp_operator about;
    for (size_t i = 0; arrexp_operator_at(session->options.syntax, i, &about); i++)
        offer_in_any_case(&completion, about.name);
    return completion;
}

static bool has_command(const char *line, const char *cursor, const char *command)
{
    return (size_t)(cursor - line) > strlen(command) && memcmp(line, command, strlen(command)) == 0;
}

/* Finds the names that could finish a line. Release them with completion_free(). */
static Completion completion_find(const Session *session, const char *line, const char *cursor)
{
    line = skip_blanks(line, cursor);
    const char *word = cursor;
    while (word > line && !is_blank(word[-1]))
        word--;
    Completion completion = starting_at(word, cursor);
    if (word == line && line < cursor && *line == ':') {
        for (size_t i = 0; command_name(i); i++)
            offer_in_any_case(&completion, command_name(i));
    } else if (has_command(line, cursor, ":lang")) {
        for (arrexp_syntax syntax = 0; arrexp_syntax_at(syntax); syntax++)
            offer_in_any_case(&completion, arrexp_syntax_at(syntax)->name);
    } else if (has_command(line, cursor, ":data")) {
        offer_files(&completion);
    } else {
        completion = complete_expression(session, line, cursor);
    }
    return completion;
}

static void completion_free(Completion *completion)
{
    text_free(&completion->shared);
    text_free(&completion->list);
}

/* ---- The terminal --------------------------------------------------------------------------- */

/*
 * libedit could read keys and handle signals itself. But it passes each signal on to the whole
 * process group, and it either fails on a non-blocking terminal or changes that setting for every
 * process that shares the terminal.
 */

typedef enum {
    KEY_TYPED,
    KEY_RESIZED, /* the window has changed size */
    KEY_RESUMED, /* the process was suspended, so the terminal needs setting up again */
    KEY_END,
    KEY_FAILED /* errno says why, and is EINTR for Ctrl-C */
} KeyEvent;

/* What mbrtowc() returns when it has no character to give. */
#define INVALID ((size_t)-1)
#define INCOMPLETE ((size_t)-2)

static struct termios saved_settings;
static bool has_settings;
static volatile sig_atomic_t resized, resumed;

static void note_signal(int number)
{
    if (number == SIGWINCH)
        resized = 1;
    else
        resumed = 1;
}

/* Restores the terminal, and lets the signal take its default action once this returns. */
static void restore_and_raise(int number)
{
    int saved = errno;
    /* A job in the background must leave the terminal to the one in the foreground. */
    pid_t foreground = tcgetpgrp(STDIN_FILENO);
    if (has_settings && (foreground < 0 || foreground == getpgrp()))
        tcsetattr(STDIN_FILENO, TCSANOW, &saved_settings);
    resumed = 1;
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    (void)raise(number);
    errno = saved;
}

static const struct {
    int number;
    void (*handler)(int number);
} guarded[] = {
    {SIGHUP, restore_and_raise},  {SIGQUIT, restore_and_raise}, {SIGTERM, restore_and_raise},
    {SIGTSTP, restore_and_raise}, {SIGCONT, note_signal},       {SIGWINCH, note_signal},
};

/* A signal that was ignored when the command started, as under nohup, stays ignored. */
static void set_handlers(bool guard)
{
    for (size_t i = 0; i < sizeof guarded / sizeof *guarded; i++) {
        struct sigaction action = {.sa_handler = guard ? guarded[i].handler : SIG_DFL,
                                   .sa_flags = SA_RESTART};
        struct sigaction old;
        if (sigaction(guarded[i].number, NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(guarded[i].number, &action, NULL);
    }
}

/*
 * Until terminal_unguard(), a signal that ends or suspends the process first restores the
 * terminal's present settings.
 */
static void terminal_guard(void)
{
    has_settings = tcgetattr(STDIN_FILENO, &saved_settings) == 0;
    set_handlers(true);
}

static void terminal_unguard(void)
{
    int saved = errno;
    set_handlers(false);
    errno = saved;
}

static KeyEvent read_byte(char *byte)
{
    while (!resumed && !resized) {
        /* Unlike read(), poll() returns after any handler, and waits on a non-blocking terminal. */
        bool ready = poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, -1) > 0;
        ssize_t count = ready ? read(STDIN_FILENO, byte, 1) : -1;
        if (count >= 0)
            return count ? KEY_TYPED : KEY_END;
        if (errno != EAGAIN && !resumed && !resized)
            return KEY_FAILED;
    }
    if (!resumed) {
        resized = 0;
        return KEY_RESIZED;
    }
    resumed = 0;
    set_handlers(true); /* suspending has reset the handler for SIGTSTP */
    return KEY_RESUMED;
}

/* Adds a byte to the character being typed. Returns true if that completes it. */
static bool decode(char byte, wchar_t *key)
{
    static mbstate_t state;
    bool continues = !mbsinit(&state);
    size_t size = mbrtowc(key, &byte, 1, &state);
    if (size != INVALID)
        return size != INCOMPLETE;
    /* A broken character is dropped, but the byte that broke it may start the next one. */
    state = (mbstate_t){0};
    return continues && decode(byte, key);
}

/* Waits for a character, or for another event that the editor must answer. */
static KeyEvent terminal_read_key(wchar_t *key)
{
    char byte;
    KeyEvent event;
    while ((event = read_byte(&byte)) == KEY_TYPED && !decode(byte, key))
        continue;
    return event;
}

/* ---- The editor ----------------------------------------------------------------------------- */

enum {
    HISTORY_SIZE = 1000
};

static struct {
    EditLine *line;
    History *history;
    const char *prompt;
    const Session *session;
} editor;

static const char *give_prompt(EditLine *line)
{
    (void)line;
    return editor.prompt;
}

/* As libedit requires, returns 1 for a key, 0 at the end of the input and -1 for a failure. */
static int read_key(EditLine *line, wchar_t *key)
{
    KeyEvent event;
    while ((event = terminal_read_key(key)) == KEY_RESIZED || event == KEY_RESUMED) {
        el_resize(line);
        if (event == KEY_RESUMED) {
            /* libedit thinks that the terminal is still set up, so reset it first. */
            el_set(line, EL_PREP_TERM, 0);
            el_set(line, EL_PREP_TERM, 1);
            (void)putchar('\r'); /* the line is drawn afresh from wherever the cursor is */
            el_set(line, EL_REFRESH);
        }
    }
    return event == KEY_FAILED ? -1 : event == KEY_TYPED;
}

/* Replaces the word with the names' common prefix. */
static unsigned char extend_word(EditLine *line, Completion *completion)
{
    Text *shared = &completion->shared;
    text_add(shared, "", 1);
    if (shared->failed)
        return CC_ERROR;
    el_deletestr(line, (int)u8_mbsnlen((const uint8_t *)completion->word, completion->length));
    return el_insertstr(line, shared->bytes) == 0 ? CC_REFRESH : CC_ERROR;
}

static unsigned char list_names(const Completion *completion)
{
    Text text = {0};
    text_add_string(&text, "\n");
    text_add(&text, completion->list.bytes, completion->list.length);
    text_add_string(&text, "\n");
    output_results(&text);
    text_free(&text);
    return CC_REDISPLAY;
}

static unsigned char complete(EditLine *line, int key)
{
    (void)key;
    const LineInfo *typed = el_line(line);
    Completion completion = completion_find(editor.session, typed->buffer, typed->cursor);
    unsigned char outcome = CC_REFRESH_BEEP;
    if (completion.shared.length > completion.length)
        outcome = extend_word(line, &completion);
    else if (completion.count > 0)
        outcome = list_names(&completion);
    completion_free(&completion);
    return outcome;
}

bool editor_open(void)
{
    /* libedit drops non-ASCII input unless the locale is UTF-8. */
    if ((!setlocale(LC_CTYPE, "") || strcmp(nl_langinfo(CODESET), "UTF-8") != 0) &&
        !setlocale(LC_CTYPE, "C.UTF-8"))
        return false;
    editor.history = history_init();
    editor.line = editor.history ? el_init("arrexp", stdin, stdout, stderr) : NULL;
    if (!editor.line)
        return false;
    history(editor.history, &(HistEvent){0}, H_SETSIZE, HISTORY_SIZE);
    el_set(editor.line, EL_HIST, history, editor.history);
    el_set(editor.line, EL_EDITOR, "emacs");
    el_set(editor.line, EL_GETCFN, read_key);
    el_set(editor.line, EL_PROMPT, give_prompt);
    el_set(editor.line, EL_ADDFN, "complete", "Complete a name", complete);
    el_set(editor.line, EL_BIND, "^I", "complete", NULL);
    return true;
}

void editor_close(void)
{
    if (editor.line)
        el_end(editor.line);
    if (editor.history)
        history_end(editor.history);
}

/* The lines of one expression make one entry in the history, and are recalled together. */
static void remember(const char *line, bool continues)
{
    HistEvent event;
    /* H_ADD extends the entry that was last recalled, so go back to the newest one first. */
    if (continues)
        history(editor.history, &event, H_FIRST);
    history(editor.history, &event, continues ? H_ADD : H_ENTER, line);
}

LineStatus editor_read(const char *prompt, const Session *session, Text *text)
{
    editor.prompt = prompt;
    editor.session = session;
    int count;
    terminal_guard();
    const char *line = el_gets(editor.line, &count);
    terminal_unguard();
    if (!line && count == 0)
        return READ_END;
    if (!line)
        return errno == EINTR ? READ_INTERRUPTED : READ_FAILED;
    if (*line != '\n')
        remember(line, text->length > 0);
    text_add(text, line, strlen(line));
    return READ_LINE;
}
