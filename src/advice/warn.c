#include "advice/warn.h"

#include "advice/fail.h"
#include "value/container.h"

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

/* Only the first warning is given, so that a stream of similar records does not repeat it. */
static bool wants_warning(Context *context)
{
    const Program *program = context->program;
    if (!program->options.warn || context->warned == program->serial)
        return false;
    context->warned = program->serial;
    return true;
}

static bool give_at(Context *context, const Node *node)
{
    const Program *program = context->program;
    ast_place(node->ast);
    error_set_rule(program->rules ? context->rule : 0);
    return warning_give(&program->options, context_user(context));
}

bool warn_of_array_record(Context *context, const Node *node)
{
    if (!wants_warning(context))
        return true;
    error_set(ARREXP_ERROR_RUNTIME, "'%s' looks for a key, but the data is an array and has none",
              excerpt_name(node->ast->label).text);
    error_set_cause(ARREXP_CAUSE_MISSING);
    return give_at(context, node);
}

bool warn_of_path(Context *context, const Node *node, Value key)
{
    if (context->record.kind == RECORD_NONE || !wants_warning(context))
        return true;
    error_set(ARREXP_ERROR_RUNTIME,
              "'%s' takes a key, not a path, and there is no key '%s'; to reach a nested key, give "
              "it the inner object and the last key",
              excerpt_name(node->ast->label).text, excerpt(key.as.string, key.length).text);
    return give_at(context, node);
}

bool warn_of_absent_key(Context *context, const Node *node, Value object, Value key)
{
    Value first = key_before_dot(key);
    const Value *inner = first.length ? object_find(object, first) : NULL;
    return !inner || inner->type != ARREXP_OBJECT || warn_of_path(context, node, key);
}
