/*
 * Dala's operators. Each becomes a call with the result so far as its first argument, so that it
 * has its own place for errors and rounds as it was written. That nests a level for each operator,
 * and so a long chain is cut into pieces that a `let` evaluates in turn:
 *
 *     ["let", "'left'", ["+", ["-", a, b], c], ["+", ["-", ["var", "'left'"], d], e]]
 */
#include "syntax/dala/dala.h"

#include "json/token.h"

enum {
    PIECE_DEPTH = 16 /* few formulas have longer chains, and a piece uses little of the nesting */
};

/* A spelling comes before any that is the start of it. */
static const Infix operators[] = {
    {"<>", LEVEL_COMPARISON, "!="}, {"!=", LEVEL_COMPARISON, "!="}, {"<=", LEVEL_COMPARISON, "<="},
    {">=", LEVEL_COMPARISON, ">="}, {"==", LEVEL_COMPARISON, "=="}, {"=", LEVEL_COMPARISON, "=="},
    {"<", LEVEL_COMPARISON, "<"},   {">", LEVEL_COMPARISON, ">"},   {"&", LEVEL_JOIN, "concat"},
    {"+", LEVEL_SUM, "+"},          {"-", LEVEL_SUM, "-"},          {"*", LEVEL_PRODUCT, "*"},
    {"/", LEVEL_PRODUCT, "/"},      {"^", LEVEL_POWER, "^"},        {"%", LEVEL_PERCENT, "/"},
};

const Infix *infix_at(const Parser *parser)
{
    const char *at = parser->at;
    size_t left = (size_t)(parser->end - at);
    /* What starts a comment elsewhere gets an error that says so. */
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

/* Binds the result so far to a name, and goes on from that. */
static bool cut(Parser *parser, Chain *chain, const char *at)
{
    if (!chain->earlier)
        chain->earlier = node_built_in(parser, "let", at, 0);
    if (!node_add(node_add(chain->earlier, new_name(parser, at)), chain->value))
        return false;
    chain->value = node_add(node_built_in(parser, "var", at, 0), new_name(parser, at));
    chain->depth = 0;
    return chain->value != NULL;
}

static cJSON *add_operand(const Parser *parser, const Infix *infix, cJSON *call, cJSON *operand)
{
    if (!node_add(call, operand))
        return NULL;
    /* Plain concat will do unless a boolean might need its Dala spelling. */
    if (infix->level == LEVEL_JOIN && !node_is_of(parser, operand, TYPE_STRING | TYPE_NUMBER))
        call_set_operator(call, "dala-concat");
    return call;
}

bool chain_extend(Parser *parser, Chain *chain, const Infix *infix, const char *at, cJSON *right)
{
    /* Text is joined all at once, so that no part is copied twice. */
    if (infix->level != LEVEL_JOIN || infix != chain->last) {
        if (chain->depth == PIECE_DEPTH && !cut(parser, chain, at))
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
    node_span(chain->value, chain->start, parser_offset(parser, end));
    note_span(chain->value, chain->start, parser_offset(parser, end)); /* a join may have grown */
    return true;
}

cJSON *chain_finish(const Chain *chain)
{
    if (!chain->earlier)
        return chain->value;
    return node_span(node_add(chain->earlier, chain->value), chain->start, noted_end(chain->value));
}
