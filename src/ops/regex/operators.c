/*
 * The regex operators. regex.h describes the engine.
 *
 * A constant regex is compiled once, with the expression. One that is computed is compiled when it
 * is evaluated, and kept in a cache in the context.
 */
#include "ops/family.h"

#include "compile/call.h"
#include "eval/eval.h"
#include "ops/regex/dfa.h"
#include "ops/regex/regex.h"
#include "ops/regex/search.h"
#include "passes/warn.h"
#include "program/context.h"
#include "value/container.h"

/* ---- The cache of computed regexes ----------------------------------------------------------- */

/*
 * The cache is set-associative. An evaluation is charged for compiling a regex the first time that
 * it uses it, even on a hit. Entries of earlier evaluations are always evicted first, so the steps
 * that an evaluation takes do not depend on what the context did before.
 */

enum {
    CACHE_SETS = 64,
    CACHE_WAYS = 4,          /* entries in each set, with the most recently charged first */
    LARGEST_CACHE = 4 << 20, /* bytes */
    LOOK_UP_STEPS = 4,
};

typedef struct {
    const Regex *regex; /* NULL in an empty entry */
    Value text;
    Budget cost;
    uint64_t evaluation; /* the last evaluation that was charged for it */
    Arena arena;         /* holds the regex and its text */
} CachedRegex;

typedef struct {
    CachedRegex sets[CACHE_SETS][CACHE_WAYS];
    size_t size;
} RegexCache;

static void evict(RegexCache *cache, CachedRegex *entry)
{
    cache->size -= entry->cost.memory;
    arena_free(&entry->arena);
    *entry = (CachedRegex){0};
}

static void empty(void *contents)
{
    RegexCache *cache = contents;
    for (size_t set = 0; set < CACHE_SETS; set++) {
        for (size_t way = 0; way < CACHE_WAYS; way++)
            evict(cache, &cache->sets[set][way]);
    }
}

static const CacheKind cache_kind = {sizeof(RegexCache), empty};

/* Drops the regexes of earlier evaluations, and this one's too if they alone are too large. */
static void shrink(RegexCache *cache, uint64_t evaluation)
{
    for (size_t set = 0; set < CACHE_SETS; set++) {
        for (size_t way = 0; way < CACHE_WAYS; way++) {
            if (cache->sets[set][way].evaluation != evaluation)
                evict(cache, &cache->sets[set][way]);
        }
    }
    if (cache->size > LARGEST_CACHE)
        empty(cache);
}

static CachedRegex *find(CachedRegex *set, Value text, unsigned flags)
{
    for (CachedRegex *entry = set; entry < set + CACHE_WAYS && entry->regex; entry++) {
        if (entry->regex->flags == flags && same_text(entry->text, text))
            return entry;
    }
    return NULL;
}

/* The evaluation is charged the steps. It must have the memory to spare, but gets that back. */
static bool compile_entry(Heap *charged, Value text, unsigned flags, CachedRegex *entry,
                          RegexFault *fault)
{
    Heap heap = {.left = charged->left, .limits = charged->limits};
    const Regex *regex = regex_compile(&heap, text, flags, fault);
    Value copy = regex ? heap_copy(&heap, text.as.string, text.length) : FAILURE;
    Budget cost = {charged->left.steps - heap.left.steps, charged->left.memory - heap.left.memory};
    charged->left.steps = heap.left.steps;
    if (failed(copy)) {
        heap_free(&heap);
        return false;
    }
    *entry = (CachedRegex){.regex = regex, .text = copy, .cost = cost, .arena = heap.arena};
    return true;
}

/*
 * Charges what compile_entry() did. If the budget is short, the caller compiles again, so as to
 * fail exactly as a miss would.
 */
static bool charge_again(Heap *charged, const CachedRegex *entry)
{
    return entry->cost.steps <= charged->left.steps && entry->cost.memory <= charged->left.memory &&
           heap_charge(charged, entry->cost.steps);
}

/* Puts an entry that has just been charged for at the front of its set, in place of `old`. */
static void put_first(RegexCache *cache, CachedRegex *set, CachedRegex *old, CachedRegex entry)
{
    if (old->regex == entry.regex) {
        cache->size -= entry.cost.memory;
        *old = (CachedRegex){0};
    }
    evict(cache, old);
    memmove(set + 1, set, (size_t)(old - set) * sizeof *set);
    set[0] = (CachedRegex){0};
    if (cache->size > LARGEST_CACHE)
        shrink(cache, entry.evaluation);
    set[0] = entry;
    cache->size += entry.cost.memory;
}

/* As regex_compile(), but through the cache. The regex stays valid until the next call. */
static const Regex *cached_regex(Context *context, Value text, unsigned flags, RegexFault *fault)
{
    fault->what = NULL;
    Heap *heap = &context->heap;
    size_t hashed = text.length < MAX_REGEX_SIZE ? text.length : MAX_REGEX_SIZE;
    RegexCache *cache = context_cache(context, &cache_kind);
    if (!cache || !heap_charge(heap, LOOK_UP_STEPS + (1 + CACHE_WAYS) * hashed / BYTES_PER_STEP))
        return NULL;
    CachedRegex *set = cache->sets[(bytes_hash(text.as.string, hashed) + flags) % CACHE_SETS];
    CachedRegex *found = find(set, text, flags);
    if (found && found->evaluation == context_evaluation(context))
        return found->regex;
    CachedRegex entry;
    if (found && charge_again(heap, found))
        entry = *found;
    else if (!compile_entry(heap, text, flags, &entry, fault))
        return NULL;
    entry.evaluation = context_evaluation(context);
    put_first(cache, set, found ? found : &set[CACHE_WAYS - 1], entry);
    return entry.regex;
}

/* ---- Arguments ------------------------------------------------------------------------------- */

/* In every operator the regex is argument 1. The flags come after all the required ones. */
enum {
    REGEX_ARGUMENT = 1,
    REPLACEMENT_ARGUMENT = 2,
    MOST_ARGUMENTS = 4,
};

/* What a call prepares if its regex and its flags are constant. */
typedef struct {
    const Regex *regex;
    const Dfa *dfa; /* or NULL */
} ConstantRegex;

/* What the constant regexes of one expression may cost together. */
enum {
    COMPILING_STEPS = 32 << 20,
    COMPILING_MEMORY = 128 << 20,
    DFA_STEPS = 8 << 20, /* once these are spent, later regexes get no DFA */
    DFA_MEMORY = 16 << 20,
    ONE_DFA_STEPS = 256 << 10,
};

/* What has been used of those budgets. It is cached in the context that does constant folding. */
typedef struct {
    Budget compiling, dfa;
} RegexCosts;

static void release_nothing(void *costs)
{
    (void)costs;
}

static const CacheKind costs_kind = {sizeof(RegexCosts), release_nothing};
static const CacheKind space_kind = {sizeof(SearchSpace), search_space_free};

/* Returns false at an unknown or repeated letter, so it never reads more than four. */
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

/* Reports a regex that did not compile, because of a syntax error or a limit. */
static COLD bool refuse_regex(Context *context, const Node *argument, Value text,
                              const RegexFault *fault)
{
    if (!fault->what)
        return !failed(fail_here(argument));
    fail_argument(context, argument, "a valid pattern", text);
    if (!context->quiet)
        error_append("; at character %zu, '%s' %s", utf8_count(text.as.string, fault->offset) + 1,
                     excerpt(text.as.string + fault->offset, fault->length).text, fault->what);
    return false;
}

/* ---- Constant regexes ------------------------------------------------------------------------ */

/* How many bytes of source spell one character of a string; 0 if the two do not match. */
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
    Position position = string->ast->position;
    if (!source->text || position.offset >= source->length || source->text[position.offset] != '"')
        return;
    const char *text = string->constant.as.string;
    size_t at = position.offset + 1;
    for (const char *next = text; next < text + offset;) {
        size_t size = decode_at(next, text + offset).size;
        size_t spelled = spelled_size(source->text + at, source->length - at, next, size);
        if (!spelled)
            return;
        at += spelled;
        next += size;
    }
    error_set_position(position_advance(position, source->text, at), false);
}

/* Handles a constant regex that did not compile. Returns true to leave the error until run time. */
static COLD bool defer_or_report(Call *call, const Node *argument, const RegexFault *fault)
{
    arrexp_cause cause = error_last()->cause;
    if (!fault->what && error_last()->kind == ARREXP_ERROR_MEMORY)
        return ast_place(argument->ast);
    if (!is_literal(argument) && !(fault->what && call->checking))
        return true;
    if (!fault->what && (cause == ARREXP_CAUSE_MAX_STEPS || cause == ARREXP_CAUSE_MAX_MEMORY))
        error_set(ARREXP_ERROR_LIMIT, "the expression's patterns together pass the size limit");
    refuse_regex(call->context, argument, argument->constant, fault);
    if (fault->what)
        point_into(call->source, argument, fault->offset);
    return call_fail_now();
}

static const Regex *compile_constant(Budget *used, Arena *arena, Value text, unsigned flags,
                                     RegexFault *fault)
{
    Heap heap = {.left = {COMPILING_STEPS - used->steps, COMPILING_MEMORY - used->memory},
                 .arena = *arena};
    const Regex *regex = regex_compile(&heap, text, flags, fault);
    *used = (Budget){COMPILING_STEPS - heap.left.steps, COMPILING_MEMORY - heap.left.memory};
    *arena = heap.arena;
    return regex;
}

static bool add_dfa(Budget *used, Arena *arena, ConstantRegex *known)
{
    uint64_t left = DFA_STEPS - used->steps;
    uint64_t steps = left < ONE_DFA_STEPS ? left : ONE_DFA_STEPS;
    Heap heap = {.left = {steps, DFA_MEMORY - used->memory}, .arena = *arena};
    bool survived = dfa_build(&heap, known->regex, &known->dfa);
    *used = (Budget){used->steps + steps - heap.left.steps, DFA_MEMORY - heap.left.memory};
    *arena = heap.arena;
    return survived;
}

/* Whether a regex is written as JavaScript's /^a/ or /a/i. "/api/" may well be a path. */
static bool is_between_slashes(Value regex)
{
    const char *text = regex.as.string;
    size_t end = regex.length;
    while (end > 0 && (text[end - 1] == 'g' || text[end - 1] == 'i'))
        end--;
    if (end < 3 || text[0] != '/' || text[end - 1] != '/')
        return false;
    bool has_flags = end < regex.length && !memchr(text + 1, '/', end - 2);
    return has_flags || text[1] == '^' || (text[end - 2] == '$' && text[end - 3] != '\\');
}

static bool warn_of_spelling(Call *call, const Node *argument)
{
    Value regex = argument->constant;
    if (memchr(regex.as.string, '\b', regex.length))
        return warn_at(call->source, argument->ast, WARNING_BASIC,
                       "in a string, \\b is a backspace; for the edge of a word, write \\\\b");
    return !is_between_slashes(regex) ||
           warn_at(call->source, argument->ast, WARNING_BASIC,
                   "these slashes are matched as text; leave them out, and give the flag \"i\", "
                   "if you need it, as the last argument");
}

/* Even if the flags are not known, the regex is compiled to find its mistakes. */
static bool prepare_constant(Call *call, unsigned flags, bool flags_known)
{
    const Node *argument = &call->node->args[REGEX_ARGUMENT];
    RegexCosts *used = context_cache(call->context, &costs_kind);
    if (!used)
        return ast_place(argument->ast);
    RegexFault fault;
    const Regex *regex =
        compile_constant(&used->compiling, call->arena, argument->constant, flags, &fault);
    if (!regex)
        return defer_or_report(call, argument, &fault);
    if (is_literal(argument) && !warn_of_spelling(call, argument))
        return false;
    if (!flags_known)
        return true;
    ConstantRegex *known = call_table(call, sizeof *known);
    if (!known)
        return false;
    known->regex = regex;
    /* A constant text is searched only once, when the call is folded. */
    bool wants_dfa = call->node->opcode == OP_MATCHES && !is_constant(call->node->args);
    return !wants_dfa || add_dfa(&used->dfa, call->arena, known) || ast_place(argument->ast);
}

/* Compiles a call's regex, if that is constant. */
static bool build_search(Call *call)
{
    Node *node = call->node;
    uint32_t index = node->ast->signature->min_args;
    Value letters = index < node->count ? literal_arg(node, index) : STRING_OF("");
    unsigned flags = 0;
    bool flags_known = letters.type == ARREXP_STRING && read_flags(letters, &flags);
    if (letters.type == ARREXP_STRING && !flags_known &&
        (is_literal(&node->args[index]) || call->checking)) {
        refuse_flags(call->context, &node->args[index], letters);
        return call_fail_now();
    }
    return literal_arg(node, REGEX_ARGUMENT).type != ARREXP_STRING ||
           prepare_constant(call, flags, flags_known);
}

/* ---- Evaluating ------------------------------------------------------------------------------ */

static NOINLINE const Regex *computed_regex(Context *context, const Node *node, const Value *args)
{
    uint32_t index = node->ast->signature->min_args;
    unsigned flags = 0;
    if (index < node->count && !read_flags(args[index], &flags)) {
        refuse_flags(context, &node->args[index], args[index]);
        return NULL;
    }
    RegexFault fault;
    const Regex *regex = cached_regex(context, args[REGEX_ARGUMENT], flags, &fault);
    if (!regex)
        refuse_regex(context, &node->args[REGEX_ARGUMENT], args[REGEX_ARGUMENT], &fault);
    return regex;
}

/* Starts a search from a call's evaluated arguments. On failure, the error has its position. */
static bool prepare_search(Context *context, const Node *node, const Value *args,
                           RegexSearch *search)
{
    const ConstantRegex *known = node->table;
    const Regex *regex = known ? known->regex : computed_regex(context, node, args);
    if (!regex)
        return false;
    SearchSpace *space = context_cache(context, &space_kind);
    if (space && search_begin(search, regex, args[0], &context->heap, space))
        return true;
    fail_here(node);
    return false;
}

/* ---- Results --------------------------------------------------------------------------------- */

/* The text of a group in the last match, or null. */
INLINE Value search_group(const RegexSearch *search, size_t group)
{
    assert(group < search->regex->group_count);
    uint32_t start = search->bounds[2 * group];
    if (start == UNSET_BOUND)
        return NULL_VALUE;
    return make_string(search->text.as.string + start, search->bounds[2 * group + 1] - start);
}

/* Each search_ function below takes a search that has just begun. */

static Value search_capture(RegexSearch *search)
{
    SearchResult result = search_next(search);
    if (result != SEARCH_FOUND)
        return result == SEARCH_FAILED ? FAILURE : NULL_VALUE;
    size_t count = search->regex->group_count;
    Value *groups = array_new(search->heap, count);
    if (!groups)
        return FAILURE;
    for (size_t i = 0; i < count; i++)
        groups[i] = search_group(search, i);
    return array_seal(search->heap, groups, count);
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

static Value search_find_all(RegexSearch *search)
{
    size_t base = search->heap->scratch.length;
    SearchResult result = search_next(search);
    while (result == SEARCH_FOUND && gather(search->heap, base, search_group(search, 0)))
        result = search_next(search);
    return gathered(search->heap, base, result == SEARCH_MISSED);
}

static Value part_of(Value text, size_t start, size_t end)
{
    return make_string(text.as.string + start, end - start);
}

/* As in JavaScript, an empty match splits nothing at a piece's start or the text's end. */
static bool gather_pieces(RegexSearch *search, size_t base)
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

static Value search_split(RegexSearch *search)
{
    size_t base = search->heap->scratch.length;
    return gathered(search->heap, base, gather_pieces(search, base));
}

/* ---- Replacements ---------------------------------------------------------------------------- */

/* The offset of the next backslash, or the text's length. */
static uint32_t find_backslash(Value text, uint32_t from)
{
    while (from < text.length && text.as.string[from] != '\\')
        from++;
    return from;
}

/* The result grows on the heap's scratch stack, above `base`. */
static bool add(Heap *heap, size_t base, Value text, uint32_t start, uint32_t end)
{
    uint32_t length = end - start;
    return length == 0 || (heap_charge(heap, 1 + length / BYTES_PER_STEP) &&
                           heap_affords(heap, (uint64_t)heap->scratch.length - base + length) &&
                           buffer_append(&heap->scratch, text.as.string + start, length));
}

static bool add_replacement(const RegexSearch *search, size_t base, Value replacement)
{
    Heap *heap = search->heap;
    if (!heap_charge(heap, replacement.length))
        return false;
    uint32_t done = 0;
    for (uint32_t at; (at = find_backslash(replacement, done)) < replacement.length;
         done = at + 2) {
        char escape = replacement.as.string[at + 1];
        Value part = escape == '\\' ? STRING_OF("\\") : search_group(search, (size_t)escape - '0');
        if (!add(heap, base, replacement, done, at) || !add(heap, base, part, 0, part.length))
            return false;
    }
    return add(heap, base, replacement, done, replacement.length);
}

/* The search must be at its first match. */
static bool add_all(RegexSearch *search, size_t base, Value replacement)
{
    uint32_t done = 0;
    SearchResult result = SEARCH_FOUND;
    for (; result == SEARCH_FOUND; result = search_next(search)) {
        if (!add(search->heap, base, search->text, done, search->bounds[0]) ||
            !add_replacement(search, base, replacement))
            return false;
        done = search->bounds[1];
    }
    return result == SEARCH_MISSED &&
           add(search->heap, base, search->text, done, search->text.length);
}

/* In the replacement, which must have been checked, \0 to \9 are groups and \\ is a backslash. */
static Value search_replace(RegexSearch *search, Value replacement)
{
    SearchResult result = search_next(search);
    if (result != SEARCH_FOUND)
        return result == SEARCH_MISSED ? search->text : FAILURE;
    Buffer *scratch = &search->heap->scratch;
    size_t base = scratch->length;
    bool complete = add_all(search, base, replacement);
    size_t length = scratch->length - base;
    scratch->length = base;
    if (!complete)
        return FAILURE;
    return length ? heap_copy(search->heap, scratch->bytes + base, length) : STRING_OF("");
}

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

/* Fails on any escape but \\ and the number of a group that the regex has. */
static bool replacement_check(Context *context, const Node *argument, Value replacement,
                              uint32_t group_count)
{
    if (!charge(context, argument, replacement.length))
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

/* Warns of a replacement that uses JavaScript's $1 or $&. Returns what warn_at() does. */
static bool replacement_warn(Call *call, const Node *argument, uint32_t group_count)
{
    const Ast *ast = argument->ast;
    Value written = NULL_VALUE;
    if (ast_is_wildcard(ast))
        written = make_string(ast->label, strlen(ast->label));
    else if (ast_is_bare_literal(ast))
        written = argument->constant;
    if (written.type != ARREXP_STRING || find_backslash(written, 0) < written.length ||
        !has_dollar_group(written, group_count))
        return true;
    return warn_at(call->source, ast, WARNING_BASIC,
                   "a $ names no group in a replacement; write \\\\1 for the first group, or \\\\0 "
                   "for the match");
}

/* ---- The operators --------------------------------------------------------------------------- */

/* Gives an operator's value from a search that has just begun. */
typedef Value SearchUse(RegexSearch *search);

/* This is a separate function to keep the search off the stack while arguments are evaluated. */
static NOINLINE Value use_search(Context *context, const Node *node, const Value *args,
                                 SearchUse *use)
{
    RegexSearch search;
    if (!prepare_search(context, node, args, &search))
        return FAILURE;
    Value value = placed(node, use(&search));
    search_space_trim(search.space);
    return value;
}

INLINE Value evaluate(Context *context, const Node *node, SearchUse *use)
{
    Value args[MOST_ARGUMENTS];
    return all_args(context, node, args) ? use_search(context, node, args, use) : FAILURE;
}

static Value any_match(RegexSearch *search)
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
    const ConstantRegex *known = node->table;
    Value text = arg(context, node, 0);
    if (failed(text))
        return FAILURE;
    DfaAnswer answer = dfa_run(known->dfa, text, &context->heap.left.steps);
    return LIKELY(answer != DFA_UNDECIDED) ? make_boolean(answer == DFA_YES)
                                           : use_search(context, node, &text, any_match);
}

static bool has_dfa(Call *call)
{
    const ConstantRegex *known = call->node->table;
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
    RegexSearch search;
    if (!prepare_search(context, node, args, &search) ||
        !replacement_check(context, &node->args[REPLACEMENT_ARGUMENT], replacement,
                           search.regex->group_count))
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
    if (!build_search(call))
        return false;
    const ConstantRegex *known = call->node->table;
    return !known || replacement_warn(call, &call->node->args[REPLACEMENT_ARGUMENT],
                                      known->regex->group_count);
}

static bool check_substitute(Context *context, const Node *node)
{
    const ConstantRegex *known = node->table;
    Value replacement = literal_arg(node, REPLACEMENT_ARGUMENT);
    return replacement.type != ARREXP_STRING ||
           replacement_check(context, &node->args[REPLACEMENT_ARGUMENT], replacement,
                             known ? known->regex->group_count : UINT32_MAX);
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("matches", "text pattern [flags]", 2, 3, .takes = "sss", .gives = TYPE_BOOLEAN,
               .flags = SLOW),
     .summary = "Whether a pattern matches anywhere in text", .opcode = OP_MATCHES,
     .build = build_search,
     .variants = VARIANTS({.opcode = OP_MATCHES_BY_DFA, .fast_path = true, .fits = has_dfa})},
    {SIGNATURE("capture", "text pattern [flags]", 2, 3, .takes = "sss",
               .gives = TYPE_ARRAY | TYPE_NULL, .flags = SLOW),
     .summary = "The first match and its groups; null if there is none", .opcode = OP_CAPTURE,
     .build = build_search},
    {SIGNATURE("find-all", "text pattern [flags]", 2, 3, .takes = "sss", .gives = TYPE_ARRAY,
               .flags = SLOW),
     .summary = "Every match of a pattern, as strings", .opcode = OP_FIND_ALL,
     .build = build_search},
    {SIGNATURE("substitute", "text pattern replacement [flags]", 3, MOST_ARGUMENTS, .takes = "ssss",
               .gives = TYPE_STRING, .flags = SLOW),
     .summary = "Replaces every match; \\0 to \\9 stand for its groups", .opcode = OP_SUBSTITUTE,
     .build = build_substitute, .check = check_substitute},
    {SIGNATURE("split-on", "text pattern [flags]", 2, 3, .takes = "sss", .gives = TYPE_ARRAY,
               .flags = SLOW),
     .summary = "The pieces between a pattern's matches", .opcode = OP_SPLIT_ON,
     .build = build_search},
};
/* clang-format on */

DEFINE_FAMILY(regex_family, operators);
