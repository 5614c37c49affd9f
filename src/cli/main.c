/*
 * The arrexp command. It uses the library only through the public headers.
 *
 * A run parses the arguments, compiles the expression into a query (prepare.h), and runs that over
 * each data file (run.h). input/ reads the files, and output/ writes results and messages.
 */
#include "cli/arguments.h"
#include "cli/constants.h"
#include "cli/output/console.h"
#include "cli/output/format.h"
#include "cli/prepare.h"
#include "cli/repl/repl.h"
#include "cli/run.h"

#include <signal.h>

static Status use_expression(const Options *options)
{
    Expression expression;
    Status status = expression_read(&expression, options);
    if (!status)
        status =
            (options->mode == MODE_EVALUATE ? run_expression : inspect_expression)(&expression);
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
        return use_expression(options);
    }
}

int main(int argc, char **argv)
{
    /* With these signals ignored, write() reports a closed pipe or a full file as an error. */
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
    Options options;
    Status status = parse_arguments(&options, argc, argv);
    if (!status && options.mode < MODE_LIST_OPS)
        status = constants_load(&options);
    if (!status)
        status = run(&options);
    constants_release(&options);
    format_close();
    /* Lost output matters more than a lack of truthy results. */
    Status closed = output_close();
    return (int)(status == STATUS_NONE_TRUTHY ? first_failure(closed, status)
                                              : first_failure(status, closed));
}
