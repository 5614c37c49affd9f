/* Evaluates the REPL's entries, and runs its commands. */
#include "cli/repl/session.h"

#include "cli/arguments.h"
#include "cli/options.h"
#include "cli/output/console.h"
#include "cli/output/report.h"
#include "cli/prepare.h"
#include "cli/run.h"

#include <errno.h>
#include <inttypes.h>

static bool evaluate(Session *session, bool more)
{
    Expression *expression = &session->expression;
    Snippet record = session_record(session);
    if (prepare_quietly(expression, ARREXP_DEFER_ERRORS)) {
        report_warnings(expression);
        session->done = run_record(expression, &(DataFile){.name = "<data>"}, record.text,
                                   record.length) == STATUS_IO;
    } else if (more && arrexp_last_error()->cause == ARREXP_CAUSE_CUT_SHORT) {
        return false;
    } else {
        report_compiling(expression);
    }
    return true;
}

bool session_enter(Session *session, const char *text, size_t length, bool more)
{
    expression_free(&session->expression);
    text_add(&session->expression.text, text, length);
    if (!session->expression.text.failed)
        return evaluate(session, more);
    complain_of_memory();
    return true;
}

void session_repeat(Session *session)
{
    if (session->expression.query)
        evaluate(session, false);
}

Status session_load(Session *session, const Options *layout, const char *path)
{
    Records *records;
    Status status = records_open(&records, layout, path);
    if (status)
        return status;
    records_close(session->records);
    session->records = records;
    return STATUS_OK;
}

Snippet session_record(const Session *session)
{
    return session->records ? records_current(session->records) : (Snippet){0};
}

void session_free(Session *session)
{
    expression_free(&session->expression);
    records_close(session->records);
}

/* ---- Commands ------------------------------------------------------------------------------- */

typedef struct {
    const char *name, *argument, *help;
    void (*run)(Session *session, char *argument);
    void (*run_alone)(Session *session); /* used instead if the command takes no argument */
} Command;

/* Ends the first word of a text with a NUL, and returns the words after it. */
static char *split_word(char *text)
{
    char *end = text + strcspn(text, " \t");
    char *rest = end + strspn(end, " \t");
    *end = '\0';
    return rest;
}

static void change_syntax(Session *session, char *name)
{
    if (find_syntax_by_name(name, &session->options.syntax))
        expression_free(&session->expression);
    else
        complain(STATUS_USAGE, ":lang needs %s", list_syntax_names().text);
}

/* Takes the options before a file's name. Returns the name, or NULL after reporting a mistake. */
static const char *take_layout(Options *layout, char *words)
{
    while (strncmp(words, "--", 2) == 0) {
        const char *option = words;
        words = split_word(words);
        if (strcmp(option, "--lines") == 0) {
            layout->layout = LAYOUT_LINES;
        } else if (strcmp(option, "--each") == 0) {
            layout->layout = LAYOUT_EACH;
        } else if (strcmp(option, "--seq") == 0) {
            layout->layout = LAYOUT_SEQ;
        } else if (strcmp(option, "--each-in") == 0) {
            layout->layout = layout->layout ? layout->layout : LAYOUT_EACH;
            layout->each_in = words;
            words = split_word(words);
        } else {
            complain(STATUS_USAGE, ":data has no option '%.40s'; see :help", option);
            return NULL;
        }
    }
    if (*words && strcmp(words, "-") != 0)
        return words;
    complain(STATUS_USAGE, ":data needs the name of a file");
    return NULL;
}

static void load_data(Session *session, char *words)
{
    Options layout = {.loose = session->options.loose};
    const char *path = take_layout(&layout, words);
    if (path)
        session_load(session, &layout, path);
}

/* Reads a command's number, whose default is `otherwise`. Returns 0 after reporting a mistake. */
static uint64_t read_number(const Session *session, const char *text, uint64_t otherwise)
{
    char *end;
    errno = 0;
    uint64_t number = *text ? strtoumax(text, &end, 10) : otherwise;
    if (*text && (*text < '0' || *text > '9' || *end || errno || number == 0)) {
        complain(STATUS_USAGE, "'%.40s' is not a whole number from 1 up", text);
        return 0;
    }
    if (session->records)
        return number;
    complain(STATUS_USAGE, "there are no records; load some with :data FILE");
    return 0;
}

/* Shows a record, and what the last expression gives for it. */
static void visit(Session *session, uint64_t number)
{
    if (records_move(session->records, number) != STATUS_OK)
        return;
    records_show(session->records);
    session_repeat(session);
}

static void go_forward(Session *session, char *argument)
{
    uint64_t count = read_number(session, argument, 1);
    if (!count)
        return;
    uint64_t current = records_number(session->records);
    visit(session, count < UINT64_MAX - current ? current + count : UINT64_MAX);
}

static void go_back(Session *session, char *argument)
{
    uint64_t count = read_number(session, argument, 1);
    if (!count)
        return;
    uint64_t current = records_number(session->records);
    if (count < current)
        visit(session, current - count);
    else
        complain(STATUS_USAGE, "cannot go back that far from record %" PRIu64, current);
}

static void go_to_record(Session *session, char *argument)
{
    uint64_t current = session->records ? records_number(session->records) : 1;
    uint64_t number = read_number(session, argument, current);
    if (number)
        visit(session, number);
}

static void trace_once(Session *session, const char *text)
{
    bool before = session->options.trace;
    session->options.trace = true;
    session_enter(session, text, strlen(text), false);
    session->options.trace = before;
}

static void set_trace(Session *session, char *argument)
{
    bool *trace = &session->options.trace;
    if (!*argument) {
        *trace = !*trace;
        complain(STATUS_OK, "tracing is %s", *trace ? "on" : "off");
    } else if (strcmp(argument, "on") == 0 || strcmp(argument, "off") == 0) {
        *trace = strcmp(argument, "on") == 0;
    } else {
        trace_once(session, argument);
    }
}

static void list_operators(Session *session)
{
    show_operators(session->options.syntax);
}

static const Command *command_at(size_t index);

static void list_commands(Session *session)
{
    (void)session;
    Text text = {0};
    for (size_t i = 0; command_at(i); i++)
        text_format(&text, "%-7s %-15s %s\n", command_at(i)->name, command_at(i)->argument,
                    command_at(i)->help);
    text_format(&text, "A syntax is %s.\n", list_syntax_names().text);
    text_add_string(&text, "A layout is --lines, --seq, --each or --each-in PATH.\n");
    output_results(&text);
    text_free(&text);
}

static void quit(Session *session)
{
    session->done = true;
}

static const Command commands[] = {
    {":lang", "SYNTAX", "switch to another syntax", .run = change_syntax},
    {":data", "[LAYOUT] FILE", "load the data that wildcards read", .run = load_data},
    {":next", "[N]", "go on by N records, and evaluate the last expression there",
     .run = go_forward},
    {":prev", "[N]", "the same, backwards", .run = go_back},
    {":record", "[N]", "the same for record N, or for this one", .run = go_to_record},
    {":trace", "[on|off|EXPR]", "show each sub-expression's value, always or once",
     .run = set_trace},
    {":ops", "", "list the operators", .run_alone = list_operators},
    {":help", "", "print this", .run_alone = list_commands},
    {":quit", "", "leave, as Ctrl-D does", .run_alone = quit},
};

static const Command *command_at(size_t index)
{
    return index < sizeof commands / sizeof *commands ? &commands[index] : NULL;
}

const char *command_name(size_t index)
{
    return command_at(index) ? command_at(index)->name : NULL;
}

static void obey(Session *session, const char *name, char *argument)
{
    const Command *command = command_at(0);
    for (size_t i = 1; command && strcmp(name, command->name) != 0; i++)
        command = command_at(i);
    if (!command)
        complain(STATUS_USAGE, "unknown command '%.40s'; see :help", name);
    else if (command->run)
        command->run(session, argument);
    else
        command->run_alone(session);
}

/* Maps a bare word such as "help" to its command. No syntax takes these for an expression. */
static const char *command_for_word(const char *start, const char *end)
{
    static const char *const words[][2] = {
        {"help", ":help"}, {"?", ":help"}, {"quit", ":quit"}, {"exit", ":quit"}};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (strlen(words[i][0]) == (size_t)(end - start) &&
            memcmp(words[i][0], start, (size_t)(end - start)) == 0)
            return words[i][1];
    }
    return NULL;
}

bool command_run(Session *session, Text *line)
{
    char *end = line->bytes + line->length;
    char *start = line->bytes + (skip_blanks(line->bytes, end) - line->bytes);
    while (end > start && is_blank(end[-1]))
        end--;
    const char *meant = command_for_word(start, end);
    if (!meant && (start == end || *start != ':'))
        return false;
    *end = '\0';
    char *argument = split_word(start);
    obey(session, meant ? meant : start, argument);
    return true;
}
