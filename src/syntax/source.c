/* The table of syntaxes, and the limits that hold for every expression, whatever it came from. */
#include "syntax/source.h"

#include "base/error.h"
#include "base/utf8.h"

#include <math.h>

static const Syntax *const syntaxes[] = {
    [ARREXP_JSON] = &array_syntax,
    [ARREXP_DALA] = &dala_syntax,
    [ARREXP_ELISE] = &elise_syntax,
    [ARREXP_JSONLOGIC] = &jsonlogic_syntax,
};

const Syntax *syntax_of(arrexp_syntax syntax)
{
    return (size_t)syntax < COUNT_OF(syntaxes) ? syntaxes[syntax] : NULL;
}

enum {
    MARK_SPACING = 64
};

typedef struct {
    const Source *source;
    size_t size; /* at least this many bytes as JSON; counted only for a caller's tree */
} TreeCheck;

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

static bool check_text(TreeCheck *check, const char *text)
{
    if (!text)
        return malformed("a string or key that is NULL");
    size_t length = strnlen(text, MAX_EXPRESSION_SIZE);
    check->size += length;
    if (check->size >= MAX_EXPRESSION_SIZE)
        return too_large();
    return utf8_valid_prefix(text, length) == length || malformed("text that is not valid UTF-8");
}

/* Checks one node of a caller's tree. The size limit also ends the walk of a cyclic tree. */
static bool check_foreign_node(TreeCheck *check, const cJSON *tree, bool has_key)
{
    check->size += 2;
    if (check->size > MAX_EXPRESSION_SIZE)
        return too_large();
    if (!tree_is_json(tree))
        return malformed("a raw or invalid node");
    return (!has_key || check_text(check, tree->string)) &&
           (tree_type(tree) != cJSON_String || check_text(check, tree->valuestring));
}

static bool check_tree(TreeCheck *check, const cJSON *tree, bool has_key, int depth)
{
    const char *text = check->source->text;
    if (!text && !check_foreign_node(check, tree, has_key))
        return false;
    if (!cJSON_IsArray(tree) && !cJSON_IsObject(tree))
        return true;
    if (depth == MAX_EXPRESSION_DEPTH) {
        error_too_deep("the expression", MAX_EXPRESSION_DEPTH);
        if (text)
            source_place_error(check->source, noted_offset(tree));
        return false;
    }
    for (const cJSON *child = tree->child; child; child = child->next) {
        if (!check_tree(check, child, cJSON_IsObject(tree), depth + 1))
            return false;
    }
    return true;
}

/*
 * Notes the position of every MARK_SPACING bytes. An infix operator is compiled before its left
 * operand, so positions are not asked for in order, and counting from the start each time would be
 * quadratic.
 */
static bool mark_positions(Source *source)
{
    size_t count = source->length / MARK_SPACING + 1;
    Position *marks = arena_alloc(&source->arena, count * sizeof *marks);
    if (!marks)
        return false;
    for (size_t i = 0; i < count; i++)
        marks[i] = i ? position_advance(marks[i - 1], source->text, i * MARK_SPACING) : TEXT_START;
    source->marks = marks;
    return true;
}

static bool is_one_ascii_line(const char *text, size_t length)
{
    unsigned char high = 0;
    for (size_t i = 0; i < length; i++)
        high |= (unsigned char)text[i];
    return high < 0x80 && !memchr(text, '\n', length);
}

Position source_position(const Source *source, Position last, size_t offset)
{
    assert(offset <= source->length);
    if (source->one_ascii_line)
        return (Position){(uint32_t)offset, 1, (uint32_t)offset + 1};
    if (source->marks && (offset < last.offset || offset - last.offset > MARK_SPACING))
        last = source->marks[offset / MARK_SPACING];
    return position_advance(last, source->text, offset);
}

void source_place_error(const Source *source, size_t offset)
{
    error_set_position(source_position(source, TEXT_START, offset), false);
}

bool source_hides(const Source *source, const char *name)
{
    for (size_t i = 0; i < source->options->function_count; i++) {
        if (strcmp(source->options->functions[i].name, name) == 0)
            return true;
    }
    return false;
}

bool source_parse(Source *source)
{
    if (source->length > MAX_EXPRESSION_SIZE)
        return too_large();
    source->one_ascii_line = is_one_ascii_line(source->text, source->length);
    source->excess_nodes -= (ptrdiff_t)(source->length / 2);
    if (!source->syntax->parse(source))
        return false;
    if (!source->syntax->dialect)
        return true;
    /* Lowering can add levels, and what --emit prints must still compile as JSON. */
    for (const cJSON *formula = source->formulas; formula; formula = formula->next) {
        if (!check_tree(&(TreeCheck){source, 0}, formula, false, 0))
            return false;
    }
    return mark_positions(source);
}

bool source_adopt(Source *source, const cJSON *tree)
{
    source->formulas = tree;
    source->formula_count = 1;
    if (!tree) {
        error_set(ARREXP_ERROR_PARSE, "the expression is NULL");
        return false;
    }
    return check_tree(&(TreeCheck){source, 0}, tree, false, 0);
}

const char *source_read_number(Source *source, cJSON *node, const char *at, const char *end)
{
    NumberReading reading = number_read(at, end);
    Value number = number_from_reading(at, reading, number_mode(source->options));
    node->valuedouble = number.type == VALUE_FLAWED ? (double)NAN : reading.value;
    if (!is_int64(number))
        return reading.end;
    node->type |= TREE_INT64;
    node->valuestring = arena_copy(&source->arena, at, (size_t)(reading.end - at));
    return node->valuestring ? reading.end : NULL;
}

void source_free(Source *source)
{
    cJSON_Delete(source->parsed);
    arena_free(&source->arena);
}
