/* Trimming and padding strings. */
#include "ops/family.h"

#include "base/utf8.h"

Value op_trim(Context *context, const Node *node)
{
    Value text = arg(context, node, 0);
    if (failed(text) || text.length == 0)
        return text;
    const char *start = text.as.string;
    const char *end = start + text.length;
    utf8_trim(&start, &end);
    size_t kept = (size_t)(end - start);
    return spend(context, node, text.length - kept) ? make_string(start, kept) : FAILURE;
}

/* Fills `size` bytes with copies of a string, doubling what is there already. */
static void repeat(char *out, size_t size, Value fill)
{
    size_t done = fill.length < size ? fill.length : size;
    bytes_copy(out, fill.as.string, done);
    while (done < size) {
        size_t more = done < size - done ? done : size - done;
        bytes_copy(out + done, out, more);
        done += more;
    }
}

/* The bytes of fill that bring text to a width. */
static uint64_t padding_size(Value text, double width, Value fill)
{
    double lacking = fmin(width, 0x1p32) - (double)utf8_count(text.as.string, text.length);
    size_t fill_count = utf8_count(fill.as.string, fill.length);
    if (lacking <= 0 || fill_count == 0)
        return 0;
    uint64_t count = (uint64_t)lacking;
    return count / fill_count * fill.length +
           utf8_offset(fill.as.string, fill.length, (size_t)(count % fill_count));
}

static bool valid_width(Context *context, const Node *node, Value width)
{
    double number = nearest_double(width);
    return (number >= 0 && number == floor(number)) ||
           !failed(fail_argument(context, &node->args[1], "a whole number from 0 up", width));
}

static bool check_pad(Context *context, const Node *node)
{
    Value width = literal_arg(node, 1);
    return !is_number(width) || valid_width(context, node, width);
}

static Value pad(Context *context, const Node *node, bool at_start)
{
    Value args[3] = {[2] = STRING_OF(" ")};
    if (!all_args(context, node, args))
        return FAILURE;
    Value text = args[0];
    Value fill = args[2];
    double width = args[1].as.number;
    if (!valid_width(context, node, args[1]))
        return FAILURE;
    if (!spend_bytes(context, node, (uint64_t)text.length + fill.length))
        return FAILURE;
    uint64_t size = padding_size(text, width, fill);
    if (size == 0)
        return text;
    char *start = heap_begin_text(&context->heap, size + text.length);
    if (!start)
        return fail_here(node);
    repeat(start + (at_start ? 0 : text.length), (size_t)size, fill);
    bytes_copy(start + (at_start ? size : 0), text.as.string, text.length);
    return placed(node, heap_end_text(&context->heap, start, start + size + text.length));
}

Value op_pad_start(Context *context, const Node *node)
{
    return pad(context, node, true);
}

Value op_pad_end(Context *context, const Node *node)
{
    return pad(context, node, false);
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "trim", .arguments = "text", .summary = "Removes white space from both ends",
     .min_args = 1, .max_args = 1, .takes = "s", .gives = TYPE_STRING, .opcode = OP_TRIM},
    {.name = "pad-start", .arguments = "text width [fill]",
     .summary = "Fills out text on the left",
     .min_args = 2, .max_args = 3, .takes = "sns", .gives = TYPE_STRING, .flags = SLOW,
     .opcode = OP_PAD_START, .check = check_pad},
    {.name = "pad-end", .arguments = "text width [fill]", .summary = "Fills out text on the right",
     .min_args = 2, .max_args = 3, .takes = "sns", .gives = TYPE_STRING, .flags = SLOW,
     .opcode = OP_PAD_END, .check = check_pad},
};
/* clang-format on */

DEFINE_FAMILY(padding_family, rows);
