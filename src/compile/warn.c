#include "compile/warn.h"

#include "advice/fail.h"
#include "advice/warn.h"
#include "syntax/name.h"
#include "syntax/spelling.h"

static bool is_wanted(const Compiler *compiler)
{
    const arrexp_options *options = compiler->source->options;
    return options->warn || options->flags & ARREXP_DENY_WARNINGS;
}

/* Gives the build error that has just been set as a warning, unless those are denied. */
static bool give(const Compiler *compiler)
{
    const arrexp_options *options = compiler->source->options;
    error_set_rule(compiler->rule);
    return !(options->flags & ARREXP_DENY_WARNINGS) && warning_give(options, options->user);
}

static void append_var(Value name)
{
    error_append("[\"var\", %s]", excerpt_value(name, &array_syntax.about).text);
}

bool warn_of_string(Compiler *compiler, const Origin *origin, Value text)
{
    if (!is_wanted(compiler) || !is_false_wildcard(text.as.string, text.length))
        return true;
    Excerpt shown = excerpt_value(text, &array_syntax.about);
    compile_fail(origin, "%s is plain text, not a wildcard", shown.text);
    Value name = make_string(text.as.string + 1, text.length - 1);
    Keys keys;
    if (keys_read(&keys, name.as.string, name.as.string + name.length) && keys.count &&
        keys.keys[0].type == ARREXP_STRING &&
        scope_read(&compiler->scope, keys.keys[0]) != NO_LOCAL) {
        error_append("; to read the bound name, write ");
        if (keys.count == 1)
            append_var(keys.keys[0]);
        else
            keys_append(&keys, &array_syntax);
    } else {
        advise_on_false_wildcard(text);
    }
    error_append("; to keep the text, write [\"literal\", %s]", shown.text);
    return give(compiler);
}

/* A name that was never read may be one that its author tried to read with a wildcard. */
static bool warn_of_binding(Compiler *compiler, const Binding *binding)
{
    Value name = binding->name;
    if (binding->read || is_plain_name(name.as.string, name.length) ||
        compiler->source->syntax->dialect)
        return true;
    compile_fail(binding->origin, "a wildcard cannot spell the name '%s'; read it with ",
                 excerpt(name.as.string, name.length).text);
    append_var(name);
    return give(compiler);
}

/* Whether an argument stands in the text as a value, and has had no warning of its own. */
static bool is_plain_literal(const Node *argument)
{
    if (!is_constant(argument) || *argument->origin->label)
        return false;
    Value value = argument->constant;
    return value.type != ARREXP_STRING || !is_false_wildcard(value.as.string, value.length);
}

/* Whether an argument is written as a string that would be a wildcard if it had a $. */
static bool is_bare_word(const Node *argument)
{
    if (!is_plain_literal(argument) || argument->constant.type != ARREXP_STRING)
        return false;
    return is_plain_path(argument->constant.as.string, argument->constant.length);
}

/* In jq, `.level == $level` compares a field with a constant. Here the constant hides the field. */
static bool compares_constant_with_itself(const Node *node)
{
    const Origin *left = node->args[0].origin;
    const Origin *right = node->args[1].origin;
    return is_constant(&node->args[0]) && origin_is_wildcard(left) && origin_is_wildcard(right) &&
           strcmp(left->label, right->label) == 0;
}

/* Whether an argument is a front end's string that an array expression would take as a wildcard. */
static bool is_quoted_wildcard(const Compiler *compiler, const Node *argument)
{
    Value text = argument->constant;
    return compiler->source->syntax->dialect && is_constant(argument) && is_literal(argument) &&
           !origin_is_wildcard(argument->origin) && text.type == ARREXP_STRING &&
           is_named_wildcard(text.as.string, text.length);
}

static bool warn_of_quoted_wildcard(Compiler *compiler, const Node *argument)
{
    Excerpt text = excerpt(argument->constant.as.string, argument->constant.length);
    compile_fail(argument->origin, "in quotes this is plain text; to read the data, write %s",
                 text.text);
    return give(compiler);
}

static bool warn_of_comparison(Compiler *compiler, const Node *node)
{
    for (size_t i = 0; i < 2; i++) {
        if (is_quoted_wildcard(compiler, &node->args[i]) && is_plain_literal(&node->args[1 - i]))
            return warn_of_quoted_wildcard(compiler, &node->args[i]);
    }
    if (compares_constant_with_itself(node))
        return warn_at(compiler, node->origin,
                       "both sides read the same constant, which hides the data's key of that "
                       "name; give the constant another name");
    if (!is_plain_literal(&node->args[0]) || !is_plain_literal(&node->args[1]))
        return true;
    for (size_t i = 0; i < 2; i++) {
        Value word = node->args[i].constant;
        if (!is_bare_word(&node->args[i]))
            continue;
        const char *quote = compiler->source->syntax->quote;
        compile_fail(
            node->args[i].origin,
            "'%s' compares two literals, so a $ may be missing; to read the data, write %s$%s%s",
            excerpt_name(node->origin->label).text, quote,
            excerpt(word.as.string, word.length).text, quote);
        return give(compiler);
    }
    return true;
}

bool warn_of_body(Compiler *compiler, const Node *body, bool is_key)
{
    if (!is_wanted(compiler) || compiler->source->syntax->dialect || !is_bare_word(body))
        return true;
    Value word = body->constant;
    Value item = scope_binding(&compiler->scope, scope_depth(&compiler->scope) - 1)->name;
    const char *dot = memchr(word.as.string, '.', word.length);
    Value first = dot ? make_string(word.as.string, (size_t)(dot - word.as.string)) : word;
    bool names_item = same_text(first, item);
    if (!names_item && !(is_key && is_plain_name(item.as.string, item.length)))
        return true;
    compile_fail(body->origin, "this is the same text for every item; to read the item, write \"$");
    if (!names_item)
        error_append("%s.", excerpt(item.as.string, item.length).text);
    error_append("%s\"", excerpt(word.as.string, word.length).text);
    return give(compiler);
}

/* Where an array belongs, ["error", "warn"] is meant as a list of two words. */
static bool is_list_by_mistake(const Call *call)
{
    const Origin *parent = call->origin->parent;
    if (!(call->row->flags & RAISES) || !parent || call->compiler->source->syntax->dialect)
        return false;
    Types accepts = call->node->accepts;
    return accepts & TYPE_ARRAY && (!(accepts & TYPE_BOOLEAN) || parent->row->flags & SEARCHES);
}

bool warn_of_call(const Call *call, uint32_t depth)
{
    Compiler *compiler = call->compiler;
    if (!is_wanted(compiler))
        return true;
    for (uint32_t local = depth; local < scope_depth(&compiler->scope); local++) {
        if (!warn_of_binding(compiler, scope_binding(&compiler->scope, local)))
            return false;
    }
    if (is_list_by_mistake(call))
        return warn_at(compiler, call->origin,
                       "this is a call that raises an error; for an array of values, write "
                       "[\"list\", \"error\", ...]");
    return !(call->row->flags & COMPARES) || warn_of_comparison(compiler, call->node);
}

bool warn_at(Compiler *compiler, const Origin *origin, const char *message)
{
    if (!is_wanted(compiler))
        return true;
    compile_fail(origin, "%s", message);
    return give(compiler);
}

bool warn_of_note(Compiler *compiler, const Origin *origin, const cJSON *formula)
{
    return !compiler->source->text || !noted_warning(formula) ||
           warn_at(compiler, origin, noted_warning(formula));
}

bool warn_of_empty_source(Compiler *compiler)
{
    if (!is_wanted(compiler) || compiler->source->formula_count)
        return true;
    error_set(ARREXP_ERROR_BUILD, "a formula is missing, so there will be no result");
    error_set_position(TEXT_START, false);
    return give(compiler);
}
