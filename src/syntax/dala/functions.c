/* Dala's own functions, and the array expressions that they become. */
#include "syntax/parser.h"

/* ---- The first release's functions ----------------------------------------------------------- */

/* These go by an operator's name even if a custom function has it, as stored programs expect. */

static bool gives_string(const Parser *parser, const cJSON *node)
{
    static const char *const operators[] = {"concat", "dala-concat", "upcase", "literal", NULL};
    return node_calls(node, operators) || node_is_of(parser, node, TYPE_STRING);
}

static bool gives_number(const Parser *parser, const cJSON *node)
{
    static const char *const operators[] = {"+", "-", "*", "/", NULL};
    return node_calls(node, operators) || node_is_of(parser, node, TYPE_NUMBER);
}

/* Plain concat is enough unless an argument may be a boolean, which Dala spells in capitals. */
static cJSON *lower_concat(const CallSite *site)
{
    for (const cJSON *argument = site->args[0]; argument; argument = argument->next) {
        if (!gives_string(site->parser, argument) && !gives_number(site->parser, argument))
            call_set_operator(site->call, "dala-concat");
    }
    return site->call;
}

static cJSON *lower_upper(const CallSite *site)
{
    cJSON *text = site->args[0];
    if (!gives_string(site->parser, text) &&
        !node_wrap(site->parser, text, "dala-concat", site->call))
        return NULL;
    return site->call;
}

static cJSON *lower_if(const CallSite *site)
{
    cJSON *condition = site->args[0];
    if (!node_gives_boolean(condition) && !node_is_of(site->parser, condition, TYPE_BOOLEAN)) {
        if (!node_wrap(site->parser, condition, "dala-bool", site->call))
            return NULL;
        notes_of(condition)->built_in = site->count == 2;
    }
    if (site->count == 2)
        return node_add(site->call, node_new(site->parser, cJSON_False, site->parser->at - 1));
    /* IF(a, b, IF(c, d, e)) is one flat `if`, as its author would write it in JSON. */
    cJSON *otherwise = condition->next->next;
    const Source *source = site->parser->source;
    if (!node_calls(otherwise, (const char *[]){"if", NULL}))
        return site->call;
    if (source->options->trace && !source_hides(source, "if")) {
        notes_of(otherwise)->inlined = true;
    } else {
        condition->next->next = call_first_argument(otherwise);
        notes_of(site->call)->last = notes_of(otherwise)->last;
    }
    return site->call;
}

/* A lone argument may be an array to add up, unless a custom + is to receive it. */
static cJSON *lower_sum(const CallSite *site)
{
    if (site->count == 1 && !gives_number(site->parser, site->args[0]) &&
        !source_hides(site->parser->source, "+")) {
        call_set_operator(site->call, "dala-sum");
        notes_of(site->call)->built_in = true;
    }
    return site->call;
}

/* ---- Building a lowering from several operators ---------------------------------------------- */

static cJSON *number(const CallSite *site, double value)
{
    return node_number(site->parser, site->at, value);
}

static cJSON *string(const CallSite *site, const char *text)
{
    return node_text(site->parser, site->at, text, strlen(text));
}

static cJSON *var(const CallSite *site, const char *name)
{
    return CALL(site, "var", string(site, name));
}

/* Notes that a call's first argument is the author's argument at `index`, for error messages. */
static cJSON *starting_at(size_t index, cJSON *call)
{
    if (call)
        notes_of(call)->skipped = (uint32_t)index;
    return call;
}

/* An argument as the text that CONCAT would make of it. */
static cJSON *text_arg(const CallSite *site, size_t index)
{
    cJSON *value = site->args[index];
    return node_is_of(site->parser, value, TYPE_STRING)
               ? value
               : starting_at(index, CALL(site, "dala-concat", value));
}

/* Whether a node is a literal number from `least` up to 2^53. */
static bool is_number_from(const cJSON *node, double least)
{
    return cJSON_IsNumber(node) && node->valuedouble >= least && node->valuedouble < EXACT_LIMIT;
}

/* An argument that must be a number from `least` up. It is 1 if it was left out. */
static cJSON *count_arg(const CallSite *site, size_t index, double least)
{
    cJSON *value = site->args[index];
    if (!value)
        return number(site, 1);
    return is_number_from(value, least)
               ? value
               : starting_at(index, CALL(site, "dala-at-least", value, number(site, least)));
}

/* The same for a position that counts from 1, converted to count from 0. */
static cJSON *position_arg(const CallSite *site, size_t index)
{
    const cJSON *value = site->args[index];
    return is_number_from(value, 1) ? number(site, value->valuedouble - 1)
                                    : CALL(site, "-", count_arg(site, index, 1), number(site, 1));
}

/* ---- Logic ----------------------------------------------------------------------------------- */

static cJSON *lower_logic(const CallSite *site)
{
    cJSON *argument = site->args[0];
    for (size_t i = 0; argument; i++, argument = argument->next) {
        if (node_is_of(site->parser, argument, TYPE_BOOLEAN))
            continue;
        if (!starting_at(i, node_wrap(site->parser, argument, "dala-bool", site->call)))
            return NULL;
        notes_of(argument)->built_in = true;
    }
    return site->call;
}

static cJSON *lower_isblank(const CallSite *site)
{
    return CALL(site, "==", CALL(site, "coalesce", site->args[0]),
                node_new(site->parser, cJSON_NULL, site->at));
}

/* ---- Numbers --------------------------------------------------------------------------------- */

static cJSON *lower_log(const CallSite *site)
{
    if (site->count == 1)
        return site->call;
    cJSON *base = site->args[1];
    if (cJSON_IsNumber(base) && base->valuedouble == 10)
        return CALL(site, "log10", site->args[0]);
    /* A ratio of natural logarithms would miss whole results more often, as for 1000 and 10. */
    return CALL(site, "/", CALL(site, "log2", site->args[0]),
                starting_at(1, CALL(site, "log2", base)));
}

static cJSON *lower_average(const CallSite *site)
{
    if (site->count == 1)
        return CALL(site, "mean", CALL(site, "flatten", CALL(site, "list", site->args[0])));
    return CALL(site, "/", call_set_operator(site->call, "+"), number(site, (double)site->count));
}

/* ---- Text ------------------------------------------------------------------------------------ */

static cJSON *lower_on_text(const CallSite *site)
{
    return CALL(site, site->call->child->valuestring, text_arg(site, 0));
}

static cJSON *lower_concatenate(const CallSite *site)
{
    for (const cJSON *argument = site->args[0]; argument; argument = argument->next) {
        if (!node_is_of(site->parser, argument, TYPE_STRING | TYPE_NUMBER))
            call_set_operator(site->call, "dala-concat");
    }
    return site->call;
}

static cJSON *lower_left(const CallSite *site)
{
    return CALL(site, "slice", text_arg(site, 0), number(site, 0), count_arg(site, 1, 0));
}

static cJSON *lower_right(const CallSite *site)
{
    if (site->count == 1 || is_number_from(site->args[1], 1))
        return CALL(site, "slice", text_arg(site, 0),
                    number(site, site->count == 1 ? -1 : -site->args[1]->valuedouble));
    /* A slice from -0 would be the whole text, so append a character and count back from that. */
    return CALL(site, "slice", CALL(site, "dala-concat", site->args[0], string(site, " ")),
                CALL(site, "-", number(site, -1), count_arg(site, 1, 0)), number(site, -1));
}

static cJSON *lower_mid(const CallSite *site)
{
    cJSON *rest = CALL(site, "slice", text_arg(site, 0), position_arg(site, 1));
    return CALL(site, "slice", rest, number(site, 0), count_arg(site, 2, 0));
}

/* Splits the text at spaces, and joins the pieces that are not empty. */
static cJSON *lower_trim(const CallSite *site)
{
    static const char word[] = PRIVATE_NAME("word");
    cJSON *pieces = CALL(site, "split", text_arg(site, 0), string(site, " "));
    cJSON *words = CALL(site, "filter", pieces, string(site, word), var(site, word));
    return CALL(site, "join", words, string(site, " "));
}

static const char text_name[] = PRIVATE_NAME("text");
static const char old_name[] = PRIVATE_NAME("old");
static const char new_name[] = PRIVATE_NAME("new");
static const char which_name[] = PRIVATE_NAME("which");
static const char pieces_name[] = PRIVATE_NAME("pieces");

/* Replaces one occurrence: splits at the old text, and joins with it again in every gap but one. */
static cJSON *replace_one(const CallSite *site)
{
    cJSON *before =
        CALL(site, "slice", var(site, pieces_name), number(site, 0), var(site, which_name));
    cJSON *after = CALL(site, "slice", var(site, pieces_name), var(site, which_name));
    cJSON *replaced = CALL(site, "concat", CALL(site, "join", before, var(site, old_name)),
                           var(site, new_name), CALL(site, "join", after, var(site, old_name)));
    cJSON *occurs =
        CALL(site, "<", var(site, which_name), CALL(site, "length", var(site, pieces_name)));
    return CALL(site, "let", string(site, pieces_name),
                CALL(site, "split", var(site, text_name), var(site, old_name)),
                CALL(site, "if", occurs, replaced, var(site, text_name)));
}

static cJSON *bind(const CallSite *site, cJSON *let, const char *name, cJSON *value)
{
    return node_add(node_add(let, string(site, name)), value);
}

static cJSON *lower_substitute(const CallSite *site)
{
    const cJSON *old = site->args[1];
    assert(old);
    if (site->count == 3 && cJSON_IsString(old) && *old->valuestring &&
        node_is_of(site->parser, old, TYPE_STRING))
        return CALL(site, "replace", text_arg(site, 0), site->args[1], text_arg(site, 2));
    cJSON *let = CALL(site, "let", string(site, text_name), text_arg(site, 0));
    let = bind(site, let, old_name, text_arg(site, 1));
    let = bind(site, let, new_name, text_arg(site, 2));
    if (site->count == 4)
        let = bind(site, let, which_name, count_arg(site, 3, 1));
    cJSON *replaced = site->count == 4 ? replace_one(site)
                                       : CALL(site, "replace", var(site, text_name),
                                              var(site, old_name), var(site, new_name));
    /* Old text that is empty occurs nowhere. */
    return node_add(let, CALL(site, "if", var(site, old_name), replaced, var(site, text_name)));
}

/* clang-format off */
static const Function functions[] = {
    {.about = {"ABS", "number", "The absolute value"},
     .min_args = 1, .max_args = 1, .lowers_to = "abs"},
    {.about = {"AND", "condition, ...", "Whether every boolean is TRUE"},
     .min_args = 1, .max_args = MANY, .lowers_to = "all", .lower = lower_logic},
    {.about = {"AVERAGE", "number, ...", "The mean of numbers, or of one array"},
     .min_args = 1, .max_args = MANY, .lowers_to = "mean", .lower = lower_average},
    {.about = {"CONCAT", "value, ...", "Joins values into one string"},
     .min_args = 1, .max_args = MANY, .lowers_to = "concat", .lower = lower_concat,
     .hideable = true},
    {.about = {"CONCATENATE", "value, ...", "The same as CONCAT"},
     .min_args = 1, .max_args = MANY, .lowers_to = "concat", .lower = lower_concatenate},
    {.about = {"DIVIDE", "a, b", "a divided by b"},
     .min_args = 2, .max_args = 2, .lowers_to = "/", .hideable = true},
    {.about = {"EQ", "a, b", "Whether two values are equal"},
     .min_args = 2, .max_args = 2, .lowers_to = "==", .hideable = true},
    {.about = {"IF", "condition, then, [else]", "Chooses by a boolean; FALSE with no else"},
     .min_args = 2, .max_args = 3, .lowers_to = "if", .lower = lower_if, .hideable = true},
    {.about = {"IFERROR", "value, fallback", "The value, or the fallback if that is an error"},
     .min_args = 2, .max_args = 2, .lowers_to = "try"},
    {.about = {"INT", "number", "Rounds down"},
     .min_args = 1, .max_args = 1, .lowers_to = "floor"},
    {.about = {"ISBLANK", "value", "Whether a value is null or missing"},
     .min_args = 1, .max_args = 1, .lowers_to = "==", .lower = lower_isblank},
    {.about = {"LEFT", "text, [count]", "The first characters; one by default"},
     .min_args = 1, .max_args = 2, .lowers_to = "slice", .lower = lower_left},
    {.about = {"LEN", "text", "How many characters"},
     .min_args = 1, .max_args = 1, .lowers_to = "length", .lower = lower_on_text},
    {.about = {"LOG", "number, [base]", "The logarithm, to base 10 by default"},
     .min_args = 1, .max_args = 2, .lowers_to = "log10", .lower = lower_log},
    {.about = {"LOWER", "value", "A value as text in small letters"},
     .min_args = 1, .max_args = 1, .lowers_to = "downcase", .lower = lower_on_text},
    {.about = {"MAX", "number, ...", "The greatest of numbers, or of one array"},
     .min_args = 1, .max_args = MANY, .lowers_to = "max"},
    {.about = {"MID", "text, start, count", "The characters from a position, counted from 1"},
     .min_args = 3, .max_args = 3, .lowers_to = "slice", .lower = lower_mid},
    {.about = {"MIN", "number, ...", "The least of numbers, or of one array"},
     .min_args = 1, .max_args = MANY, .lowers_to = "min"},
    {.about = {"MOD", "a, b", "The remainder of a divided by b, with the sign of b"},
     .min_args = 2, .max_args = 2, .lowers_to = "dala-mod"},
    {.about = {"MULTIPLY", "a, b", "a times b"},
     .min_args = 2, .max_args = 2, .lowers_to = "*", .hideable = true},
    {.about = {"NEQ", "a, b", "Whether two values differ"},
     .min_args = 2, .max_args = 2, .lowers_to = "!=", .hideable = true},
    {.about = {"NOT", "condition", "The opposite of a boolean"},
     .min_args = 1, .max_args = 1, .lowers_to = "!", .lower = lower_logic},
    {.about = {"OR", "condition, ...", "Whether some boolean is TRUE"},
     .min_args = 1, .max_args = MANY, .lowers_to = "any", .lower = lower_logic},
    {.about = {"POWER", "a, b", "a to the power of b"},
     .min_args = 2, .max_args = 2, .lowers_to = "^"},
    {.about = {"RIGHT", "text, [count]", "The last characters; one by default"},
     .min_args = 1, .max_args = 2, .lowers_to = "slice", .lower = lower_right},
    {.about = {"ROUND", "number, [digits]", "Rounds to the nearest, with ties away from zero"},
     .min_args = 1, .max_args = 2, .lowers_to = "dala-round"},
    {.about = {"SQRT", "number", "The square root"},
     .min_args = 1, .max_args = 1, .lowers_to = "sqrt"},
    {.about = {"SUBSTITUTE", "text, old, new, [which]", "Replaces every occurrence, or one"},
     .min_args = 3, .max_args = 4, .lowers_to = "replace", .lower = lower_substitute},
    {.about = {"SUBTRACT", "a, b", "a minus b"},
     .min_args = 2, .max_args = 2, .lowers_to = "-", .hideable = true},
    {.about = {"SUM", "number, ...", "Adds numbers, or the items of one array"},
     .min_args = 1, .max_args = MANY, .lowers_to = "+", .lower = lower_sum, .hideable = true},
    {.about = {"TRIM", "text", "Removes spaces from both ends, and repeated ones inside"},
     .min_args = 1, .max_args = 1, .lowers_to = "join", .lower = lower_trim},
    {.about = {"UPPER", "value", "A value as text in capitals"},
     .min_args = 1, .max_args = 1, .lowers_to = "upcase", .lower = lower_upper, .hideable = true},
};
/* clang-format on */

static const LeftOut left_out[] = {
    {"date", "PARSE_TIME reads a time from text, as in PARSE_TIME(\"2024-02-01\")"},
    {"find", "INDEX_OF(part, text) gives a position counted from 0, or -1"},
    {"isnumber", "write TYPEOF(a) = \"number\""},
    {"quotient", "for the whole part of a division, write TRUNC(a / b)"},
    {"replace", "use SUBSTITUTE to replace text, or LEFT and MID to cut by position"},
    {"rounddown", "TRUNC rounds to a whole number toward zero"},
    {"roundup", "CEIL rounds up to a whole number"},
    {"text", "NUMBER_FORMAT writes a number as text, and FORMAT_TIME a time"},
    {"value", "PARSE_NUMBER reads a number from text"},
};

const Dialect dala_dialect = {
    .functions = functions,
    .function_count = COUNT_OF(functions),
    .left_out = left_out,
    .left_out_count = COUNT_OF(left_out),
    .sigil = "",
    .any_case = true,
    .escapes = "\"\\/bfnrtu",
    .doubled_quotes = true,
};
