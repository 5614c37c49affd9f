/*
 * The library's errors and callbacks. A callback may come while the GIL is released.
 *
 * When Python code raises an exception in a callback, it is left pending: later callbacks fail at
 * once, and whoever started the evaluation propagates it. So an expression's `try` cannot swallow a
 * KeyboardInterrupt.
 */
#include "native.h"

#include <math.h>
#include <time.h>

static PyObject *error_fields(const arrexp_error *error)
{
    return Py_BuildValue("iissnnnin", (int)error->kind, (int)error->cause, error->message,
                         error->pointer, (Py_ssize_t)error->line, (Py_ssize_t)error->column,
                         (Py_ssize_t)error->offset, (int)error->in_data, (Py_ssize_t)error->rule);
}

PyObject *error_to_python(Program *program, const arrexp_error *error)
{
    if (error->kind == ARREXP_ERROR_MEMORY)
        return PyErr_NoMemory();
    return PyObject_CallMethod(&program->base, "_error", "(N)", error_fields(error));
}

PyObject *outcome_to_python(Program *program, arrexp_value value)
{
    if (PyErr_Occurred())
        return NULL;
    return value.type == ARREXP_ERROR ? error_to_python(program, arrexp_last_error())
                                      : value_to_python(value);
}

PyObject *raise_new(PyObject *error)
{
    if (error)
        PyErr_SetObject((PyObject *)Py_TYPE(error), error);
    Py_XDECREF(error);
    return NULL;
}

PyObject *raise_last_error(Program *program)
{
    return raise_new(PyErr_Occurred() ? NULL : error_to_python(program, arrexp_last_error()));
}

/* The subclass returns a pair: the result and None, or None and a runtime error's message. */
static arrexp_value read_answer(Program *program, arrexp_context *context, PyObject *answer)
{
    PyObject *result;
    const char *message;
    if (!answer || !PyArg_ParseTuple(answer, "Oz", &result, &message))
        return arrexp_fail("a function raised an exception");
    if (message)
        return arrexp_fail(message);
    Copier copier;
    copier_open(&copier, program);
    arrexp_value value;
    value = copy_value(&copier, result, &value) ? arrexp_keep(context, value)
                                                : arrexp_fail("a function's result is not JSON");
    copier_close(&copier);
    return value;
}

arrexp_value host_call(arrexp_context *context, const arrexp_value *args, size_t count, void *user)
{
    const Hook *hook = user;
    PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *answer = NULL;
    if (!PyErr_Occurred())
        answer =
            PyObject_CallMethod(&hook->program->base, "_call", "nN", (Py_ssize_t)hook->function,
                                value_to_python(arrexp_array(args, (uint32_t)count)));
    arrexp_value value = read_answer(hook->program, context, answer);
    Py_XDECREF(answer);
    PyGILState_Release(gil);
    return value;
}

bool host_print(const char *text, size_t length, void *user)
{
    Program *program = user;
    PyGILState_STATE gil = PyGILState_Ensure();
    if (!PyErr_Occurred())
        Py_XDECREF(PyObject_CallMethod(&program->base, "_print", "s#", text, (Py_ssize_t)length));
    bool printed = !PyErr_Occurred();
    PyGILState_Release(gil);
    return printed;
}

/* Warnings about the data are left out, as their advice is about the command's options. */
void host_warn(const arrexp_error *warning, void *user)
{
    Program *program = user;
    if (program->warnings && !PyErr_Occurred())
        append_new(program->warnings, error_fields(warning));
}

double host_clock(void *user)
{
    const Program *program = user;
    struct timespec now;
    if (!isnan(program->now) || clock_gettime(CLOCK_REALTIME, &now) != 0)
        return program->now;
    return (double)now.tv_sec * 1e3 + floor((double)now.tv_nsec / 1e6);
}
