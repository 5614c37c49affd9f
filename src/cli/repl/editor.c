#include "cli/repl/editor.h"

#include "cli/output.h"
#include "cli/repl/completion.h"
#include "cli/repl/terminal.h"

#include <errno.h>
#include <histedit.h>
#include <langinfo.h>
#include <locale.h>
#include <stdio.h>
#include <unistr.h>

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
            /* libedit believes that the terminal is still set up, so that is undone first. */
            el_set(line, EL_PREP_TERM, 0);
            el_set(line, EL_PREP_TERM, 1);
            (void)putchar('\r'); /* the line is drawn afresh from wherever the cursor is */
            el_set(line, EL_REFRESH);
        }
    }
    return event == KEY_FAILED ? -1 : event == KEY_TYPED;
}

/* Puts the text that all the names share in place of the word. */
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
    /* In any other locale, libedit would drop what is typed beyond ASCII. */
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

Reading editor_read(const char *prompt, const Session *session, Text *text)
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
