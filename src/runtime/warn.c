#include "runtime/warn.h"

#include "runtime/fail.h"

bool warning_give(const arrexp_options *options, void *user)
{
    arrexp_error warning = *error_last();
    if (warning.kind == ARREXP_ERROR_MEMORY)
        return false;
    warning.kind = ARREXP_ERROR_NONE;
    ErrorState saved = error_save();
    options->warn(&warning, user);
    error_restore(&saved);
    return true;
}

bool warn_of_array_record(Context *context, const Node *node)
{
    const Program *program = context->program;
    if (!program->options.warn || context->warned == program->serial)
        return true;
    context->warned = program->serial;
    error_set(ARREXP_ERROR_RUNTIME, "'%s' looks for a key, but the data is an array and has none",
              excerpt_name(node->origin->label).text);
    error_set_cause(ARREXP_CAUSE_MISSING);
    error_place(node->origin);
    error_set_rule(program->rules ? context->rule : 0);
    return warning_give(&program->options, context_user(context));
}
