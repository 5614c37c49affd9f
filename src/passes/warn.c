#include "passes/warn.h"

#include "advice/warn.h"
#include "passes/scope.h"
#include "syntax/name.h"
#include "syntax/parser.h"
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

static Value first_key(Value path)
{
    Value before_dot = key_before_dot(path);
    return before_dot.length ? before_dot : path;
}

/* Whether its author put it in `literal` or `preserve`, as opposed to a front end. */
static bool is_quoted_on_purpose(const Source *source, const Ast *literal)
{
    return literal->signature && !(source->syntax->dialect && ast_is_lowered_literal(literal));
}

/* Whether it is a dialect's string that an array expression would take as a wildcard. */
static bool is_quoted_wildcard(const Source *source, const Ast *ast)
{
    return source->syntax->dialect && ast->kind == AST_LITERAL &&
           ast->value.type == ARREXP_STRING &&
           is_named_wildcard(ast->value.as.string, ast->value.length);
}

/* Whether one side of a comparison is such a string, and the other is a literal too. */
static bool is_compared_with_literal(const Ast *side)
{
    const Ast *call = side->parent;
    return call && call->signature && call->signature->flags & COMPARES && call->count == 2 &&
           is_plain_literal(&call->args[side == call->args]);
}

static NOINLINE bool warn_of_quoted_wildcard(const Source *source, const Ast *ast,
                                             WarningClass denied_by)
{
    const Syntax *syntax = source->syntax;
    ast_fail(ast, "in quotes this is plain text; to read the data, write %s%s%s",
             syntax->path_start, excerpt(ast->value.as.string + 1, ast->value.length - 1).text,
             syntax->path_end);
    return give(source, denied_by);
}

static NOINLINE bool warn_of_comparison(const Source *source, const Ast *call)
{
    const Ast *sides = call->args;
    for (size_t i = 0; i < 2; i++) {
        if (is_quoted_wildcard(source, &sides[i]) && is_compared_with_literal(&sides[i]))
            return warn_of_quoted_wildcard(source, &sides[i], WARNING_BASIC);
    }
    const Ast *word = &sides[!is_bare_word(&sides[0])];
    if (!is_plain_literal(&sides[0]) || !is_plain_literal(&sides[1]) || !is_bare_word(word))
        return true;
    ast_fail(word,
             "'%s' compares two literals, so a $ may be missing; to read the data, write %s%s%s",
             excerpt_name(call->label).text, source->syntax->path_start,
             excerpt(word->value.as.string, word->value.length).text, source->syntax->path_end);
    return give(source, WARNING_BASIC);
}

/* Whether a loop's body is a word that starts with the item's name, or that serves as its key. */
static bool is_body_without_dollar(const Source *source, const Ast *body)
{
    if (body->role != ROLE_BODY || source->syntax->dialect || !is_bare_word(body))
        return false;
    Value item = ast_loop_item(body);
    return same_text(first_key(body->value), item) ||
           (body->parent->signature->flags & KEYED && is_plain_name(item.as.string, item.length));
}

static NOINLINE bool warn_of_body(const Source *source, const Ast *body)
{
    Value word = body->value;
    Value item = ast_loop_item(body);
    ast_fail(body, "this is the same text for every item; to read the item, write \"$");
    if (!same_text(first_key(word), item))
        error_append("%s.", excerpt(item.as.string, item.length).text);
    error_append("%s\"", excerpt(word.as.string, word.length).text);
    return give(source, WARNING_BASIC);
}

/* ---- Conditions that are constant ------------------------------------------------------------ */

/* Whether the parent asks if this node is truthy, though it may also give the node's value. */
static bool is_tested(const Ast *ast)
{
    const Signature *signature = ast->parent ? ast->parent->signature : NULL;
    if (!signature || !(signature->flags & TESTS))
        return false;
    bool loops = signature->first[1] == ROLE_NAME;
    return loops ? ast->role == ROLE_BODY : ast->role != ROLE_BRANCH;
}

/* Whether it only decides something. The last operand of an `or` that gives a value is a result. */
static bool is_condition(const Source *source, const Ast *ast)
{
    const Ast *call = ast->parent;
    if (!call)
        return source->use == USE_CONDITION;
    if (!is_tested(ast))
        return false;
    bool is_result = ast->role == ROLE_LAZY && call->signature->gives == ANY_VALUE &&
                     ast_index(ast) == call->count && !call->broken;
    return !is_result || is_condition(source, call);
}

/* Reads a string such as "is_admin", "user.active" or "is-admin" as the path that it names. */
static bool read_word(const Ast *ast, Keys *keys)
{
    if (!is_plain_literal(ast) || ast->value.type != ARREXP_STRING || !ast->value.length)
        return false;
    const char *text = ast->value.as.string;
    const char *end = text + ast->value.length;
    return name_end(text, end, "") > text && !starts_with_digit(text, end) &&
           name_end(text, end, ".-") == end && keys_read(keys, text, end);
}

static NOINLINE bool warn_of_word(const Source *source, const Scope *scope, const Ast *ast)
{
    const Syntax *syntax = source->syntax;
    Keys keys;
    if (!read_word(ast, &keys))
        return true;
    Excerpt word = excerpt(ast->value.as.string, ast->value.length);
    bool bound = scope_find(scope, keys.keys[0]) != NO_LOCAL;
    ast_fail(ast, "the condition \"%s\" is plain text, so it never varies", word.text);
    if (bound && syntax->dialect) {
        error_append("; to read the bound name, remove the quotes");
    } else if (keys_are_readable(&keys, syntax)) {
        error_append("%s; to read the %s, write ",
                     strchr(syntax->path_start, '$') && keys_fit_wildcard(&keys)
                         ? ", and a $ may be missing"
                         : "",
                     bound ? "bound name" : "data");
        keys_append(&keys, syntax);
    }
    if (!bound && !syntax->dialect)
        append_item_path(&keys, ast, "; to read the loop's item, write ");
    return give(source, WARNING_EXTRA);
}

static bool has_function_key(const Dialect *dialect, Value object)
{
    for (uint32_t i = 0; i < object.length; i++) {
        if (find_own_function(dialect, object.as.members[i].key))
            return true;
    }
    return false;
}

/* Whether it is an object of several keys that stands where JSONLogic would have an operation. */
static bool is_object_by_mistake(const Source *source, const Ast *ast)
{
    if (ast->value.type != ARREXP_OBJECT || ast->value.length < 2)
        return false;
    return !ast->parent || is_condition(source, ast) ||
           (is_tested(ast) && has_function_key(source->syntax->dialect, ast->value));
}

/* ---- Calls ----------------------------------------------------------------------------------- */

/* Where an array belongs, ["error", "warn"] is meant as a list of two words. */
static bool is_list_by_mistake(const Source *source, const Ast *call)
{
    if (!(call->signature->flags & RAISES) || !call->parent || source->syntax->dialect)
        return false;
    return call->takes & TYPE_ARRAY &&
           (!(call->takes & TYPE_BOOLEAN) || ast_call(call)->signature->flags & SEARCHES);
}

/* The path of the constant that a node reads, however it is spelled; NULL if it reads none. */
static const Path *constant_path(const Ast *ast)
{
    if (ast->kind == AST_CALL && ast->count == 1 && ast->args->made_up)
        ast = ast->args;
    return ast->kind == AST_CONSTANT ? ast->path : NULL;
}

static bool is_same_path(const Path *a, const Path *b)
{
    if (!a || !b || a->count != b->count)
        return false;
    for (uint32_t i = 0; i < a->count; i++) {
        Value key = a->keys[i];
        if (key.type != b->keys[i].type ||
            !(key.type == ARREXP_STRING ? same_text(key, b->keys[i])
                                        : key.as.number == b->keys[i].as.number))
            return false;
    }
    return true;
}

/* In jq, `.level == $level` compares a field with a constant. Here the constant hides the field. */
static bool warn_of_same_constant(const Source *source, const Ast *call)
{
    const Signature *signature = call->signature;
    uint32_t first = signature->first[0] == ROLE_OVERLOAD;
    const Ast *sides = call->args + first;
    if (signature->gives != TYPE_BOOLEAN || signature->flags & TESTS || call->count != first + 2 ||
        !is_same_path(constant_path(&sides[0]), constant_path(&sides[1])))
        return true;
    bool basic =
        signature->flags & COMPARES && ast_is_wildcard(&sides[0]) && ast_is_wildcard(&sides[1]);
    return warn_at(source, call, basic ? WARNING_BASIC : WARNING_EXTRA,
                   "both sides read the same constant, which hides the data's key of that "
                   "name; give the constant another name");
}

/* Whether text has a mark of a regex that plain text, such as "[name]" or "C:\dir", seldom has. */
static bool looks_like_regex(Value text)
{
    static const char *const marks[] = {"[0-9", "[1-9", "[a-z", "[A-Z", "[^",   "]+",
                                        ".*",   ".+",   "\\d+", "\\d*", "\\d{", "\\s+",
                                        "\\s*", "\\w+", "\\w*", "\\D+", "\\S+", "\\W+"};
    if (text.length == 2 && *text.as.string == '\\' && text.as.string[1] &&
        strchr("dswDSW", text.as.string[1]))
        return true;
    for (uint32_t at = 0; text.length > 2 && at < text.length && at < EXCERPT_SIZE; at++) {
        for (size_t i = 0; i < COUNT_OF(marks); i++) {
            size_t length = strlen(marks[i]);
            if (length <= text.length - at && memcmp(text.as.string + at, marks[i], length) == 0)
                return true;
        }
    }
    return false;
}

static NOINLINE bool warn_of_regex(const Source *source, const Scope *scope, const Ast *call)
{
    const Syntax *syntax = source->syntax;
    const Ast *text = &call->args[1];
    /* A lowering may bind the argument to a name first, and then its value follows that name. */
    if (text->kind == AST_LOCAL && text->made_up)
        text = scope_binding(scope, text->local)->name + 1;
    if (text->kind != AST_LITERAL || text->value.type != ARREXP_STRING || text->made_up ||
        is_quoted_on_purpose(source, text) || !looks_like_regex(text->value))
        return true;
    ast_fail(text, "'%s' looks for plain text, but this looks like a regex; for a regex, ",
             excerpt_name(call->label).text);
    bool replaces = call->count == 3 || call->made_up;
    if (replaces && syntax->dialect &&
        find_own_function(syntax->dialect, STRING_OF("substitute"))) {
        error_append("write JOIN(SPLIT_ON(text, regex), new)");
    } else {
        error_append("use ");
        append_operator(syntax, replaces ? "substitute" : "split-on");
    }
    return give(source, WARNING_EXTRA);
}

static bool warn_of_call(const Source *source, const Scope *scope, const Ast *call)
{
    unsigned flags = call->signature->flags;
    if (is_list_by_mistake(source, call))
        return warn_at(source, call, WARNING_BASIC,
                       "this is a call that raises an error; for an array of values, write "
                       "[\"list\", \"error\", ...]");
    const char *suspicion = source->syntax->suspect ? source->syntax->suspect(call) : NULL;
    if (suspicion)
        return warn_at(source, call, WARNING_EXTRA, suspicion);
    if (flags & SEEKS_TEXT)
        return warn_of_regex(source, scope, call);
    return warn_of_same_constant(source, call) &&
           (!(flags & COMPARES) || warn_of_comparison(source, call));
}

/* ---- The walk -------------------------------------------------------------------------------- */

typedef struct {
    const Source *source;
    Scope scope;
    bool explained;        /* the front end has warned of the whole formula */
    size_t reads, effects; /* how many nodes so far read the data, and how many are impure */
} WarningWalk;

static bool warn_of_literal(WarningWalk *walk, const Ast *ast)
{
    const Source *source = walk->source;
    if (is_false_wildcard_literal(ast))
        return warn_of_false_wildcard(source, &walk->scope, ast);
    if (is_body_without_dollar(source, ast))
        return warn_of_body(source, ast);
    if (ast->made_up || walk->explained || is_quoted_on_purpose(source, ast))
        return true;
    if (is_quoted_wildcard(source, ast))
        return is_compared_with_literal(ast) || warn_of_quoted_wildcard(source, ast, WARNING_EXTRA);
    if (source->syntax->dialect && is_object_by_mistake(source, ast))
        return warn_at(
            source, ast, WARNING_EXTRA,
            "an object with several keys is a value, which is always truthy and is not evaluated; "
            "give an operation one key and no comment, or write {\"preserve\": {...}} for a value");
    return ast->value.type != ARREXP_STRING || !is_condition(source, ast) ||
           warn_of_word(source, &walk->scope, ast);
}

static bool visit(WarningWalk *walk, const Ast *ast);

/* Elise evaluates forms in a row and keeps the last, so `$active @and($admin)` ignores $active. */
static bool visit_argument(WarningWalk *walk, const Ast *call, const Ast *argument)
{
    size_t reads = walk->reads;
    size_t effects = walk->effects;
    if (!scope_bind_at(&walk->scope, argument) || !visit(walk, argument))
        return false;
    bool dropped = call->made_up && call->signature && call->signature->flags & DISCARDS &&
                   ast_index(argument) < call->count;
    return !dropped || walk->reads == reads || walk->effects > effects ||
           warn_at(walk->source, argument, WARNING_EXTRA,
                   "this value is not used, as only the last form gives the result; to combine "
                   "values, put them in one call, such as @and(a b)");
}

static bool visit(WarningWalk *walk, const Ast *ast)
{
    Scope *scope = &walk->scope;
    if (ast->kind == AST_LITERAL)
        return ast->broken || !role_is_expression(ast->role) || warn_of_literal(walk, ast);
    if (ast->kind == AST_LOCAL)
        scope_binding(scope, ast->local)->read = true;
    walk->reads += ast->kind == AST_DATA;
    walk->effects += ast->kind == AST_CALL && ast->signature->flags & IMPURE;
    uint32_t depth = scope_depth(scope);
    for (uint32_t i = 0; i < ast->count; i++) {
        if (!visit_argument(walk, ast, &ast->args[i]))
            return false;
    }
    if (ast->broken)
        return true;
    for (uint32_t local = depth; local < scope_depth(scope); local++) {
        if (!warn_of_binding(walk->source, scope_binding(scope, local)))
            return false;
    }
    scope_unbind(scope, depth);
    return ast->kind != AST_CALL || warn_of_call(walk->source, scope, ast);
}

/* A rule or a clause of a query is expected to have one value. */
static bool warn_if_second(const WarningWalk *walk, const Ast *root, const cJSON *formula)
{
    const Source *source = walk->source;
    if (source->use == USE_EACH || walk->explained || formula != source->formulas->next)
        return true;
    return warn_at(source, root, WARNING_EXTRA,
                   "this is a second formula, where one was expected; join them with an operator "
                   "or a function, such as AND(a, b), or remove one");
}

static bool walk_formula(const Source *source, const Ast *root, const cJSON *formula)
{
    WarningWalk walk = {.source = source,
                        .explained = source->syntax->dialect && noted_warning(formula)};
    bool going = warn_if_second(&walk, root, formula) && visit(&walk, root);
    scope_free(&walk.scope);
    return going;
}

bool warn_of_formula(const Source *source, const Ast *root, const cJSON *formula)
{
    if (!is_wanted(source))
        return true;
    if (!root->broken)
        return walk_formula(source, root, formula);
    ErrorState error = error_save();
    bool going = walk_formula(source, root, formula);
    if (going)
        error_restore(&error);
    else
        error_discard(&error);
    return going;
}
