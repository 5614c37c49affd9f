#include "ops/pattern/prepare.h"

#include "compile/warn.h"
#include "ops/pattern/cache.h"
#include "runtime/eval.h"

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

bool prepare_call(Call *call, bool wants_dfa)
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

bool prepare_search(Context *context, const Node *node, const Value *args, PatternSearch *search)
{
    const KnownPattern *known = node->table;
    const Pattern *pattern = known ? known->pattern : computed_pattern(context, node, args);
    if (!pattern)
        return false;
    SearchSpace *space = context_cache(context, &space_kind);
    return (space && search_begin(search, pattern, args[0], &context->heap, space)) ||
           !failed(fail_here(node));
}
