/*
 * A stream over JSON Lines. Python feeds it a piece of a file, and gets the results as JSON Lines,
 * or has them added to totals. No Python object is touched meanwhile, unless a record fails, so the
 * GIL is released.
 */
#include "native.h"

#include <arrexp/stream.h>

static const char capsule_name[] = "arrexp.lines";

typedef struct {
    Program *program, *group; /* strong references; `group` may be NULL */
    arrexp_stream *stream;
    arrexp_totals *totals;
    arrexp_context *group_context;
    bool keeps_going;
    /* What the current piece has given. */
    char *output;
    size_t length, capacity;
    PyObject *failures;
    bool out_of_memory;
} Lines;

/* ---- Taking results ------------------------------------------------------------------------ */

/* Notes the last error, with its place among the results. Returns whether the stream may go on. */
static bool note_failure(Lines *lines, Program *program, const arrexp_result *result)
{
    arrexp_place place = arrexp_worker_place(result->worker, result->text);
    PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *error = PyErr_Occurred() ? NULL : error_to_python(program, arrexp_last_error());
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
        return note_failure(lines, lines->program, result);
    if (!make_room(lines, lines->length + length + 1))
        return false;
    memcpy(lines->output + lines->length, json, length);
    lines->length += length;
    lines->output[lines->length++] = '\n';
    return true;
}

static bool total_result(const arrexp_result *result, void *user)
{
    Lines *lines = user;
    if (result->value.type == ARREXP_ERROR)
        return note_failure(lines, lines->program, result);
    arrexp_value group = arrexp_null();
    if (lines->group)
        group = arrexp_eval_json(lines->group_context, lines->group->compiled, result->text,
                                 result->length);
    if (group.type == ARREXP_ERROR)
        return note_failure(lines, lines->group, result);
    return arrexp_totals_add(lines->totals, group, result->value) ||
           note_failure(lines, lines->program, result);
}

/* ---- What Python calls --------------------------------------------------------------------- */

static void free_lines(Lines *lines)
{
    arrexp_stream_free(lines->stream);
    arrexp_totals_free(lines->totals);
    arrexp_context_free(lines->group_context);
    Py_DECREF((PyObject *)lines->program);
    Py_XDECREF((PyObject *)lines->group);
    free(lines->output);
    PyMem_Free(lines);
}

static void free_capsule(PyObject *capsule)
{
    free_lines(PyCapsule_GetPointer(capsule, capsule_name));
}

/* On failure, arrexp_last_error() says why. */
static bool start(Lines *lines, size_t threads, const char *aggregates, size_t max_memory)
{
    if (aggregates) {
        arrexp_totals_options options = {.size = sizeof options,
                                         .list = aggregates,
                                         .grouped = lines->group != NULL,
                                         .max_memory = max_memory};
        lines->totals = arrexp_totals_new(&options);
        lines->group_context = lines->totals ? arrexp_context_new() : NULL;
        if (!lines->group_context)
            return false;
    }
    arrexp_stream_options options = {.size = sizeof options,
                                     .threads = threads,
                                     .on_result = aggregates ? total_result : write_result,
                                     .user = lines};
    lines->stream = arrexp_stream_new(lines->program->compiled, &options);
    return lines->stream != NULL;
}

PyObject *program_open_lines(PyObject *self, PyObject *args)
{
    Py_ssize_t threads;
    int keeps_going;
    const char *aggregates;
    PyObject *group;
    Py_ssize_t max_memory;
    if (!as_program(self) ||
        !PyArg_ParseTuple(args, "npzOn", &threads, &keeps_going, &aggregates, &group, &max_memory))
        return NULL;
    Lines *lines = PyMem_Malloc(sizeof *lines);
    if (!lines)
        return PyErr_NoMemory();
    *lines = (Lines){.program = (Program *)Py_NewRef(self),
                     .group = group == Py_None ? NULL : (Program *)Py_NewRef(group),
                     .keeps_going = keeps_going};
    PyObject *capsule = start(lines, (size_t)threads, aggregates, (size_t)max_memory)
                            ? PyCapsule_New(lines, capsule_name, free_capsule)
                            : raise_last_error(lines->program);
    if (!capsule)
        free_lines(lines);
    return capsule;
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
        arrexp_value row = arrexp_totals_row(lines->totals, i);
        if (row.type == ARREXP_MISSING)
            break;
        if (!append_new(rows, row.type == ARREXP_ERROR ? raise_last_error(lines->program)
                                                       : value_to_python(row)))
            Py_CLEAR(rows);
    }
    return rows;
}
