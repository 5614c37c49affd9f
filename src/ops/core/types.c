/* The operators that name a value's type, or convert it to another. */
#include "ops/family.h"

#include "advice/warn.h"
#include "value/coerce.h"
#include "json/read.h"
#include "json/write.h"

enum {
    PARSING_STEPS = 16,
    BYTES_PER_SCANNING_STEP = 2, /* bad text is read up to three times before its error is placed */
};

Value op_typeof(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    if (failed(value))
        return value;
    const char *name = type_name(value.type);
    return make_string(name, strlen(name));
}

static NOINLINE Value scalar_text(Context *context, const Node *node, Value value)
{
    char room[NUMBER_SIZE];
    Value text = coerce_text(value, room);
    if (!is_number(value))
        return text;
    return placed(node, heap_copy(&context->heap, room, text.length));
}

Value op_string(Context *context, const Node *node)
{
    Value value = eval(context, &node->args[0]);
    if (failed(value) || is_container(value))
        return mismatch(context, &node->args[0], value);
    return scalar_text(context, node, value);
}

static Value json_text(Context *context, const Node *node, Value value)
{
    if (failed(finish_value(context, node, value)))
        return FAILURE;
    Heap *heap = &context->heap;
    Buffer *json = &heap->scratch;
    Value text =
        json_write(heap, json, value) ? heap_copy(heap, json->bytes, json->length) : FAILURE;
    json->length = 0;
    return placed(node, text);
}

Value op_to_string(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    if (failed(value))
        return value;
    if (!is_container(value))
        return value.type == ARREXP_NULL ? STRING_OF("") : scalar_text(context, node, value);
    return json_text(context, node, value);
}

Value op_to_json(Context *context, const Node *node)
{
    Value value = arg(context, node, 0);
    return failed(value) ? value : json_text(context, node, value);
}

Value op_number(Context *context, const Node *node)
{
    Value value = MISSING;
    for (uint32_t i = 0; i < node->count; i++) {
        value = arg(context, node, i);
        if (failed(value) || is_number(value))
            return value;
    }
    return fail_type(context, &node->args[node->count - 1], TYPE_NUMBER, value);
}

/* Passes on a value that was read from text, with a warning if it needed 64-bit integers. */
INLINE Value watch_digits(Context *context, const Node *node, Value value)
{
    bool narrow = UNLIKELY(context->program->numbers == NUMBERS_STRICT);
    return !narrow || !is_watching(context, WATCH_INTEGERS) ||
                   warn_of_narrow_integer(context, node, value)
               ? value
               : fail_here(node);
}

/* Number(value). JavaScript reads an array as its text, so [] is 0 and [[5]] is 5. */
static Value convert_to_number(Context *context, const Node *node, Value value)
{
    while (value.type == ARREXP_ARRAY && value.length <= 1) {
        if (!charge(context, node, 1))
            return FAILURE;
        value = value.length ? usable(context, node, value.as.items[0]) : NULL_VALUE;
        if (value.type == ARREXP_BOOLEAN)
            return make_number(NAN);
    }
    if (value.type == ARREXP_STRING)
        return watch_digits(context, node, coerce_number(context, node, value));
    return failed(value) ? value : coerce_number(context, node, value);
}

Value op_to_number(Context *context, const Node *node)
{
    Value value = MISSING;
    for (uint32_t i = 0; i < node->count; i++) {
        value = arg(context, node, i);
        Value number = convert_to_number(context, node, value);
        if (failed(number) || is_int64(number) || is_finite(number.as.number))
            return number;
    }
    return fail_argument(context, &node->args[node->count - 1],
                         "a value that reads as a finite number", value);
}

/* The parsing operators are strict in a lenient program too. */
static NumberMode strict_numbers(const Context *context)
{
    return context->program->lenient ? NUMBERS_STRICT : context->program->numbers;
}

Value op_parse_number(Context *context, const Node *node)
{
    Value given = arg(context, node, 0);
    if (failed(given) || is_int64(given) || (is_number(given) && is_finite(given.as.number)))
        return given;
    if (!charge(context, node, (uint64_t)given.length + PARSING_STEPS))
        return FAILURE;
    Value text = given;
    if (is_number(given) || !trim_to_decimal(&text))
        return fail_argument(context, &node->args[0], "a decimal number such as -1.5 or 2e3",
                             given);
    NumberReading reading = number_read(text.as.string, text.as.string + text.length);
    Value number = number_from_reading(text.as.string, reading, strict_numbers(context));
    return usable(context, node, watch_digits(context, node, number));
}

/* Turns the scanner's error about data into a runtime error about the argument. */
static COLD Value refuse_json(Context *context, const Node *node)
{
    const arrexp_error *error = error_last();
    if (error->kind != ARREXP_ERROR_DATA)
        return fail_here(node);
    char message[MESSAGE_SIZE];
    memcpy(message, error->message, strlen(error->message) + 1);
    return fail(context, node, "got text that is not JSON, at its line %zu and column %zu: %s",
                error->line, error->column, message);
}

Value op_parse_json(Context *context, const Node *node)
{
    static const Wanted nothing;
    Value text = arg(context, node, 0);
    if (failed(text) ||
        !charge(context, node, text.length / BYTES_PER_SCANNING_STEP + PARSING_STEPS))
        return FAILURE;
    const char *start = text.length ? text.as.string : "";
    const char *end = start + text.length;
    if (!scan_record(context->path->scan, start, end, &(Search){.wanted = &nothing}))
        return refuse_json(context, node);
    Value value = json_read(&context->heap, skip_space(start, end), end, strict_numbers(context));
    return usable(context, node, watch_digits(context, node, placed(node, value)));
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("typeof", "value", 1, 1, .gives = TYPE_STRING),
     .summary = "The name of a value's type", .opcode = OP_TYPEOF},
    {SIGNATURE("string", "scalar", 1, 1, .takes = "v", .gives = TYPE_STRING),
     .summary = "A scalar as text; null is \"null\"", .opcode = OP_STRING,
     .advice = ADVICE({1, TYPE_ARRAY | TYPE_OBJECT, "convert it with to-json"})},
    {SIGNATURE("to-string", "value", 1, 1, .gives = TYPE_STRING),
     .summary = "Any value as text; null is empty, and arrays and objects are JSON",
     .opcode = OP_TO_STRING},
    {SIGNATURE("number", "value ...", 1, MANY, .gives = TYPE_NUMBER, .repeated = {ROLE_LAZY}),
     .summary = "The first value that is a number", .opcode = OP_NUMBER},
    {SIGNATURE("to-number", "value ...", 1, MANY, .gives = TYPE_NUMBER, .repeated = {ROLE_LAZY}),
     .summary = "The first value that converts to a number", .opcode = OP_TO_NUMBER},
    {SIGNATURE("parse-number", "text", 1, 1, .takes = "c", .gives = TYPE_NUMBER, .flags = EXACT),
     .summary = "The number that text spells in decimal", .opcode = OP_PARSE_NUMBER},
    {SIGNATURE("parse-json", "text", 1, 1, .takes = "s", .gives = ANY_VALUE),
     .summary = "The value that JSON text spells", .opcode = OP_PARSE_JSON,
     .advice = ADVICE({1, TYPE_ARRAY | TYPE_OBJECT, "it needs no parsing"})},
    {SIGNATURE("to-json", "value", 1, 1, .gives = TYPE_STRING),
     .summary = "Any value as JSON text", .opcode = OP_TO_JSON},
};
/* clang-format on */

DEFINE_FAMILY(types_family, operators);
