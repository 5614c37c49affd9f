/*
 * The array syntax, which is JSON: parsing it, and printing a tree of any syntax in it.
 *
 * Our scanner validates the text, cJSON parses it, and annotate() then notes the span of each node.
 * cJSON reads numbers through the locale, by way of a buffer that other threads can rewrite, and
 * gives up on long ones. So it is given a copy in which each number is a 0, and annotate() reads
 * the real ones.
 */
#include "base/error.h"
#include "base/excerpt.h"
#include "base/lock.h"
#include "number/number.h"
#include "syntax/name.h"
#include "syntax/parser.h"
#include "syntax/source.h"
#include "syntax/spelling.h"
#include "json/scan.h"
#include "json/token.h"
#include "json/write.h"

#include <math.h>

/* ---- Parsing --------------------------------------------------------------------------------- */

/* Returns the string's end, or NULL if cJSON could not hold it. */
static const char *check_string(const Source *source, const char *at)
{
    const char *end = source->text + source->length;
    at = find_special(at + 1, end, false);
    while (*at != '"') {
        uint32_t code;
        at = parser_escape(source, at, &code);
        if (!at)
            return NULL;
        at = find_special(at, end, false);
    }
    return at + 1;
}

/* Copies the text with each number as a 0 and spaces, and checks the strings on the way. */
static char *blank_numbers(Source *source)
{
    const char *text = source->text;
    const char *end = text + source->length;
    char *copy = arena_copy(&source->arena, text, source->length);
    for (const char *at = text; copy && at < end;) {
        if (*at == '"') {
            at = check_string(source, at);
            if (!at)
                return NULL;
        } else if (is_digit(*at) || *at == '-') {
            copy[at - text] = '0';
            while (!ends_token(++at, end))
                copy[at - text] = ' ';
        } else {
            at++;
        }
    }
    return copy;
}

/* Walks the tree and its text together. Returns the end of the node's text, or NULL. */
static const char *annotate(Source *source, cJSON *tree, const char *at)
{
    const char *end = source->text + source->length;
    Notes *notes = arena_alloc(&source->arena, sizeof *notes);
    if (!notes)
        return NULL;
    at = walk_next(at);
    notes_attach(tree, notes, (size_t)(at - source->text));
    if (tree->type == cJSON_Number) {
        at = source_read_number(source, tree, at, end);
    } else if (tree->type == cJSON_Array || tree->type == cJSON_Object) {
        at++;
        for (cJSON *child = tree->child; at && child; child = child->next)
            at = annotate(source, child, child->string ? walk_value(walk_next(at), end) : at);
        at = at ? walk_next(at) + 1 : NULL;
    } else {
        at = walk_value(at, end);
    }
    if (at)
        note_span(tree, noted_offset(tree), (size_t)(at - source->text));
    return at;
}

/* Rewrites the error if it is at a path with no quotes, such as $a.b or jq's .a[0]. */
static COLD void explain_bare_path(const Source *source)
{
    const arrexp_error *error = error_last();
    const char *start = source->text + error->offset;
    const char *end = source->text + source->length;
    if (error->kind != ARREXP_ERROR_PARSE || start == end || (*start != '$' && *start != '.'))
        return;
    const char *stop = start;
    for (int depth = 0; stop < end && (depth > 0 || !ends_token(stop, end)); stop++)
        depth += (*stop == '[') - (*stop == ']');
    Value path = make_string(start, (size_t)(stop - start));
    if (starts_with_digit(start + 1, stop) && *start == '.')
        return;
    error_set(ARREXP_ERROR_PARSE, "'%s' is not JSON, where a path needs double quotes",
              excerpt(start, path.length).text);
    advise_on_false_wildcard(path);
    source_place_error(source, (size_t)(start - source->text));
}

bool source_parse_json(Source *source)
{
    bool valid = scan_expression(source->text, source->text + source->length,
                                 source->syntax == &array_syntax);
    const char *blanked = valid ? blank_numbers(source) : NULL;
    if (!blanked)
        return false;
    lock_acquire(); /* every cJSON parse writes a global */
    source->parsed = cJSON_ParseWithLength(blanked, source->length + 1);
    lock_release();
    if (!source->parsed) {
        error_out_of_memory(); /* the text is valid, so nothing else can have failed */
        return false;
    }
    return annotate(source, source->parsed, source->text) != NULL;
}

static bool parse_array(Source *source)
{
    if (!source_parse_json(source)) {
        explain_bare_path(source);
        return false;
    }
    source->formulas = source->parsed;
    source->formula_count = 1;
    return true;
}

const Syntax array_syntax = {
    .about = {.name = "json",
              .extension = "json",
              .noun = "an array expression",
              .null_word = "null",
              .true_word = "true",
              .false_word = "false"},
    .parse = parse_array,
    .ignored_flags = ARREXP_DEFER_ERRORS,
    .binder = "let",
    .path_start = "\"$",
    .path_end = "\"",
    .field_start = "[\"field\", ",
    .field_end = "]",
};

/* ---- Printing -------------------------------------------------------------------------------- */

static bool put(Buffer *out, const char *text)
{
    return buffer_append(out, text, strlen(text));
}

/* Unlike a result, an expression keeps the sign of zero and a lenient infinity. */
static bool emit_number(Buffer *out, const cJSON *tree, NumberMode numbers)
{
    if (tree_int64_digits(tree))
        return put(out, tree_int64_digits(tree));
    double magnitude = fabs(tree->valuedouble);
    char text[NUMBER_SIZE + 1];
    *number_write(text, magnitude) = '\0';
    /* Without a fraction, such a double would be read back as an int64. */
    bool looks_int64 = numbers == NUMBERS_INT64 && is_int64(number_widen(make_number(magnitude)));
    return put(out, signbit(tree->valuedouble) ? "-" : "") &&
           put(out, isinf(magnitude) ? "1e999" : text) && put(out, looks_int64 ? ".0" : "");
}

static bool emit_string(Buffer *out, const char *text)
{
    return json_write_string(out, text, strlen(text));
}

static bool emit(Buffer *out, const cJSON *tree, NumberMode numbers)
{
    if (cJSON_IsNumber(tree))
        return emit_number(out, tree, numbers);
    if (cJSON_IsString(tree))
        return emit_string(out, tree->valuestring);
    if (cJSON_IsBool(tree))
        return put(out, cJSON_IsTrue(tree) ? "true" : "false");
    if (cJSON_IsNull(tree))
        return put(out, "null");
    bool array = cJSON_IsArray(tree);
    bool ok = put(out, array ? "[" : "{");
    for (const cJSON *child = tree->child; ok && child; child = child->next) {
        ok = (array || (emit_string(out, child->string) && put(out, ":"))) &&
             emit(out, child, numbers) && put(out, child->next ? "," : "");
    }
    return ok && put(out, array ? "]" : "}");
}

/* Fails if the tree needs an operator that a custom function hides, since JSON cannot say so. */
static bool keeps_meaning(const Source *source, const cJSON *tree)
{
    if (!cJSON_IsArray(tree) || !tree->child)
        return true;
    const char *name = cJSON_GetStringValue(tree->child);
    if (name && notes_of(tree)->built_in && source_hides(source, name)) {
        error_set(ARREXP_ERROR_BUILD,
                  "this needs the operator '%s', which a host function would hide in an array "
                  "expression",
                  name);
        source_place_error(source, noted_offset(tree));
        return false;
    }
    const cJSON *child = tree->child;
    while (child && keeps_meaning(source, child))
        child = child->next;
    return child == NULL;
}

bool source_emit(const Source *source, Buffer *out)
{
    for (const cJSON *formula = source->formulas; formula; formula = formula->next) {
        if (source->syntax->dialect && !keeps_meaning(source, formula))
            return false;
        if (!emit(out, formula, number_mode(source->options)) || !put(out, "\n"))
            return false;
    }
    return true;
}
