/*
 * The parser of Dala, the syntax of spreadsheet formulas. Operators are parsed by precedence
 * climbing, and functions.c lowers the calls.
 *
 *     source  = { ["="] formula }
 *     formula = operand { infix operand | "%" }
 *     operand = { "-" | "+" } value
 *     value   = string | number | TRUE | FALSE | wildcard | "[" key "]" | "(" formula ")"
 *             | name "(" [formula {"," formula}] ")"
 *
 * Outside parentheses, a formula ends with its line, unless an operator is waiting for an operand.
 *
 * A formula is "plain" if it has only calls, wildcards and JSON's kinds of value, which is all that
 * the first release had. That release let formulas share a line, so plain ones may. For any other
 * it is an error, since 2 (3+4) is surely not meant as two formulas. Nor is `$a OR($b)`, or `$a MOD
 * (2)`.
 */
#include "base/excerpt.h"
#include "base/utf8.h"
#include "syntax/name.h"
#include "syntax/parser.h"
#include "json/token.h"

#include <math.h>

/* ---- Operators ------------------------------------------------------------------------------- */

/*
 * Each operator becomes a call whose first argument is the result so far, so that it has its own
 * position for errors, and rounds in the order written. That nests one level for each operator, so
 * a long chain is cut into pieces, which a `let` evaluates in order:
 *
 *     ["let", "'left'", ["+", ["-", a, b], c], ["+", ["-", ["var", "'left'"], d], e]]
 */

/* From the loosest to the tightest. */
typedef enum {
    LEVEL_COMPARISON,
    LEVEL_JOIN,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_POWER,
    LEVEL_PERCENT, /* this one has no right operand */
} Precedence;

typedef struct {
    const char *spelling;
    Precedence level;
    const char *lowers_to;
} DalaOperator;

/* A left-associative chain of operators. Initialise only `start` and `value`. */
typedef struct {
    size_t start; /* of the first operand, with any parentheses around it */
    cJSON *value;
    const DalaOperator *last;
    unsigned depth; /* of the operators in `value` */
    cJSON *earlier; /* a `let` that binds the results before `value`, once there are any */
} OperatorChain;

enum {
    MOST_CHAIN_DEPTH = 16 /* operators in one piece; few formulas have more */
};

/* A spelling comes before any that is a prefix of it, so the longest one matches. */
static const DalaOperator operators[] = {
    {"<>", LEVEL_COMPARISON, "!="}, {"!=", LEVEL_COMPARISON, "!="}, {"<=", LEVEL_COMPARISON, "<="},
    {">=", LEVEL_COMPARISON, ">="}, {"==", LEVEL_COMPARISON, "=="}, {"=", LEVEL_COMPARISON, "=="},
    {"<", LEVEL_COMPARISON, "<"},   {">", LEVEL_COMPARISON, ">"},   {"&", LEVEL_JOIN, "concat"},
    {"+", LEVEL_SUM, "+"},          {"-", LEVEL_SUM, "-"},          {"*", LEVEL_PRODUCT, "*"},
    {"/", LEVEL_PRODUCT, "/"},      {"^", LEVEL_POWER, "^"},        {"%", LEVEL_PERCENT, "/"},
};

/* The operator that the parser is at; NULL if there is none. */
static const DalaOperator *infix_at(const Parser *parser)
{
    const char *at = parser->at;
    size_t left = (size_t)(parser->end - at);
    /* The start of a C comment is not a division, and gets an error of its own. */
    if (left == 0 || (left > 1 && *at == '/' && (at[1] == '/' || at[1] == '*')))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        const char *spelling = operators[i].spelling;
        if (*at == *spelling && (!spelling[1] || (left > 1 && at[1] == spelling[1])))
            return &operators[i];
    }
    return NULL;
}

static cJSON *new_name(Parser *parser, const char *at)
{
    static const char name[] = PRIVATE_NAME("left");
    return node_text(parser, at, name, strlen(name));
}

/* Ends a piece: binds the result so far to a name, and continues from that name. */
static bool bind_result(Parser *parser, OperatorChain *chain, const char *at)
{
    if (!chain->earlier)
        chain->earlier = node_built_in(parser, "let", at, 0);
    if (!node_add(node_add(chain->earlier, new_name(parser, at)), chain->value))
        return false;
    chain->value = node_add(node_built_in(parser, "var", at, 0), new_name(parser, at));
    chain->depth = 0;
    return chain->value != NULL;
}

static cJSON *add_operand(const Parser *parser, const DalaOperator *infix, cJSON *call,
                          cJSON *operand)
{
    if (!node_add(call, operand))
        return NULL;
    /* Plain concat is enough unless an operand may be a boolean, which Dala spells in capitals. */
    if (infix->level == LEVEL_JOIN && !node_is_of(parser, operand, TYPE_STRING | TYPE_NUMBER))
        call_set_operator(call, "dala-concat");
    return call;
}

/* Applies the operator at `at`. `right` is NULL for '%'. */
static NOINLINE bool chain_extend(Parser *parser, OperatorChain *chain, const DalaOperator *infix,
                                  const char *at, cJSON *right)
{
    /* A run of & is one call, so that no text is copied twice. */
    if (infix->level != LEVEL_JOIN || infix != chain->last) {
        if (chain->depth == MOST_CHAIN_DEPTH && !bind_result(parser, chain, at))
            return false;
        cJSON *call = node_built_in(parser, infix->lowers_to, at, strlen(infix->spelling));
        chain->value = add_operand(parser, infix, call, chain->value);
        chain->last = infix;
        chain->depth++;
    }
    if (infix->level == LEVEL_PERCENT)
        right = node_number(parser, at, 100);
    if (!add_operand(parser, infix, chain->value, right))
        return false;
    /* The parser has looked ahead for another operator, past any blanks. */
    const char *end = parser->at;
    while (is_space(end[-1]))
        end--;
    node_written(chain->value, chain->start, parser_offset(parser, end));
    note_span(chain->value, chain->start, parser_offset(parser, end)); /* a join may have grown */
    return true;
}

static cJSON *chain_finish(const OperatorChain *chain)
{
    if (!chain->earlier)
        return chain->value;
    /* In a trace, the `let` stands for the last operator, whose value it has. */
    Notes *last = notes_of(chain->value);
    notes_of(chain->earlier)->offset = last->offset;
    notes_of(chain->earlier)->name_length = last->name_length;
    last->written = false;
    return node_written(node_add(chain->earlier, chain->value), chain->start, last->end);
}

/* ---- Formulas -------------------------------------------------------------------------------- */

typedef struct {
    Parser parser;
    bool plain;           /* whether the current formula is plain so far */
    const char *wildcard; /* for a hint: where the latest wildcard starts, or NULL */
    bool reads;           /* whether a formula on this line has read the data */
    bool warned;          /* of formulas that read the data and share a line */
} DalaReader;

static cJSON *parse_formula(DalaReader *reader, Precedence loosest);

static void skip_blanks(Parser *parser)
{
    parser->at = skip_space(parser->at, parser->end);
}

/* Skips blanks, but not the end of a line where that would end the formula. */
static void skip_within_formula(Parser *parser)
{
    if (parser->depth > 0)
        skip_blanks(parser);
    while (parser_sees(parser, ' ') || parser_sees(parser, '\t'))
        parser->at++;
}

static bool sees_text(const Parser *parser, const char *text)
{
    size_t length = strlen(text);
    return (size_t)(parser->end - parser->at) >= length && memcmp(parser->at, text, length) == 0;
}

static bool sees_word(const Parser *parser)
{
    return name_end(parser->at, parser->end, "") > parser->at && !is_digit(*parser->at);
}

/* Whether the parser is at a minus that belongs to a number. */
static bool sees_negative_number(const Parser *parser)
{
    const char *digit = parser->at + parser_sees(parser, '-') + sees_text(parser, "-.");
    return digit > parser->at && digit < parser->end && is_digit(*digit);
}

/* Explains an operator of another language, if the parser is at one. */
static bool refuse_foreign(const Parser *parser)
{
    static const char *const instead[][2] = {
        {"&&", "AND(a, b)"}, {"||", "OR(a, b)"}, {"**", "a ^ b"},   {"=>", "a >= b"},
        {"=<", "a <= b"},    {"===", "a = b"},   {"!==", "a <> b"}, {"?", "IF(a, b, c)"},
    };
    for (size_t i = 0; i < COUNT_OF(instead); i++) {
        if (parser_sees(parser, *instead[i][0]) && sees_text(parser, instead[i][0])) {
            parser_fail(parser->source, parser->at, "Dala has no '%s'; write %s", instead[i][0],
                        instead[i][1]);
            return true;
        }
    }
    return false;
}

/* Explains $tags[0], $order.[Unit Price] or [a b].c, if the parser is at the second key. */
static bool refuse_path(const Parser *parser)
{
    bool dot = parser_sees(parser, '.') && !starts_with_digit(parser->at + 1, parser->end);
    if (!(dot || parser_sees(parser, '[')) || is_space(parser->at[-1]))
        return false;
    parser_fail(parser->source, parser->at,
                "a path is a wildcard such as $tags.0; for any other key of a value, write "
                "GET(\"Unit Price\", $order)");
    return true;
}

static cJSON *parse_call(DalaReader *reader, const char *name, size_t length)
{
    Parser *parser = &reader->parser;
    cJSON *call = node_call(parser, "", name, length);
    if (!call || !parser_descend(parser))
        return NULL;
    size_t count = 0;
    for (skip_blanks(parser); !parser_sees(parser, ')');) {
        if (count > 0 && !parser_sees(parser, ','))
            return parser_expected(parser, "a comma or ')'");
        parser->at += count++ > 0;
        skip_blanks(parser);
        if (parser_sees(parser, ')'))
            return parser_fail(parser->source, parser->at,
                               "a trailing comma is not allowed before ')'; remove it");
        if (!node_add(call, parse_formula(reader, LEVEL_COMPARISON)))
            return NULL;
    }
    parser_ascend(parser);
    return call_resolve(parser, &dala_dialect, call);
}

static bool spells(const char *word, size_t length, const char *capitals)
{
    size_t i = 0;
    while (i < length && capitals[i] && (word[i] & ~0x20) == capitals[i])
        i++;
    return i == length && !capitals[i];
}

/* Explains AND, OR, NOT or IN after a value, where other languages have them as operators. */
static bool refuse_connective(const Parser *parser)
{
    static const char *const calls[][2] = {
        {"AND", "(a, b)"},
        {"OR", "(a, b)"},
        {"IN", "(a, LIST(b, c))"},
        {"NOT", "(a), as in AND(b, NOT(a)) or NOT(IN(a, LIST(b, c)))"},
    };
    size_t length = (size_t)(name_end(parser->at, parser->end, ".-") - parser->at);
    for (size_t i = 0; length && i < COUNT_OF(calls); i++) {
        if (spells(parser->at, length, calls[i][0])) {
            parser_fail(parser->source, parser->at, "'%.*s' is a function here; write %.*s%s",
                        (int)length, parser->at, (int)length, parser->at, calls[i][1]);
            return true;
        }
    }
    return false;
}

static bool is_boolean(const char *word, size_t length)
{
    return spells(word, length, "TRUE") || spells(word, length, "FALSE");
}

static COLD cJSON *refuse_word(const DalaReader *reader, const char *word, size_t length)
{
    const Source *source = reader->parser.source;
    Excerpt name = excerpt(word, length);
    if (spells(word, length, "AND") || spells(word, length, "OR") || spells(word, length, "NOT"))
        return parser_fail(source, word, "'%s' is a function here; write %s(%s)", name.text,
                           name.text, spells(word, length, "NOT") ? "a" : "a, b");
    if (spells(word, length, "NULL"))
        return parser_fail(source, word, "'%s' is not a value; to test for null, write ISBLANK(a)",
                           name.text);
    parser_fail(source, word, "'%s' is not a value; write ", name.text);
    /* $user-agent and $Unit Price are each meant as one key. */
    const char *key = reader->wildcard ? reader->wildcard + 1 : NULL;
    if (key && name_end(key, word, "") == word - 1 && (word[-1] == '-' || word[-1] == ' '))
        error_append("[%s] to read such a key, ", excerpt(key, (size_t)(word - key) + length).text);
    error_append("\"%s\" in double quotes for text, %s%s%s to read the data, or add '(' to call it",
                 name.text, memchr(word, '-', length) ? "[" : "$", name.text,
                 memchr(word, '-', length) ? "]" : "");
    return NULL;
}

/*
 * Whether the word just read names a call. If so, the parser moves on to the '(', which may be on a
 * later line. After TRUE or FALSE, though, a '(' on a later line starts the next formula.
 */
static NOINLINE bool opens_call(Parser *parser, const char *word, size_t length)
{
    if (is_boolean(word, length) &&
        !find_custom_function(parser, &dala_dialect, make_string(word, length)))
        skip_within_formula(parser);
    else
        skip_blanks(parser);
    return parser_sees(parser, '(');
}

static cJSON *parse_word(DalaReader *reader)
{
    Parser *parser = &reader->parser;
    const char *word = parser->at;
    /* A custom function's name may have dots and dashes. */
    parser->at = name_end(word, parser->end, ".-");
    size_t length = (size_t)(parser->at - word);
    if (opens_call(parser, word, length)) {
        reader->reads |= spells(word, length, "GET") || spells(word, length, "HAS") ||
                         spells(word, length, "DATA");
        return parse_call(reader, word, length);
    }
    parser->at = name_end(word, parser->end, ".");
    if (!is_boolean(word, (size_t)(parser->at - word)))
        return refuse_word(reader, word, length);
    return node_new(parser, (*word | 0x20) == 't' ? cJSON_True : cJSON_False, word);
}

/* Reads .5 or -.5 as if it had the 0 that JSON needs. */
static NOINLINE cJSON *parse_fraction(Parser *parser)
{
    const char *start = parser->at;
    const char *point = start + (*start == '-');
    const char *end = match_digits(point + 1, parser->end);
    if (end && end < parser->end && (*end | 0x20) == 'e')
        end = match_exponent(end, parser->end);
    if (!end || name_end(end, parser->end, ".") != end)
        return parser_atom(parser, &dala_dialect, "a number");
    size_t length = (size_t)(end - point);
    cJSON *node = node_new(parser, cJSON_Number, start);
    char *text = node ? arena_alloc(&parser->source->arena, length + 1) : NULL;
    if (!text)
        return NULL;
    *text = '0';
    if (!source_read_number(parser->source, node, text, bytes_copy(text + 1, point, length)))
        return NULL;
    parser->at = end;
    node->valuedouble *= start < point ? -1 : 1;
    if (!isnan(node->valuedouble))
        return node;
    error_set(ARREXP_ERROR_BUILD, "a double cannot hold %s faithfully; write it as a string",
              excerpt(start, (size_t)(end - start)).text);
    suggest_wide_integers(start, (size_t)(end - start));
    return node_break(parser, node);
}

static NOINLINE cJSON *parse_key(Parser *parser)
{
    const char *open = parser->at++;
    const char *key = parser->at;
    for (uint32_t code; !parser_sees(parser, ']');) {
        size_t size = parser->at < parser->end ? utf8_decode(parser->at, parser->end, &code) : 0;
        if (size && code < ' ')
            return parser_fail(parser->source, open, "this key needs a closing ']'");
        if (!size)
            return parser_expected(parser, "']' after the key");
        parser->at += size;
    }
    size_t length = (size_t)(parser->at++ - key);
    if (!is_bare_key(key, length))
        return parser_fail(parser->source, key,
                           "brackets hold a key of the data without quotes, as in [Unit Price]; "
                           "for a list, write LIST(a, b)");
    return node_add(node_built_in(parser, "field", open, length + 2),
                    node_text(parser, key, key, length));
}

static cJSON *parse_group(DalaReader *reader)
{
    Parser *parser = &reader->parser;
    cJSON *inner = parser_descend(parser) ? parse_formula(reader, LEVEL_COMPARISON) : NULL;
    if (!inner)
        return NULL;
    if (!parser_sees(parser, ')'))
        return parser_expected(parser, "an operator or ')'");
    parser_ascend(parser);
    return inner;
}

static cJSON *parse_value(DalaReader *reader)
{
    Parser *parser = &reader->parser;
    if (sees_word(parser))
        return parse_word(reader);
    if (parser_sees(parser, '(') || parser_sees(parser, '[')) {
        reader->plain = false;
        reader->reads |= parser_sees(parser, '[');
        return parser_sees(parser, '(') ? parse_group(reader) : parse_key(parser);
    }
    if (parser_sees(parser, '.') || sees_text(parser, "-.")) {
        reader->plain = false;
        return parse_fraction(parser);
    }
    if (parser_sees(parser, '!'))
        return parser_fail(parser->source, parser->at, "Dala has no '!'; write NOT(a)");
    if (parser_sees(parser, '$')) {
        reader->wildcard = parser->at;
        reader->reads = true;
    }
    return parser_atom(parser, &dala_dialect, "a value or a function");
}

/* A run of signs becomes one call: a negation, or else a unary + that checks for a number. */
static cJSON *parse_operand(DalaReader *reader)
{
    Parser *parser = &reader->parser;
    const char *sign = NULL;
    const char *start = parser->at;
    bool negative = false;
    while (parser_sees(parser, '+') ||
           (parser_sees(parser, '-') && !sees_negative_number(parser))) {
        sign = parser->at++;
        negative ^= *sign == '-';
        reader->plain = false;
        skip_blanks(parser);
    }
    const char *after_signs = parser->at;
    cJSON *value = node_finish(parser, parse_value(reader), after_signs);
    if (!sign || !value)
        return value;
    cJSON *call = node_built_in(parser, negative ? "-" : "+", sign, 1);
    return node_finish(parser, node_add(call, value), start);
}

/* Fails if a value follows the '%' at `at`, whose author must have meant a remainder. */
static bool refuse_remainder(Parser *parser, const char *at)
{
    skip_within_formula(parser);
    if (parser->at == parser->end || !*parser->at ||
        !(strchr("$([.\"", *parser->at) || name_end(parser->at, parser->end, "") > parser->at))
        return false;
    parser_fail(parser->source, at,
                "'%%' means per cent, so no value can follow it; for a remainder, write MOD(a, b)");
    return true;
}

/* Reads an operator with its right operand, if it has one. */
static bool parse_operation(DalaReader *reader, OperatorChain *chain, const DalaOperator *infix)
{
    Parser *parser = &reader->parser;
    const char *at = parser->at;
    parser->at += strlen(infix->spelling);
    reader->plain = false;
    if (infix->level == LEVEL_PERCENT)
        return !refuse_remainder(parser, at) && chain_extend(parser, chain, infix, at, NULL);
    if (chain->last && chain->last->level == LEVEL_COMPARISON) {
        parser_fail(parser->source, at, "comparisons do not chain; write AND(a < b, b < c)");
        return false;
    }
    cJSON *right = parse_formula(reader, (Precedence)(infix->level + 1));
    return right && chain_extend(parser, chain, infix, at, right);
}

/* Parses up to an operator that binds more loosely than `loosest`, and skips the blanks after. */
static cJSON *parse_formula(DalaReader *reader, Precedence loosest)
{
    Parser *parser = &reader->parser;
    skip_blanks(parser);
    OperatorChain chain = {.start = parser_offset(parser, parser->at)};
    chain.value = parse_operand(reader);
    if (!chain.value)
        return NULL;
    for (;;) {
        skip_within_formula(parser);
        if (refuse_foreign(parser) || refuse_path(parser) || refuse_connective(parser))
            return NULL;
        const DalaOperator *infix = infix_at(parser);
        if (!infix || infix->level < loosest)
            return chain_finish(&chain);
        if (!parse_operation(reader, &chain, infix))
            return NULL;
    }
}

/* Refuses a later line whose author probably meant it to go on from the one before. */
static bool refuse_continuation(const Parser *parser)
{
    const DalaOperator *infix = infix_at(parser);
    if (!infix || strcmp(infix->spelling, "=") == 0 || sees_negative_number(parser))
        return false;
    parser_fail(parser->source, parser->at,
                "a line cannot start with '%s'; to go on with the formula, end the line before "
                "with it%s",
                infix->spelling,
                infix->level == LEVEL_SUM ? ", or to start another, put '=' first" : "");
    return true;
}

/* Refuses the likes of `$a MOD (2)`, in which a function's name is used as an operator. */
static bool refuse_infix_call(const Parser *parser)
{
    Parser ahead = *parser;
    const char *end = ahead.at = name_end(parser->at, parser->end, ".-");
    size_t length = (size_t)(end - parser->at);
    skip_within_formula(&ahead);
    if (!sees_word(parser) || ahead.at == end || !parser_sees(&ahead, '('))
        return false;
    Excerpt name = excerpt(parser->at, length);
    parser_fail(parser->source, parser->at,
                "'%s' is a function, not an operator; write %s(a, b), or else give each formula a "
                "line of its own",
                name.text, name.text);
    return true;
}

/* Whether a line such as `AND ($b)` or `IN ("DE", "FR")` lacks the operand on the line before. */
static bool lacks_left_operand(const Parser *parser, const cJSON *formula)
{
    const char *name = parser->source->text + noted_offset(formula);
    size_t length = notes_of(formula)->name_length;
    const cJSON *first = length ? call_first_argument(formula) : NULL;
    if (!first)
        return false;
    if (spells(name, length, "AND") || spells(name, length, "OR"))
        return !first->next;
    return spells(name, length, "IN") && first->next && !first->child && !first->next->child &&
           node_is_of(parser, first->next, ANY_VALUE);
}

static const char second_formula[] = "this is a second formula, with a result of its own; an "
                                     "operator or a function is missing, or else a line break";
static const Warning formulas_touch = {WARNING_BASIC, second_formula};
static const Warning formulas_share_line = {WARNING_EXTRA, second_formula};
static const Warning stranded_call = {
    WARNING_EXTRA, "this line is a formula of its own, and does not go on from the one before; to "
                   "join them, write one call, such as AND(a, b), OR(a, b) or IN(a, LIST(b, c))"};

/* Parses a top-level formula that is the first on its line. */
static cJSON *parse_leading_formula(DalaReader *reader)
{
    Parser *parser = &reader->parser;
    bool read_before = reader->reads;
    reader->plain = true;
    reader->reads = false;
    parser->stray_quote = NULL;
    parser->at += parser_sees(parser, '=');
    cJSON *formula = parse_formula(reader, LEVEL_COMPARISON);
    if (formula && read_before && lacks_left_operand(parser, formula))
        note_warning(formula, &stranded_call);
    return formula;
}

/* Parses one that starts on the line where the one before it ended. */
static cJSON *parse_following_formula(DalaReader *reader)
{
    Parser *parser = &reader->parser;
    const char *start = parser->at;
    cJSON *formula = refuse_infix_call(parser) ? NULL : parse_formula(reader, LEVEL_COMPARISON);
    if (!formula)
        return NULL;
    if (!reader->plain)
        return parser_fail(parser->source, start,
                           "an operator, such as * or &, is missing before this; or else give each "
                           "formula a line of its own");
    if (!is_space(start[-1])) {
        note_warning(formula, &formulas_touch);
    } else if (reader->reads && !reader->warned) {
        note_warning(formula, &formulas_share_line);
        reader->warned = true;
    }
    return formula;
}

static bool parse_dala(Source *source)
{
    DalaReader reader = {.parser = parser_start(source)};
    Parser *parser = &reader.parser;
    cJSON *first = NULL;
    cJSON **link = &first;
    bool follows = false;
    for (skip_blanks(parser); parser->at < parser->end; skip_blanks(parser)) {
        if (first && refuse_continuation(parser))
            return false;
        *link = follows ? parse_following_formula(&reader) : parse_leading_formula(&reader);
        if (!*link)
            return parser_blame_backslash(parser);
        link = &(*link)->next;
        follows = !parser_sees(parser, '\n') && !parser_sees(parser, '\r');
        source->formula_count++;
    }
    source->formulas = first;
    return true;
}

static const char *advise_on_type(const char *label, Types accepts, Value got)
{
    if (got.type == ARREXP_MISSING && *label == '[' && (label[1] == '$' || strchr(label, ',')))
        return "brackets hold one key of the data; for a list, write LIST(a, b)";
    if (got.type == ARREXP_STRING && strcmp(label, "+") == 0)
        return "to join text, use &";
    if (got.type == ARREXP_NUMBER && accepts == TYPE_BOOLEAN)
        return "compare it, as in a <> 0";
    return NULL;
}

/* In many languages & means "and". Here it is sound only if some operand may be meant as text. */
static const char *suspect_join(const Ast *call)
{
    bool joins_test = false;
    for (uint32_t i = 0; strcmp(call->label, "&") == 0 && i < call->count; i++) {
        const Ast *operand = &call->args[i];
        Types gives = operand->kind == AST_CALL ? operand->signature->gives : ANY_VALUE;
        if (operand->kind == AST_LITERAL ? operand->value.type != ARREXP_BOOLEAN
                                         : !(gives & TYPE_BOOLEAN))
            return NULL;
        joins_test |= gives == TYPE_BOOLEAN;
    }
    return joins_test ? "'&' joins text, and even \"FALSEFALSE\" is truthy; to join conditions, "
                        "write AND(a, b)"
                      : NULL;
}

const Syntax dala_syntax = {
    .about = {.name = "dala",
              .extension = "dala",
              .noun = "a Dala formula",
              .null_word = "null",
              .true_word = "TRUE",
              .false_word = "FALSE"},
    .parse = parse_dala,
    .ignored_flags = ARREXP_LENIENT,
    .dialect = &dala_dialect,
    .path_start = "$",
    .path_end = "",
    .field_start = "[",
    .field_end = "]",
    .bare_key = true,
    .advise = advise_on_type,
    .suspect = suspect_join,
};
