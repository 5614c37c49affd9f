/* A recursive-descent parser for regexes, by ECMAScript's grammar for the u flag. */
#include "base/error.h"
#include "ops/regex/emit.h"

#include <unictype.h>

typedef struct {
    const char *start, *at, *end;
    unsigned flags;
    Heap *heap;
    RegexFault *fault;
    CharsetDraft draft;
    Arena temporary; /* holds the terms and the names */
    const struct GroupName *names;
    uint32_t group_count;
    unsigned depth;
} RegexReader;

static const char closes_nothing[] = "closes nothing; to match it, put a backslash before it";
static const char never_closed[] = "is never closed; to match it, put a backslash before it";

/* Reports a syntax error in the text from `from` to the reader's position. Returns false. */
INLINE bool reader_refuse(const RegexReader *reader, const char *from, const char *what)
{
    *reader->fault =
        (RegexFault){what, (uint32_t)(from - reader->start), (uint32_t)(reader->at - from)};
    return false;
}

/* The same, for a function that returns a pointer. */
static void *refuse(const RegexReader *reader, const char *from, const char *what)
{
    reader_refuse(reader, from, what);
    return NULL;
}

INLINE bool reader_sees(const RegexReader *reader, char wanted)
{
    return reader->at < reader->end && *reader->at == wanted;
}

INLINE bool reader_sees_any(const RegexReader *reader, const char *wanted)
{
    return reader->at < reader->end && *reader->at && strchr(wanted, *reader->at);
}

/* Consumes a character if it comes next. */
INLINE bool reader_skips(RegexReader *reader, char wanted)
{
    bool seen = reader_sees(reader, wanted);
    reader->at += seen;
    return seen;
}

INLINE uint32_t reader_take(RegexReader *reader)
{
    assert(reader->at < reader->end);
    Decoded character = decode_at(reader->at, reader->end);
    reader->at += character.size;
    return character.code;
}

/* ---- Escapes and character classes ----------------------------------------------------------- */

/* The functions for escapes start just after the backslash. */

/* Whether the escape stands for a character class, as \d and \p{L} do. */
INLINE bool escape_is_set(const RegexReader *reader)
{
    return reader_sees_any(reader, "dDsSwWpP");
}

#define NO_CHARACTER UINT32_MAX

static bool read_property(RegexReader *reader, const char *from, bool negated)
{
    const char *close = reader_skips(reader, '{')
                            ? memchr(reader->at, '}', (size_t)(reader->end - reader->at))
                            : NULL;
    if (!close)
        return reader_refuse(reader, from, "needs a name in braces, as in \\p{L}");
    UnicodeProperty property;
    const char *fault = property_read(reader->at, (size_t)(close - reader->at), &property);
    reader->at = close + 1;
    if (fault)
        return reader_refuse(reader, from, fault);
    property.negated = negated;
    return draft_add_property(reader->heap, &reader->draft, &property);
}

/* Adds the members of a class escape to the draft. */
static bool escape_read_set(RegexReader *reader)
{
    const char *from = reader->at - 1;
    char letter = *reader->at++;
    if (letter == 'p' || letter == 'P')
        return read_property(reader, from, letter == 'P');
    return draft_add_shorthand(reader->heap, &reader->draft, letter, reader->flags & IGNORE_CASE);
}

static bool sees_hex(const RegexReader *reader)
{
    return reader->at < reader->end && hex_value(*reader->at) < 16;
}

static bool read_hex(RegexReader *reader, int digits, uint32_t *code)
{
    for (*code = 0; digits > 0 && sees_hex(reader); digits--)
        *code = *code * 16 + hex_value(*reader->at++);
    return digits == 0;
}

static bool read_braced_hex(RegexReader *reader, uint32_t *code)
{
    bool any = sees_hex(reader);
    for (*code = 0; *code <= LAST_CODE_POINT && sees_hex(reader);)
        *code = *code * 16 + hex_value(*reader->at++);
    return reader_skips(reader, '}') && any && *code <= LAST_CODE_POINT;
}

/* Two escapes that are a surrogate pair make one character. Half of a pair matches nothing. */
static bool read_unicode(RegexReader *reader, uint32_t *code)
{
    if (reader_skips(reader, '{'))
        return read_braced_hex(reader, code);
    if (!read_hex(reader, 4, code))
        return false;
    const char *after = reader->at;
    uint32_t low;
    if (*code >= 0xD800 && *code < 0xDC00 && reader_skips(reader, '\\') &&
        reader_skips(reader, 'u') && read_hex(reader, 4, &low) && low >= 0xDC00 && low < 0xE000)
        *code = 0x10000 + ((*code - 0xD800) << 10 | (low - 0xDC00));
    else
        reader->at = after;
    return true;
}

static const char *why_unknown(uint32_t code)
{
    if (code == 'k' || (code >= '1' && code <= '9'))
        return "is a back-reference, which is not supported";
    if (code == 'A')
        return "is not an escape; for the start of the text, write ^";
    if (code == 'z' || code == 'Z')
        return "is not an escape; for the end of the text, write $";
    if (code < ASCII_END && is_letter((char)code))
        return "is not an escape; for a backslash, write two";
    return "is not an escape; leave out the backslash";
}

/* Reads an escape for one character. The caller handles \b, \B and \-, which depend on context. */
static bool escape_read_character(RegexReader *reader, uint32_t *code)
{
    static const char controls[] = "tnvfr"; /* in the order of their codes */
    const char *from = reader->at - 1;
    if (reader->at == reader->end)
        return reader_refuse(reader, from, "has nothing after it; for a backslash, write two");
    if (reader_sees_any(reader, controls)) {
        *code = '\t' + (uint32_t)(strchr(controls, *reader->at++) - controls);
        return true;
    }
    bool special = reader_sees_any(reader, "^$\\.*+?()[]{}|/");
    *code = reader_take(reader);
    switch (*code) {
    case '0':
        *code = 0;
        return !reader_sees_any(reader, "0123456789") ||
               reader_refuse(reader, from, "starts an octal escape; write one such as \\x1B");
    case 'c':
        if (reader->at == reader->end || !is_letter(*reader->at))
            return reader_refuse(reader, from, "needs a letter after it");
        *code = reader_take(reader) % 32;
        return true;
    case 'x':
        return read_hex(reader, 2, code) ||
               reader_refuse(reader, from, "needs two hexadecimal digits");
    case 'u':
        return read_unicode(reader, code) ||
               reader_refuse(reader, from,
                             "needs four hexadecimal digits, or a code up to 10FFFF in braces");
    default:
        return special || reader_refuse(reader, from, why_unknown(*code));
    }
}

/* Reads a character of a class. A class escape is added at once, and gives NO_CHARACTER. */
static bool read_class_atom(RegexReader *reader, uint32_t *code)
{
    *code = reader_take(reader);
    if (*code != '\\')
        return true;
    if (reader_sees_any(reader, "b-")) {
        *code = *reader->at++ == 'b' ? '\b' : '-';
        return true;
    }
    *code = NO_CHARACTER;
    return escape_is_set(reader) ? escape_read_set(reader) : escape_read_character(reader, code);
}

static bool read_class_member(RegexReader *reader)
{
    const char *from = reader->at;
    uint32_t first;
    if (!read_class_atom(reader, &first))
        return false;
    if (reader->end - reader->at < 2 || reader->at[0] != '-' || reader->at[1] == ']')
        return first == NO_CHARACTER || draft_add_range(reader->heap, &reader->draft, first, first);
    reader->at++;
    uint32_t last;
    if (!read_class_atom(reader, &last))
        return false;
    if (first == NO_CHARACTER || last == NO_CHARACTER)
        return reader_refuse(reader, from,
                             "is a range with a set at one end; for a hyphen, put it last");
    if (first > last)
        return reader_refuse(reader, from, "is a range that runs backwards");
    return draft_add_range(reader->heap, &reader->draft, first, last);
}

/* Reads a character class, starting just after its [. */
static const Charset *class_read(RegexReader *reader)
{
    const char *open = reader->at - 1;
    bool negated = reader_skips(reader, '^');
    while (!reader_skips(reader, ']')) {
        if (reader->at == reader->end) {
            reader->at = open + 1;
            return refuse(reader, open, never_closed);
        }
        if (!read_class_member(reader))
            return NULL;
    }
    return draft_finish(reader->heap, &reader->draft, negated, reader->flags & IGNORE_CASE);
}

/* ---- Terms ----------------------------------------------------------------------------------- */

enum {
    REGEX_STEPS = 64,
    STEPS_PER_BYTE = 4,
};

typedef struct GroupName {
    const struct GroupName *next;
    size_t length;
    char text[];
} GroupName;

static RegexTerm *read_choice(RegexReader *reader);

/* Memory that counts against the budget, but lasts only until the regex is compiled. */
static void *alloc_temporary(RegexReader *reader, size_t size)
{
    if (!heap_affords(reader->heap, size))
        return NULL;
    reader->heap->left.memory -= size;
    return arena_alloc(&reader->temporary, size);
}

static RegexTerm *new_term(RegexReader *reader, RegexTermKind kind, const RegexTerm *child)
{
    RegexTerm *term = alloc_temporary(reader, sizeof *term);
    if (term)
        *term = (RegexTerm){
            .kind = kind, .may_be_empty = !child || child->may_be_empty, .child = child};
    return term;
}

static RegexTerm *new_leaf(RegexReader *reader, RegexAction action, uint32_t operand)
{
    RegexTerm *term = new_term(reader, TERM_LEAF, NULL);
    if (term) {
        term->leaf = (RegexInstruction){.action = action, .operand = operand};
        term->may_be_empty = action == DO_ASSERT;
    }
    return term;
}

static RegexTerm *set_leaf(RegexReader *reader, const Charset *set)
{
    RegexTerm *term = set ? new_leaf(reader, DO_SET, 0) : NULL;
    if (term)
        term->leaf.set = set;
    return term;
}

static RegexTerm *character_leaf(RegexReader *reader, uint32_t code)
{
    if (reader->flags & IGNORE_CASE && (code >= ASCII_END || is_letter((char)code)))
        return new_leaf(reader, DO_ANY_CASE, case_key(code));
    return new_leaf(reader, DO_CHARACTER, code);
}

static NOINLINE RegexTerm *read_escape(RegexReader *reader)
{
    if (reader_sees_any(reader, "bB"))
        return new_leaf(reader, DO_ASSERT,
                        *reader->at++ == 'b' ? AT_WORD_BOUNDARY : AT_NO_WORD_BOUNDARY);
    if (!escape_is_set(reader)) {
        uint32_t code;
        return escape_read_character(reader, &code) ? character_leaf(reader, code) : NULL;
    }
    /* Only \p and \P need case folding, as the other class escapes are closed under it. */
    bool ignores_case = reader->flags & IGNORE_CASE && reader_sees_any(reader, "pP");
    if (!escape_read_set(reader))
        return NULL;
    return set_leaf(reader, draft_finish(reader->heap, &reader->draft, false, ignores_case));
}

static bool fits_name(uint32_t code, bool first)
{
    if (code == '$' || code == '_')
        return true;
    /* The zero-width joiner and non-joiner may come inside a name. */
    return first ? uc_is_property_id_start(code)
                 : uc_is_property_id_continue(code) || code == 0x200C || code == 0x200D;
}

/* Decodes the group name that ends at `close`. Decoding never makes it longer. */
static bool spell_name(RegexReader *reader, const char *close, GroupName *name)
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

/* A group's name is only validated, since results give groups by number. */
static NOINLINE bool read_name(RegexReader *reader, const char *open)
{
    const char *close = memchr(reader->at, '>', (size_t)(reader->end - reader->at));
    if (!close)
        return reader_refuse(reader, open, "needs a name and then >");
    GroupName *name = alloc_temporary(reader, sizeof *name + (size_t)(close - reader->at));
    if (!name)
        return false;
    bool valid = spell_name(reader, close, name);
    reader->at = close + 1;
    if (!valid)
        return reader_refuse(reader, open, "needs a name such as year or part_2");
    for (const GroupName *other = reader->names; other; other = other->next) {
        if (!heap_charge(reader->heap, 1 + name->length / BYTES_PER_STEP))
            return false;
        if (other->length == name->length && bytes_equal(other->text, name->text, name->length))
            return reader_refuse(reader, open, "has the name of an earlier group");
    }
    name->next = reader->names;
    reader->names = name;
    return true;
}

/* Reads what follows "(?" in a group that is not a plain "(?:". */
static bool read_special_opening(RegexReader *reader, const char *open)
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

static RegexTerm *read_group(RegexReader *reader)
{
    const char *open = reader->at - 1;
    bool special = reader_skips(reader, '?');
    bool captures = !special || !reader_skips(reader, ':');
    if (special && captures && !read_special_opening(reader, open))
        return NULL;
    if (++reader->depth > MAX_REGEX_DEPTH) {
        error_too_deep("a pattern", MAX_REGEX_DEPTH);
        return NULL;
    }
    uint32_t number = reader->group_count;
    reader->group_count += captures;
    RegexTerm *term = read_choice(reader);
    reader->depth--;
    if (term && !reader_skips(reader, ')')) {
        reader->at = open + 1;
        return refuse(reader, open, never_closed);
    }
    if (term && captures && (term = new_term(reader, TERM_GROUP, term)))
        term->group = number;
    return term;
}

static RegexTerm *read_atom(RegexReader *reader)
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
        if (!(reader->flags & DOT_ALL) && !draft_add_line_ends(reader->heap, &reader->draft))
            return NULL;
        return set_leaf(reader, draft_finish(reader->heap, &reader->draft, true, false));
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
        return refuse(reader, from, closes_nothing);
    default:
        return character_leaf(reader, code);
    }
}

/* A count saturates just below UNBOUNDED, which is far more than the size limit allows. */
static bool read_count(RegexReader *reader, uint32_t *count)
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

static NOINLINE bool read_quantifier(RegexReader *reader, RegexTerm *repeat)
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

/* Reads an atom, and its quantifier if it has one. */
static RegexTerm *read_piece(RegexReader *reader)
{
    uint32_t first_group = reader->group_count;
    bool grouped = reader_sees(reader, '(');
    RegexTerm *atom = read_atom(reader);
    /* An assertion cannot be repeated, unless it is in a group. */
    if (!atom || !reader_sees_any(reader, "*+?{") || (!grouped && atom->may_be_empty))
        return atom;
    RegexTerm *repeat = new_term(reader, TERM_REPEAT, atom);
    if (!repeat)
        return NULL;
    repeat->group = first_group;
    repeat->group_count = reader->group_count - first_group;
    return read_quantifier(reader, repeat) ? repeat : NULL;
}

static RegexTerm *read_sequence(RegexReader *reader)
{
    RegexTerm *first = NULL;
    RegexTerm *last = NULL;
    bool may_be_empty = true;
    while (reader->at < reader->end && *reader->at != '|' && *reader->at != ')') {
        RegexTerm *piece = read_piece(reader);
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
    RegexTerm *sequence = new_term(reader, TERM_SEQUENCE, first);
    if (sequence)
        sequence->may_be_empty = may_be_empty;
    return sequence;
}

static RegexTerm *read_choice(RegexReader *reader)
{
    RegexTerm *last = read_sequence(reader);
    if (!last || !reader_sees(reader, '|'))
        return last;
    RegexTerm *choice = new_term(reader, TERM_CHOICE, last);
    while (choice && reader_skips(reader, '|')) {
        RegexTerm *option = read_sequence(reader);
        if (!option)
            return NULL;
        choice->may_be_empty |= option->may_be_empty;
        last->next = option;
        last = option;
    }
    return choice;
}

const Regex *regex_compile(Heap *heap, Value text, unsigned flags, RegexFault *fault)
{
    fault->what = NULL;
    if (text.length > MAX_REGEX_SIZE) {
        error_set(ARREXP_ERROR_LIMIT, "a pattern passes the size limit of %d KiB",
                  MAX_REGEX_SIZE >> 10);
        return NULL;
    }
    if (!heap_charge(heap, REGEX_STEPS + (uint64_t)text.length * STEPS_PER_BYTE))
        return NULL;
    const char *start = text.length ? text.as.string : "";
    RegexReader reader = {.start = start,
                          .at = start,
                          .end = start + text.length,
                          .flags = flags,
                          .heap = heap,
                          .fault = fault,
                          .group_count = 1};
    const RegexTerm *root = read_choice(&reader);
    if (root && reader_skips(&reader, ')'))
        root = refuse(&reader, reader.at - 1, closes_nothing);
    const Regex *regex = root ? regex_emit(heap, root, reader.group_count, flags) : NULL;
    draft_free(&reader.draft);
    arena_free(&reader.temporary);
    return regex;
}
