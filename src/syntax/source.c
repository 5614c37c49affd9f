/* Picks the parser, and holds every expression to the same limits whatever it came from. */
#include "syntax/syntax.h"

#include "base/error.h"
#include "base/utf8.h"

typedef struct {
    const Source *source;
    size_t size; /* at least this many bytes as JSON; counted only for a caller's tree */
} Survey;

static COLD bool too_large(void)
{
    error_set(ARREXP_ERROR_LIMIT, "the expression passes the size limit of 16 MiB");
    return false;
}

static COLD bool malformed(const char *what)
{
    error_set(ARREXP_ERROR_PARSE, "the cJSON tree holds %s", what);
    return false;
}

static bool survey_text(Survey *survey, const char *text)
{
    if (!text)
        return malformed("a string or key that is NULL");
    size_t length = strnlen(text, MAX_EXPRESSION_SIZE);
    survey->size += length;
    if (survey->size >= MAX_EXPRESSION_SIZE)
        return too_large();
    return utf8_valid_prefix(text, length) == length || malformed("text that is not valid UTF-8");
}

/* Counting also ends the walk of a tree that shares its branches or has a cycle. */
static bool survey_foreign(Survey *survey, const cJSON *tree, bool has_key)
{
    survey->size += 2;
    if (survey->size > MAX_EXPRESSION_SIZE)
        return too_large();
    int type = tree_type(tree);
    if (type == cJSON_Invalid || type == cJSON_Raw || (type & (type - 1)))
        return malformed("a raw or invalid node");
    return (!has_key || survey_text(survey, tree->string)) &&
           (type != cJSON_String || survey_text(survey, tree->valuestring));
}

static bool survey_tree(Survey *survey, const cJSON *tree, bool has_key, int depth)
{
    const char *text = survey->source->text;
    if (!text && !survey_foreign(survey, tree, has_key))
        return false;
    if (!cJSON_IsArray(tree) && !cJSON_IsObject(tree))
        return true;
    if (depth == MAX_EXPRESSION_DEPTH) {
        error_too_deep("the expression", MAX_EXPRESSION_DEPTH);
        if (text)
            error_set_position(position_advance(TEXT_START, text, noted_offset(tree)), false);
        return false;
    }
    for (const cJSON *child = tree->child; child; child = child->next) {
        if (!survey_tree(survey, child, cJSON_IsObject(tree), depth + 1))
            return false;
    }
    return true;
}

bool source_parse(Source *source)
{
    if (source->length > MAX_EXPRESSION_SIZE)
        return too_large();
    arrexp_syntax syntax = source->options->syntax;
    if (syntax == ARREXP_JSON)
        return parse_json(source);
    if (!(syntax == ARREXP_DALA ? parse_dala(source) : parse_elise(source)))
        return false;
    /* Lowering can add levels, and what is emitted must compile as JSON. */
    for (const cJSON *formula = source->formulas; formula; formula = formula->next) {
        if (!survey_tree(&(Survey){source, 0}, formula, false, 0))
            return false;
    }
    return true;
}

bool source_adopt(Source *source, const cJSON *tree)
{
    source->formulas = tree;
    source->formula_count = 1;
    if (!tree) {
        error_set(ARREXP_ERROR_PARSE, "the expression is NULL");
        return false;
    }
    return survey_tree(&(Survey){source, 0}, tree, false, 0);
}

void source_free(Source *source)
{
    cJSON_Delete(source->parsed);
    arena_free(&source->arena);
}
