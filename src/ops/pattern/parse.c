/* Reading a pattern into terms, by ECMAScript's grammar for the u flag. */
#include "base/error.h"
#include "ops/pattern/reader.h"
#include "ops/pattern/term.h"

#include <unictype.h>

enum {
    PATTERN_STEPS = 64,
    STEPS_PER_BYTE = 4,
};

typedef struct GroupName {
    const struct GroupName *next;
    size_t length;
    char text[];
} GroupName;

static Term *read_choice(PatternReader *reader);

static Term *refuse(const PatternReader *reader, const char *from, const char *what)
{
    reader_refuse(reader, from, what);
    return NULL;
}

/* Memory that counts against the budget, but lasts only until the pattern is compiled. */
static void *borrow(PatternReader *reader, size_t size)
{
    if (!heap_affords(reader->heap, size))
        return NULL;
    reader->heap->left.memory -= size;
    return arena_alloc(&reader->temporary, size);
}

static Term *new_term(PatternReader *reader, TermKind kind, const Term *child)
{
    Term *term = borrow(reader, sizeof *term);
    if (term)
        *term = (Term){.kind = kind, .may_be_empty = !child || child->may_be_empty, .child = child};
    return term;
}

static Term *new_leaf(PatternReader *reader, Action action, uint32_t operand)
{
    Term *term = new_term(reader, TERM_LEAF, NULL);
    if (term) {
        term->leaf = (Instruction){.action = action, .operand = operand};
        term->may_be_empty = action == DO_ASSERT;
    }
    return term;
}

static Term *set_leaf(PatternReader *reader, const Charset *set)
{
    Term *term = set ? new_leaf(reader, DO_SET, 0) : NULL;
    if (term)
        term->leaf.set = set;
    return term;
}

static Term *character_leaf(PatternReader *reader, uint32_t code)
{
    if (reader->flags & IGNORE_CASE && (code >= ASCII_END || is_letter((char)code)))
        return new_leaf(reader, DO_ANY_CASE, case_key(code));
    return new_leaf(reader, DO_CHARACTER, code);
}

static Term *dot_leaf(PatternReader *reader)
{
    if (!(reader->flags & DOT_ALL) && !draft_add_line_ends(reader->heap, &reader->draft))
        return NULL;
    return set_leaf(reader, draft_finish(reader->heap, &reader->draft, true, false));
}

static NOINLINE Term *read_escape(PatternReader *reader)
{
    if (reader_sees_any(reader, "bB"))
        return new_leaf(reader, DO_ASSERT, *reader->at++ == 'b' ? AT_WORD_EDGE : AT_NO_WORD_EDGE);
    if (!escape_is_set(reader)) {
        uint32_t code;
        return escape_read_character(reader, &code) ? character_leaf(reader, code) : NULL;
    }
    /* Each of the other sets already holds every case of its members. */
    bool ignores_case = reader->flags & IGNORE_CASE && reader_sees_any(reader, "pP");
    if (!escape_read_set(reader))
        return NULL;
    return set_leaf(reader, draft_finish(reader->heap, &reader->draft, false, ignores_case));
}

static bool fits_name(uint32_t code, bool first)
{
    if (code == '$' || code == '_')
        return true;
    /* The two joiners may come inside a name. */
    return first ? uc_is_property_id_start(code)
                 : uc_is_property_id_continue(code) || code == 0x200C || code == 0x200D;
}

/* Decodes the name that ends at `close`. It is never longer than its text. */
static bool spell_name(PatternReader *reader, const char *close, GroupName *name)
{
    char *out = name->text;
    while (reader->at < close) {
        uint32_t code = reader_take(reader);
        if (code == '\\' && !(reader_sees(reader, 'u') && escape_read_character(reader, &code)))
            return false;
        if (!fits_name(code, out == name->text))
            return false;
        out = utf8_encode(out, code);
    }
    name->length = (size_t)(out - name->text);
    return name->length != 0;
}

/* A name is checked and then has no use, since groups are given by number. */
static NOINLINE bool read_name(PatternReader *reader, const char *open)
{
    const char *close = memchr(reader->at, '>', (size_t)(reader->end - reader->at));
    if (!close)
        return reader_refuse(reader, open, "needs a name and then >");
    GroupName *name = borrow(reader, sizeof *name + (size_t)(close - reader->at));
    if (!name)
        return false;
    bool valid = spell_name(reader, close, name);
    reader->at = close + 1;
    if (!valid)
        return reader_refuse(reader, open, "needs a name such as year or part_2");
    for (const GroupName *other = reader->names; other; other = other->next) {
        if (!heap_spend(reader->heap, 1 + name->length / BYTES_PER_STEP))
            return false;
        if (other->length == name->length && bytes_equal(other->text, name->text, name->length))
            return reader_refuse(reader, open, "has the name of an earlier group");
    }
    name->next = reader->names;
    reader->names = name;
    return true;
}

/* Reads what follows "(?" in a group that is not a plain "(?:". */
static bool read_special_opening(PatternReader *reader, const char *open)
{
    bool angled = reader_skips(reader, '<');
    if (reader_skips(reader, '=') || reader_skips(reader, '!'))
        return reader_refuse(reader, open,
                             angled ? "is a look-behind; look-around is not supported"
                                    : "is a look-ahead; look-around is not supported");
    if (angled)
        return read_name(reader, open);
    const char *what = "starts no kind of group; there are (...), (?:...) and (?<name>...)";
    if (reader_sees_any(reader, "ims-"))
        what = "sets a flag, which is not supported; give flags as the last argument";
    if (reader->at < reader->end)
        reader_take(reader);
    return reader_refuse(reader, open, what);
}

static Term *read_group(PatternReader *reader)
{
    const char *open = reader->at - 1;
    bool special = reader_skips(reader, '?');
    bool captures = !special || !reader_skips(reader, ':');
    if (special && captures && !read_special_opening(reader, open))
        return NULL;
    if (++reader->depth > MAX_PATTERN_DEPTH) {
        error_too_deep("a pattern", MAX_PATTERN_DEPTH);
        return NULL;
    }
    uint32_t number = reader->group_count;
    reader->group_count += captures;
    Term *term = read_choice(reader);
    reader->depth--;
    if (term && !reader_skips(reader, ')')) {
        reader->at = open + 1;
        return refuse(reader, open, "is never closed; to match it, put a backslash before it");
    }
    if (term && captures && (term = new_term(reader, TERM_GROUP, term)))
        term->group = number;
    return term;
}

static Term *read_atom(PatternReader *reader)
{
    const char *from = reader->at;
    bool lines = reader->flags & MULTILINE;
    uint32_t code = reader_take(reader);
    switch (code) {
    case '^':
        return new_leaf(reader, DO_ASSERT, lines ? AT_LINE_START : AT_TEXT_START);
    case '$':
        return new_leaf(reader, DO_ASSERT, lines ? AT_LINE_END : AT_TEXT_END);
    case '.':
        return dot_leaf(reader);
    case '\\':
        return read_escape(reader);
    case '[':
        return set_leaf(reader, class_read(reader));
    case '(':
        return read_group(reader);
    case '*':
    case '+':
    case '?':
    case '{':
        return refuse(reader, from,
                      "has nothing to repeat; to match it, put a backslash before it");
    case ']':
    case '}':
        if (from - reader->start >= 2 && memcmp(from - 2, ":]]", 3) == 0)
            return refuse(reader, from,
                          "ends a POSIX class, and patterns have none; write one such as [a-z], "
                          "\\d or \\p{L}");
        return refuse(reader, from, "closes nothing; to match it, put a backslash before it");
    default:
        return character_leaf(reader, code);
    }
}

/* A count stops growing just short of UNBOUNDED, far beyond any that the size limit allows. */
static bool read_count(PatternReader *reader, uint32_t *count)
{
    const char *from = reader->at;
    uint64_t value = 0;
    for (; reader->at < reader->end && is_digit(*reader->at); reader->at++) {
        value = value * 10 + (uint64_t)(*reader->at - '0');
        value = value < UNBOUNDED ? value : UNBOUNDED - 1;
    }
    *count = (uint32_t)value;
    return reader->at > from;
}

static NOINLINE bool read_quantifier(PatternReader *reader, Term *repeat)
{
    const char *from = reader->at;
    char sign = *reader->at++;
    repeat->least = sign == '+';
    repeat->most = sign == '?' ? 1 : UNBOUNDED;
    if (sign == '{') {
        bool counted = read_count(reader, &repeat->least);
        repeat->most = repeat->least;
        if (reader_skips(reader, ',') && !read_count(reader, &repeat->most))
            repeat->most = UNBOUNDED;
        if (!reader_skips(reader, '}') || !counted)
            return reader_refuse(reader, from,
                                 "is not a count such as {2}, {2,} or {0,5}; to match a brace, put "
                                 "a backslash before it");
        if (repeat->least > repeat->most)
            return reader_refuse(reader, from, "has its larger count first");
    }
    repeat->lazy = reader_skips(reader, '?');
    repeat->may_be_empty |= repeat->least == 0;
    return true;
}

/* An atom, and its quantifier if it has one. */
static Term *read_piece(PatternReader *reader)
{
    uint32_t first_group = reader->group_count;
    bool grouped = reader_sees(reader, '(');
    Term *atom = read_atom(reader);
    /* An assertion cannot be repeated, unless it is in a group. */
    if (!atom || !reader_sees_any(reader, "*+?{") || (!grouped && atom->may_be_empty))
        return atom;
    Term *repeat = new_term(reader, TERM_REPEAT, atom);
    if (!repeat)
        return NULL;
    repeat->group = first_group;
    repeat->group_count = reader->group_count - first_group;
    return read_quantifier(reader, repeat) ? repeat : NULL;
}

static Term *read_sequence(PatternReader *reader)
{
    Term *first = NULL;
    Term *last = NULL;
    bool may_be_empty = true;
    while (reader->at < reader->end && *reader->at != '|' && *reader->at != ')') {
        Term *piece = read_piece(reader);
        if (!piece)
            return NULL;
        if (last)
            last->next = piece;
        else
            first = piece;
        last = piece;
        may_be_empty &= piece->may_be_empty;
    }
    if (first && first == last)
        return first;
    Term *sequence = new_term(reader, TERM_SEQUENCE, first);
    if (sequence)
        sequence->may_be_empty = may_be_empty;
    return sequence;
}

static Term *read_choice(PatternReader *reader)
{
    Term *last = read_sequence(reader);
    if (!last || !reader_sees(reader, '|'))
        return last;
    Term *choice = new_term(reader, TERM_CHOICE, last);
    while (choice && reader_skips(reader, '|')) {
        Term *option = read_sequence(reader);
        if (!option)
            return NULL;
        choice->may_be_empty |= option->may_be_empty;
        last->next = option;
        last = option;
    }
    return choice;
}

static const Pattern *read_and_emit(PatternReader *reader)
{
    const Term *root = read_choice(reader);
    if (root && reader_skips(reader, ')'))
        root = refuse(reader, reader->at - 1,
                      "closes nothing; to match it, put a backslash before it");
    Pattern *pattern = root ? heap_alloc(reader->heap, sizeof *pattern) : NULL;
    if (!pattern)
        return NULL;
    *pattern = (Pattern){.group_count = reader->group_count, .flags = reader->flags};
    pattern_find_starts(pattern, root);
    return pattern_emit(reader->heap, pattern, root) ? pattern : NULL;
}

const Pattern *pattern_compile(Heap *heap, Value text, unsigned flags, PatternFault *fault)
{
    fault->what = NULL;
    if (text.length > MAX_PATTERN_SIZE) {
        error_set(ARREXP_ERROR_LIMIT, "a pattern passes the size limit of %d KiB",
                  MAX_PATTERN_SIZE >> 10);
        return NULL;
    }
    if (!heap_spend(heap, PATTERN_STEPS + (uint64_t)text.length * STEPS_PER_BYTE))
        return NULL;
    const char *start = text.length ? text.as.string : "";
    PatternReader reader = {.start = start,
                            .at = start,
                            .end = start + text.length,
                            .flags = flags,
                            .heap = heap,
                            .fault = fault,
                            .group_count = 1};
    const Pattern *pattern = read_and_emit(&reader);
    draft_free(&reader.draft);
    arena_free(&reader.temporary);
    return pattern;
}
