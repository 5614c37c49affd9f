#include "cli/repl/session.h"

#include "cli/output.h"
#include "cli/prepare.h"
#include "cli/report.h"
#include "cli/run.h"

static bool evaluate(Session *session, bool more)
{
    Expression *expression = &session->expression;
    Span record = session_record(session);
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

Span session_record(const Session *session)
{
    return session->records ? records_current(session->records) : (Span){0};
}

void session_free(Session *session)
{
    expression_free(&session->expression);
    records_close(session->records);
}
