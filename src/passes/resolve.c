#include "passes/resolve.h"

#include "base/excerpt.h"
#include "passes/unknown.h"
#include "passes/warn.h"
#include "program/constants.h"
#include "syntax/name.h"
#include "value/numeric.h"
#include "json/token.h"

#include <math.h>

static bool resolve_expression(Resolver *resolver, Ast *ast, const cJSON *tree);

static void start_node(Resolver *resolver, Ast *ast, const cJSON *tree, const Ast *parent,
                       Role role)
{
    *ast = (Ast){.role = role, .id = resolver->next_id++, .parent = parent, .label = ""};
    if (!resolver->source->text)
        return;
    resolver->position = source_position(resolver->source, resolver->position, noted_offset(tree));
    ast->position = resolver->position;
    ast->span = (Span){(uint32_t)noted_start(tree), (uint32_t)noted_end(tree)};
    ast->made_up = resolver->source->syntax->dialect && !notes_of(tree)->written;
    ast->inlined = notes_of(tree)->inlined;
}

static uint32_t count_siblings(const cJSON *first)
{
    uint32_t count = 0;
    for (; first; first = first->next)
        count++;
    return count;
}

static bool allocate_args(Resolver *resolver, Ast *ast, uint32_t count)
{
    ast->args = arena_alloc(resolver->arena, count * sizeof(Ast));
    ast->count = ast->args ? count : 0;
    return ast->args || ast_place(ast);
}

/* Cuts the tree short at a node that failed, so that what came before it can still be walked. */
static COLD bool break_at(Ast *parent, Ast *child)
{
    child->broken = true;
    parent->count = (uint32_t)(child - parent->args) + 1;
    return false;
}

static COLD bool refuse(const Resolver *resolver, const Ast *literal, const char *needs)
{
    return ast_refuse(literal, &resolver->source->syntax->about, needs, literal->value);
}

/* ---- Literals -------------------------------------------------------------------------------- */

/* The first number in a tree that the parser marked as having no faithful value. */
static const cJSON *find_flawed(const cJSON *tree)
{
    int type = tree_type(tree);
    if (type == cJSON_Number)
        return isfinite(tree->valuedouble) ? NULL : tree;
    const cJSON *flawed = NULL;
    if (type == cJSON_Array || type == cJSON_Object) {
        for (const cJSON *child = tree->child; child && !flawed; child = child->next)
            flawed = find_flawed(child);
    }
    return flawed;
}

static COLD bool refuse_number(const Source *source, const Ast *ast, const cJSON *number)
{
    if (!source->text)
        return ast_fail(ast, "the cJSON tree holds a number that is not finite");
    const char *token = source->text + noted_offset(number);
    size_t length = (size_t)(match_number(token, source->text + source->length) - token);
    ast_fail(ast, "a double cannot hold %s faithfully; write it as a string",
             excerpt(token, length).text);
    suggest_wide_integers(token, length);
    error_set_position(source_position(source, ast->position, noted_offset(number)), false);
    return false;
}

static bool resolve_literal(Resolver *resolver, Ast *ast, const cJSON *tree)
{
    const Source *source = resolver->source;
    const cJSON *flawed = source->options->flags & ARREXP_LENIENT ? NULL : find_flawed(tree);
    if (flawed)
        return refuse_number(source, ast, flawed);
    Heap heap = heap_without_limits(*resolver->arena);
    ast->kind = AST_LITERAL;
    ast->value = tree_read(&heap, tree, NUMBERS_LENIENT, true);
    *resolver->arena = heap.arena;
    return !failed(ast->value) || ast_place(ast);
}

static bool check_name(const Resolver *resolver, const Ast *name)
{
    Value text = name->value;
    if (text.type == ARREXP_STRING && text.length) {
        const char *end = text.as.string + text.length;
        if (name_end(text.as.string, end, "-?!'") == end)
            return true;
    }
    return refuse(resolver, name, "a name such as \"item\", with no $,");
}

static bool resolve_name(Resolver *resolver, Ast *name)
{
    if (!check_name(resolver, name))
        return false;
    /* Only `reduce` has two names in a row, and the first is not bound yet. */
    bool second = name > name->parent->args && name[-1].role == ROLE_NAME;
    if (second && same_text(name->value, name[-1].value))
        return refuse(resolver, name, "a name other than the total's");
    name->local = scope_depth(&resolver->scope) + second;
    return true;
}

static bool check_reference(const Resolver *resolver, const Ast *name)
{
    return check_name(resolver, name) &&
           (scope_find(&resolver->scope, name->value) != NO_LOCAL ||
            refuse_unbound(resolver->source->syntax, &resolver->scope, name));
}

static bool check_key(const Resolver *resolver, const Ast *key)
{
    Value value = key->value;
    if (value.type == ARREXP_STRING ||
        (value.type == ARREXP_NUMBER && is_whole_within(value.as.number, -INT32_MAX, INT32_MAX)))
        return true;
    refuse(resolver, key, "a literal string or whole number");
    if (value.type == ARREXP_ARRAY)
        error_append("; for a key that is computed, use get or at");
    return false;
}

static bool pick_overload(const Resolver *resolver, Ast *call, const Ast *name)
{
    const Overloads *overloads = call->callee->overloads;
    bool lenient = resolver->source->options->flags & ARREXP_LENIENT;
    for (size_t i = 0; name->value.type == ARREXP_STRING && i < overloads->count; i++) {
        call->callee = &(lenient ? overloads->lenient : overloads->strict)[i];
        const char *text = call->callee->signature.name;
        if (same_text(name->value, make_string(text, strlen(text))))
            return true;
    }
    return refuse(resolver, name, overloads->needs);
}

/* ---- Paths ----------------------------------------------------------------------------------- */

/* A program without 64-bit integers needs its own copy of a constant that has one. */
static Value narrow_constant(Resolver *resolver, Value name, Value constant)
{
    Value *copy = table_enter(&resolver->narrowed, resolver->arena, name);
    if (!copy || copy->type != ARREXP_MISSING)
        return copy ? *copy : FAILURE;
    Heap heap = heap_without_limits(*resolver->arena);
    *copy = value_import(&heap, constant, number_mode(resolver->source->options));
    *resolver->arena = heap.arena;
    return *copy;
}

/* The host's constant of this name; MISSING if there is none. */
static Value find_constant(Resolver *resolver, Value name)
{
    const arrexp_options *options = resolver->source->options;
    const Constants *constants = options->constants;
    const Value *found =
        constants && name.type == ARREXP_STRING ? object_find(constants->object, name) : NULL;
    if (!found)
        return MISSING;
    bool fits = !constants->has_int64 || number_mode(options) == NUMBERS_INT64;
    return fits ? *found : narrow_constant(resolver, name, *found);
}

static Path *new_path(Resolver *resolver, size_t count)
{
    Path *path = arena_alloc(resolver->arena, sizeof *path + count * sizeof(Value));
    if (path)
        *path = (Path){.count = (uint32_t)count, .first = 1};
    return path;
}

/* A bound name hides a constant, and a constant hides the data. */
static bool resolve_path(Resolver *resolver, Ast *ast, Path *path)
{
    Value name = path->count ? path->keys[0] : MISSING;
    ast->path = path;
    ast->local = scope_find(&resolver->scope, name);
    if (ast->local != NO_LOCAL) {
        ast->kind = AST_LOCAL;
        return true;
    }
    path->constant = find_constant(resolver, name);
    if (path->constant.type != ARREXP_MISSING) {
        ast->kind = AST_CONSTANT;
        return !failed(path->constant) || ast_place(ast);
    }
    ast->kind = AST_DATA;
    path->first = 0;
    while (path->first < path->count && path->keys[path->first].type == ARREXP_STRING)
        path->first++;
    return true;
}

static bool resolve_wildcard(Resolver *resolver, Ast *ast, const char *text, size_t length)
{
    size_t count = 1;
    for (size_t i = 0; i < length; i++)
        count += text[i] == '.';
    const char *label = arena_copy(resolver->arena, text, length);
    Path *path = label ? new_path(resolver, count) : NULL;
    if (!path)
        return ast_place(ast);
    ast->label = label;
    const char *at = label + 1;
    for (size_t i = 0; i < count; i++) {
        path->keys[i] = make_string(at, strcspn(at, "."));
        at += path->keys[i].length + 1;
    }
    return resolve_path(resolver, ast, path);
}

/* A Path holds an index from an array's start as text, as a wildcard spells it. */
static Value path_key(Resolver *resolver, Value key)
{
    if (key.type == ARREXP_STRING || key.as.number < 0)
        return key;
    char digits[DIGITS_SIZE];
    size_t length = (size_t)(integer_write(digits, (uint64_t)key.as.number) - digits);
    const char *text = arena_copy(resolver->arena, digits, length);
    return text ? make_string(text, length) : FAILURE;
}

static bool resolve_path_call(Resolver *resolver, Ast *call)
{
    Path *path = new_path(resolver, call->count);
    for (uint32_t i = 0; path && i < call->count; i++) {
        path->keys[i] = path_key(resolver, call->args[i].value);
        if (failed(path->keys[i]))
            path = NULL;
    }
    return path ? resolve_path(resolver, call, path) : ast_place(call);
}

/* ---- Calls ----------------------------------------------------------------------------------- */

/* An unknown or repeated option is refused before its value is looked at. */
static bool name_option(Ast *option, const char *key)
{
    const Ast *call = ast_call(option);
    const OptionName *names = call->signature->options;
    while (names[option->option].name && strcmp(names[option->option].name, key) != 0)
        option->option++;
    if (!names[option->option].name)
        return refuse_option(option, key);
    for (const Ast *earlier = option->parent->args; earlier < option; earlier++) {
        if (earlier->option == option->option)
            return ast_fail(option, "'%s' has the option '%s' twice", call->label, key);
    }
    return true;
}

static bool resolve_options(Resolver *resolver, Ast *object, const cJSON *tree)
{
    object->kind = AST_OPTIONS;
    if (!allocate_args(resolver, object, count_siblings(tree->child)))
        return false;
    Ast *option = object->args;
    for (const cJSON *member = tree->child; member; member = member->next, option++) {
        start_node(resolver, option, member, object, ROLE_VALUE);
        option->takes = ANY_VALUE;
        if (!name_option(option, member->string) || !resolve_expression(resolver, option, member))
            return break_at(object, option);
    }
    return true;
}

static bool resolve_literal_argument(Resolver *resolver, Ast *call, Ast *argument,
                                     const cJSON *tree)
{
    if (!resolve_literal(resolver, argument, tree))
        return false;
    switch (argument->role) {
    case ROLE_NAME:
        return resolve_name(resolver, argument);
    case ROLE_REFERENCE:
        return check_reference(resolver, argument);
    case ROLE_KEY:
        return check_key(resolver, argument);
    case ROLE_OVERLOAD:
        return pick_overload(resolver, call, argument);
    default:
        return true; /* The operator's `build` function checks its labels, stops and curves. */
    }
}

static bool resolve_argument(Resolver *resolver, Ast *call, uint32_t index, const cJSON *tree)
{
    Ast *argument = &call->args[index];
    start_node(resolver, argument, tree, call, signature_role(call->signature, index, call->count));
    if (!scope_bind_at(&resolver->scope, argument))
        return false;
    if (!role_is_expression(argument->role))
        return resolve_literal_argument(resolver, call, argument, tree);
    if (argument->role == ROLE_OPTIONS && cJSON_IsObject(tree))
        return resolve_options(resolver, argument, tree);
    argument->takes = signature_takes(&call->callee->signature, index);
    return resolve_expression(resolver, argument, tree);
}

static bool resolve_arguments(Resolver *resolver, Ast *call, const cJSON *tree)
{
    uint32_t depth = scope_depth(&resolver->scope);
    bool resolved = true;
    for (uint32_t i = 0; resolved && tree; i++, tree = tree->next)
        resolved = resolve_argument(resolver, call, i, tree) || break_at(call, &call->args[i]);
    if (scope_depth(&resolver->scope) > resolver->local_count)
        resolver->local_count = scope_depth(&resolver->scope);
    scope_unbind(&resolver->scope, depth);
    return resolved;
}

/* The host's table of functions may be gone before the program is, so each call has a copy. */
static NOINLINE const Operator *copy_custom(Arena *arena, const arrexp_function *function)
{
    struct {
        Operator entry;
        arrexp_function function;
    } *custom = arena_alloc(arena, sizeof *custom);
    const char *name = custom ? arena_copy(arena, function->name, strlen(function->name)) : NULL;
    if (!name)
        return NULL;
    custom->function = (arrexp_function){.call = function->call, .user = function->user};
    custom->entry = (Operator){SIGNATURE(name, NULL, function->min_args, function->max_args,
                                         .takes = function->types, .gives = ANY_VALUE,
                                         .flags = function->pure ? SLOW : SLOW | IMPURE),
                               .opcode = OP_CUSTOM, .custom = &custom->function};
    return &custom->entry;
}

/* A custom function hides the built-in operator of the same name. */
static bool find_callee(Resolver *resolver, Ast *call, const cJSON *tree)
{
    const cJSON *head = tree->child;
    if (!head || tree_type(head) != cJSON_String)
        return ast_fail(call, "an array is a call, so it must start with an operator's name; for "
                              "an array of values, write [\"list\", ...] or [\"literal\", [...]]");
    const arrexp_options *options = resolver->source->options;
    bool built_in = resolver->source->text && notes_of(tree)->built_in;
    for (size_t i = 0; !built_in && i < options->function_count; i++) {
        if (strcmp(options->functions[i].name, head->valuestring) == 0) {
            call->callee = copy_custom(resolver->arena, &options->functions[i]);
            return call->callee || ast_place(call);
        }
    }
    call->callee = resolver->operators->find(head->valuestring);
    return call->callee || refuse_operator(resolver->operators, options, call, tree);
}

/* Gives a call its signature, and the name by which its author knows it. */
static bool label_call(Resolver *resolver, Ast *call, const cJSON *tree, uint32_t count)
{
    const Signature *signature = &call->callee->signature;
    const char *text = resolver->source->text;
    const char *label = signature->name;
    if (text && notes_of(tree)->name_length)
        label = arena_copy(resolver->arena, text + noted_offset(tree), notes_of(tree)->name_length);
    if (!label || !signature_allows(signature, label, count))
        return ast_place(call);
    call->kind = AST_CALL;
    call->signature = signature;
    call->label = label;
    call->skipped = text ? notes_of(tree)->skipped : 0;
    return true;
}

static bool check_available(const arrexp_options *options, const Ast *call)
{
    const char *lacking = NULL;
    if (call->signature->flags & PRINTS && !options->print)
        lacking = "place to print to";
    else if (call->signature->flags & READS_CLOCK && !options->clock)
        lacking = "clock";
    return !lacking || ast_fail(call, "'%s' is not available: the host gave no %s",
                                excerpt_name(call->label).text, lacking);
}

static bool resolve_call(Resolver *resolver, Ast *call, const cJSON *tree)
{
    if (!find_callee(resolver, call, tree))
        return false;
    const cJSON *first = tree->child->next;
    uint32_t count = count_siblings(first);
    if (!label_call(resolver, call, tree, count) ||
        !check_available(resolver->source->options, call))
        return false;
    if (call->signature->first[0] == ROLE_JSON)
        return resolve_literal(resolver, call, first);
    if (!allocate_args(resolver, call, count) || !resolve_arguments(resolver, call, first))
        return false;
    return !(call->signature->flags & IS_PATH) || resolve_path_call(resolver, call);
}

static bool resolve_expression(Resolver *resolver, Ast *ast, const cJSON *tree)
{
    /* A front end's warning comes first, since it may explain the error that follows. */
    const Warning *warning = resolver->source->syntax->dialect ? noted_warning(tree) : NULL;
    if (warning && !warn_at(resolver->source, ast, warning->denied_by, warning->message))
        return false;
    if (noted_error(tree))
        return ast_fail(ast, "%s", noted_error(tree));
    int type = tree_type(tree);
    if (type == cJSON_Array)
        return resolve_call(resolver, ast, tree);
    if (type == cJSON_Object)
        return refuse_object(resolver->operators, ast, tree);
    size_t length = type == cJSON_String ? strlen(tree->valuestring) : 0;
    if (length && is_wildcard(tree->valuestring, length))
        return resolve_wildcard(resolver, ast, tree->valuestring, length);
    return resolve_literal(resolver, ast, tree);
}

void resolver_start(Resolver *resolver, const Source *source)
{
    resolver->source = source;
    resolver->position = TEXT_START;
    resolver->next_id = 0;
}

bool resolve_formula(Resolver *resolver, Ast *root, const cJSON *formula)
{
    start_node(resolver, root, formula, NULL, ROLE_VALUE);
    root->takes = ANY_VALUE;
    root->broken = !resolve_expression(resolver, root, formula);
    return !root->broken;
}

void resolver_free(Resolver *resolver)
{
    scope_free(&resolver->scope);
}
