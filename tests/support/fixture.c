#include "support/fixture.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Fixtures fixtures;
    const char *path;
    size_t line;
    Trial settings;  /* from the last % line */
    Text expression; /* the current one */
    bool open;       /* the expression has begun, and no marker has followed it yet */
    bool skipping;   /* the last % line asks for another kind of build */
} Reader;

static const Trial usual_settings = {.options.flags = ARREXP_WIDE_INTEGERS};

#ifdef HAVE_ICU
static const bool have_icu = true;
#else
static const bool have_icu = false;
#endif

static const glob_t *files(void)
{
    static glob_t found;
    if (!found.gl_pathc && glob(FIXTURES_DIR "/*/*.test", 0, NULL, &found) != 0)
        die("no fixtures in %s", FIXTURES_DIR);
    return &found;
}

size_t fixture_file_count(void)
{
    return files()->gl_pathc;
}

static _Noreturn void malformed(const Reader *reader, const char *problem)
{
    die("%s:%zu: %s", reader->path, reader->line, problem);
}

/* Adds a field, in which `N*text` stands for repeats, `xHH` for a byte and `` for nothing. */
static void expand(const Reader *reader, Text *out, char *field)
{
    for (text_add(out, strsep(&field, "`")); field; text_add(out, strsep(&field, "`"))) {
        char *macro = strsep(&field, "`");
        char *rest;
        size_t number = strtoul(macro + (*macro == 'x'), &rest, *macro == 'x' ? 16 : 10);
        if (!field || (*rest && *rest != '*'))
            malformed(reader, "expected `N*text`, `xHH` or ``");
        if (*macro == 'x')
            text_append(out, &(char){(char)number}, 1);
        else if (*macro)
            text_repeat(out, rest + 1, number);
    }
}

static void read_setting(Reader *reader, char *word)
{
    arrexp_options *options = &reader->settings.options;
    const char *name = strsep(&word, "=");
    if (strcmp(name, "dala") == 0)
        options->syntax = ARREXP_DALA;
    else if (strcmp(name, "elise") == 0)
        options->syntax = ARREXP_ELISE;
    else if (strcmp(name, "jsonlogic") == 0)
        options->syntax = ARREXP_JSONLOGIC;
    else if (strcmp(name, "lenient") == 0)
        options->flags |= ARREXP_LENIENT;
    else if (strcmp(name, "check") == 0)
        options->flags |= ARREXP_CHECK;
    else if (strcmp(name, "partial") == 0)
        options->flags |= ARREXP_DEFER_ERRORS;
    else if (strcmp(name, "narrow") == 0)
        options->flags &= ~(unsigned)ARREXP_WIDE_INTEGERS;
    else if (strcmp(name, "deny") == 0)
        options->flags |= ARREXP_DENY_WARNINGS;
    else if (strcmp(name, "deny-all") == 0)
        options->flags |= ARREXP_DENY_ALL_WARNINGS;
    else if (strcmp(name, "no-sink") == 0)
        reader->settings.without_sink = true;
    else if (strcmp(name, "no-clock") == 0)
        reader->settings.without_clock = true;
    else if (strcmp(name, "icu") == 0)
        reader->skipping = !have_icu;
    else if (strcmp(name, "no-icu") == 0)
        reader->skipping = have_icu;
    else if (word && strcmp(name, "steps") == 0)
        options->max_steps = strtoull(word, NULL, 10);
    else if (word && strcmp(name, "memory") == 0)
        options->max_memory = strtoul(word, NULL, 10);
    else if (*name)
        malformed(reader, "unknown setting");
}

static void read_error(const Reader *reader, Result *result, char *field)
{
    char *words = strstr(field, ": ");
    if (words) {
        *words = '\0';
        text_add(&result->text, words + 2);
    }
    const char *kind = strsep(&field, " ");
    do {
        if (!kind_name(++result->kind))
            malformed(reader, "unknown kind of error");
    } while (strcmp(kind, kind_name(result->kind)) != 0);
    for (char *word; (word = strsep(&field, " "));) {
        if (*word == '#') {
            text_add(&result->pointer, word + 1);
            continue;
        }
        result->line = strtoul(word, &word, 10);
        if (*word != ':')
            malformed(reader, "expected LINE:COLUMN or #POINTER");
        result->column = strtoul(word + 1, NULL, 10);
    }
}

static void start_fixture(Reader *reader)
{
    Fixtures *all = &reader->fixtures;
    all->items = resize(all->items, all->count + 1, sizeof(Fixture));
    Fixture *fixture = &all->items[all->count++];
    *fixture = (Fixture){.path = reader->path, .line = reader->line, .trial = reader->settings};
    fixture->trial.expression = text_of(reader->expression.bytes, reader->expression.length);
}

static void read_field(Reader *reader, char marker, char *field)
{
    if (!reader->expression.bytes)
        malformed(reader, "no expression comes before this");
    if (reader->open || marker == '<')
        start_fixture(reader);
    reader->open = false;
    Fixture *fixture = &reader->fixtures.items[reader->fixtures.count - 1];
    fixture->approximate |= marker == '~';
    if (marker == '<')
        expand(reader, &fixture->trial.data, field);
    else if (marker == '>')
        expand(reader, &fixture->expected.printed, field);
    else if (marker == '!')
        read_error(reader, outcome_add(&fixture->expected), field);
    else
        expand(reader, &outcome_add(&fixture->expected)->text, field);
}

/* Ends the text before its first marker, and returns that marker; NULL if there is none. */
static char *cut_at_marker(char *text)
{
    static const char *const markers[] = {" << ", " >> ", " => ", " ~> ", " !! "};
    char *first = NULL;
    for (size_t i = 0; i < LENGTH_OF(markers); i++) {
        char *found = strstr(text, markers[i]);
        if (found && (!first || found < first))
            first = found;
    }
    if (!first)
        return NULL;
    *first = '\0';
    return first + 1;
}

static void read_case_line(Reader *reader, char *line)
{
    char *marker = cut_at_marker(line);
    if (line[strspn(line, " ")]) {
        if (reader->open)
            text_add(&reader->expression, "\n");
        else
            text_free(&reader->expression);
        reader->open = true;
        expand(reader, &reader->expression, line);
    }
    while (marker) {
        char *next = cut_at_marker(marker + 3);
        read_field(reader, *marker, marker + 3);
        marker = next;
    }
}

static void read_line(Reader *reader, char *line)
{
    if (*line && *line != '#' && *line != '%') {
        if (!reader->skipping)
            read_case_line(reader, line);
    } else if (reader->open) {
        malformed(reader, "the expression above has no result");
    } else if (*line == '%') {
        reader->settings = usual_settings;
        reader->skipping = false;
        for (line++; line;)
            read_setting(reader, strsep(&line, " "));
    }
}

Fixtures fixtures_read(size_t file)
{
    Reader reader = {.path = files()->gl_pathv[file], .settings = usual_settings};
    FILE *stream = fopen(reader.path, "r");
    if (!stream)
        malformed(&reader, "cannot be opened");
    char *line = NULL;
    size_t capacity = 0;
    for (reader.line = 1; getline(&line, &capacity, stream) >= 0; reader.line++) {
        line[strcspn(line, "\n")] = '\0';
        read_line(&reader, line);
    }
    if (ferror(stream) || fclose(stream) != 0 || reader.open || !reader.fixtures.count)
        malformed(&reader, "the file is unreadable, empty or cut short");
    free(line);
    text_free(&reader.expression);
    for (size_t i = 0; i < reader.fixtures.count; i++)
        trial_prepare(&reader.fixtures.items[i].trial);
    return reader.fixtures;
}

void fixtures_free(Fixtures *fixtures)
{
    for (size_t i = 0; i < fixtures->count; i++) {
        trial_free(&fixtures->items[i].trial);
        outcome_free(&fixtures->items[i].expected);
    }
    free(fixtures->items);
}
