/* Evaluating a program against one record. */
#include "native.h"

enum {
    LONG_TEXT = 65536 /* bytes of JSON that take long enough to be worth releasing the GIL for */
};

/* Turns the first value of an evaluation, and any that follow it, into the answer for Python. */
typedef PyObject *Finish(Program *program, arrexp_context *context, arrexp_value first);

arrexp_context *take_context(Program *program)
{
    arrexp_context *context = program->spare ? program->spare : arrexp_context_new();
    program->spare = NULL;
    if (!context)
        PyErr_NoMemory();
    return context;
}

void return_context(Program *program, arrexp_context *context)
{
    if (program->spare)
        arrexp_context_free(context);
    else
        program->spare = context;
}

static arrexp_value evaluate_text(const Program *program, arrexp_context *context, PyObject *bytes)
{
    const char *text = PyBytes_AsString(bytes);
    size_t length = (size_t)PyBytes_Size(bytes);
    if (length >= LONG_TEXT)
        release_gil();
    arrexp_value value = arrexp_eval_json(context, program->compiled, text, length);
    if (length >= LONG_TEXT)
        regain_gil();
    return value;
}

static PyObject *finish_value(Program *program, arrexp_context *context, arrexp_value value)
{
    (void)context;
    if (value.type == ARREXP_ERROR)
        return raise_last_error(program);
    size_t room = program->copy_limit;
    if (charge_copy(value, &room))
        return value_to_python(value);
    arrexp_error error = copy_error();
    return raise_new(error_to_python(program, &error));
}

static bool is_missing_key(arrexp_value value)
{
    return value.type == ARREXP_ERROR && arrexp_last_error()->cause == ARREXP_CAUSE_MISSING;
}

/* The library saw only the slots, so the subclass tries to suggest a key from the whole record. */
static PyObject *refuse_missing_key(Program *program, PyObject *data)
{
    return PyObject_CallMethod(&program->base, "_refuse_missing_key", "NO",
                               error_to_python(program, arrexp_last_error()), data);
}

/* `data` is NULL if there is none. */
static PyObject *evaluate(Program *program, PyObject *data, Finish *finish)
{
    arrexp_context *context = take_context(program);
    if (!context)
        return NULL;
    Copier copier;
    copier_open(&copier, program);
    arrexp_value value = arrexp_missing();
    const arrexp_value *slots = NULL;
    if (!data) {
        value = arrexp_eval_json(context, program->compiled, NULL, 0);
    } else if (PyBytes_CheckExact(data)) {
        value = evaluate_text(program, context, data);
    } else {
        slots = copy_slots(&copier, data);
        if (slots)
            value =
                arrexp_eval_slots(context, program->compiled, slots, program->info->variable_count);
    }
    PyObject *answer = NULL;
    if (!PyErr_Occurred())
        answer = slots && finish == finish_value && is_missing_key(value)
                     ? refuse_missing_key(program, data)
                     : finish(program, context, value);
    copier_close(&copier);
    return_context(program, context);
    if (program->data_warning && answer && !give_data_warning(program, NULL))
        Py_CLEAR(answer);
    return answer;
}

static PyObject *evaluate_args(PyObject *self, PyObject *args, Finish *finish)
{
    Program *program = as_program(self);
    /* The usual call has one argument, and unpacking it would be much of its time. */
    PyObject *data = Py_SIZE(args) == 1 ? PyTuple_GetItem(args, 0) : NULL;
    if (!program || (!data && !PyArg_UnpackTuple(args, "a program", 0, 1, &data)))
        return NULL;
    return evaluate(program, data, finish);
}

PyObject *program_call(PyObject *self, PyObject *args, PyObject *keywords)
{
    const arrexp_info *info = ((Program *)self)->info;
    if (keywords && PyDict_Size(keywords) > 0)
        return PyErr_Format(PyExc_TypeError, "a program takes its data as one positional argument");
    if (info && info->formula_count != 1)
        return PyObject_CallMethod(self, "_refuse_formulas", NULL);
    return evaluate_args(self, args, finish_value);
}

/* ---- Several outcomes, each of which is a value or an exception ----------------------------- */

static PyObject *finish_formulas(Program *program, arrexp_context *context, arrexp_value value)
{
    size_t room = program->copy_limit;
    PyObject *list = PyList_New(0);
    for (; list && value.type != ARREXP_MISSING; value = arrexp_eval_next(context)) {
        if (!append_new(list, outcome_to_python(program, value, &room, 0))) {
            Py_DECREF(list);
            return NULL;
        }
    }
    return list;
}

/* Each rule has the limit to itself, but its copy also takes from the room for all of them. */
static PyObject *rule_to_python(Program *program, size_t index, arrexp_value value, size_t *for_all)
{
    size_t allowed = *for_all < program->copy_limit ? *for_all : program->copy_limit;
    size_t room = allowed;
    PyObject *outcome = outcome_to_python(program, value, &room, index + 1);
    *for_all -= allowed - room;
    return outcome;
}

static PyObject *finish_rules(Program *program, arrexp_context *context, arrexp_value opened)
{
    size_t room = program->copy_limit > DEFAULT_MEMORY ? program->copy_limit : DEFAULT_MEMORY;
    PyObject *list = opened.type == ARREXP_ERROR ? raise_last_error(program) : PyList_New(0);
    for (size_t i = 0; list && i < program->info->rule_count; i++) {
        if (!append_new(list, rule_to_python(program, i, arrexp_eval_rule(context, i), &room)))
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *finish_matches(Program *program, arrexp_context *context, arrexp_value opened)
{
    PyObject *list = opened.type == ARREXP_ERROR ? raise_last_error(program) : PyList_New(0);
    while (list) {
        size_t index;
        arrexp_value value = arrexp_next_match(context, &index);
        if (value.type == ARREXP_MISSING && !PyErr_Occurred())
            break;
        if (PyErr_Occurred() ||
            !append_new(list, value.type == ARREXP_ERROR
                                  ? error_to_python(program, arrexp_last_error())
                                  : PyLong_FromSize_t(index)))
            Py_CLEAR(list);
    }
    return list;
}

PyObject *program_formulas(PyObject *self, PyObject *args)
{
    return evaluate_args(self, args, finish_formulas);
}

PyObject *program_rules(PyObject *self, PyObject *args)
{
    return evaluate_args(self, args, finish_rules);
}

PyObject *program_matches(PyObject *self, PyObject *args)
{
    return evaluate_args(self, args, finish_matches);
}
