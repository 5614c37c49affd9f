/* The cJSON adapter. A host's tree has not been validated, so reading one checks everything. */
#include "json/tree.h"

#include "base/error.h"
#include "base/utf8.h"
#include "value/container.h"

#include <math.h>

/* ---- From trees to values ------------------------------------------------------------------- */

typedef struct {
    Heap *heap;
    NumberMode numbers;
    bool copy;
} TreeReader;

static Value read_node(const TreeReader *reader, const cJSON *tree, int depth);

static COLD Value refuse(const char *what)
{
    error_set(ARREXP_ERROR_DATA, "the cJSON tree holds %s", what);
    return FAILURE;
}

static Value view_text(Heap *heap, const char *text)
{
    if (!text)
        return refuse("a string or key that is NULL");
    size_t length = strnlen(text, (size_t)MAX_RECORD_SIZE + 1);
    if (length > MAX_RECORD_SIZE) {
        error_set(ARREXP_ERROR_LIMIT, "a string passes the size limit of 1 GiB");
        return FAILURE;
    }
    return heap_charge(heap, 1 + length / BYTES_PER_STEP) ? make_string(text, length) : FAILURE;
}

static Value read_text(const TreeReader *reader, const char *text)
{
    Value string = view_text(reader->heap, text);
    if (failed(string))
        return string;
    if (utf8_valid_prefix(text, string.length) != string.length)
        return refuse("a string that is not valid UTF-8");
    return reader->copy ? heap_copy(reader->heap, text, string.length) : string;
}

static Value read_number(const TreeReader *reader, const cJSON *tree)
{
    const char *digits = tree_int64_digits(tree);
    Integer integer;
    if (digits && integer_read(digits, digits + strlen(digits), &integer))
        return make_integer(integer);
    if (reader->numbers == NUMBERS_LENIENT || isfinite(tree->valuedouble))
        return make_number(tree->valuedouble);
    return make_view(VALUE_FLAWED, "", 0);
}

static Value read_array(const TreeReader *reader, const cJSON *child, size_t count, int depth)
{
    Value *items = array_new(reader->heap, count);
    if (!items)
        return FAILURE;
    for (size_t i = 0; child; i++, child = child->next) {
        items[i] = read_node(reader, child, depth);
        if (failed(items[i]))
            return FAILURE;
    }
    return array_seal(reader->heap, items, count);
}

static Value read_object(const TreeReader *reader, const cJSON *child, size_t count, int depth)
{
    Member *members = object_new(reader->heap, count);
    if (!members)
        return FAILURE;
    for (size_t i = 0; child; i++, child = child->next) {
        members[i].key = read_text(reader, child->string);
        if (failed(members[i].key))
            return FAILURE;
        members[i].value = read_node(reader, child, depth);
        if (failed(members[i].value))
            return FAILURE;
    }
    return object_seal(reader->heap, members, count);
}

bool tree_count(Heap *heap, const cJSON *tree, size_t *count)
{
    *count = 0;
    for (const cJSON *child = tree->child; child; child = child->next, ++*count) {
        if (!heap_charge(heap, 1))
            return false;
    }
    return true;
}

static Value read_container(const TreeReader *reader, const cJSON *tree, int depth)
{
    if (depth > MAX_VALUE_DEPTH) {
        error_too_deep("the data", MAX_VALUE_DEPTH);
        return FAILURE;
    }
    size_t count;
    if (!tree_count(reader->heap, tree, &count))
        return FAILURE;
    return tree_type(tree) == cJSON_Array ? read_array(reader, tree->child, count, depth)
                                          : read_object(reader, tree->child, count, depth);
}

static Value read_node(const TreeReader *reader, const cJSON *tree, int depth)
{
    switch (tree_type(tree)) {
    case cJSON_NULL:
        return NULL_VALUE;
    case cJSON_False:
    case cJSON_True:
        return make_boolean(tree_type(tree) == cJSON_True);
    case cJSON_Number:
        return read_number(reader, tree);
    case cJSON_String:
        return read_text(reader, tree->valuestring);
    case cJSON_Array:
    case cJSON_Object:
        return read_container(reader, tree, depth + 1);
    default:
        return refuse("a raw or invalid node");
    }
}

Value tree_read(Heap *heap, const cJSON *tree, NumberMode numbers, bool copy)
{
    return read_node(&(TreeReader){heap, numbers, copy}, tree, 0);
}

bool tree_search(Heap *heap, const cJSON *tree, const Search *search)
{
    const cJSON *child = tree->child;
    if (!tree_is_json(tree)) {
        refuse("a raw or invalid node");
        return false;
    }
    if (tree_type(tree) == cJSON_Array) {
        for (uint32_t i = 0; child && i < search->wanted->items; i++, child = child->next) {
            if (!heap_charge(heap, 2))
                return false;
            search_offer_item(search, i, child);
        }
    } else if (tree_type(tree) == cJSON_Object) {
        for (; child; child = child->next) {
            Value key = view_text(heap, child->string);
            if (failed(key))
                return false;
            search_offer(search, key, child);
        }
    }
    return true;
}

/* ---- From values to trees ------------------------------------------------------------------- */

static cJSON *made(cJSON *tree)
{
    if (!tree)
        error_out_of_memory();
    return tree;
}

/* A NUL-terminated copy from cJSON's allocator, for a tree to own. */
static char *tree_text(Value string)
{
    if (string.length && memchr(string.as.string, 0, string.length)) {
        error_set(ARREXP_ERROR_RUNTIME, "a cJSON string cannot hold U+0000; take the result as "
                                        "JSON text or as a value");
        return NULL;
    }
    char *text = cJSON_malloc((size_t)string.length + 1);
    if (text)
        *bytes_copy(text, string.as.string, string.length) = '\0';
    else
        error_out_of_memory();
    return text;
}

static cJSON *build(Value value, int depth);

static bool build_children(cJSON *tree, Value value, int depth)
{
    bool array = value.type == ARREXP_ARRAY;
    if (depth > MAX_VALUE_DEPTH) {
        error_too_deep("a value", MAX_VALUE_DEPTH);
        return false;
    }
    for (uint32_t i = 0; i < value.length; i++) {
        cJSON *child = build(array ? value.as.items[i] : value.as.members[i].value, depth);
        if (!cJSON_AddItemToArray(tree, child))
            return false;
        child->string = array ? NULL : tree_text(value.as.members[i].key);
        if (!array && !child->string)
            return false;
    }
    return true;
}

static cJSON *build_int64(Value integer)
{
    Value nearest = make_number(nearest_double(integer));
    if (number_order(integer, nearest) == 0)
        return made(cJSON_CreateNumber(nearest.as.number));
    char digits[NUMBER_SIZE];
    error_set(ARREXP_ERROR_RUNTIME,
              "a cJSON number cannot hold %.*s; take the result as JSON text or as a value",
              (int)(int64_write(digits, integer) - digits), digits);
    return NULL;
}

static cJSON *build(Value value, int depth)
{
    if (is_int64(value))
        return build_int64(value);
    if (value.type == ARREXP_RAW) {
        error_set(ARREXP_ERROR_RUNTIME, "a raw result cannot become a cJSON tree; compile without "
                                        "ARREXP_RAW_RESULTS");
        return NULL;
    }
    if (value.type == ARREXP_BOOLEAN)
        return made(cJSON_CreateBool(value.as.boolean));
    if (value.type == ARREXP_NUMBER && isfinite(value.as.number))
        return made(cJSON_CreateNumber(value.as.number));
    cJSON *tree = made(cJSON_CreateNull());
    bool ok = true;
    if (tree && value.type == ARREXP_STRING) {
        tree->type = cJSON_String;
        tree->valuestring = tree_text(value);
        ok = tree->valuestring != NULL;
    } else if (tree && is_container(value)) {
        tree->type = value.type == ARREXP_ARRAY ? cJSON_Array : cJSON_Object;
        ok = build_children(tree, value, depth + 1);
    }
    if (ok)
        return tree;
    cJSON_Delete(tree);
    return NULL;
}

cJSON *tree_from_value(Value value)
{
    return build(value, 0);
}
