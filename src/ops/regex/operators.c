/* The operators that search text for a pattern. pattern.h explains how. */
#include "ops/family.h"

#include "compile/call.h"
#include "compile/warn.h"
#include "eval/eval.h"
#include "ops/regex/dfa.h"
#include "ops/regex/regex.h"
#include "ops/regex/search.h"
#include "program/context.h"

/* ---- The cache of computed regexes ----------------------------------------------------------- */

/*
 * An evaluation pays for compiling a pattern the first time that it uses it, even if an earlier one
 * left it here. The patterns of earlier evaluations are always the first to be dropped, so the
 * steps that an evaluation takes do not depend on what the context did before.
 */

enum {
    ROWS = 64,
    WAYS = 4,                /* the patterns kept for one hash, with the last paid for first */
    LARGEST_CACHE = 4 << 20, /* bytes */
    LOOK_UP_STEPS = 4,
};

typedef struct {
    const Pattern *pattern; /* NULL in an empty entry */
    Value text;
    Budget cost;
    uint64_t evaluation; /* the last that paid for it */
    Arena arena;         /* holds the pattern and its text */
} Entry;

typedef struct {
    Entry rows[ROWS][WAYS];
    size_t size;
} PatternCache;

static void evict(PatternCache *cache, Entry *entry)
{
    cache->size -= entry->cost.memory;
    arena_free(&entry->arena);
    *entry = (Entry){0};
}

static void empty(void *contents)
{
    PatternCache *cache = contents;
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t way = 0; way < WAYS; way++)
            evict(cache, &cache->rows[row][way]);
    }
}

static const CacheKind cache_kind = {sizeof(PatternCache), empty};

/* Drops the patterns of earlier evaluations, and this one's too if they alone are too large. */
static void shrink(PatternCache *cache, uint64_t evaluation)
{
    for (size_t row = 0; row < ROWS; row++) {
        for (Entry *entry = cache->rows[row]; entry < cache->rows[row] + WAYS; entry++) {
            if (entry->evaluation != evaluation)
                evict(cache, entry);
        }
    }
    if (cache->size > LARGEST_CACHE)
        empty(cache);
}

static Entry *find(Entry *row, Value text, unsigned flags)
{
    for (Entry *entry = row; entry < row + WAYS && entry->pattern; entry++) {
        if (entry->pattern->flags == flags && same_text(entry->text, text))
            return entry;
    }
    return NULL;
}

/* The evaluation pays the steps. It must have the memory to spare, but gets that back. */
static bool compile_entry(Heap *payer, Value text, unsigned flags, Entry *entry,
                          PatternFault *fault)
{
    Heap heap = {.left = payer->left, .limits = payer->limits};
    const Pattern *pattern = pattern_compile(&heap, text, flags, fault);
    Value copy = pattern ? heap_copy(&heap, text.as.string, text.length) : FAILURE;
    Budget cost = {payer->left.steps - heap.left.steps, payer->left.memory - heap.left.memory};
    payer->left.steps = heap.left.steps;
    if (failed(copy)) {
        heap_free(&heap);
        return false;
    }
    *entry = (Entry){.pattern = pattern, .text = copy, .cost = cost, .arena = heap.arena};
    return true;
}

/* Pays as compile_entry() did. If the budget is short, only compiling again fails in its place. */
static bool pay_again(Heap *payer, const Entry *entry)
{
    return entry->cost.steps <= payer->left.steps && entry->cost.memory <= payer->left.memory &&
           heap_spend(payer, entry->cost.steps);
}

/* Moves a pattern that has just been paid for to the front of its row, from the place `old`. */
static void put_first(PatternCache *cache, Entry *row, Entry *old, Entry entry)
{
    if (old->pattern == entry.pattern) {
        cache->size -= entry.cost.memory;
        *old = (Entry){0};
    }
    evict(cache, old);
    memmove(row + 1, row, (size_t)(old - row) * sizeof *row);
    row[0] = (Entry){0};
    if (cache->size > LARGEST_CACHE)
        shrink(cache, entry.evaluation);
    row[0] = entry;
    cache->size += entry.cost.memory;
}

/* As pattern_compile(); the pattern lasts until the next call. */
static const Pattern *pattern_cached(Context *context, Value text, unsigned flags,
                                     PatternFault *fault)
{
    fault->what = NULL;
    Heap *heap = &context->heap;
    size_t hashed = text.length < MAX_PATTERN_SIZE ? text.length : MAX_PATTERN_SIZE;
    PatternCache *cache = context_cache(context, &cache_kind);
    if (!cache || !heap_spend(heap, LOOK_UP_STEPS + (1 + WAYS) * hashed / BYTES_PER_STEP))
        return NULL;
    Entry *row = cache->rows[(bytes_hash(text.as.string, hashed) + flags) % ROWS];
    Entry *found = find(row, text, flags);
    if (found && found->evaluation == context_evaluation(context))
        return found->pattern;
    Entry entry;
    if (found && pay_again(heap, found))
        entry = *found;
    else if (!compile_entry(heap, text, flags, &entry, fault))
        return NULL;
    entry.evaluation = context_evaluation(context);
    put_first(cache, row, found ? found : &row[WAYS - 1], entry);
    return entry.pattern;
}

/* ---- Arguments ------------------------------------------------------------------------------- */

/* In every operator the pattern is argument 1. The flags come after all the required ones. */
enum {
    PATTERN_ARGUMENT = 1
};

/* A node's table, if its pattern and its flags are constant. */
typedef struct {
    const Pattern *pattern;
    const Dfa *dfa; /* or NULL */
} KnownPattern;

/* What the constant patterns of one expression may cost together. */
enum {
    COMPILING_STEPS = 32 << 20,
    COMPILING_MEMORY = 128 << 20,
    DFA_STEPS = 8 << 20, /* when these are gone, the other patterns do without */
    DFA_MEMORY = 16 << 20,
    ONE_DFA_STEPS = 256 << 10,
};

/* What is left of that. The compiler keeps it in the context that it folds with. */
typedef struct {
    bool opened;
    Budget compiling, dfa;
} Allowance;

static void release_nothing(void *allowance)
{
    (void)allowance;
}

static void release_space(void *space)
{
    search_space_free(space);
}

static const CacheKind allowance_kind = {sizeof(Allowance), release_nothing};
static const CacheKind space_kind = {sizeof(SearchSpace), release_space};

static uint32_t flags_argument(const Node *node)
{
    return node->origin->row->min_args;
}

/* Returns false if a letter is unknown or repeated, so it reads four at most. */
static bool read_flags(Value text, unsigned *flags)
{
    *flags = 0;
    for (uint32_t i = 0; i < text.length; i++) {
        char letter = text.as.string[i];
        unsigned flag = (letter == 'i' ? IGNORE_CASE : 0) | (letter == 'm' ? MULTILINE : 0) |
                        (letter == 's' ? DOT_ALL : 0);
        if (!flag || *flags & flag)
            return false;
        *flags |= flag;
    }
    return true;
}

static COLD bool refuse_flags(Context *context, const Node *argument, Value text)
{
    fail_argument(context, argument, "flags, each of i, m and s at most once,", text);
    Excerpt start = excerpt(text.as.string, text.length);
    if (!context->quiet && strpbrk(start.text, "gu"))
        error_append("; leave out g and u, since the operator says how many matches it takes and "
                     "every pattern is Unicode");
    return false;
}

/* Reports a pattern that did not compile, whether for a fault or for a limit. */
static COLD bool refuse_pattern(Context *context, const Node *argument, Value text,
                                const PatternFault *fault)
{
    if (!fault->what)
        return !failed(fail_here(argument));
    fail_argument(context, argument, "a valid pattern", text);
    if (!context->quiet)
        error_append("; at character %zu, '%s' %s", utf8_count(text.as.string, fault->offset) + 1,
                     excerpt(text.as.string + fault->offset, fault->length).text, fault->what);
    return false;
}

/* ---- Constant patterns ----------------------------------------------------------------------- */

/* The size of the source text for one character of a string; 0 if the two do not agree. */
static size_t spelled_size(const char *source, size_t available, const char *character, size_t size)
{
    if (available >= 2 && source[0] == '\\') {
        size_t halves = size == 4 ? 2 : 1;
        size_t escape_size = source[1] == 'u' ? halves * strlen("\\uXXXX") : 2;
        return escape_size <= available ? escape_size : 0;
    }
    return size <= available && memcmp(source, character, size) == 0 ? size : 0;
}

/* Moves the error from a string's opening quote to one of its characters. */
static COLD void point_into(const Source *source, const Node *string, size_t offset)
{
    Position position = string->origin->position;
    if (!source->text || position.offset >= source->length || source->text[position.offset] != '"')
        return;
    const char *text = string->constant.as.string;
    size_t at = position.offset + 1;
    for (const char *next = text; next < text + offset;) {
        size_t size = wide_at(next, text + offset).size;
        size_t spelled = spelled_size(source->text + at, source->length - at, next, size);
        if (!spelled)
            return;
        at += spelled;
        next += size;
    }
    error_set_position(position_advance(position, source->text, at), false);
}

/* Returns whether compiling may go on, leaving the pattern to fail if it is reached. */
static COLD bool survive_pattern(Compiler *compiler, const Node *argument,
                                 const PatternFault *fault)
{
    arrexp_cause cause = error_last()->cause;
    if (!fault->what && error_last()->kind == ARREXP_ERROR_MEMORY)
        return compile_failed(argument->origin);
    if (!is_literal(argument) && !(fault->what && compile_is_checking(compiler)))
        return true;
    if (!fault->what && (cause == ARREXP_CAUSE_MAX_STEPS || cause == ARREXP_CAUSE_MAX_MEMORY))
        error_set(ARREXP_ERROR_LIMIT, "the expression's patterns together pass the size limit");
    refuse_pattern(&compiler->folder, argument, argument->constant, fault);
    if (fault->what)
        point_into(compiler->source, argument, fault->offset);
    return compile_promote_error();
}

static Allowance *open_allowance(Compiler *compiler)
{
    Allowance *allowance = context_cache(&compiler->folder, &allowance_kind);
    if (allowance && !allowance->opened)
        *allowance =
            (Allowance){true, {COMPILING_STEPS, COMPILING_MEMORY}, {DFA_STEPS, DFA_MEMORY}};
    return allowance;
}

static const Pattern *compile_within(Budget *budget, Arena *arena, Value text, unsigned flags,
                                     PatternFault *fault)
{
    Heap heap = {.left = *budget, .arena = *arena};
    const Pattern *pattern = pattern_compile(&heap, text, flags, fault);
    *budget = heap.left;
    *arena = heap.arena;
    return pattern;
}

static bool add_dfa_within(Budget *budget, Arena *arena, KnownPattern *known)
{
    uint64_t steps = budget->steps < ONE_DFA_STEPS ? budget->steps : ONE_DFA_STEPS;
    Heap heap = {.left = {steps, budget->memory}, .arena = *arena};
    bool survived = dfa_build(&heap, known->pattern, &known->dfa);
    *budget = (Budget){budget->steps - steps + heap.left.steps, heap.left.memory};
    *arena = heap.arena;
    return survived;
}

/* Whether a pattern is written as JavaScript's /^a/ or /a/i. "/api/" may well be a path. */
static bool is_between_slashes(Value pattern)
{
    const char *text = pattern.as.string;
    size_t end = pattern.length;
    while (end > 0 && (text[end - 1] == 'g' || text[end - 1] == 'i'))
        end--;
    if (end < 3 || text[0] != '/' || text[end - 1] != '/')
        return false;
    bool has_flags = end < pattern.length && !memchr(text + 1, '/', end - 2);
    return has_flags || text[1] == '^' || (text[end - 2] == '$' && text[end - 3] != '\\');
}

static bool warn_of_spelling(Compiler *compiler, const Node *argument)
{
    Value pattern = argument->constant;
    if (memchr(pattern.as.string, '\b', pattern.length))
        return warn_at(compiler, argument->origin,
                       "in a string, \\b is a backspace; for the edge of a word, write \\\\b");
    return !is_between_slashes(pattern) ||
           warn_at(compiler, argument->origin,
                   "these slashes are matched as text; leave them out, and give the flag \"i\", "
                   "if you need it, as the last argument");
}

/* Even if the flags are not known, the pattern is compiled to find its mistakes. */
static bool prepare_constant(Call *call, unsigned flags, bool flags_known, bool wants_dfa)
{
    const Node *argument = &call->node->args[PATTERN_ARGUMENT];
    Arena *arena = &call->compiler->program->arena;
    Allowance *allowance = open_allowance(call->compiler);
    if (!allowance)
        return compile_failed(argument->origin);
    PatternFault fault;
    const Pattern *pattern =
        compile_within(&allowance->compiling, arena, argument->constant, flags, &fault);
    if (!pattern)
        return survive_pattern(call->compiler, argument, &fault);
    if (is_literal(argument) && !warn_of_spelling(call->compiler, argument))
        return false;
    if (!flags_known)
        return true;
    KnownPattern *known = call_table(call, sizeof *known);
    if (!known)
        return false;
    known->pattern = pattern;
    return !wants_dfa || add_dfa_within(&allowance->dfa, arena, known) ||
           compile_failed(argument->origin);
}

/* Compiles a call's arguments and, if it can, its pattern. */
static bool prepare_call(Call *call, bool wants_dfa)
{
    Node *node = call->node;
    node->table = NULL;
    if (!call_rest(call))
        return false;
    uint32_t index = flags_argument(node);
    Value letters = index < node->count ? literal_arg(node, index) : STRING_OF("");
    unsigned flags = 0;
    bool flags_known = letters.type == ARREXP_STRING && read_flags(letters, &flags);
    if (letters.type == ARREXP_STRING && !flags_known &&
        (is_literal(&node->args[index]) || compile_is_checking(call->compiler))) {
        refuse_flags(&call->compiler->folder, &node->args[index], letters);
        return compile_promote_error();
    }
    /* A constant text is searched only once, when the call is folded. */
    return literal_arg(node, PATTERN_ARGUMENT).type != ARREXP_STRING ||
           prepare_constant(call, flags, flags_known, wants_dfa && !is_constant(node->args));
}

/* ---- Evaluating ------------------------------------------------------------------------------ */

static NOINLINE const Pattern *computed_pattern(Context *context, const Node *node,
                                                const Value *args)
{
    uint32_t index = flags_argument(node);
    unsigned flags = 0;
    if (index < node->count && !read_flags(args[index], &flags)) {
        refuse_flags(context, &node->args[index], args[index]);
        return NULL;
    }
    PatternFault fault;
    const Pattern *pattern = pattern_cached(context, args[PATTERN_ARGUMENT], flags, &fault);
    if (!pattern)
        refuse_pattern(context, &node->args[PATTERN_ARGUMENT], args[PATTERN_ARGUMENT], &fault);
    return pattern;
}

/* Starts a search with the call's pattern, given all its arguments. The error is placed. */
static bool prepare_search(Context *context, const Node *node, const Value *args,
                           PatternSearch *search)
{
    const KnownPattern *known = node->table;
    const Pattern *pattern = known ? known->pattern : computed_pattern(context, node, args);
    if (!pattern)
        return false;
    SearchSpace *space = context_cache(context, &space_kind);
    return (space && search_begin(search, pattern, args[0], &context->heap, space)) ||
           !failed(fail_here(node));
}

/* ---- Replacements ---------------------------------------------------------------------------- */

static COLD bool refuse_escape(Context *context, const Node *argument, Value replacement,
                               int escape, uint32_t group_count)
{
    fail_argument(context, argument, "a valid replacement", replacement);
    if (context->quiet)
        return false;
    if (!is_digit((char)escape))
        error_append("; after a backslash comes a group's number or another backslash");
    else if (group_count == 1)
        error_append("; the pattern has no groups, and the whole match is \\0");
    else
        error_append("; the pattern has no group %c; its last is %u", escape,
                     (unsigned)group_count - 1);
    return false;
}

/* Fails, blaming the argument, on any other escape or on a group that the pattern lacks. */
static bool replacement_check(Context *context, const Node *argument, Value replacement,
                              uint32_t group_count)
{
    if (!spend(context, argument, replacement.length))
        return false;
    for (uint32_t at = 0; (at = find_backslash(replacement, at)) < replacement.length; at += 2) {
        int escape = at + 1 < replacement.length ? (unsigned char)replacement.as.string[at + 1] : 0;
        if (escape != '\\' && !(is_digit((char)escape) && (uint32_t)(escape - '0') < group_count))
            return refuse_escape(context, argument, replacement, escape, group_count);
    }
    return true;
}

/* Whether JavaScript would take a part of the text for the match or for one of its groups. */
static bool has_dollar_group(Value text, uint32_t group_count)
{
    for (uint32_t at = 1; at < text.length; at++) {
        char next = text.as.string[at];
        bool is_group = next != '0' && is_digit(next) && (uint32_t)(next - '0') < group_count;
        if (text.as.string[at - 1] == '$' && (is_group || next == '&'))
            return true;
    }
    return false;
}

/* Warns of an argument that is written with JavaScript's $1 or $&, as warn_at() does. */
static bool replacement_warn(Compiler *compiler, const Node *argument, uint32_t group_count)
{
    const Origin *origin = argument->origin;
    Value written = NULL_VALUE;
    if (origin_is_wildcard(origin))
        written = make_string(origin->label, strlen(origin->label));
    else if (!origin->row && is_constant(argument))
        written = argument->constant;
    if (written.type != ARREXP_STRING || find_backslash(written, 0) < written.length ||
        !has_dollar_group(written, group_count))
        return true;
    return warn_at(compiler, origin,
                   "a $ names no group in a replacement; write \\\\1 for the first group, or \\\\0 "
                   "for the match");
}

/* ---- The operators --------------------------------------------------------------------------- */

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

Value op_capture(Context *context, const Node *node)
{
    return evaluate(context, node, search_capture);
}

Value op_find_all(Context *context, const Node *node)
{
    return evaluate(context, node, search_find_all);
}

Value op_split_on(Context *context, const Node *node)
{
    return evaluate(context, node, search_split);
}

static NOINLINE Value substitute(Context *context, const Node *node, const Value *args)
{
    Value replacement = args[REPLACEMENT_ARGUMENT];
    PatternSearch search;
    if (!prepare_search(context, node, args, &search) ||
        !replacement_check(context, &node->args[REPLACEMENT_ARGUMENT], replacement,
                           search.pattern->group_count))
        return FAILURE;
    Value value = placed(node, search_replace(&search, replacement));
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
