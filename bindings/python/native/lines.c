/*
 * A stream over JSON Lines. Python feeds it a file in pieces, and gets the results as JSON Lines,
 * or has a query aggregate them. The GIL is released meanwhile, and taken back only if a record
 * fails.
 */
#include "native.h"

#include <arrexp/query.h>

static const char capsule_name[] = "arrexp.lines";

typedef struct {
    Program *program, *group; /* strong references; `group` may be NULL */
    arrexp_stream *stream;
    arrexp_query *query; /* NULL unless the results are aggregated */
    bool keeps_going;
    /* The results and failures of the current piece. */
    char *output;
    size_t length, capacity;
    PyObject *failures;
    bool out_of_memory;
} Lines;

/* ---- Taking results ------------------------------------------------------------------------- */

/* Converts the last error. It is placed in the source of the program that it came from. */
static PyObject *last_error_to_python(const Lines *lines)
{
    arrexp_error error = *arrexp_last_error();
    Program *program = error.rule == ARREXP_CLAUSE_GROUP_BY ? lines->group : lines->program;
    error.rule = 0;
    return error_to_python(program, &error);
}

static PyObject *raise_failure(const Lines *lines)
{
    return raise_new(PyErr_Occurred() ? NULL : last_error_to_python(lines));
}

/* Records the last error, with its offset in the output. Returns whether the stream may go on. */
static bool note_failure(const arrexp_result *result, void *user)
{
    Lines *lines = user;
    arrexp_place place = arrexp_worker_place(result->worker, result->text);
    PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *error = PyErr_Occurred() ? NULL : last_error_to_python(lines);
    bool noted = error && append_new(lines->failures,
                                     Py_BuildValue("nKKN", (Py_ssize_t)lines->length,
                                                   (unsigned long long)place.line,
                                                   (unsigned long long)place.column, error));
    PyGILState_Release(gil);
    /* On any thread but the caller's, the exception is lost, and can only be a MemoryError. */
    lines->out_of_memory = !noted;
    return noted && lines->keeps_going;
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
    if (!json)
        return note_failure(result, lines);
    if (!make_room(lines, lines->length + length + 1))
        return false;
    memcpy(lines->output + lines->length, json, length);
    lines->length += length;
    lines->output[lines->length++] = '\n';
    return true;
}

/* ---- What Python calls ---------------------------------------------------------------------- */

static void free_lines(Lines *lines)
{
    arrexp_stream_free(lines->stream);
    arrexp_query_free(lines->query);
    Py_DECREF((PyObject *)lines->program);
    Py_XDECREF((PyObject *)lines->group);
    free(lines->output);
    PyMem_Free(lines);
}

static void free_capsule(PyObject *capsule)
{
    free_lines(PyCapsule_GetPointer(capsule, capsule_name));
}

static Lines *new_lines(PyObject *program, PyObject *group, bool keeps_going)
{
    Lines *lines = PyMem_Malloc(sizeof *lines);
    if (!lines)
        return (void *)PyErr_NoMemory();
    *lines = (Lines){.program = (Program *)Py_NewRef(program),
                     .group = group == Py_None ? NULL : (Program *)Py_NewRef(group),
                     .keeps_going = keeps_going};
    return lines;
}

/* Wraps the stream for Python, or frees everything if it could not be made. */
static PyObject *make_capsule(Lines *lines)
{
    PyObject *capsule =
        lines->stream ? PyCapsule_New(lines, capsule_name, free_capsule) : raise_failure(lines);
    if (!capsule)
        free_lines(lines);
    return capsule;
}

PyObject *program_open_lines(PyObject *self, PyObject *args)
{
    Py_ssize_t threads;
    int keeps_going;
    if (!as_program(self) || !PyArg_ParseTuple(args, "np", &threads, &keeps_going))
        return NULL;
    Lines *lines = new_lines(self, Py_None, keeps_going);
    if (!lines)
        return NULL;
    arrexp_stream_options options = {.size = sizeof options,
                                     .threads = (size_t)threads,
                                     .on_result = write_result,
                                     .user = lines};
    lines->stream = arrexp_stream_new(lines->program->compiled, &options);
    return make_capsule(lines);
}

PyObject *program_open_totals(PyObject *self, PyObject *args)
{
    arrexp_query_options query = {.size = sizeof query, .output = ARREXP_QUERY_TOTALS};
    Py_ssize_t threads;
    int keeps_going;
    Py_ssize_t select_length;
    PyObject *group;
    Py_ssize_t group_length;
    if (!as_program(self) ||
        !PyArg_ParseTuple(args, "npsy#Oz#", &threads, &keeps_going, &query.aggregates,
                          &query.select.text, &select_length, &group, &query.group_by.text,
                          &group_length))
        return NULL;
    Lines *lines = new_lines(self, group, keeps_going);
    if (!lines)
        return NULL;
    query.compile = &lines->program->options;
    query.select.length = (size_t)select_length;
    query.group_by.length = (size_t)group_length;
    query.group_program = lines->group && !query.group_by.text ? lines->group->compiled : NULL;
    lines->query = arrexp_query_new(&query);
    /* With totals, a query's only results are errors. */
    arrexp_stream_options options = {.size = sizeof options,
                                     .threads = (size_t)threads,
                                     .on_result = note_failure,
                                     .user = lines};
    lines->stream = arrexp_query_stream(lines->query, &options);
    return make_capsule(lines);
}

static PyObject *feed(Lines *lines, const char *bytes, size_t length)
{
    lines->length = 0;
    PyThreadState *thread = PyEval_SaveThread();
    arrexp_stream_status status = length > 0 ? arrexp_stream_feed(lines->stream, bytes, length)
                                             : arrexp_stream_finish(lines->stream);
    PyEval_RestoreThread(thread);
    if (PyErr_Occurred() || status == ARREXP_STREAM_FAILED)
        return raise_last_error(lines->program);
    if (lines->out_of_memory)
        return PyErr_NoMemory();
    return Py_BuildValue("y#O", lines->output ? lines->output : "", (Py_ssize_t)lines->length,
                         lines->failures);
}

PyObject *feed_lines(PyObject *module, PyObject *args)
{
    (void)module;
    PyObject *capsule;
    const char *bytes;
    Py_ssize_t length;
    if (!PyArg_ParseTuple(args, "Oy#", &capsule, &bytes, &length))
        return NULL;
    Lines *lines = PyCapsule_GetPointer(capsule, capsule_name);
    if (!lines)
        return NULL;
    lines->failures = PyList_New(0);
    PyObject *answer = lines->failures ? feed(lines, bytes, (size_t)length) : NULL;
    Py_CLEAR(lines->failures);
    return answer;
}

PyObject *list_totals(PyObject *module, PyObject *capsule)
{
    (void)module;
    Lines *lines = PyCapsule_GetPointer(capsule, capsule_name);
    PyObject *rows = lines ? PyList_New(0) : NULL;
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
