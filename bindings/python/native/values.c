/* Converts Python's values to the library's, and back. */
#include "native.h"

#include <math.h>

enum {
    MOST_DEPTH = 1024, /* the library's limit on data; it also stops a list that contains itself */
    BLOCK_SIZE = 16384,
    VALUE_SIZE = sizeof(arrexp_value),
    CONTAINER_SIZE = 32, /* what the memory limit counts for an array or object, beside its items */
    SMALL_COPY = 128,    /* a smaller one is not worth sharing */
    LARGE_COPY = 4096    /* a larger one is remembered even if the data holds it only once */
};

typedef struct KnownCopy {
    struct KnownCopy *next;
    PyObject *object; /* a strong reference, so that no other object gets its address */
    arrexp_value value;
    size_t size;
} KnownCopy;

/* Sizes that count repeats can overflow. */
static size_t add_sizes(size_t a, size_t b)
{
    return a + b < a ? SIZE_MAX : a + b;
}

/* ---- Memory --------------------------------------------------------------------------------- */

void copier_open(Copier *copier, Program *program)
{
    copier->program = program;
    copier->path = NULL;
    copier->next = (char *)copier->first_block;
    copier->room = sizeof copier->first_block;
    copier->blocks = NULL;
    copier->size = copier->repeated = 0;
    copier->known = NULL;
    copier->copies = NULL;
    copier->limits_repeats = false;
}

void copier_close(Copier *copier)
{
    for (KnownCopy *copy = copier->copies; copy; copy = copy->next)
        Py_DECREF(copy->object);
    Py_XDECREF(copier->known);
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
    copier->size = add_sizes(copier->size, size);
    return copier->next - size;
}

/* ---- From Python ---------------------------------------------------------------------------- */

static bool copy_at_depth(Copier *copier, PyObject *object, arrexp_value *value, int depth);
static bool copy_once(Copier *copier, PyObject *object, arrexp_value *value, int depth);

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

static bool copy_utf8(Copier *copier, const char *text, Py_ssize_t length, arrexp_value *value)
{
    char *copy = allocate(copier, (size_t)length, 1);
    if (copy)
        *value = arrexp_string(memcpy(copy, text, (size_t)length), (uint32_t)length);
    return copy != NULL;
}

static bool copy_string_afresh(Copier *copier, PyObject *string, arrexp_value *value, int depth)
{
    Py_ssize_t length;
    const char *text = PyUnicode_AsUTF8AndSize(string, &length);
    if (!text && PyErr_ExceptionMatches(PyExc_UnicodeError)) {
        PyErr_Clear();
        return copy_unusual(copier, string, value, depth);
    }
    return text && copy_utf8(copier, text, length, value);
}

/* Most strings are short and valid. Any other takes the slow path, which also reports a fault. */
static bool copy_string(Copier *copier, PyObject *string, arrexp_value *value, int depth)
{
    Py_ssize_t length;
    const char *text = PyUnicode_AsUTF8AndSize(string, &length);
    if (text && length < SMALL_COPY)
        return copy_utf8(copier, text, length, value);
    PyErr_Clear();
    return copy_once(copier, string, value, depth);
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

static bool copy_afresh(Copier *copier, PyObject *object, arrexp_value *value, int depth)
{
    if (PyUnicode_CheckExact(object) || PyUnicode_Check(object))
        return copy_string_afresh(copier, object, value, depth);
    if (!PyList_CheckExact(object) && !PyDict_CheckExact(object))
        return copy_unusual(copier, object, value, depth);
    if (depth == MOST_DEPTH) {
        Py_XDECREF(PyObject_CallMethod(&copier->program->base, "_refuse_depth", "iz", MOST_DEPTH,
                                       copier->path));
        return false;
    }
    return (PyList_CheckExact(object) ? copy_list : copy_dict)(copier, object, value, depth);
}

/* Returns NULL, with no exception, if the object's copy is not known. */
static const KnownCopy *find_copy(const Copier *copier, PyObject *object)
{
    PyObject *key = copier->known ? PyLong_FromVoidPtr(object) : NULL;
    PyObject *address = key ? PyDict_GetItemWithError(copier->known, key) : NULL;
    Py_XDECREF(key);
    return address ? PyLong_AsVoidPtr(address) : NULL;
}

static bool remember_copy(Copier *copier, PyObject *object, arrexp_value value, size_t size)
{
    if (!copier->known)
        copier->known = PyDict_New();
    KnownCopy *copy = copier->known ? allocate(copier, 1, sizeof *copy) : NULL;
    if (!copy)
        return false;
    *copy = (KnownCopy){copier->copies, Py_NewRef(object), value, size};
    copier->copies = copy;
    PyObject *key = PyLong_FromVoidPtr(object);
    PyObject *address = key ? PyLong_FromVoidPtr(copy) : NULL;
    bool remembered = address && PyDict_SetItem(copier->known, key, address) == 0;
    Py_XDECREF(key);
    Py_XDECREF(address);
    return remembered;
}

static bool share_copy(Copier *copier, const KnownCopy *copy, arrexp_value *value)
{
    *value = copy->value;
    copier->size = add_sizes(copier->size, copy->size);
    copier->repeated = add_sizes(copier->repeated, copy->size);
    if (!copier->limits_repeats || copier->repeated <= copier->program->copy_limit)
        return true;
    Py_XDECREF(PyObject_CallMethod(&copier->program->base, "_refuse_repeats", "z", copier->path));
    return false;
}

/*
 * Copies an object only once, however many times the data holds it or the program's paths reach it.
 * One that only its parent and our caller refer to cannot be known, as a KnownCopy is a reference.
 */
static bool copy_once(Copier *copier, PyObject *object, arrexp_value *value, int depth)
{
    bool shared = Py_REFCNT(object) > 2;
    const KnownCopy *known = shared ? find_copy(copier, object) : NULL;
    if (known)
        return share_copy(copier, known, value);
    size_t before = copier->size;
    if ((shared && copier->known && PyErr_Occurred()) || !copy_afresh(copier, object, value, depth))
        return false;
    size_t size = copier->size == SIZE_MAX ? SIZE_MAX : copier->size - before;
    return copier->size < FEW_BYTES || size < (shared ? SMALL_COPY : LARGE_COPY) ||
           remember_copy(copier, object, *value, size);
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
    return (PyUnicode_CheckExact(object) ? copy_string : copy_once)(copier, object, value, depth);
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
    copier->limits_repeats = true;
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

/* ---- Measuring what json.dumps() would visit ------------------------------------------------ */

typedef struct {
    Py_ssize_t room; /* negative once the value is known not to fit */
    PyObject *sizes; /* a dict from a large container's address to its size, to walk it only once */
} Measure;

static bool measure_object(Measure *measure, PyObject *object, int depth);

/* Releases the caller's reference to `items`, which is NULL after a failure. */
static bool measure_items(Measure *measure, PyObject *items, int depth)
{
    PyObject *iterator = items ? PyObject_GetIter(items) : NULL;
    PyObject *item;
    bool measured = iterator != NULL;
    while (measured && measure->room >= 0 && (item = PyIter_Next(iterator)) != NULL) {
        measured = measure_object(measure, item, depth + 1);
        Py_DECREF(item);
    }
    Py_XDECREF(iterator);
    Py_XDECREF(items);
    return !PyErr_Occurred();
}

static bool measure_container(Measure *measure, PyObject *container, PyObject *address, int depth)
{
    PyObject *known = PyDict_GetItem(measure->sizes, address);
    Py_ssize_t before = measure->room;
    measure->room -= known ? PyLong_AsSsize_t(known) : VALUE_SIZE + CONTAINER_SIZE;
    if (known)
        return true;
    if (!measure_items(measure, Py_NewRef(container), depth) ||
        (PyDict_Check(container) && !measure_items(measure, PyMapping_Values(container), depth)))
        return false;
    if (measure->room < 0 || before - measure->room < LARGE_COPY)
        return true;
    PyObject *size = PyLong_FromSsize_t(before - measure->room);
    bool remembered = size && PyDict_SetItem(measure->sizes, address, size) == 0;
    Py_XDECREF(size);
    return remembered;
}

static bool measure_object(Measure *measure, PyObject *object, int depth)
{
    unsigned long flags = PyType_GetFlags(Py_TYPE(object));
    if (!(flags &
          (Py_TPFLAGS_LIST_SUBCLASS | Py_TPFLAGS_TUPLE_SUBCLASS | Py_TPFLAGS_DICT_SUBCLASS))) {
        measure->room -=
            VALUE_SIZE + (flags & Py_TPFLAGS_UNICODE_SUBCLASS ? PyUnicode_GetLength(object) : 0);
        return true;
    }
    if (depth > MOST_DEPTH) {
        PyErr_SetNone(PyExc_RecursionError);
        return false;
    }
    PyObject *address = PyLong_FromVoidPtr(object);
    bool measured = address && measure_container(measure, object, address, depth);
    Py_XDECREF(address);
    return measured;
}

PyObject *fits_in_full(PyObject *module, PyObject *args)
{
    (void)module;
    PyObject *object;
    Measure measure;
    if (!PyArg_ParseTuple(args, "On", &object, &measure.room))
        return NULL;
    measure.sizes = PyDict_New();
    bool measured = measure.sizes && measure_object(&measure, object, 0);
    Py_XDECREF(measure.sizes);
    return measured ? PyBool_FromLong(measure.room >= 0) : NULL;
}

/* ---- To Python ------------------------------------------------------------------------------ */

static uint64_t text_size(arrexp_value value)
{
    return value.type == ARREXP_STRING ? value.length : 0;
}

/* Adds what a container holds to `size`, but gives up once that is more than `most`. */
static uint64_t add_contents(arrexp_value container, uint64_t size, size_t most)
{
    bool object = container.type == ARREXP_OBJECT;
    size += CONTAINER_SIZE +
            (uint64_t)container.length * (object ? sizeof(arrexp_member) : sizeof(arrexp_value));
    for (uint32_t i = 0; size <= most && i < container.length; i++) {
        const arrexp_value *item = object ? &container.as.members[i].value : &container.as.items[i];
        size += text_size(*item) + (object ? container.as.members[i].key.length : 0);
        if (is_container(*item))
            size = add_contents(*item, size, most);
    }
    return size;
}

bool charge_container(arrexp_value container, size_t *room)
{
    uint64_t size = add_contents(container, sizeof container, *room);
    if (size > *room)
        return false;
    *room -= (size_t)size;
    return true;
}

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

static PyObject *to_python(arrexp_value value);

static PyObject *array_to_python(arrexp_value array)
{
    PyObject *list = PyList_New((Py_ssize_t)array.length);
    for (uint32_t i = 0; list && i < array.length; i++) {
        PyObject *item = to_python(array.as.items[i]);
        if (!item || PyList_SetItem(list, (Py_ssize_t)i, item) < 0)
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *object_to_python(arrexp_value object)
{
    PyObject *dict = PyDict_New();
    for (uint32_t i = 0; dict && i < object.length; i++) {
        PyObject *key = to_python(object.as.members[i].key);
        PyObject *item = key ? to_python(object.as.members[i].value) : NULL;
        if (!item || PyDict_SetItem(dict, key, item) < 0)
            Py_CLEAR(dict);
        Py_XDECREF(key);
        Py_XDECREF(item);
    }
    return dict;
}

static PyObject *to_python(arrexp_value value)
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

/* The collector would scan a large copy many times as it grows, and there is no garbage in it. */
PyObject *value_to_python(arrexp_value value)
{
    bool collects = is_container(value) && PyGC_Disable();
    PyObject *copy = to_python(value);
    if (collects)
        PyGC_Enable();
    return copy;
}
