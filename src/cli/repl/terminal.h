/*
 * Reads keys for the line editor, and looks after the terminal when a signal comes. libedit can do
 * both, but it passes each signal on to the whole process group, and either fails on a non-blocking
 * terminal or changes that setting for every process that shares it.
 */
#ifndef CLI_REPL_TERMINAL_H
#define CLI_REPL_TERMINAL_H

#include <wchar.h>

/*
 * Between these two calls, a signal that ends or suspends the process first gives the terminal back
 * the settings that it had at the first.
 */
void terminal_guard(void);
void terminal_unguard(void);

typedef enum {
    KEY_TYPED,
    KEY_RESIZED, /* the window has changed size */
    KEY_RESUMED, /* the process was suspended, so the terminal needs setting up again */
    KEY_END,
    KEY_FAILED /* errno says why, and is EINTR for Ctrl-C */
} KeyEvent;

/* Waits for a character, or for another event that the editor must answer. */
KeyEvent terminal_read_key(wchar_t *key);

#endif
