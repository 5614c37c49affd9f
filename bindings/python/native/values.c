/* Converts Python's values to the library's, and back. */
#include "native.h"

#include <math.h>

enum {
    MOST_DEPTH = 1024, /* the library's limit on data; it also stops a list that contains itself */
    BLOCK_SIZE = 16384
};

/* ---- Memory --------------------------------------------------------------------------------- */

void copier_open(Copier *copier, Program *program)
{
    copier->program = program;
    copier->path = NULL;
    copier->next = (char *)copier->first_block;
    copier->room = sizeof copier->first_block;
    copier->blocks = NULL;
}

void copier_close(Copier *copier)
{
    while (copier->blocks) {
        void **block = copier->blocks;
        copier->blocks = *block;
        PyMem_Free(block);
    }
}

/* Sizes are rounded up to whole values, which keeps every piece aligned. */
static void *allocate(Copier *copier, size_t count, size_t item_size)
{
    const size_t unit = sizeof(arrexp_value);
    if (count > INT32_MAX || count > PY_SSIZE_T_MAX / item_size)
        return PyErr_NoMemory();
    size_t size = (count * item_size + unit - 1) / unit * unit;
    if (size > copier->room) {
        size_t room = size > BLOCK_SIZE ? size : BLOCK_SIZE;
        void **block = PyMem_Malloc(unit + room);
        if (!block)
            return PyErr_NoMemory();
        *block = copier->blocks;
        copier->blocks = block;
        copier->next = (char *)block + unit;
        copier->room = room;
    }
    copier->next += size;
    copier->room -= size;
    return copier->next - size;
}

/* ---- From Python ---------------------------------------------------------------------------- */

static bool copy_at_depth(Copier *copier, PyObject *object, arrexp_value *value, int depth);

/* Asks the subclass for a plain equivalent of an unusual value. It raises if there is none. */
static PyObject *make_plain(const Copier *copier, PyObject *object)
{
    return PyObject_CallMethod(&copier->program->base, "_plain", "Oz", object, copier->path);
}

static bool copy_unusual(Copier *copier, PyObject *object, arrexp_value *value, int depth)
{
    PyObject *plain = make_plain(copier, object);
    bool copied = plain && copy_at_depth(copier, plain, value, depth);
    Py_XDECREF(plain);
    return copied;
}

/* Returns false, with no exception, if the integer's magnitude is 2^64 or more. */
static bool read_integer(PyObject *object, arrexp_value *value)
{
    int overflow;
    long long small = PyLong_AsLongLongAndOverflow(object, &overflow);
    if (!overflow) {
        *value = arrexp_integer(small < 0, small < 0 ? 0 - (uint64_t)small : (uint64_t)small);
        return true;
    }
    PyObject *magnitude = PyNumber_Absolute(object);
    if (magnitude)
        *value = arrexp_integer(overflow < 0, PyLong_AsUnsignedLongLong(magnitude));
    Py_XDECREF(magnitude);
    bool fits = !PyErr_Occurred();
    PyErr_Clear();
    return fits;
}

static bool copy_string(Copier *copier, PyObject *object, arrexp_value *value, int depth)
{
    Py_ssize_t length;
    const char *text = PyUnicode_AsUTF8AndSize(object, &length);
    if (!text && PyErr_ExceptionMatches(PyExc_UnicodeError)) {
        PyErr_Clear();
        return copy_unusual(copier, object, value, depth);
    }
    char *copy = text ? allocate(copier, (size_t)length, 1) : NULL;
    if (copy)
        *value = arrexp_string(memcpy(copy, text, (size_t)length), (uint32_t)length);
    return copy != NULL;
}

static bool copy_list(Copier *copier, PyObject *list, arrexp_value *value, int depth)
{
    Py_ssize_t count = PyList_Size(list);
    arrexp_value *items = allocate(copier, (size_t)count, sizeof *items);
    bool copied = items != NULL;
    for (Py_ssize_t i = 0; copied && i < count; i++) {
        PyObject *item = Py_XNewRef(PyList_GetItem(list, i));
        copied = item && copy_at_depth(copier, item, &items[i], depth + 1);
        Py_XDECREF(item);
    }
    *value = arrexp_array(items, (uint32_t)count);
    return copied;
}

static bool copy_dict(Copier *copier, PyObject *dict, arrexp_value *value, int depth)
{
    size_t size = (size_t)PyDict_Size(dict);
    arrexp_member *members = allocate(copier, size, sizeof *members);
    bool copied = members != NULL;
    uint32_t count = 0;
    PyObject *key;
    PyObject *item;
    for (Py_ssize_t at = 0; copied && count < size && PyDict_Next(dict, &at, &key, &item);) {
        if (!PyUnicode_Check(key))
            return copy_unusual(copier, dict, value, depth);
        Py_INCREF(key);
        Py_INCREF(item);
        copied = copy_string(copier, key, &members[count].key, depth) &&
                 copy_at_depth(copier, item, &members[count].value, depth + 1);
        count++;
        Py_DECREF(key);
        Py_DECREF(item);
    }
    *value = arrexp_object(members, count);
    return copied;
}

static bool copy_at_depth(Copier *copier, PyObject *object, arrexp_value *value, int depth)
{
    if (object == Py_None || PyBool_Check(object)) {
        *value = object == Py_None ? arrexp_null() : arrexp_boolean(object == Py_True);
        return true;
    }
    if (PyFloat_CheckExact(object)) {
        *value = arrexp_number(PyFloat_AsDouble(object));
        return isfinite(value->as.number) || copier->program->allows_nan ||
               copy_unusual(copier, object, value, depth);
    }
    if (PyLong_CheckExact(object))
        return read_integer(object, value) || copy_unusual(copier, object, value, depth);
    if (PyUnicode_CheckExact(object) || PyUnicode_Check(object))
        return copy_string(copier, object, value, depth);
    if (!PyList_CheckExact(object) && !PyDict_CheckExact(object))
        return copy_unusual(copier, object, value, depth);
    if (depth == MOST_DEPTH) {
        Py_XDECREF(PyObject_CallMethod(&copier->program->base, "_refuse_depth", "iz", MOST_DEPTH,
                                       copier->path));
        return false;
    }
    return (PyList_CheckExact(object) ? copy_list : copy_dict)(copier, object, value, depth);
}

bool copy_value(Copier *copier, PyObject *object, arrexp_value *value)
{
    return copy_at_depth(copier, object, value, 0);
}

/* ---- Slots ---------------------------------------------------------------------------------- */

/* The array index that a key spells, written as JSON would write it; or -1. */
static Py_ssize_t position_of(const char *key)
{
    size_t digits = strspn(key, "0123456789");
    bool canonical = digits > 0 && digits < 10 && !key[digits] && (*key != '0' || digits == 1);
    return canonical ? (Py_ssize_t)strtol(key, NULL, 10) : -1;
}

/* Looks up a key in a parent. Returns NULL, with no exception, if it is missing. */
static PyObject *find_child(const Copier *copier, PyObject *parent, PyObject *key, const char *text)
{
    if (PyDict_CheckExact(parent))
        return Py_XNewRef(PyDict_GetItemWithError(parent, key));
    if (PyList_CheckExact(parent)) {
        Py_ssize_t position = position_of(text);
        bool present = position >= 0 && position < PyList_Size(parent);
        return present ? Py_NewRef(PyList_GetItem(parent, position)) : NULL;
    }
    if (parent == Py_None || PyUnicode_Check(parent) || PyLong_Check(parent) ||
        PyFloat_Check(parent))
        return NULL;
    PyObject *plain = make_plain(copier, parent);
    PyObject *child = plain ? find_child(copier, plain, key, text) : NULL;
    Py_XDECREF(plain);
    return child;
}

/* Follows a variable's path from `start`, which is the value under its first `skipped` keys. */
static bool copy_slot(Copier *copier, PyObject *start, const arrexp_variable *variable,
                      PyObject **keys, size_t skipped, arrexp_value *slot)
{
    copier->path = variable->path;
    PyObject *object = Py_NewRef(start);
    for (size_t i = skipped; object && i < variable->key_count; i++) {
        PyObject *child = find_child(copier, object, keys[i], variable->keys[i]);
        Py_DECREF(object);
        object = child;
    }
    *slot = arrexp_missing();
    bool copied = object ? copy_value(copier, object, slot) : !PyErr_Occurred();
    Py_XDECREF(object);
    return copied;
}

arrexp_value *copy_slots(Copier *copier, PyObject *record)
{
    const arrexp_info *info = copier->program->info;
    PyObject **keys = copier->program->keys;
    arrexp_value *slots = allocate(copier, info->variable_count, sizeof *slots);
    for (size_t i = 0; slots && i < info->variable_count; keys += info->variables[i++].key_count) {
        if (!copy_slot(copier, record, &info->variables[i], keys, 0, &slots[i]))
            return NULL;
    }
    return slots;
}

arrexp_value *copy_column(Copier *copier, size_t variable, PyObject *list)
{
    const arrexp_variable *variables = copier->program->info->variables;
    PyObject **keys = copier->program->keys;
    for (size_t i = 0; i < variable; i++)
        keys += variables[i].key_count;
    Py_ssize_t count = PyList_Size(list);
    arrexp_value *values = allocate(copier, (size_t)count, sizeof *values);
    for (Py_ssize_t row = 0; values && row < count; row++) {
        if (!copy_slot(copier, PyList_GetItem(list, row), &variables[variable], keys, 1,
                       &values[row]))
            return NULL;
    }
    return values;
}

/* ---- To Python ------------------------------------------------------------------------------ */

static PyObject *number_to_python(double number)
{
    /* Up to 2^53, a double holds every integer. */
    bool whole = fabs(number) <= 0x1p53 && (double)(long long)number == number;
    return whole ? PyLong_FromLongLong((long long)number) : PyFloat_FromDouble(number);
}

static PyObject *integer_to_python(arrexp_value value)
{
    PyObject *magnitude = PyLong_FromUnsignedLongLong(value.as.magnitude);
    if (!magnitude || !value.length)
        return magnitude;
    PyObject *negated = PyNumber_Negative(magnitude);
    Py_DECREF(magnitude);
    return negated;
}

static PyObject *array_to_python(arrexp_value array)
{
    PyObject *list = PyList_New(0);
    for (uint32_t i = 0; list && i < array.length; i++) {
        if (!append_new(list, value_to_python(array.as.items[i])))
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *object_to_python(arrexp_value object)
{
    PyObject *dict = PyDict_New();
    for (uint32_t i = 0; dict && i < object.length; i++) {
        PyObject *key = value_to_python(object.as.members[i].key);
        PyObject *item = key ? value_to_python(object.as.members[i].value) : NULL;
        if (!item || PyDict_SetItem(dict, key, item) < 0)
            Py_CLEAR(dict);
        Py_XDECREF(key);
        Py_XDECREF(item);
    }
    return dict;
}

PyObject *value_to_python(arrexp_value value)
{
    switch (value.type) {
    case ARREXP_BOOLEAN:
        return Py_NewRef(value.as.boolean ? Py_True : Py_False);
    case ARREXP_NUMBER:
        return number_to_python(value.as.number);
    case ARREXP_INTEGER:
        return integer_to_python(value);
    case ARREXP_STRING:
        return PyUnicode_DecodeUTF8(value.as.string, (Py_ssize_t)value.length, NULL);
    case ARREXP_ARRAY:
        return array_to_python(value);
    case ARREXP_OBJECT:
        return object_to_python(value);
    default:
        return Py_NewRef(Py_None);
    }
}
