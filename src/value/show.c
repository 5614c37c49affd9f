/* Writing the start of a value into a fixed buffer, for a message. */
#include "value/show.h"

#include "value/numeric.h"

static void put_value(Pen *pen, Value value, const arrexp_syntax_info *syntax);

static void put_container(Pen *pen, Value value, const arrexp_syntax_info *syntax)
{
    bool array = value.type == ARREXP_ARRAY;
    pen_add_word(pen, array ? "[" : "{");
    for (uint32_t i = 0; i < value.length && !pen->cut; i++) {
        pen_add_word(pen, i ? "," : "");
        if (!array) {
            put_value(pen, value.as.members[i].key, syntax);
            pen_add_word(pen, ":");
        }
        put_value(pen, array ? value.as.items[i] : value.as.members[i].value, syntax);
    }
    pen_add_word(pen, array ? "]" : "}");
}

static void put_value(Pen *pen, Value value, const arrexp_syntax_info *syntax)
{
    char number[NUMBER_SIZE + 1];
    if (value.type == ARREXP_MISSING) {
        pen_add_word(pen, "undefined");
    } else if (value.type == ARREXP_NULL) {
        pen_add_word(pen, syntax->null_word);
    } else if (value.type == ARREXP_BOOLEAN) {
        pen_add_word(pen, value.as.boolean ? syntax->true_word : syntax->false_word);
    } else if (is_number(value)) {
        *numeric_write(number, value) = '\0';
        pen_add_word(pen, number);
    } else if (value.type == ARREXP_STRING) {
        pen_add_word(pen, "\"");
        pen_add_text(pen, value.as.string, value.length, true);
        pen_add_word(pen, "\"");
    } else if (is_container(value)) {
        put_container(pen, value, syntax);
    } else {
        pen_add_text(pen, value.as.string, value.length, false);
    }
}

Excerpt excerpt_value(Value value, const arrexp_syntax_info *syntax)
{
    Excerpt result;
    Pen pen = pen_start(result.text, sizeof result.text);
    put_value(&pen, value, syntax);
    pen_finish(&pen);
    return result;
}

const char *type_name(arrexp_type type)
{
    static const char *const names[] = {
        [ARREXP_MISSING] = "null",  [ARREXP_NULL] = "null",      [ARREXP_BOOLEAN] = "boolean",
        [ARREXP_NUMBER] = "number", [ARREXP_STRING] = "string",  [ARREXP_ARRAY] = "array",
        [ARREXP_OBJECT] = "object", [ARREXP_INTEGER] = "number",
    };
    assert((size_t)type < COUNT_OF(names) && names[type]);
    return names[type];
}
