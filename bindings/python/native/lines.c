/*
 * A stream over JSON Lines. Python feeds it a file in pieces, and gets the results as JSON Lines,
 * or has a query aggregate them. The GIL is released meanwhile.
 *
 * A small piece can have huge results, and the library's streams cannot pause. So once enough is
 * waiting for Python, the stream is ended after that record, and a new one takes the next line.
 */
#include "native.h"

#include <arrexp/query.h>

enum {
    ERROR_SIZE = 1024, /* about what an Error takes in Python */
    MOST_GROWTH = 24   /* the most that charge_copy() counts for each byte of JSON text */
};

/* A record's error, kept until Python can have it. */
typedef struct Failure {
    struct Failure *next;
    size_t offset; /* in the output */
    arrexp_place place;
    arrexp_error *error;
} Failure;

typedef struct {
    PyObject base;
    Program *program, *group; /* strong references; `group` may be NULL */
    arrexp_query *query;      /* NULL unless the results are aggregated */
    arrexp_stream *stream;    /* NULL until there are bytes for it */
    arrexp_stream_options options;
    bool calls_back; /* the program has custom functions or prints */
    int keeps_going;
    int copies;          /* Python will parse the results, and so they must fit the limit */
    Py_ssize_t enough;   /* the bytes of results and errors after which a stream is ended */
    uint64_t first_line; /* of the file, at which the stream started */
    uint64_t fed_lines;  /* the newlines that the stream has had before the current piece */
    /* What the current piece has given. */
    char *output;
    size_t length, capacity;
    Failure *failures, **next_failure;
    size_t failure_count;
    uint64_t taken_lines; /* of the stream, if it was ended for having enough; otherwise 0 */
    bool out_of_memory;
} Lines;

/* ---- Taking results, on any thread and without the GIL -------------------------------------- */

static bool may_go_on(Lines *lines, const arrexp_result *result)
{
    if (lines->length + lines->failure_count * ERROR_SIZE < (size_t)lines->enough)
        return true;
    lines->taken_lines = arrexp_worker_place(result->worker, result->text).line + 1;
    return false;
}

static bool note_error(Lines *lines, const arrexp_result *result, arrexp_error error)
{
    arrexp_error *kept = keep_error(&error);
    Failure *failure = kept ? malloc(sizeof *failure) : NULL;
    lines->out_of_memory = !failure;
    if (!failure) {
        free(kept);
        return false;
    }
    *failure = (Failure){.offset = lines->length, .error = kept};
    failure->place = arrexp_worker_place(result->worker, result->text);
    failure->place.line += lines->first_line;
    *lines->next_failure = failure;
    lines->next_failure = &failure->next;
    lines->failure_count++;
    return lines->keeps_going && may_go_on(lines, result);
}

static bool note_failure(const arrexp_result *result, void *user)
{
    return !callback_raised() && note_error(user, result, *arrexp_last_error());
}

static bool make_room(Lines *lines, size_t needed)
{
    if (needed <= lines->capacity)
        return true;
    char *grown = needed < PY_SSIZE_T_MAX / 2 ? realloc(lines->output, 2 * needed) : NULL;
    lines->out_of_memory = !grown;
    if (grown) {
        lines->output = grown;
        lines->capacity = 2 * needed;
    }
    return grown != NULL;
}

static bool write_result(const arrexp_result *result, void *user)
{
    Lines *lines = user;
    size_t length;
    const char *json =
        arrexp_to_json(arrexp_worker_context(result->worker), result->value, &length);
    if (!json || (lines->calls_back && callback_raised()))
        return note_failure(result, lines);
    size_t room = lines->program->copy_limit;
    if (lines->copies && length > room / MOST_GROWTH && !charge_copy(result->value, &room))
        return note_error(lines, result, copy_error());
    if (!make_room(lines, lines->length + length + 1))
        return false;
    memcpy(lines->output + lines->length, json, length);
    lines->length += length;
    lines->output[lines->length++] = '\n';
    return may_go_on(lines, result);
}

/* ---- Feeding ------------------------------------------------------------------------------- */

static uint64_t count_newlines(const char *bytes, size_t length)
{
    /* A count that fits in a byte lets the compiler add sixteen at a time. */
    const size_t stretch = 240;
    uint64_t count = 0;
    for (; length >= stretch; bytes += stretch, length -= stretch) {
        uint8_t newlines = 0;
        for (size_t i = 0; i < stretch; i++)
            newlines = (uint8_t)(newlines + (bytes[i] == '\n'));
        count += newlines;
    }
    while (length > 0)
        count += bytes[--length] == '\n';
    return count;
}

/* Drops a stream that has had enough, and returns how many bytes of the piece it took. */
static size_t end_stream(Lines *lines, const char *bytes, size_t length)
{
    size_t taken = 0;
    for (uint64_t line = lines->fed_lines; line < lines->taken_lines && taken < length; taken++)
        line += bytes[taken] == '\n';
    arrexp_stream_free(lines->stream);
    lines->stream = NULL;
    lines->first_line += lines->taken_lines;
    lines->fed_lines = lines->taken_lines = 0;
    return taken;
}

/* Sets `length` to the bytes that were taken. Returns false if the library fails. */
static bool run_piece(Lines *lines, const char *bytes, size_t *length)
{
    if (!lines->stream)
        lines->stream = lines->query ? arrexp_query_stream(lines->query, &lines->options)
                                     : arrexp_stream_new(lines->program->compiled, &lines->options);
    arrexp_stream_status status = *length > 0 ? arrexp_stream_feed(lines->stream, bytes, *length)
                                              : arrexp_stream_finish(lines->stream);
    if (lines->taken_lines)
        *length = end_stream(lines, bytes, *length);
    else
        lines->fed_lines += count_newlines(bytes, *length);
    return status != ARREXP_STREAM_FAILED;
}

/* Converts an error. It is placed in the source of the program that it came from. */
static PyObject *clause_error_to_python(const Lines *lines, arrexp_error error)
{
    Program *program = error.rule == ARREXP_CLAUSE_GROUP_BY ? lines->group : lines->program;
    error.rule = 0;
    return error_to_python(program, &error);
}

static PyObject *raise_failure(const Lines *lines)
{
    return raise_new(PyErr_Occurred() ? NULL : clause_error_to_python(lines, *arrexp_last_error()));
}

/* Converts and frees the failures. */
static PyObject *take_failures(Lines *lines)
{
    PyObject *list = PyList_New(0);
    while (lines->failures) {
        Failure *failure = lines->failures;
        if (list &&
            !append_new(list, Py_BuildValue("nKKN", (Py_ssize_t)failure->offset,
                                            (unsigned long long)failure->place.line,
                                            (unsigned long long)failure->place.column,
                                            clause_error_to_python(lines, *failure->error))))
            Py_CLEAR(list);
        lines->failures = failure->next;
        free(failure->error);
        free(failure);
    }
    return list;
}

/* Clears the pending exception and returns it, or None if there is none. */
static PyObject *take_exception(void)
{
    PyObject *type;
    PyObject *exception;
    PyObject *traceback;
    PyErr_Fetch(&type, &exception, &traceback);
    if (!type)
        return Py_NewRef(Py_None);
    PyErr_NormalizeException(&type, &exception, &traceback);
    if (traceback)
        PyException_SetTraceback(exception, traceback);
    Py_DECREF(type);
    Py_XDECREF(traceback);
    return exception;
}

static PyObject *lines_feed(PyObject *self, PyObject *args)
{
    Lines *lines = (Lines *)self;
    const char *piece;
    Py_ssize_t size;
    Py_ssize_t start;
    if (!PyArg_ParseTuple(args, "y#n", &piece, &size, &start))
        return NULL;
    size_t length = (size_t)(size - start);
    lines->length = lines->failure_count = 0;
    lines->next_failure = &lines->failures;
    release_gil();
    bool ran = run_piece(lines, piece + start, &length);
    regain_gil();
    if (lines->out_of_memory)
        PyErr_NoMemory();
    else if (!ran)
        raise_last_error(lines->program);
    if (!PyErr_Occurred() && give_data_warning(lines->program, lines->group) && lines->group)
        give_data_warning(lines->group, NULL);
    PyObject *exception = take_exception();
    PyObject *failures = take_failures(lines);
    return Py_BuildValue("ny#NN", start + (Py_ssize_t)length, lines->output ? lines->output : "",
                         (Py_ssize_t)lines->length, failures, exception);
}

/* ---- Totals -------------------------------------------------------------------------------- */

static PyObject *lines_aggregate(PyObject *self, PyObject *args)
{
    Lines *lines = (Lines *)self;
    arrexp_query_options query = {
        .size = sizeof query, .compile = &lines->program->options, .output = ARREXP_QUERY_TOTALS};
    Py_ssize_t select_length;
    PyObject *group;
    Py_ssize_t group_length;
    if (!PyArg_ParseTuple(args, "sy#Oz#", &query.aggregates, &query.select.text, &select_length,
                          &group, &query.group_by.text, &group_length) ||
        (group != Py_None && !as_program(group)))
        return NULL;
    lines->group = group == Py_None ? NULL : (Program *)Py_NewRef(group);
    query.select.length = (size_t)select_length;
    query.group_by.length = (size_t)group_length;
    query.group_program = lines->group && !query.group_by.text ? lines->group->compiled : NULL;
    lines->program->recompiling = true;
    lines->query = arrexp_query_new(&query);
    lines->program->recompiling = false;
    /* With totals, a query's only results are errors. */
    lines->options.on_result = note_failure;
    return lines->query ? Py_NewRef(Py_None) : raise_failure(lines);
}

static PyObject *lines_totals(PyObject *self, PyObject *unused)
{
    (void)unused;
    Lines *lines = (Lines *)self;
    PyObject *rows = PyList_New(0);
    for (size_t i = 0; rows; i++) {
        arrexp_value row = arrexp_query_row(lines->query, i);
        if (row.type == ARREXP_MISSING)
            break;
        if (!append_new(rows,
                        row.type == ARREXP_ERROR ? raise_failure(lines) : value_to_python(row)))
            Py_CLEAR(rows);
    }
    return rows;
}

/* ---- The type ------------------------------------------------------------------------------ */

static PyObject *lines_new(PyTypeObject *type, PyObject *args, PyObject *keywords)
{
    (void)keywords;
    Lines *lines = (Lines *)PyType_GenericAlloc(type, 0);
    PyObject *program;
    Py_ssize_t threads;
    if (!lines ||
        !PyArg_ParseTuple(args, "Onnpp", &program, &threads, &lines->enough, &lines->keeps_going,
                          &lines->copies) ||
        !as_program(program)) {
        Py_XDECREF((PyObject *)lines);
        return NULL;
    }
    lines->program = (Program *)Py_NewRef(program);
    lines->calls_back = lines->program->options.function_count || lines->program->options.print;
    lines->options = (arrexp_stream_options){.size = sizeof lines->options,
                                             .threads = (size_t)threads,
                                             .on_result = write_result,
                                             .user = lines};
    return &lines->base;
}

/* A custom function may refer to the results' iterator, so the collector must see the programs. */
static int lines_traverse(PyObject *self, visitproc visit, void *arg)
{
    Lines *lines = (Lines *)self;
    Py_VISIT(Py_TYPE(self));
    Py_VISIT(lines->program);
    Py_VISIT(lines->group);
    return 0;
}

static void lines_dealloc(PyObject *self)
{
    Lines *lines = (Lines *)self;
    PyObject_GC_UnTrack(self);
    arrexp_stream_free(lines->stream);
    arrexp_query_free(lines->query);
    Py_XDECREF((PyObject *)lines->program);
    Py_XDECREF((PyObject *)lines->group);
    free(lines->output);
    PyTypeObject *type = Py_TYPE(self);
    PyObject_GC_Del(self);
    Py_DECREF((PyObject *)type);
}

static PyMethodDef methods[] = {
    {"feed", lines_feed, METH_VARARGS, NULL},
    {"aggregate", lines_aggregate, METH_VARARGS, NULL},
    {"totals", lines_totals, METH_NOARGS, NULL},
    {0},
};

/* Python's slots hold functions as `void *`, which POSIX allows and ISO C does not. */
#pragma GCC diagnostic ignored "-Wpedantic"

static PyType_Slot slots[] = {
    {Py_tp_new, lines_new},
    {Py_tp_traverse, lines_traverse},
    {Py_tp_dealloc, lines_dealloc},
    {Py_tp_methods, methods},
    {0},
};

PyType_Spec lines_spec = {
    .name = "arrexp._native.Lines",
    .basicsize = sizeof(Lines),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .slots = slots,
};
