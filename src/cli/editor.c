#include "cli/editor.h"

#include "cli/output.h"

#include <errno.h>
#include <histedit.h>
#include <langinfo.h>
#include <locale.h>
#include <strings.h>

enum {
    HISTORY_SIZE = 1000
};

static struct {
    EditLine *line;
    History *history;
    const char *prompt;
    arrexp_syntax syntax;
} editor;

static const char *give_prompt(EditLine *line)
{
    (void)line;
    return editor.prompt;
}

/* Lists the names that start with a word. Returns one, and in `shared` what they all start with. */
static const char *find_names(const char *word, size_t length, Text *list, size_t *shared)
{
    const char *first = NULL;
    arrexp_operator row;
    for (size_t i = 0; arrexp_operator_at(editor.syntax, i, &row); i++) {
        if (strncasecmp(row.name, word, length) != 0)
            continue;
        *shared = first ? *shared : strlen(row.name);
        first = first ? first : row.name;
        while (strncmp(first, row.name, *shared) != 0)
            --*shared;
        text_format(list, "%s%s", list->length ? "  " : "\n", row.name);
    }
    text_format(list, "\n");
    return first;
}

static unsigned char complete(EditLine *line, int key)
{
    (void)key;
    const LineInfo *typed = el_line(line);
    const char *word = typed->cursor;
    while (word > typed->buffer && !strchr(editor.syntax ? " \t\"[](),=" : " \t\"[],", word[-1]))
        word--;
    size_t length = (size_t)(typed->cursor - word);
    Text list = {0};
    size_t shared = 0;
    const char *name = find_names(word, length, &list, &shared);
    unsigned char outcome = name ? CC_REDISPLAY : CC_REFRESH_BEEP;
    if (shared > length) {
        list.length = 0;
        text_format(&list, "%.*s", (int)shared, name);
        el_deletestr(line, (int)length);
        outcome = !list.failed && el_insertstr(line, list.bytes) == 0 ? CC_REFRESH : CC_ERROR;
    } else if (name) {
        output_results(&list);
    }
    text_free(&list);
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
    el_set(editor.line, EL_SIGNAL, 1);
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

Reading editor_read(const char *prompt, arrexp_syntax syntax, Text *text)
{
    editor.prompt = prompt;
    editor.syntax = syntax;
    int count;
    const char *line = el_gets(editor.line, &count);
    if (!line && count == 0)
        return READ_END;
    if (!line)
        return errno == EINTR ? READ_INTERRUPTED : READ_FAILED;
    /* The lines of one expression are recalled together. */
    if (*line != '\n')
        history(editor.history, &(HistEvent){0}, text->length ? H_ADD : H_ENTER, line);
    text_add(text, line, strlen(line));
    return READ_LINE;
}
