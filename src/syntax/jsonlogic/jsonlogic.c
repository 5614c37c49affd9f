/* Walks a JSONLogic rule: lowers its literals and arrays, and finds and checks each operation. */
#include "syntax/jsonlogic/jsonlogic.h"

#include "syntax/name.h"

static const char unpacked_name[] = PRIVATE_NAME("arguments");

/* ---- Warnings -------------------------------------------------------------------------------- */

static const Warning compares_literals = {
    WARNING_BASIC, "a comparison has only literals, since \"$name\" is plain "
                   "text here; to read the data, write {\"var\": \"name\"}"};
static const Warning several_operations = {
    WARNING_BASIC, "an object with several keys is a value, and is not evaluated; "
                   "join operations with \"and\", or run named rules as a rule set"};
static const Warning array_expression = {
    WARNING_BASIC, "this looks like an array expression, which JSONLogic takes as a list of "
                   "values; an operation is written as {\"==\": [{\"var\": \"a\"}, 1]}"};

/* An object's only member; NULL if it has none or several. Of a repeated key, the last counts. */
static const cJSON *only_member(const cJSON *object)
{
    const cJSON *member = object->child;
    while (member && member->next && strcmp(member->string, member->next->string) == 0)
        member = member->next;
    return member && !member->next ? member : NULL;
}

static bool is_operator(const cJSON *member)
{
    Value name = make_string(member->string, strlen(member->string));
    return member->child && find_own_function(&jsonlogic_dialect, name);
}

/* Whether an object of several keys holds only operations, side by side or each under a name. */
static bool holds_operations(const cJSON *object)
{
    for (const cJSON *member = object->child; member; member = member->next) {
        const cJSON *named = cJSON_IsObject(member) ? only_member(member) : NULL;
        if (!is_operator(member) && !(named && is_operator(named)))
            return false;
    }
    return object->child != NULL;
}

static bool looks_like_wildcard(const cJSON *json)
{
    return cJSON_IsString(json) && is_named_wildcard(json->valuestring, strlen(json->valuestring));
}

void warn_of_operands(const LogicOperation *comparison)
{
    const cJSON *left = comparison->first;
    const cJSON *right = comparison->count == 2 && !is_bare(comparison) ? left->next : NULL;
    if (right && !left->child && !right->child &&
        (looks_like_wildcard(left) || looks_like_wildcard(right)))
        comparison->parser->warning = &compares_literals;
}

/* Whether this has the shape of an array expression's call, with a wildcard somewhere in it. */
static bool looks_like_call(const cJSON *json)
{
    if (!cJSON_IsArray(json) || !cJSON_IsString(json->child) || *json->child->valuestring == '$')
        return false;
    for (const cJSON *item = json->child->next; item; item = item->next) {
        if (looks_like_wildcard(item) || looks_like_call(item))
            return true;
    }
    return false;
}

/* ---- Lowering -------------------------------------------------------------------------------- */

/* A fresh operation for a piece of the rule, in the same scope and mode as `outer`. */
static LogicOperation placed_at(const LogicOperation *outer, const cJSON *part)
{
    return (LogicOperation){.parser = outer->parser,
                            .scope = outer->scope,
                            .haystack_var = outer->haystack_var,
                            .caught = outer->caught,
                            .lenient = outer->lenient,
                            .at = outer->parser->source->text + noted_offset(part)};
}

/* Gives the nodes that were made for a piece of the rule the span of that piece. */
static cJSON *standing_for(const cJSON *part, cJSON *node)
{
    return node_span(node, noted_start(part), noted_end(part));
}

cJSON *copy_json(const LogicOperation *operation, const cJSON *json)
{
    cJSON *copy = atom_node(operation, cJSON_NULL);
    if (!copy)
        return NULL;
    *copy = *json;
    copy->next = NULL;
    copy->string = NULL;
    return copy;
}

cJSON *lower_literal(const LogicOperation *operation, const cJSON *json)
{
    LogicOperation here = placed_at(operation, json);
    cJSON *copy = copy_json(&here, json);
    bool quoted = cJSON_IsArray(json) || cJSON_IsObject(json) ||
                  (cJSON_IsString(json) && *json->valuestring == '$');
    return quoted ? standing_for(json, HELPER(&here, "literal", copy)) : copy;
}

static cJSON *lower_array(const LogicOperation *outer, const cJSON *array)
{
    const cJSON *item = array->child;
    while (item && !item->child)
        item = item->next;
    if (!item)
        return lower_literal(outer, array);
    LogicOperation here = placed_at(outer, array);
    cJSON *list = open_helper(&here, "list");
    for (item = array->child; list && item; item = item->next)
        list = node_add(list, lower_rule(outer, item));
    return standing_for(array, list);
}

cJSON *lower_argument(const LogicOperation *operation, size_t index)
{
    if (operation->unpacks)
        return HELPER(operation, "jsonlogic-val", read_name(operation, unpacked_name),
                      number_node(operation, (double)index));
    if (index >= operation->count)
        return operation->lenient ? open_helper(operation, "jsonlogic-and")
                                  : atom_node(operation, cJSON_NULL);
    const cJSON *argument = operation->first;
    while (index-- > 0)
        argument = argument->next;
    return lower_rule(operation, argument);
}

cJSON *add_arguments(const LogicOperation *operation, cJSON *call)
{
    assert(!operation->unpacks);
    const cJSON *argument = operation->first;
    for (size_t i = 0; call && i < operation->count; i++, argument = argument->next)
        call = node_add(call, lower_rule(operation, argument));
    return call;
}

/* json-logic-js finds a mistake only on reaching it, so a rule that never does must still run. */
static bool runs_with_mistakes(const LogicOperation *operation)
{
    return operation->lenient && !(operation->parser->source->options->flags & ARREXP_CHECK);
}

/* A node that raises an error if evaluation reaches it. */
static cJSON *raise_later(const LogicOperation *operation, const char *type, const char *message)
{
    cJSON *detail = text_node(operation, message);
    return CALL(operation, "jsonlogic-throw", text_node(operation, type), detail);
}

/* Turns the error that is set, which is about the operation's arguments, into a node. */
static COLD cJSON *break_arguments(const LogicOperation *operation)
{
    static const char type[] = "Invalid Arguments";
    if (error_last()->kind == ARREXP_ERROR_MEMORY)
        return NULL;
    if (operation->caught || runs_with_mistakes(operation))
        return raise_later(operation, type, error_last()->message);
    cJSON *node = text_node(operation, error_last()->message);
    if (!node)
        return NULL;
    error_set(ARREXP_ERROR_BUILD, "%s: %s", type, node->valuestring);
    return node_break(operation->parser, node);
}

cJSON *refuse_arguments(const LogicOperation *operation, const char *problem)
{
    error_set(ARREXP_ERROR_BUILD, "'%s' %s", operation->function->about.name, problem);
    return break_arguments(operation);
}

static cJSON *lower_unpacked(LogicOperation *operation)
{
    cJSON *array =
        HELPER(operation, "flatten", add_arguments(operation, open_helper(operation, "list")));
    operation->unpacks = true;
    operation->count = operation->function->max_args;
    return HELPER(operation, "let", text_node(operation, unpacked_name), array,
                  operation->function->lowering->lower(operation));
}

static cJSON *lower_standard(LogicOperation *operation)
{
    const Function *function = operation->function;
    const Lowering *lowering = function->lowering;
    if (operation->lenient) {
        if (operation->count > lowering->lenient_most)
            operation->count = lowering->lenient_most;
        return lowering->lower(operation);
    }
    BareArguments bare = is_bare(operation) ? lowering->bare : BARE_IS_ARGUMENT;
    if (bare == BARE_IS_INVALID)
        return refuse_arguments(operation, "needs its arguments written out in an array");
    if (bare == BARE_IS_UNPACKED && cJSON_IsObject(operation->given))
        return lower_unpacked(operation);
    if (bare != BARE_IS_SPREAD &&
        !arity_check(function->about.name, function->about.arguments, function->min_args,
                     function->max_args, operation->count))
        return break_arguments(operation);
    return lowering->lower(operation);
}

static cJSON *lower_nonstandard(const LogicOperation *operation, const char *custom, Value name)
{
    cJSON *call = node_call(operation->parser, custom, operation->at, operation->name_length);
    if (call && !custom)
        call = call_builtin(operation->parser, &jsonlogic_dialect, call, name, operation->count);
    if (!call || !noted_error(call))
        return add_arguments(operation, call);
    return runs_with_mistakes(operation)
               ? raise_later(operation, "Unknown Operator", noted_error(call))
               : call;
}

static cJSON *lower_operation(const LogicOperation *outer, const cJSON *object, const cJSON *member)
{
    Parser *parser = outer->parser;
    LogicOperation operation = placed_at(outer, object);
    const char *quote = walk_next(operation.at + 1);
    operation.at = quote + 1;
    operation.name_length = quoted_length(parser, quote);
    operation.given = member;
    operation.first = cJSON_IsArray(member) ? member->child : member;
    for (const cJSON *argument = operation.first; argument; argument = argument->next)
        operation.count++;
    Value name = make_string(member->string, strlen(member->string));
    const char *custom = find_custom_function(parser, &jsonlogic_dialect, name);
    operation.function = custom ? NULL : find_own_function(&jsonlogic_dialect, name);
    if (!operation.function)
        return lower_nonstandard(&operation, custom, name);
    return node_name_after(parser, lower_standard(&operation), operation.at, operation.name_length);
}

static cJSON *lower_part(const LogicOperation *outer, const cJSON *rule)
{
    if (cJSON_IsArray(rule))
        return lower_array(outer, rule);
    const cJSON *member = cJSON_IsObject(rule) ? only_member(rule) : NULL;
    if (member)
        return lower_operation(outer, rule, member);
    if (cJSON_IsObject(rule) && holds_operations(rule))
        outer->parser->warning = &several_operations;
    return lower_literal(outer, rule);
}

cJSON *lower_rule(const LogicOperation *outer, const cJSON *rule)
{
    return node_written(lower_part(outer, rule), noted_start(rule), noted_end(rule));
}

static bool parse_jsonlogic(Source *source)
{
    if (!source_parse_json(source))
        return false;
    Parser parser = parser_start(source);
    LogicOperation outermost = {.parser = &parser,
                                .lenient = source->options->flags & ARREXP_LENIENT};
    cJSON *formula = lower_rule(&outermost, source->parsed);
    if (looks_like_call(source->parsed))
        parser.warning = &array_expression;
    if (formula)
        note_warning(formula, parser.warning);
    source->formulas = formula;
    source->formula_count = 1;
    return formula != NULL;
}

const Syntax jsonlogic_syntax = {
    .about = {.name = "jsonlogic",
              .extension = "jsonlogic",
              .noun = "a JSONLogic rule",
              .null_word = "null",
              .true_word = "true",
              .false_word = "false"},
    .parse = parse_jsonlogic,
    .ignored_flags = ARREXP_DEFER_ERRORS,
    .dialect = &jsonlogic_dialect,
    .empty_array_is_falsy = true,
    .path_start = "{\"var\": \"",
    .path_end = "\"}",
};
