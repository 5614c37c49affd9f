/* The public ways to look at a value. */
#include "program/context.h"
#include "json/tree.h"
#include "json/write.h"

bool arrexp_truthy(Value value)
{
    return is_truthy(value);
}

/* A failure passes through with its error as it was, so that calls can be nested. */

const char *arrexp_to_json(Context *context, Value value, size_t *length)
{
    if (!context || failed(value))
        return NULL;
    Buffer *json = &context->json;
    json->length = 0;
    if (!json_write(&context->heap, json, value) || !buffer_text(json))
        return NULL;
    if (length)
        *length = json->length;
    return json->bytes;
}

cJSON *arrexp_to_tree(Value value)
{
    return failed(value) ? NULL : tree_from_value(value);
}
