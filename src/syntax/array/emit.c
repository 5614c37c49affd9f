/* Array expressions back to JSON text that means exactly the same. */
#include "syntax/source.h"

#include "number/number.h"
#include "json/write.h"

#include <math.h>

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
    /* Without a fraction, such a double would be read back as a wide integer. */
    bool looks_wide = numbers == NUMBERS_WIDE && is_wide(number_widen(make_number(magnitude)));
    return put(out, signbit(tree->valuedouble) ? "-" : "") &&
           put(out, isinf(magnitude) ? "1e999" : text) && put(out, looks_wide ? ".0" : "");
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

/* An array expression has no way to reach an operator that a host function hides. */
static bool keeps_meaning(const Source *source, const cJSON *tree)
{
    if (!cJSON_IsArray(tree) || !tree->child)
        return true;
    const char *name = cJSON_GetStringValue(tree->child);
    if (name && noted_built_in(tree) && source_hides(source, name)) {
        error_set(ARREXP_ERROR_BUILD,
                  "this needs the operator '%s', which a host function would hide in an array "
                  "expression",
                  name);
        error_set_position(source_position(source, TEXT_START, noted_offset(tree)), false);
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
