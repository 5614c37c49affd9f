/* Array expressions back to JSON text that means exactly the same. */
#include "syntax/syntax.h"

#include "base/number.h"
#include "json/write.h"

#include <math.h>

static bool put(Buffer *out, const char *text)
{
    return buffer_append(out, text, strlen(text));
}

/* Unlike a result, an expression keeps the sign of zero and a lenient infinity. */
static bool emit_number(Buffer *out, double number)
{
    char text[NUMBER_SIZE + 1];
    *number_write(text, fabs(number)) = '\0';
    return put(out, signbit(number) ? "-" : "") && put(out, isinf(number) ? "1e999" : text);
}

static bool emit_string(Buffer *out, const char *text)
{
    return json_write_string(out, text, strlen(text));
}

static bool emit(Buffer *out, const cJSON *tree)
{
    if (cJSON_IsNumber(tree))
        return emit_number(out, tree->valuedouble);
    if (cJSON_IsString(tree))
        return emit_string(out, tree->valuestring);
    if (cJSON_IsBool(tree))
        return put(out, cJSON_IsTrue(tree) ? "true" : "false");
    if (cJSON_IsNull(tree))
        return put(out, "null");
    bool array = cJSON_IsArray(tree);
    bool ok = put(out, array ? "[" : "{");
    for (const cJSON *child = tree->child; ok && child; child = child->next) {
        ok = (array || (emit_string(out, child->string) && put(out, ":"))) && emit(out, child) &&
             put(out, child->next ? "," : "");
    }
    return ok && put(out, array ? "]" : "}");
}

bool source_emit(const Source *source, Buffer *out)
{
    for (const cJSON *formula = source->formulas; formula; formula = formula->next) {
        if (!emit(out, formula) || !put(out, "\n"))
            return false;
    }
    return true;
}
