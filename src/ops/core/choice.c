/*
 * Boolean logic, and the operators that choose one of several branches: by a condition, by a label,
 * or by where a number falls among stops. All are lazy, and evaluate only the branch they choose.
 */
#include "ops/core/common.h"
#include "ops/family.h"

#include "columns/operators.h"
#include "ops/core/compare.h"
#include "value/index.h"
#include "value/sum.h"

/* ---- Logic and conditions ---- */

enum {
    SHORT_RESULT = 256 /* bytes in a constant that is too short to be worth charging for */
};

/* Whether a node's value is truthy, as a boolean, or FAILURE. */
INLINE Value eval_truth(Context *context, const Node *node)
{
    Value value = eval(context, node);
    if (LIKELY(value.type == ARREXP_BOOLEAN))
        return make_boolean(value.as.boolean);
    return failed(value) ? FAILURE : make_boolean(is_truthy(value));
}

Value op_boolean(Context *context, const Node *node)
{
    return eval_truth(context, &node->args[0]);
}

Value op_not(Context *context, const Node *node)
{
    Value truth = eval_truth(context, &node->args[0]);
    return failed(truth) ? FAILURE : make_boolean(!truth.as.boolean);
}

/* Short-circuits at the first argument whose truth is `decisive`, which is then the answer. */
INLINE Value short_circuit(Context *context, const Node *node, bool decisive)
{
    const Node *end = node->args + node->count;
    for (const Node *argument = node->args; argument < end; argument++) {
        Value truth = eval_truth(context, argument);
        if (failed(truth))
            return FAILURE;
        if (truth.as.boolean == decisive)
            return make_boolean(decisive);
    }
    return make_boolean(!decisive);
}

DEFINE_OPERATOR(op_all, short_circuit, false)
DEFINE_OPERATOR(op_any, short_circuit, true)

NOINLINE Value op_if(Context *context, const Node *node)
{
    const Node *fallback = node->args + node->count - 1;
    for (const Node *condition = node->args; condition < fallback; condition += 2) {
        Value truth = eval_truth(context, condition);
        if (failed(truth))
            return FAILURE;
        if (truth.as.boolean)
            return eval(context, condition + 1);
    }
    return eval(context, fallback);
}

/* The fast path for only_tests_words(). Its one call is a tail call, so it needs no stack frame. */
Value op_if_words(Context *context, const Node *node)
{
    const Node *fallback = node->args + node->count - 1;
    for (const Node *test = node->args; test < fallback; test += 2) {
        const Value *text = word_slot(context, test);
        if (UNLIKELY(text->type != ARREXP_STRING))
            return op_if(context, node);
        if (is_the_word(test, text))
            return test[1].constant;
    }
    return fallback->constant;
}

static bool is_short_scalar(const Node *node)
{
    return is_constant(node) && is_scalar(node->constant) && node->constant.length <= SHORT_RESULT;
}

/* Whether every condition compares a slot with a word, and every result is a short constant. */
static bool only_tests_words(Call *call)
{
    const Node *node = call->node;
    for (uint32_t i = 0; i < node->count; i++) {
        bool condition = i % 2 == 0 && i + 1 < node->count;
        if (!(condition ? node->args[i].opcode == OP_EQUAL_WORD : is_short_scalar(&node->args[i])))
            return false;
    }
    return true;
}

/* ---- Labels: match ---- */

Value op_match(Context *context, const Node *node)
{
    Value input = eval(context, &node->args[0]);
    if (failed(input))
        return input;
    const Value *found = NULL;
    if (is_number(input) || input.type == ARREXP_STRING) {
        LabelRoom room;
        Value key = label_key(input, &room);
        if (!charge(context, node, label_steps(input)))
            return FAILURE;
        found = table_find(node->table, key);
    }
    if (found)
        return eval(context, &node->args[ordinal_of(found)]);
    const Table *labels = node->table;
    if (UNLIKELY(may_look_alike(input, labels->members[0].key)) &&
        is_watching(context, WATCH_TYPES) && !warn_if_like_label(context, node, input, labels))
        return fail_here(node);
    return eval(context, &node->args[node->count - 1]);
}

static const char label_kinds[] = "a string, a whole number or an array of them";

static bool is_label(Value label)
{
    if (label.type != ARREXP_NUMBER)
        return label.type == ARREXP_STRING || is_int64(label);
    return fabs(label.as.number) < 0x1p53 && label.as.number == floor(label.as.number);
}

/* Adds a label to the hash table, with the index of the next argument, which is its result. */
static bool add_label(Call *call, Table *table, const Node *node, Value label)
{
    if (!is_label(label))
        return call_refuse(call, node, label_kinds, label);
    if (table->count && table->members[0].key.type != json_type(label))
        return call_refuse(call, node, "a label of the first label's type", label);
    LabelRoom *room = arena_alloc(call->arena, sizeof *room);
    Value *output = room ? table_enter(table, call->arena, label_key(label, room)) : NULL;
    if (!output)
        return ast_place(node->ast);
    if (output->type != ARREXP_MISSING)
        return call_refuse(call, node, "a label that is not used already", label);
    *output = make_ordinal((uint32_t)(node - call->node->args) + 1);
    return true;
}

static bool build_match(Call *call)
{
    Table *table = call_table(call, sizeof *table);
    bool built = table != NULL;
    for (uint32_t i = 1; built && i + 1 < call->node->count; i += 2) {
        const Node *node = &call->node->args[i];
        Spread labels = spread(&node->constant);
        if (labels.count == 0)
            return call_refuse(call, node, label_kinds, node->constant);
        for (uint32_t j = 0; built && j < labels.count; j++)
            built = add_label(call, table, node, labels.items[j]);
    }
    return built;
}

/* ---- step and interpolate, whose stops and outputs alternate from the third argument ---- */

static Value stop_at(const Node *node, size_t stop)
{
    return node->args[2 + 2 * stop].constant;
}

static size_t stop_count(const Node *node)
{
    return node->count / 2 - 1;
}

/* How many stops are at or below x. */
static size_t stops_reached(const Node *node, Value x)
{
    size_t low = 0;
    for (size_t high = stop_count(node); low < high;) {
        size_t middle = low + (high - low) / 2;
        if (number_at_most(stop_at(node, middle), x))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Value op_step(Context *context, const Node *node)
{
    Value x = finite_arg(context, node, 0);
    return failed(x) ? x : eval(context, &node->args[1 + 2 * stops_reached(node, x)]);
}

static Value output_at(Context *context, const Node *node, size_t stop)
{
    return finite_arg(context, node, 3 + 2 * stop);
}

/* This subtracts exactly, because two 64-bit integers may round to the same double. */
static double distance(Value from, Value to)
{
    if (!is_int64(from) && !is_int64(to))
        return to.as.number - from.as.number;
    return nearest_double(sum_of_two(to, number_negate(from)));
}

/* How far x is from one stop to the next, from 0 to 1. */
static double progress(const Node *node, size_t stop, Value x)
{
    double base = *(const double *)node->table;
    Value low = stop_at(node, stop);
    Value high = stop_at(node, stop + 1);
    double done = distance(low, x);
    double span = distance(low, high);
    if (base == 1 && isinf(span)) {
        double start = nearest_double(low) / 2;
        return (nearest_double(x) / 2 - start) / (nearest_double(high) / 2 - start);
    }
    if (base == 1)
        return done / span;
    double whole = pow(base, span) - 1;
    /* Where the power overflows, subtracting 1 from it would change nothing. */
    if (isinf(whole))
        return done == 0 ? 0 : pow(base, distance(high, x));
    return (pow(base, done) - 1) / whole;
}

Value op_interpolate(Context *context, const Node *node)
{
    if (stop_count(node) == 1)
        return output_at(context, node, 0);
    Value x = finite_arg(context, node, 1);
    if (failed(x))
        return x;
    size_t reached = stops_reached(node, x);
    Value from = output_at(context, node, reached ? reached - 1 : 0);
    if (failed(from) || reached == stop_count(node) || number_at_most(x, stop_at(node, 0)))
        return from;
    Value to = output_at(context, node, reached);
    if (failed(to))
        return to;
    double fraction = progress(node, reached - 1, x);
    double result = nearest_double(from) + fraction * distance(from, to);
    return is_finite(result)
               ? make_number(result)
               : fail_not_finite(context, node, result, (double[]){nearest_double(x)}, 1);
}

static bool check_stops(Call *call)
{
    for (uint32_t i = 2; i < call->node->count; i += 2) {
        const Node *stop = &call->node->args[i];
        if (!is_number(stop->constant) || !isfinite(nearest_double(stop->constant)))
            return call_refuse(call, stop, "a literal number", stop->constant);
        if (i > 2 && number_at_most(stop->constant, stop[-2].constant))
            return call_refuse(call, stop, "a stop above the one before", stop->constant);
    }
    return true;
}

/* A linear curve is an exponential one of base 1. */
static bool read_curve(Value curve, double *base)
{
    if (curve.type != ARREXP_ARRAY || curve.length == 0 || curve.as.items[0].type != ARREXP_STRING)
        return false;
    *base = 1;
    if (same_text(curve.as.items[0], STRING_OF("linear")))
        return true;
    if (!same_text(curve.as.items[0], STRING_OF("exponential")) || curve.length < 2 ||
        !is_number(curve.as.items[1]))
        return false;
    *base = nearest_double(curve.as.items[1]);
    return true;
}

static bool build_interpolate(Call *call)
{
    double *base = call_table(call, sizeof *base);
    const Node *curve = &call->node->args[0];
    if (base && !read_curve(curve->constant, base))
        return call_refuse(call, curve, "[\"linear\"] or [\"exponential\", base]", curve->constant);
    return base && check_stops(call);
}

/* ---- Guards: see rules/index.h ---- */

/* Whether every `stride`th argument before `end` is falsy for every value but the labels. */
static bool guard_conditions(const Node *node, uint32_t end, uint32_t stride, Guard *guard)
{
    for (uint32_t i = 0; i < end; i += stride) {
        if (!guard_of(&node->args[i], guard) || is_truthy(guard->otherwise))
            return false;
    }
    guard->otherwise = make_boolean(false);
    return true;
}

static bool guard_fallback(const Node *node, Guard *guard)
{
    guard->otherwise = literal_arg(node, node->count - 1);
    return is_scalar(guard->otherwise);
}

static bool guard_all(const Node *node, Guard *guard)
{
    return node->count && guard_conditions(node, 1, 1, guard);
}

static bool guard_any(const Node *node, Guard *guard)
{
    return node->count && guard_conditions(node, node->count, 1, guard);
}

static bool guard_if(const Node *node, Guard *guard)
{
    return guard_conditions(node, node->count - 1, 2, guard) && guard_fallback(node, guard);
}

static bool guard_match(const Node *node, Guard *guard)
{
    for (uint32_t i = 1; i + 1 < node->count; i += 2) {
        Spread labels = spread(&node->args[i].constant);
        if (!guard_labels(node, 0, labels.items, labels.count, guard))
            return false;
    }
    return guard_fallback(node, guard);
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("!", "value", 1, 1, .gives = TYPE_BOOLEAN, .flags = TESTS),
     .summary = "Whether a value is falsy", .opcode = OP_NOT, .block = block_not},
    {SIGNATURE("boolean", "value", 1, 1, .gives = TYPE_BOOLEAN, .flags = TESTS),
     .summary = "Whether a value is truthy", .opcode = OP_BOOLEAN, .block = block_all,
     .guard = guard_all},
    {SIGNATURE("to-boolean", "value", 1, 1, .gives = TYPE_BOOLEAN, .flags = TESTS),
     .summary = "The same as boolean", .opcode = OP_BOOLEAN, .block = block_all,
     .guard = guard_all},
    {SIGNATURE("all", "value ...", 0, MANY, .gives = TYPE_BOOLEAN, .repeated = {ROLE_LAZY},
               .flags = TESTS),
     .summary = "Whether every value is truthy", .opcode = OP_ALL, .block = block_all,
     .guard = guard_all},
    {SIGNATURE("any", "value ...", 0, MANY, .gives = TYPE_BOOLEAN, .repeated = {ROLE_LAZY},
               .flags = TESTS),
     .summary = "Whether some value is truthy", .opcode = OP_ANY, .block = block_any,
     .guard = guard_any},
    {SIGNATURE("if", "condition result ... fallback", 3, MANY, .gives = ANY_VALUE,
               .repeated = {ROLE_LAZY, ROLE_BRANCH}, .last = ROLE_BRANCH, .flags = TESTS),
     .summary = "The result after the first truthy condition", .opcode = OP_IF, .block = block_if,
     .guard = guard_if,
     .variants = VARIANTS({.opcode = OP_IF_WORDS, .fast_path = true, .charged = true,
                           .fits = only_tests_words})},
    {SIGNATURE("case", "condition result ... fallback", 3, MANY, .gives = ANY_VALUE,
               .repeated = {ROLE_LAZY, ROLE_BRANCH}, .last = ROLE_BRANCH, .flags = TESTS),
     .summary = "The same as if", .opcode = OP_IF, .block = block_if, .guard = guard_if,
     .variants = VARIANTS({.opcode = OP_IF_WORDS, .fast_path = true, .charged = true,
                           .fits = only_tests_words})},
    {SIGNATURE("match", "input label result ... fallback", 4, MANY, .gives = ANY_VALUE,
               .first = {ROLE_VALUE}, .repeated = {ROLE_LABEL, ROLE_BRANCH}, .last = ROLE_BRANCH),
     .summary = "The result whose label equals the input", .opcode = OP_MATCH, .block = block_match,
     .build = build_match, .guard = guard_match},
    {SIGNATURE("step", "input below stop result ...", 4, MANY, .takes = "n", .gives = ANY_VALUE,
               .flags = SLOW | EXACT, .first = {ROLE_VALUE, ROLE_BRANCH},
               .repeated = {ROLE_STOP, ROLE_BRANCH}),
     .summary = "The result of the last stop that the input has reached", .opcode = OP_STEP,
     .build = check_stops},
    {SIGNATURE("interpolate", "curve input stop result ...", 4, MANY, .takes = "x*n",
               .gives = TYPE_NUMBER, .flags = SLOW | EXACT | BLENDS,
               .first = {ROLE_CURVE, ROLE_VALUE}, .repeated = {ROLE_STOP, ROLE_BRANCH}),
     .summary = "A number between the results of the stops around the input",
     .opcode = OP_INTERPOLATE, .build = build_interpolate},
};
/* clang-format on */

DEFINE_FAMILY(choice_family, operators);
