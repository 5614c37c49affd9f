/* JSONLogic's table of operators, and the lowering of all but those that read the data. */
#include "syntax/jsonlogic/jsonlogic.h"

#include <math.h>

/* ---- Loops ----------------------------------------------------------------------------------- */

/*
 * Each loop becomes the built-in loop of the same meaning. If the body reads the index, the loop
 * goes through the indexes instead, and looks each item up.
 */

static const char array_name[] = "'array'";

typedef struct {
    const LogicOperation *operation;
    LogicScope scope;
    cJSON *body;
    bool allows_null; /* null counts as an empty array */
    bool named;       /* the array is needed more than once, so it is bound to a name */
    bool skips_first; /* the first item is where a `reduce` starts */
} LogicLoop;

static bool lower_body(LogicLoop *loop, bool is_condition)
{
    LogicOperation inside = scope_enter(loop->operation, &loop->scope);
    loop->body = lower_argument(&inside, 1);
    if (is_condition)
        loop->body = as_condition(&inside, loop->body);
    loop->named |= loop->scope.indexed;
    return loop->body != NULL;
}

static cJSON *lower_source(const LogicLoop *loop)
{
    const LogicOperation *operation = loop->operation;
    cJSON *source = lower_argument(operation, 0);
    if (!source || node_is_of(operation->parser, source, TYPE_ARRAY))
        return source;
    cJSON *items = CALL(operation, "jsonlogic-items", source);
    return loop->allows_null && !operation->lenient
               ? node_add(items, open_helper(operation, "list"))
               : items;
}

static cJSON *read_array(const LogicLoop *loop)
{
    return loop->named ? read_name(loop->operation, array_name) : lower_source(loop);
}

static cJSON *bound_name(const LogicLoop *loop, const char *word)
{
    return text_node(loop->operation, scope_name(&loop->scope, word).text);
}

static cJSON *look_up_item(const LogicLoop *loop)
{
    const LogicOperation *operation = loop->operation;
    return HELPER(operation, "at", HELPER(operation, "var", bound_name(loop, "index")),
                  read_array(loop));
}

/* A call of the loop operator, with its first argument. */
static cJSON *start_loop(const LogicLoop *loop, const char *name)
{
    const LogicOperation *operation = loop->operation;
    cJSON *array = read_array(loop);
    if (loop->scope.indexed)
        array = HELPER(operation, "range", number_node(operation, 0),
                       HELPER(operation, "length", array));
    if (loop->skips_first)
        array = HELPER(operation, "slice", array, number_node(operation, 1));
    return CALL(operation, name, array);
}

/* Adds the name that each iteration binds, and the body. */
static cJSON *end_loop(const LogicLoop *loop, cJSON *call)
{
    if (!loop->scope.indexed)
        return node_add(node_add(call, bound_name(loop, "item")), loop->body);
    cJSON *body =
        HELPER(loop->operation, "let", bound_name(loop, "item"), look_up_item(loop), loop->body);
    return node_add(node_add(call, bound_name(loop, "index")), body);
}

static cJSON *bind_array(const LogicLoop *loop, cJSON *result)
{
    const LogicOperation *operation = loop->operation;
    if (!loop->named || !result)
        return result;
    return HELPER(operation, "let", text_node(operation, array_name), lower_source(loop), result);
}

/* By default, `map` and `filter` accept a null that is computed, but not a literal one. */
static cJSON *lower_collecting(const LogicOperation *operation, bool filters)
{
    if (!operation->lenient &&
        (cJSON_IsNull(operation->first) || cJSON_IsNull(operation->first->next)))
        return refuse_arguments(operation, "needs an array and a rule, but one of them is null");
    LogicLoop loop = {.operation = operation, .scope = {.kind = SCOPE_ITEM}, .allows_null = true};
    if (!lower_body(&loop, filters))
        return NULL;
    cJSON *call = end_loop(&loop, start_loop(&loop, filters ? "filter" : "map"));
    if (filters && loop.scope.indexed)
        call = HELPER(operation, "map", call, bound_name(&loop, "index"), look_up_item(&loop));
    return bind_array(&loop, call);
}

static cJSON *lower_map(const LogicOperation *operation)
{
    return lower_collecting(operation, false);
}

static cJSON *lower_filter(const LogicOperation *operation)
{
    return lower_collecting(operation, true);
}

/* Wraps the body of a `reduce` in a binding of {"current": item, "accumulator": total}. */
static cJSON *bind_pair(const LogicLoop *loop)
{
    const LogicOperation *operation = loop->operation;
    cJSON *pair = HELPER(operation, "dict", text_node(operation, "current"),
                         HELPER(operation, "var", bound_name(loop, "item")),
                         text_node(operation, "accumulator"),
                         HELPER(operation, "var", bound_name(loop, "accumulator")));
    return HELPER(operation, "let", bound_name(loop, "pair"), pair, loop->body);
}

static cJSON *lower_reduce(const LogicOperation *operation)
{
    LogicLoop loop = {.operation = operation, .scope = {.kind = SCOPE_REDUCE}, .allows_null = true};
    loop.named = loop.skips_first = operation->count < 3 && !operation->lenient;
    if (!lower_body(&loop, false))
        return NULL;
    if (loop.scope.paired)
        loop.body = bind_pair(&loop);
    cJSON *start;
    if (loop.skips_first)
        start = HELPER(operation, "jsonlogic-val", read_array(&loop), number_node(operation, 0));
    else
        start =
            operation->count < 3 ? atom_node(operation, cJSON_NULL) : lower_argument(operation, 2);
    cJSON *call = node_add(start_loop(&loop, "reduce"), start);
    return bind_array(&loop, end_loop(&loop, node_add(call, bound_name(&loop, "accumulator"))));
}

static cJSON *lower_some(const LogicOperation *operation)
{
    LogicLoop loop = {.operation = operation, .scope = {.kind = SCOPE_ITEM}};
    if (!lower_body(&loop, true))
        return NULL;
    return bind_array(&loop, end_loop(&loop, start_loop(&loop, "some")));
}

static cJSON *lower_none(const LogicOperation *operation)
{
    return CALL(operation, "!", lower_some(operation));
}

/*
 * `all` is false for an empty array, so it needs the array twice. An array that is simply read from
 * the data is not bound to a name, so that the loops can run over it without building it.
 */
static cJSON *lower_all(const LogicOperation *operation)
{
    const cJSON *source = operation->first;
    bool plain = plain_path(operation, source, "var") || plain_path(operation, source, "val");
    LogicLoop loop = {.operation = operation, .scope = {.kind = SCOPE_ITEM}, .named = !plain};
    if (!lower_body(&loop, true))
        return NULL;
    cJSON *filled = HELPER(operation, "some", read_array(&loop), bound_name(&loop, "item"),
                           atom_node(operation, cJSON_True));
    cJSON *every = end_loop(&loop, start_loop(&loop, "every"));
    return bind_array(&loop, CALL(operation, "all", filled, every));
}

/* ---- The other operators --------------------------------------------------------------------- */

static bool is(const LogicOperation *operation, const char *name)
{
    return strcmp(operation->function->about.name, name) == 0;
}

/* Starts a call of the operator's helper, whose first argument is the operator's own name. */
static cJSON *open_with_symbol(const LogicOperation *operation)
{
    const Function *function = operation->function;
    return CALL(operation, function->lowers_to, text_node(operation, function->about.name));
}

/* Adds the arguments, and fills in missing ones until there are at least two. */
static cJSON *add_two_or_more(const LogicOperation *operation, cJSON *call)
{
    if (operation->count >= 2 && !operation->unpacks)
        return add_arguments(operation, call);
    for (size_t i = 0; call && (i < 2 || i < operation->count); i++)
        call = node_add(call, lower_argument(operation, i));
    return call;
}

static cJSON *lower_two_or_more(const LogicOperation *operation)
{
    return add_two_or_more(operation, open_call(operation, operation->function->lowers_to));
}

/*
 * json-logic-js compares arrays and objects by identity, but each slot builds its own value. So if
 * the needle's path leads into the haystack's, the needle is read out of the haystack's value.
 */
static cJSON *lower_in(const LogicOperation *operation)
{
    LogicOperation needle = *operation;
    const cJSON *part = operation->lenient && operation->count > 1 ? operation->first->next : NULL;
    while (part && !plain_path(operation, part, "var"))
        part = part->child;
    if (part)
        needle.haystack_var = part;
    cJSON *call = CALL(operation, "jsonlogic-in", lower_argument(&needle, 0));
    return call ? node_add(call, lower_argument(operation, 1)) : NULL;
}

static cJSON *lower_first(const LogicOperation *operation)
{
    return lower_argument(operation, 0);
}

static cJSON *lower_preserve(const LogicOperation *operation)
{
    return CALL(operation, "literal", copy_json(operation, operation->given));
}

static cJSON *lower_comparison(const LogicOperation *operation)
{
    warn_of_operands(operation);
    return add_two_or_more(operation, open_with_symbol(operation));
}

/* Lowers arithmetic on fewer than two operands as json-logic-js does it. */
static cJSON *lower_lenient_few(const LogicOperation *operation, cJSON *call)
{
    if (is(operation, "*"))
        return operation->count ? lower_first(operation)
                                : refuse_arguments(operation, "needs at least one number");
    if (operation->function->lowering->lenient_most == 2)
        return add_two_or_more(operation, call);
    double identity = is(operation, "+") ? 0 : is(operation, "min") ? HUGE_VAL : -HUGE_VAL;
    return add_arguments(operation, node_add(call, number_node(operation, identity)));
}

/* The helper spreads a lone array into operands, so a lone operand is wrapped in another array. */
static cJSON *lower_arithmetic(const LogicOperation *operation)
{
    cJSON *call = open_with_symbol(operation);
    if (!call || operation->count >= 2 || is_bare(operation))
        return add_arguments(operation, call);
    if (operation->lenient)
        return lower_lenient_few(operation, call);
    return node_add(call, add_arguments(operation, open_helper(operation, "list")));
}

static cJSON *lower_cat(const LogicOperation *operation)
{
    cJSON *call = add_arguments(operation, open_call(operation, "jsonlogic-cat"));
    return operation->count >= 2 || is_bare(operation) ? call
                                                       : node_add(call, text_node(operation, ""));
}

static cJSON *lower_merge(const LogicOperation *operation)
{
    cJSON *call =
        CALL(operation, "flatten", add_arguments(operation, open_helper(operation, "list")));
    return is_bare(operation) ? node_add(call, number_node(operation, 2)) : call;
}

static cJSON *lower_if(const LogicOperation *operation)
{
    if (operation->count < 2)
        return operation->count ? lower_first(operation) : atom_node(operation, cJSON_NULL);
    cJSON *call = open_call(operation, "if");
    bool is_condition = true;
    for (const cJSON *rule = operation->first; call && rule; rule = rule->next) {
        cJSON *node = lower_rule(operation, rule);
        call = node_add(call, is_condition && rule->next ? as_condition(operation, node) : node);
        is_condition = !is_condition;
    }
    return operation->count % 2 ? call : node_add(call, atom_node(operation, cJSON_NULL));
}

static cJSON *lower_not(const LogicOperation *operation)
{
    return CALL(operation, "!", as_condition(operation, lower_first(operation)));
}

static cJSON *lower_one(const LogicOperation *operation)
{
    return CALL(operation, operation->function->lowers_to, lower_first(operation));
}

/* Among booleans, `and` and `or` are the array expressions' `all` and `any`. */
static cJSON *lower_connective(const LogicOperation *operation)
{
    cJSON *call = add_arguments(operation, open_call(operation, operation->function->lowers_to));
    if (!call || !operation->count)
        return call;
    const cJSON *argument = call_first_argument(call);
    while (argument && node_is_of(operation->parser, argument, TYPE_BOOLEAN))
        argument = argument->next;
    if (!argument)
        call_set_operator(call, is(operation, "and") ? "all" : "any");
    return call;
}

static cJSON *lower_coalesce(const LogicOperation *operation)
{
    return operation->count ? add_arguments(operation, open_call(operation, "coalesce"))
                            : atom_node(operation, cJSON_NULL);
}

static cJSON *lower_try(const LogicOperation *operation)
{
    if (operation->count < 2)
        return lower_first(operation);
    LogicScope scope = {.kind = SCOPE_ERROR};
    LogicOperation inside = scope_enter(operation, &scope);
    cJSON *call =
        CALL(operation, "jsonlogic-try", text_node(operation, scope_name(&scope, "error").text));
    for (const cJSON *rule = operation->first; call && rule; rule = rule->next) {
        inside.scope = rule == operation->first ? operation->scope : &scope;
        inside.caught = operation->caught || rule->next;
        call = node_add(call, lower_rule(&inside, rule));
    }
    return call;
}

/* clang-format off */
#define BY(lower, bare, lenient_most) \
    .lowering = &(const Lowering){(lower), BARE_IS_##bare, (lenient_most)}

#define COMPARISON(name, summary, lenient_most)                            \
    {{(name), "a b ...", (summary)}, 2, MANY, "jsonlogic-compare",         \
     BY(lower_comparison, INVALID, lenient_most)}

#define ARITHMETIC(name, summary, min_args, lenient_most)                  \
    {{(name), "number ...", (summary)}, (min_args), MANY, "jsonlogic-math", \
     BY(lower_arithmetic, SPREAD, lenient_most)}

static const Function functions[] = {
    {{"var", "[path [fallback]]", "What a dotted path leads to in the data"},
     0, 2, BY(lower_var, ARGUMENT, 2)},
    {{"val", "key ...", "What the keys lead to in the data"},
     0, MANY, BY(lower_val, ARGUMENT, MANY)},
    {{"exists", "key ...", "Whether the keys lead to anything"},
     0, MANY, BY(lower_exists, ARGUMENT, MANY)},
    {{"missing", "path ...", "The paths that lead to nothing, null or \"\""},
     0, MANY, BY(lower_missing, ARGUMENT, MANY)},
    {{"missing_some", "count paths", "As missing, but empty if this many are there"},
     2, 2, BY(lower_missing_some, UNPACKED, 2)},
    {{"preserve", "json", "Any JSON, as it is written"},
     0, MANY, BY(lower_preserve, ARGUMENT, MANY)},
    {{"??", "value ...", "The first value that is not null"},
     0, MANY, BY(lower_coalesce, ARGUMENT, MANY)},
    {{"if", "condition result ... [fallback]", "The result after the first truthy condition"},
     0, MANY, BY(lower_if, INVALID, MANY)},
    {{"?:", "condition result ... [fallback]", "The same as if"},
     0, MANY, BY(lower_if, INVALID, MANY)},
    {{"and", "value ...", "The first falsy value, or the last"},
     0, MANY, "jsonlogic-and", BY(lower_connective, INVALID, MANY)},
    {{"or", "value ...", "The first truthy value, or the last"},
     0, MANY, "jsonlogic-or", BY(lower_connective, INVALID, MANY)},
    {{"!", "value", "Whether a value is falsy"},
     0, 1, BY(lower_not, ARGUMENT, 1)},
    {{"!!", "value", "Whether a value is truthy"},
     0, 1, "jsonlogic-bool", BY(lower_one, ARGUMENT, 1)},
    COMPARISON("==", "Whether each equals the next, after conversion", 2),
    COMPARISON("!=", "Whether each differs from the next, after conversion", 2),
    COMPARISON("===", "Whether each equals the next", 2),
    COMPARISON("!==", "Whether each differs from the next", 2),
    COMPARISON("<", "Whether each is below the next", 3),
    COMPARISON("<=", "Whether each is at most the next", 3),
    COMPARISON(">", "Whether each is above the next", 2),
    COMPARISON(">=", "Whether each is at least the next", 2),
    ARITHMETIC("+", "Adds numbers", 0, MANY),
    ARITHMETIC("-", "The first minus the rest; negates one", 1, 2),
    ARITHMETIC("*", "Multiplies numbers", 0, MANY),
    ARITHMETIC("/", "The first divided by the rest; inverts one", 1, 2),
    ARITHMETIC("%", "The remainder of the first, divided by each of the rest", 2, 2),
    ARITHMETIC("min", "The least number", 1, MANY),
    ARITHMETIC("max", "The greatest number", 1, MANY),
    {{"cat", "value ...", "Joins values into one string"},
     0, MANY, BY(lower_cat, SPREAD, MANY)},
    {{"substr", "text start [length]", "A part of text; negatives count from the end"},
     2, 3, "jsonlogic-substr", BY(lower_two_or_more, UNPACKED, 3)},
    {{"in", "needle haystack", "Whether text holds a part, or an array an item"},
     2, 2, BY(lower_in, UNPACKED, 2)},
    {{"merge", "value ...", "One array, in which each array among the values is opened"},
     0, MANY, BY(lower_merge, SPREAD, MANY)},
    {{"map", "array rule", "The rule's value for each item"},
     2, 2, BY(lower_map, INVALID, 2)},
    {{"filter", "array rule", "The items for which the rule is truthy"},
     2, 2, BY(lower_filter, INVALID, 2)},
    {{"reduce", "array rule [start]", "An accumulator that the rule updates for each current item"},
     2, 3, BY(lower_reduce, INVALID, 3)},
    {{"all", "array rule", "Whether there are items, and the rule is truthy for each"},
     2, 2, BY(lower_all, INVALID, 2)},
    {{"some", "array rule", "Whether the rule is truthy for some item"},
     2, 2, BY(lower_some, INVALID, 2)},
    {{"none", "array rule", "Whether the rule is truthy for no item"},
     2, 2, BY(lower_none, INVALID, 2)},
    {{"try", "value ...", "The first value that raises no error; the last error is the data"},
     1, MANY, BY(lower_try, ARGUMENT, MANY)},
    {{"throw", "type", "Raises an error of this type, or an object that has one"},
     1, 1, "jsonlogic-throw", BY(lower_one, ARGUMENT, 1)},
    {{"log", "value", "The value; nothing is printed"},
     0, 1, "jsonlogic-or", BY(lower_one, ARGUMENT, 1)},
};
/* clang-format on */

const Dialect jsonlogic_dialect = {
    .functions = functions,
    .function_count = COUNT_OF(functions),
    .sigil = "",
    .names_operators = true,
};
