#include "compile/unknown.h"

#include "base/excerpt.h"
#include "syntax/name.h"

/* Our names for what jq, JSONLogic and JavaScript call otherwise, with theirs a space apart. */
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

/* Whether two names differ only in case and in their marks, as startsWith and starts-with do. */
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
static const Operator *translate(const OperatorTable *operators, const char *name)
{
    if (strncmp(name, "Math.", strlen("Math.")) == 0)
        name += strlen("Math.");
    for (size_t i = 0; i < COUNT_OF(translations); i++) {
        if (has_word(translations[i].theirs, name))
            return operators->find(translations[i].ours);
    }
    const Operator *row = NULL;
    for (size_t i = 0; is_letter(*name) && (row = operator_at(operators, i)) != NULL; i++) {
        if (has_same_letters(row->name, name))
            break;
    }
    return row;
}

static Nearest nearest_operator(const Compiler *compiler, const char *name)
{
    Nearest nearest = nearest_start(name, strlen(name));
    const arrexp_options *options = compiler->source->options;
    for (size_t i = 0; i < options->function_count; i++)
        nearest_offer(&nearest, options->functions[i].name, strlen(options->functions[i].name));
    const Operator *row;
    for (size_t i = 0; (row = operator_at(compiler->operators, i)) != NULL; i++)
        nearest_offer(&nearest, row->name, strlen(row->name));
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
static bool looks_like_values(const Node *node, const cJSON *call)
{
    if (!node->origin->parent || !(node->accepts & TYPE_ARRAY) || holds_expression(call))
        return false;
    const cJSON *item = call->child;
    while (item && cJSON_IsString(item))
        item = item->next;
    return item == NULL;
}

static void append_signature(const Operator *row)
{
    error_append("; did you mean '%s'", row->name);
    if (*row->arguments)
        error_append(" (%s)", row->arguments);
    error_append("?");
}

bool refuse_unknown(const Compiler *compiler, const Node *node, const cJSON *call)
{
    const char *name = call->child->valuestring;
    compile_fail(node->origin, "unknown operator '%s'", excerpt_name(name).text);
    Nearest nearest = nearest_operator(compiler, name);
    const Operator *row = translate(compiler->operators, name);
    if (looks_like_values(node, call)) {
        error_append("; for an array of values, write [\"list\", ...] or [\"literal\", [...]]");
        nearest_suggest(&nearest, "to call '", "' instead");
    } else if (row) {
        append_signature(row);
    } else if (!nearest_suggest(&nearest, "'", "'")) {
        error_append(
            "; see the list of operators, or for an array of values write [\"list\", ...]");
        if (!holds_expression(call))
            error_append(" or [\"literal\", [...]]");
    }
    return false;
}

bool refuse_object(const Compiler *compiler, const Origin *origin, const cJSON *object)
{
    compile_fail(origin, "an object is not an expression");
    const cJSON *only = object->child && !object->child->next ? object->child : NULL;
    const Operator *row = only ? compiler->operators->find(only->string) : NULL;
    if (only && !row)
        row = translate(compiler->operators, only->string);
    if (row && strcmp(row->name, "var") == 0)
        error_append("; to read the data, write a wildcard such as \"$name\"");
    else if (row && cJSON_IsArray(only))
        error_append("; a call is an array, as in [\"%s\", ...]", row->name);
    else if (holds_expression(object))
        error_append("; write [\"dict\", key, value, ...] to build one");
    else
        error_append("; write [\"literal\", {...}] for a fixed one, or [\"dict\", key, value, ...] "
                     "to build one");
    return false;
}
