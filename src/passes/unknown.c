#include "passes/unknown.h"

#include "base/excerpt.h"
#include "base/nearest.h"
#include "syntax/name.h"
#include "syntax/spelling.h"

/* Our names for what jq, JSONLogic and JavaScript call otherwise, with spaces between their names.
 */
static const struct {
    const char *ours, *theirs;
} translations[] = {
    {"all", "and &&"},
    {"any", "or ||"},
    {"!", "not"},
    {"==", "=== = eq equals"},
    {"!=", "!== <> ne neq"},
    {"<", "lt"},
    {"<=", "le lte"},
    {">", "gt"},
    {">=", "ge gte"},
    {"+", "add plus"},
    {"-", "sub subtract minus"},
    {"*", "mul multiply times"},
    {"/", "div divide"},
    {"%", "mod modulo"},
    {"^", "pow power **"},
    {"if", "?: ? cond ternary ifelse"},
    {"match", "switch"},
    {"coalesce", "?? // default ifnull"},
    {"boolean", "!! Boolean bool"},
    {"literal", "preserve quote"},
    {"field", "val getpath path prop"},
    {"has", "exists hasOwn hasOwnProperty missing"},
    {"error", "throw"},
    {"try", "catch"},
    {"typeof", "type"},
    {"to-string", "tostring str"},
    {"parse-number", "tonumber parseFloat parseInt int float"},
    {"parse-json", "fromjson JSON.parse parse"},
    {"to-json", "tojson JSON.stringify stringify @json"},
    {"number-format", "toFixed toLocaleString"},
    {"concat", "cat"},
    {"upcase", "upper uppercase toUpperCase toUpper ascii_upcase"},
    {"downcase", "lower lowercase toLowerCase toLower ascii_downcase"},
    {"trim", "strip"},
    {"length", "len count size"},
    {"slice", "substr substring"},
    {"contains", "includes"},
    {"in", "inside"},
    {"index-of", "index indexOf"},
    {"replace", "replaceAll"},
    {"filter", "select where"},
    {"some", "none"},
    {"sort", "sort_by sortBy toSorted"},
    {"keys", "Object.keys keys_unsorted"},
    {"values", "Object.values"},
    {"at", "nth"},
    {"dict", "object"},
    {"list", "array"},
    {"matches", "test regex RegExp"},
    {"capture", "exec"},
    {"find-all", "scan matchAll"},
    {"substitute", "gsub"},
    {"split-on", "splits"},
    {"omit", "del delete delpaths"},
    {"merge", "assign Object.assign"},
    {"entries", "to_entries Object.entries with_entries"},
    {"from-entries", "Object.fromEntries"},
    {"append", "push"},
    {"flatten", "flat flatMap"},
    {"unique", "unique_by uniq distinct"},
    {"mean", "avg average"},
    {"reverse", "toReversed"},
    {"parse-time", "fromdate fromdateiso8601 strptime Date.parse"},
    {"format-time", "todate todateiso8601 strftime toISOString"},
    {"now", "Date.now"},
};

static bool has_word(const char *words, const char *word)
{
    for (const char *at = words; *at; at += *at == ' ') {
        size_t length = strcspn(at, " ");
        if (strncmp(at, word, length) == 0 && word[length] == '\0')
            return true;
        at += length;
    }
    return false;
}

/* Whether two names differ only in case and in dashes or underscores, as startsWith and starts-with
 * do. */
static bool has_same_letters(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += *a == '-' || *a == '_';
        b += *b == '-' || *b == '_';
        if (!(is_letter(*a) || is_digit(*a)) || (*a | 0x20) != (*b | 0x20))
            return !*a && !*b;
    }
}

/* The built-in operator that another language knows by this name; NULL if there is none. */
static const Signature *translate(const OperatorTable *operators, const char *name)
{
    if (strncmp(name, "Math.", strlen("Math.")) == 0)
        name += strlen("Math.");
    for (size_t i = 0; i < COUNT_OF(translations); i++) {
        if (has_word(translations[i].theirs, name))
            return operators->signatures.find(translations[i].ours);
    }
    const Signature *known = NULL;
    for (size_t i = 0; is_letter(*name) && (known = operators->signatures.at(i)) != NULL; i++) {
        if (has_same_letters(known->name, name))
            break;
    }
    return known;
}

static Nearest nearest_operator(const OperatorTable *operators, const arrexp_options *options,
                                const char *name)
{
    Nearest nearest = nearest_start(name, strlen(name));
    for (size_t i = 0; i < options->function_count; i++)
        nearest_offer(&nearest, options->functions[i].name, strlen(options->functions[i].name));
    const Signature *known;
    for (size_t i = 0; (known = operators->signatures.at(i)) != NULL; i++)
        nearest_offer(&nearest, known->name, strlen(known->name));
    return nearest;
}

/* Whether an array or object holds something that only an expression would evaluate. */
static bool holds_expression(const cJSON *tree)
{
    for (const cJSON *child = tree->child; child; child = child->next) {
        if (cJSON_IsArray(child) || (cJSON_IsObject(child) && holds_expression(child)) ||
            (cJSON_IsString(child) && is_wildcard(child->valuestring, strlen(child->valuestring))))
            return true;
    }
    return false;
}

/* Whether a call is probably an array of words, such as ["cat", "dog"], where one may go. */
static bool looks_like_values(const Ast *ast, const cJSON *call)
{
    if (!ast->parent || !(ast->takes & TYPE_ARRAY) || holds_expression(call))
        return false;
    const cJSON *item = call->child;
    while (item && cJSON_IsString(item))
        item = item->next;
    return item == NULL;
}

static void append_signature(const Signature *known)
{
    error_append("; did you mean '%s'", known->name);
    if (*known->arguments)
        error_append(" (%s)", known->arguments);
    error_append("?");
}

bool refuse_operator(const OperatorTable *operators, const arrexp_options *options, const Ast *call,
                     const cJSON *tree)
{
    const char *name = tree->child->valuestring;
    ast_fail(call, "unknown operator '%s'", excerpt_name(name).text);
    Nearest nearest = nearest_operator(operators, options, name);
    const Signature *known = translate(operators, name);
    if (looks_like_values(call, tree)) {
        error_append("; for an array of values, write [\"list\", ...] or [\"literal\", [...]]");
        nearest_suggest(&nearest, "to call '", "' instead");
    } else if (known) {
        append_signature(known);
    } else if (!nearest_suggest(&nearest, "'", "'")) {
        error_append(
            "; see the list of operators, or for an array of values write [\"list\", ...]");
        if (!holds_expression(tree))
            error_append(" or [\"literal\", [...]]");
    }
    return false;
}

bool refuse_object(const OperatorTable *operators, const Ast *object, const cJSON *tree)
{
    ast_fail(object, "an object is not an expression");
    const cJSON *only = tree->child && !tree->child->next ? tree->child : NULL;
    const Signature *known = only ? operators->signatures.find(only->string) : NULL;
    if (only && !known)
        known = translate(operators, only->string);
    if (known && known->first[0] == ROLE_REFERENCE)
        error_append("; to read the data, write a wildcard such as \"$name\"");
    else if (known && cJSON_IsArray(only))
        error_append("; a call is an array, as in [\"%s\", ...]", known->name);
    else if (holds_expression(tree))
        error_append("; write [\"dict\", key, value, ...] to build one");
    else
        error_append("; write [\"literal\", {...}] for a fixed one, or [\"dict\", key, value, ...] "
                     "to build one");
    return false;
}

bool refuse_option(const Ast *option, const char *key)
{
    const Ast *call = ast_call(option);
    const OptionName *names = call->signature->options;
    /* The pointer stops at the object, since it has room only for the keys that we know. */
    ast_fail(option->parent, "'%s' has no option '%s'", call->label, excerpt_name(key).text);
    error_set_position(option->position, false);
    Nearest nearest = nearest_start(key, strlen(key));
    for (const OptionName *known = names; known->name; known++) {
        if (known->alias && strcmp(known->alias, key) == 0) {
            error_append("; did you mean '%s'?", known->name);
            return false;
        }
        nearest_offer(&nearest, known->name, strlen(known->name));
    }
    if (!nearest_suggest(&nearest, "'", "'")) {
        for (const OptionName *known = names; known->name; known++)
            error_append("%s %s", known > names ? "," : "; the options are", known->name);
    }
    return false;
}

/* A dialect may add a prime to a name, which its author never wrote and so must not be shown. */
static Nearest nearest_bound(const Syntax *syntax, const Scope *scope, Value wanted)
{
    Nearest nearest = nearest_start(wanted.as.string, wanted.length);
    for (uint32_t local = scope_depth(scope); local-- > 0;) {
        Value name = scope_binding(scope, local)->name->value;
        size_t prime = syntax->dialect && name.as.string[name.length - 1] == '\'';
        if (!nearest_offer(&nearest, name.as.string, name.length - prime))
            break;
    }
    return nearest;
}

bool refuse_unbound(const Syntax *syntax, const Scope *scope, const Ast *name)
{
    const Ast *call = name->parent;
    Value written = syntax->dialect ? make_string(call->label, strlen(call->label)) : name->value;
    ast_fail(call, "the name '%s' is not bound here",
             excerpt(written.as.string, written.length).text);
    Nearest nearest = nearest_bound(syntax, scope, written);
    if (nearest_suggest(&nearest, "'", "'"))
        return false;
    error_append("; bind it with %s", syntax->binder);
    Keys keys = {1, {written}};
    if (keys_are_readable(&keys, syntax)) {
        error_append(", or write ");
        keys_append(&keys, syntax);
        error_append(" to read the data");
    }
    return false;
}
