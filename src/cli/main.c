/* The arrexp command. It is an ordinary client of the library's public header. */
#include "cli/about.h"
#include "cli/evaluate.h"
#include "cli/inspect.h"
#include "cli/output.h"
#include "cli/repl.h"

#include <signal.h>

static Status run_expression(const Options *options)
{
    Expression expression;
    Status status = expression_read(&expression, options);
    if (!status)
        status = (options->mode == MODE_EVALUATE ? run_evaluation : run_inspection)(&expression);
    expression_free(&expression);
    return status;
}

static Status run(const Options *options)
{
    switch (options->mode) {
    case MODE_HELP:
        return show_help();
    case MODE_VERSION:
        return show_version();
    case MODE_LIST_OPS:
        return show_operators(options->syntax);
    case MODE_REPL:
        return run_repl(options);
    default:
        return run_expression(options);
    }
}

int main(int argc, char **argv)
{
    /* A closed pipe and a file grown too large become errors of write(), and end like any other. */
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
    Options options;
    Status status = options_parse(&options, argc, argv);
    if (!status)
        status = run(&options);
    return (int)first_failure(status, output_close());
}
