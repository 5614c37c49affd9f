#include "support/host.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool holds_wide(arrexp_value value)
{
    bool array = value.type == ARREXP_ARRAY;
    for (uint32_t i = 0; (array || value.type == ARREXP_OBJECT) && i < value.length; i++) {
        if (holds_wide(array ? value.as.items[i] : value.as.members[i].value))
            return true;
    }
    return value.type == ARREXP_INTEGER;
}

/* cJSON accepts much that is not JSON, so this asks the library whether the whole text is valid. */
static bool reads_whole(const Text *json, bool lenient)
{
    static const char whole[] = "[\"data\"]";
    arrexp_options options = {.size = sizeof options,
                              .flags = lenient ? ARREXP_LENIENT : ARREXP_WIDE_INTEGERS};
    arrexp_program *program = arrexp_compile(whole, strlen(whole), &options);
    arrexp_context *context = arrexp_context_new();
    if (!program || !context)
        die("%s: %s", whole, arrexp_last_error()->message);
    arrexp_value value = arrexp_eval_json(context, program, json->bytes, json->length);
    bool read = value.type != ARREXP_ERROR && !holds_wide(value);
    arrexp_context_free(context);
    arrexp_program_free(program);
    return read;
}

cJSON *host_tree(const Text *json, bool lenient)
{
    if (!json->bytes || strstr(json->bytes, "\\u0000") || !reads_whole(json, lenient))
        return NULL;
    return cJSON_ParseWithLength(json->bytes, json->length);
}

static arrexp_value string_of(const char *text)
{
    return arrexp_string(text, (uint32_t)strlen(text));
}

static arrexp_value container_of(const cJSON *tree)
{
    uint32_t count = (uint32_t)cJSON_GetArraySize(tree);
    const cJSON *child = tree->child;
    if (cJSON_IsArray(tree)) {
        arrexp_value *items = allocate(count, sizeof *items);
        for (uint32_t i = 0; i < count; i++, child = child->next)
            items[i] = host_value(child);
        return arrexp_array(items, count);
    }
    arrexp_member *members = allocate(count, sizeof *members);
    for (uint32_t i = 0; i < count; i++, child = child->next)
        members[i] = (arrexp_member){string_of(child->string), host_value(child)};
    return arrexp_object(members, count);
}

arrexp_value host_value(const cJSON *tree)
{
    if (cJSON_IsBool(tree))
        return arrexp_boolean(cJSON_IsTrue(tree));
    if (cJSON_IsNumber(tree))
        return arrexp_number(tree->valuedouble);
    if (cJSON_IsString(tree))
        return string_of(tree->valuestring);
    return cJSON_IsArray(tree) || cJSON_IsObject(tree) ? container_of(tree) : arrexp_null();
}

void host_value_free(arrexp_value value)
{
    bool array = value.type == ARREXP_ARRAY;
    if (!array && value.type != ARREXP_OBJECT)
        return;
    for (uint32_t i = 0; i < value.length; i++)
        host_value_free(array ? value.as.items[i] : value.as.members[i].value);
    void *owned;
    memcpy(&owned, &value.as, sizeof owned);
    free(owned);
}

static arrexp_value child_of(arrexp_value parent, const char *key)
{
    arrexp_value found = {0};
    if (parent.type == ARREXP_ARRAY) {
        unsigned long position = strtoul(key, NULL, 10);
        char spelling[24];
        (void)snprintf(spelling, sizeof spelling, "%lu", position);
        if (position < parent.length && strcmp(spelling, key) == 0)
            found = parent.as.items[position];
    }
    for (uint32_t i = 0; parent.type == ARREXP_OBJECT && i < parent.length; i++) {
        if (strcmp(parent.as.members[i].key.as.string, key) == 0)
            found = parent.as.members[i].value;
    }
    return found;
}

arrexp_value *host_slots(const arrexp_program *program, arrexp_value record)
{
    const arrexp_info *info = arrexp_program_info(program);
    arrexp_value *slots = allocate(info->variable_count, sizeof *slots);
    for (size_t i = 0; i < info->variable_count; i++) {
        slots[i] = record;
        for (size_t k = 0; k < info->variables[i].key_count; k++)
            slots[i] = child_of(slots[i], info->variables[i].keys[k]);
    }
    return slots;
}
