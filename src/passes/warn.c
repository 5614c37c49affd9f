#include "passes/warn.h"

#include "advice/warn.h"
#include "passes/scope.h"
#include "syntax/name.h"
#include "syntax/spelling.h"
#include "value/show.h"

static bool is_wanted(const Source *source)
{
    return source->options->warn || source->options->flags & WARNING_BASIC;
}

/* Turns the build error that has just been set into a warning, unless it is denied. */
static bool give(const Source *source, WarningClass denied_by)
{
    const arrexp_options *options = source->options;
    error_set_rule(source->rule);
    if (options->flags & denied_by)
        return false;
    return options->warn ? warning_give(options, options->user)
                         : error_last()->kind != ARREXP_ERROR_MEMORY;
}

bool warn_at(const Source *source, const Ast *ast, WarningClass denied_by, const char *message)
{
    return !is_wanted(source) || ast_fail(ast, "%s", message) || give(source, denied_by);
}

bool warn_if_empty(const Source *source)
{
    if (!is_wanted(source) || source->formula_count)
        return true;
    error_set(ARREXP_ERROR_BUILD, "a formula is missing, so there will be no result");
    error_set_position(TEXT_START, false);
    return give(source, WARNING_BASIC);
}

/* ---- Names that a wildcard cannot spell ------------------------------------------------------ */

static void append_var(Value name)
{
    error_append("[\"var\", %s]", excerpt_value(name, &array_syntax.about).text);
}

/* Whether it is a string such as "$user-agent", which only looks like a wildcard. */
static bool is_false_wildcard_literal(const Ast *ast)
{
    return ast_is_bare_literal(ast) && ast->value.type == ARREXP_STRING &&
           is_false_wildcard(ast->value.as.string, ast->value.length);
}

static NOINLINE bool warn_of_false_wildcard(const Source *source, Scope *scope, const Ast *ast)
{
    Value text = ast->value;
    Excerpt shown = excerpt_value(text, &array_syntax.about);
    ast_fail(ast, "%s is plain text, not a wildcard", shown.text);
    Keys keys;
    bool is_path = keys_read(&keys, text.as.string + 1, text.as.string + text.length) && keys.count;
    uint32_t local = is_path ? scope_find(scope, keys.keys[0]) : NO_LOCAL;
    if (local == NO_LOCAL) {
        advise_on_false_wildcard(text);
    } else {
        scope_binding(scope, local)->read = true; /* One warning about the name is enough. */
        error_append("; to read the bound name, write ");
        if (keys.count == 1)
            append_var(keys.keys[0]);
        else
            keys_append(&keys, &array_syntax);
    }
    error_append("; to keep the text, write [\"literal\", %s]", shown.text);
    return give(source, WARNING_BASIC);
}

/* If such a name is never read, its author may have tried to read it with a wildcard. */
static NOINLINE bool warn_of_binding(const Source *source, const Binding *binding)
{
    Value name = binding->name->value;
    if (binding->read || is_plain_name(name.as.string, name.length) || source->syntax->dialect)
        return true;
    ast_fail(binding->name, "a wildcard cannot spell the name '%s'; read it with ",
             excerpt(name.as.string, name.length).text);
    append_var(name);
    return give(source, WARNING_BASIC);
}

/* ---- Text where a wildcard was meant --------------------------------------------------------- */

/* Whether it is written as a value, and has had no warning of its own. */
static bool is_plain_literal(const Ast *ast)
{
    return ast_is_bare_literal(ast) && !is_false_wildcard_literal(ast);
}

/* Whether it is a string that would be a wildcard if it had a $. */
static bool is_bare_word(const Ast *ast)
{
    return is_plain_literal(ast) && ast->value.type == ARREXP_STRING &&
           is_plain_path(ast->value.as.string, ast->value.length);
}

/* Whether it is a dialect's string that an array expression would take as a wildcard. */
static bool is_quoted_wildcard(const Source *source, const Ast *ast)
{
    return source->syntax->dialect && ast->kind == AST_LITERAL &&
           ast->value.type == ARREXP_STRING &&
           is_named_wildcard(ast->value.as.string, ast->value.length);
}

/* In jq, `.level == $level` compares a field with a constant. Here the constant hides the field. */
static bool is_same_constant(const Ast *left, const Ast *right)
{
    return left->kind == AST_CONSTANT && ast_is_wildcard(left) && ast_is_wildcard(right) &&
           strcmp(left->label, right->label) == 0;
}

static NOINLINE bool warn_of_comparison(const Source *source, const Ast *call)
{
    const Ast *sides = call->args;
    for (size_t i = 0; i < 2; i++) {
        if (!is_quoted_wildcard(source, &sides[i]) || !is_plain_literal(&sides[1 - i]))
            continue;
        ast_fail(&sides[i], "in quotes this is plain text; to read the data, write %s",
                 excerpt(sides[i].value.as.string, sides[i].value.length).text);
        return give(source, WARNING_BASIC);
    }
    if (is_same_constant(&sides[0], &sides[1]))
        return warn_at(source, call, WARNING_BASIC,
                       "both sides read the same constant, which hides the data's key of that "
                       "name; give the constant another name");
    const Ast *word = &sides[!is_bare_word(&sides[0])];
    if (!is_plain_literal(&sides[0]) || !is_plain_literal(&sides[1]) || !is_bare_word(word))
        return true;
    const char *quote = source->syntax->quote;
    ast_fail(word,
             "'%s' compares two literals, so a $ may be missing; to read the data, write %s$%s%s",
             excerpt_name(call->label).text, quote,
             excerpt(word->value.as.string, word->value.length).text, quote);
    return give(source, WARNING_BASIC);
}

/* A body such as "x.price" lacks its $. So does any word that serves as a key, such as "price". */
static NOINLINE bool warn_of_body(const Source *source, const Ast *body)
{
    if (source->syntax->dialect || !is_bare_word(body))
        return true;
    Value word = body->value;
    Value item = ast_loop_item(body);
    Value before_dot = key_before_dot(word);
    bool names_item = same_text(before_dot.length ? before_dot : word, item);
    bool is_key = body->parent->signature->flags & KEYED;
    if (!names_item && !(is_key && is_plain_name(item.as.string, item.length)))
        return true;
    ast_fail(body, "this is the same text for every item; to read the item, write \"$");
    if (!names_item)
        error_append("%s.", excerpt(item.as.string, item.length).text);
    error_append("%s\"", excerpt(word.as.string, word.length).text);
    return give(source, WARNING_BASIC);
}

/* ---- The walk -------------------------------------------------------------------------------- */

/* Where an array belongs, ["error", "warn"] is meant as a list of two words. */
static bool is_list_by_mistake(const Source *source, const Ast *call)
{
    if (!(call->signature->flags & RAISES) || !call->parent || source->syntax->dialect)
        return false;
    return call->takes & TYPE_ARRAY &&
           (!(call->takes & TYPE_BOOLEAN) || ast_call(call)->signature->flags & SEARCHES);
}

static bool warn_of_call(const Source *source, const Ast *call)
{
    if (is_list_by_mistake(source, call))
        return warn_at(source, call, WARNING_BASIC,
                       "this is a call that raises an error; for an array of values, write "
                       "[\"list\", \"error\", ...]");
    return !(call->signature->flags & COMPARES) || warn_of_comparison(source, call);
}

static bool walk(const Source *source, Scope *scope, const Ast *ast)
{
    if (ast->kind == AST_LOCAL)
        scope_binding(scope, ast->local)->read = true;
    if (!ast->broken && role_is_expression(ast->role) && is_false_wildcard_literal(ast))
        return warn_of_false_wildcard(source, scope, ast);
    uint32_t depth = scope_depth(scope);
    for (uint32_t i = 0; i < ast->count; i++) {
        const Ast *argument = &ast->args[i];
        if (!scope_bind_at(scope, argument) || !walk(source, scope, argument))
            return false;
    }
    if (ast->broken)
        return true;
    for (uint32_t local = depth; local < scope_depth(scope); local++) {
        if (!warn_of_binding(source, scope_binding(scope, local)))
            return false;
    }
    scope_unbind(scope, depth);
    if (ast->kind == AST_CALL)
        return warn_of_call(source, ast);
    return ast->role != ROLE_BODY || warn_of_body(source, ast);
}

bool warn_of_formula(const Source *source, const Ast *root)
{
    if (!is_wanted(source))
        return true;
    Scope scope = {0};
    ErrorState error = error_save();
    bool going = walk(source, &scope, root);
    if (going)
        error_restore(&error);
    else
        error_discard(&error);
    scope_free(&scope);
    return going;
}
