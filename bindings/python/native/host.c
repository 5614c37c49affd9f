/*
 * The library's errors and callbacks. A callback may come while the GIL is released.
 *
 * When Python code raises an exception in a callback, it is left pending: later callbacks fail at
 * once, and whoever started the evaluation propagates it. So an expression's `try` cannot swallow a
 * KeyboardInterrupt.
 */
#include "native.h"

#include <arrexp/query.h>
#include <math.h>
#include <time.h>

/* ---- The GIL ------------------------------------------------------------------------------- */

/*
 * PyGILState_Ensure() knows only the main interpreter, so a callback restores the very state that
 * was saved. Callbacks come only on the thread that called the library.
 */
static _Thread_local PyThreadState *released; /* NULL while this thread has the GIL */
static _Thread_local bool raised;

void release_gil(void)
{
    raised = PyErr_Occurred() != NULL;
    released = PyEval_SaveThread();
}

void regain_gil(void)
{
    PyThreadState *thread = released;
    released = NULL;
    PyEval_RestoreThread(thread);
}

bool callback_raised(void)
{
    return raised;
}

/* Makes sure of the GIL, and returns whether the callback must release it again. */
static bool enter_callback(void)
{
    if (!released)
        return false;
    regain_gil();
    return true;
}

/* ---- Errors -------------------------------------------------------------------------------- */

arrexp_error copy_error(void)
{
    return (arrexp_error){.kind = ARREXP_ERROR_LIMIT,
                          .cause = ARREXP_CAUSE_MAX_MEMORY,
                          .message =
                              "Python's copy of the result passes the memory limit, max_memory",
                          .pointer = ""};
}

arrexp_error *keep_error(const arrexp_error *error)
{
    size_t message_size = strlen(error->message) + 1;
    size_t pointer_size = strlen(error->pointer) + 1;
    arrexp_error *copy = malloc(sizeof *copy + message_size + pointer_size);
    if (!copy)
        return NULL;
    char *texts = (char *)(copy + 1);
    *copy = *error;
    copy->message = memcpy(texts, error->message, message_size);
    copy->pointer = memcpy(texts + message_size, error->pointer, pointer_size);
    return copy;
}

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

PyObject *outcome_to_python(Program *program, arrexp_value value, size_t *room, size_t rule)
{
    if (PyErr_Occurred())
        return NULL;
    if (value.type == ARREXP_ERROR)
        return error_to_python(program, arrexp_last_error());
    if (charge_copy(value, room))
        return value_to_python(value);
    arrexp_error error = copy_error();
    error.rule = rule;
    return error_to_python(program, &error);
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

/* ---- Callbacks ----------------------------------------------------------------------------- */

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

/* This is positive if more than two in five of a value's parts are arrays or objects. */
static int64_t nesting_of(arrexp_value value)
{
    if (!is_container(value))
        return -2;
    int64_t nesting = 3;
    for (uint32_t i = 0; i < value.length; i++)
        nesting += value.type == ARREXP_ARRAY ? nesting_of(value.as.items[i])
                                              : nesting_of(value.as.members[i].key) +
                                                    nesting_of(value.as.members[i].value);
    return nesting;
}

/*
 * Counts costly arguments against the memory limit, by having the library copy them. Its error is
 * one that `try` cannot catch. An argument is costly if it does not fit, or if it is large and
 * mostly nesting, which takes few steps but much of Python's time, and so must add up in a loop.
 */
static bool charge_arguments(const Program *program, arrexp_context *context, arrexp_value args)
{
    size_t room = program->copy_limit;
    bool fits = true;
    for (uint32_t i = 0; fits && i < args.length; i++)
        fits = charge_copy(args.as.items[i], &room);
    bool costly = !fits || (program->copy_limit - room > FEW_BYTES && nesting_of(args) > 0);
    return !costly || arrexp_keep(context, args).type != ARREXP_ERROR;
}

arrexp_value host_call(arrexp_context *context, const arrexp_value *args, size_t count, void *user)
{
    const Hook *hook = user;
    arrexp_value list = arrexp_array(args, (uint32_t)count);
    if (!charge_arguments(hook->program, context, list))
        return (arrexp_value){.type = ARREXP_ERROR};
    bool was_released = enter_callback();
    PyObject *answer = NULL;
    if (!PyErr_Occurred())
        answer = PyObject_CallMethod(&hook->program->base, "_call", "nN",
                                     (Py_ssize_t)hook->function, value_to_python(list));
    arrexp_value value = read_answer(hook->program, context, answer);
    Py_XDECREF(answer);
    if (was_released)
        release_gil();
    return value;
}

bool host_print(const char *text, size_t length, void *user)
{
    Program *program = user;
    bool was_released = enter_callback();
    if (!PyErr_Occurred())
        Py_XDECREF(PyObject_CallMethod(&program->base, "_print", "s#", text, (Py_ssize_t)length));
    bool printed = !PyErr_Occurred();
    if (was_released)
        release_gil();
    return printed;
}

void host_warn(const arrexp_error *warning, void *user)
{
    Program *program = user;
    if (program->warnings) {
        if (!PyErr_Occurred())
            append_new(program->warnings, error_fields(warning));
    } else if (!program->recompiling && !atomic_exchange(&program->warned, true)) {
        program->data_warning = keep_error(warning);
    }
}

bool give_data_warning(Program *program, Program *group)
{
    arrexp_error *warning = program->data_warning;
    if (!warning)
        return true;
    program->data_warning = NULL;
    Program *source = program;
    if (!program->info->rule_count) {
        source = group && warning->rule == ARREXP_CLAUSE_GROUP_BY ? group : program;
        warning->rule = 0;
    }
    PyObject *none =
        PyObject_CallMethod(&source->base, "_warn_of_data", "(N)", error_fields(warning));
    free(warning);
    Py_XDECREF(none);
    return none != NULL;
}

double host_clock(void *user)
{
    const Program *program = user;
    struct timespec now;
    if (!isnan(program->now) || clock_gettime(CLOCK_REALTIME, &now) != 0)
        return program->now;
    return (double)now.tv_sec * 1e3 + floor((double)now.tv_nsec / 1e6);
}
