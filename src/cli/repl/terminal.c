#include "cli/repl/terminal.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <termios.h>
#include <unistd.h>

/* What mbrtowc() returns when it has no character to give. */
#define INVALID ((size_t)-1)
#define INCOMPLETE ((size_t)-2)

static struct termios settings;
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
        tcsetattr(STDIN_FILENO, TCSANOW, &settings);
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

/* A signal that the command was started to ignore, as by nohup, stays ignored. */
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

void terminal_guard(void)
{
    has_settings = tcgetattr(STDIN_FILENO, &settings) == 0;
    set_handlers(true);
}

void terminal_unguard(void)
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
    set_handlers(true); /* suspending has used up the handler for SIGTSTP */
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

KeyEvent terminal_read_key(wchar_t *key)
{
    char byte;
    KeyEvent event;
    while ((event = read_byte(&byte)) == KEY_TYPED && !decode(byte, key))
        continue;
    return event;
}
