#include "data/unbuilt.h"

#include "value/container.h"
#include "json/read.h"
#include "json/tree.h"

Value unbuilt_read(Context *context, Unbuilt part)
{
    NumberMode numbers = context->program->numbers;
    if (part.form == FORM_TEXT) {
        const char *end = context->record.end;
        Value plain = json_read_plain(part.place, end);
        return plain.type != ARREXP_MISSING ? plain
                                            : json_read(&context->heap, part.place, end, numbers);
    }
    if (part.form == FORM_TREE)
        return tree_read(&context->heap, part.place, numbers, false);
    const Value *value = part.place;
    return part.form == FORM_HOST ? value_import(&context->heap, *value, numbers) : *value;
}

bool unbuilt_is_array(Unbuilt part)
{
    if (!part.place)
        return false;
    if (part.form == FORM_TEXT)
        return *(const char *)part.place == '[';
    if (part.form == FORM_TREE)
        return tree_type(part.place) == cJSON_Array;
    return ((const Value *)part.place)->type == ARREXP_ARRAY;
}

static Value text_length(Context *context, const char *text)
{
    size_t count;
    const char *end = scan_count(context->path, text, context->record.end, &count);
    return heap_charge(&context->heap, (size_t)(end - text) / BYTES_PER_STEP)
               ? make_number((double)count)
               : FAILURE;
}

Value unbuilt_length(Context *context, Unbuilt array)
{
    assert(unbuilt_is_array(array));
    if (array.form == FORM_TEXT)
        return text_length(context, array.place);
    if (array.form != FORM_TREE)
        return make_number(((const Value *)array.place)->length);
    size_t count;
    return tree_count(&context->heap, array.place, &count) ? make_number((double)count) : FAILURE;
}
