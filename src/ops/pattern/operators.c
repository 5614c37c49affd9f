/* The operators that search text for a pattern. pattern.h explains how. */
#include "ops/family.h"

#include "ops/pattern/prepare.h"
#include "ops/pattern/replacement.h"
#include "value/container.h"

enum {
    MOST_ARGUMENTS = 4,
    REPLACEMENT_ARGUMENT = 2,
};

/* Gives an operator's value from a search that has just begun. */
typedef Value Use(PatternSearch *search);

/* This is apart from evaluating the arguments, to keep the search off the stack while they nest. */
static NOINLINE Value use_search(Context *context, const Node *node, const Value *args, Use *use)
{
    PatternSearch search;
    if (!prepare_search(context, node, args, &search))
        return FAILURE;
    Value value = placed(node, use(&search));
    search_space_trim(search.space);
    return value;
}

INLINE Value evaluate(Context *context, const Node *node, Use *use)
{
    Value args[MOST_ARGUMENTS];
    return all_args(context, node, args) ? use_search(context, node, args, use) : FAILURE;
}

static bool build_search(Call *call)
{
    return prepare_call(call, false);
}

static Value any_match(PatternSearch *search)
{
    SearchResult result = search_next(search);
    return result == SEARCH_FAILED ? FAILURE : make_boolean(result == SEARCH_FOUND);
}

Value op_matches(Context *context, const Node *node)
{
    return evaluate(context, node, any_match);
}

Value op_matches_by_dfa(Context *context, const Node *node)
{
    const KnownPattern *known = node->table;
    Value text = arg(context, node, 0);
    if (failed(text))
        return FAILURE;
    DfaAnswer answer = dfa_run(known->dfa, text, &context->heap.left.steps);
    return LIKELY(answer != DFA_UNDECIDED) ? make_boolean(answer == DFA_YES)
                                           : use_search(context, node, &text, any_match);
}

static bool build_matches(Call *call)
{
    return prepare_call(call, true);
}

static bool has_dfa(Call *call)
{
    const KnownPattern *known = call->node->table;
    return known && known->dfa;
}

static Value first_groups(PatternSearch *search)
{
    SearchResult result = search_next(search);
    if (result != SEARCH_FOUND)
        return result == SEARCH_FAILED ? FAILURE : NULL_VALUE;
    size_t count = search->pattern->group_count;
    Value *groups = array_new(search->heap, count);
    if (!groups)
        return FAILURE;
    for (size_t i = 0; i < count; i++)
        groups[i] = search_group(search, i);
    return array_seal(search->heap, groups, count);
}

Value op_capture(Context *context, const Node *node)
{
    return evaluate(context, node, first_groups);
}

/* An array's items wait on the heap's scratch stack, above `base`, until all are known. */
static bool gather(Heap *heap, size_t base, Value item)
{
    return heap_affords(heap, (uint64_t)heap->scratch.length - base + sizeof item) &&
           buffer_append(&heap->scratch, &item, sizeof item);
}

static Value gathered(Heap *heap, size_t base, bool complete)
{
    size_t size = heap->scratch.length - base;
    heap->scratch.length = base;
    Value *items = complete ? array_new(heap, size / sizeof *items) : NULL;
    if (!items)
        return FAILURE;
    if (size)
        memcpy(items, heap->scratch.bytes + base, size);
    return array_seal(heap, items, size / sizeof *items);
}

static Value all_matches(PatternSearch *search)
{
    size_t base = search->heap->scratch.length;
    SearchResult result = search_next(search);
    while (result == SEARCH_FOUND && gather(search->heap, base, search_group(search, 0)))
        result = search_next(search);
    return gathered(search->heap, base, result == SEARCH_MISSED);
}

Value op_find_all(Context *context, const Node *node)
{
    return evaluate(context, node, all_matches);
}

static Value part_of(Value text, size_t start, size_t end)
{
    return make_string(text.as.string + start, end - start);
}

/* As in JavaScript, an empty match splits nothing at a piece's start or the text's end. */
static bool gather_pieces(PatternSearch *search, size_t base)
{
    Value text = search->text;
    uint32_t done = 0;
    SearchResult result;
    while ((result = search_next(search)) == SEARCH_FOUND && search->bounds[0] < text.length) {
        if (search->bounds[1] > done &&
            !gather(search->heap, base, part_of(text, done, search->bounds[0])))
            return false;
        done = search->bounds[1];
    }
    if (result == SEARCH_FAILED)
        return false;
    /* Empty text that matches has no pieces. */
    return (result == SEARCH_FOUND && text.length == 0) ||
           gather(search->heap, base, part_of(text, done, text.length));
}

static Value pieces(PatternSearch *search)
{
    size_t base = search->heap->scratch.length;
    return gathered(search->heap, base, gather_pieces(search, base));
}

Value op_split_on(Context *context, const Node *node)
{
    return evaluate(context, node, pieces);
}

static NOINLINE Value substitute(Context *context, const Node *node, const Value *args)
{
    Value replacement = args[REPLACEMENT_ARGUMENT];
    PatternSearch search;
    if (!prepare_search(context, node, args, &search) ||
        !replacement_check(context, &node->args[REPLACEMENT_ARGUMENT], replacement,
                           search.pattern->group_count))
        return FAILURE;
    Value value = placed(node, replace_matches(&search, replacement));
    search_space_trim(search.space);
    return value;
}

Value op_substitute(Context *context, const Node *node)
{
    Value args[MOST_ARGUMENTS];
    return all_args(context, node, args) ? substitute(context, node, args) : FAILURE;
}

static bool build_substitute(Call *call)
{
    if (!prepare_call(call, false))
        return false;
    const KnownPattern *known = call->node->table;
    return !known || replacement_warn(call->compiler, &call->node->args[REPLACEMENT_ARGUMENT],
                                      known->pattern->group_count);
}

static bool check_substitute(Context *context, const Node *node)
{
    const KnownPattern *known = node->table;
    Value replacement = literal_arg(node, REPLACEMENT_ARGUMENT);
    return replacement.type != ARREXP_STRING ||
           replacement_check(context, &node->args[REPLACEMENT_ARGUMENT], replacement,
                             known ? known->pattern->group_count : UINT32_MAX);
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "matches", .arguments = "text pattern [flags]",
     .summary = "Whether a pattern matches anywhere in text",
     .min_args = 2, .max_args = 3, .takes = "sss", .gives = TYPE_BOOLEAN, .flags = SLOW,
     .opcode = OP_MATCHES, .build = build_matches,
     .variants = VARIANTS({.opcode = OP_MATCHES_BY_DFA, .fast_path = true, .fits = has_dfa})},
    {.name = "capture", .arguments = "text pattern [flags]",
     .summary = "The first match and its groups; null if there is none",
     .min_args = 2, .max_args = 3, .takes = "sss", .gives = TYPE_ARRAY | TYPE_NULL, .flags = SLOW,
     .opcode = OP_CAPTURE, .build = build_search},
    {.name = "find-all", .arguments = "text pattern [flags]",
     .summary = "Every match of a pattern, as strings",
     .min_args = 2, .max_args = 3, .takes = "sss", .gives = TYPE_ARRAY, .flags = SLOW,
     .opcode = OP_FIND_ALL, .build = build_search},
    {.name = "substitute", .arguments = "text pattern replacement [flags]",
     .summary = "Replaces every match; \\0 to \\9 stand for its groups",
     .min_args = 3, .max_args = MOST_ARGUMENTS, .takes = "ssss", .gives = TYPE_STRING,
     .flags = SLOW, .opcode = OP_SUBSTITUTE, .build = build_substitute, .check = check_substitute},
    {.name = "split-on", .arguments = "text pattern [flags]",
     .summary = "The pieces between a pattern's matches",
     .min_args = 2, .max_args = 3, .takes = "sss", .gives = TYPE_ARRAY, .flags = SLOW,
     .opcode = OP_SPLIT_ON, .build = build_search},
};
/* clang-format on */

DEFINE_FAMILY(patterns_family, rows);
