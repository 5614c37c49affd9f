/* Evaluating over columns, which arrexp/_columns.py prepares from NumPy's arrays. */
#include "native.h"

#include <arrexp/columns.h>

/* What a row gave. arrexp/_columns.py has the same list. */
enum {
    KIND_FALSE,
    KIND_TRUE,
    KIND_NUMBER,
    KIND_OTHER
};

typedef struct {
    Program *program;
    bool keeps_going;
    uint8_t *kinds;
    double *numbers;
    PyObject *others; /* a list of the value or error of each row of KIND_OTHER */
} Results;

static bool take_row(Results *results, size_t row, arrexp_value value)
{
    if (value.type == ARREXP_BOOLEAN) {
        results->kinds[row] = value.as.boolean ? KIND_TRUE : KIND_FALSE;
        return true;
    }
    if (value.type == ARREXP_NUMBER) {
        results->kinds[row] = KIND_NUMBER;
        results->numbers[row] = value.as.number;
        return true;
    }
    results->kinds[row] = KIND_OTHER;
    size_t room = results->program->copy_limit;
    PyObject *outcome = outcome_to_python(results->program, value, &room, 0);
    bool failed = outcome && PyExceptionInstance_Check(outcome);
    return append_new(results->others, outcome) && (!failed || results->keeps_going);
}

static bool take_rows(size_t first, size_t count, const arrexp_column *column, void *user)
{
    Results *results = user;
    if (!column->values && !column->validity && column->type == ARREXP_NUMBER) {
        memset(results->kinds + first, KIND_NUMBER, count);
        memcpy(results->numbers + first, (const double *)column->data + column->offset,
               count * sizeof(double));
    } else {
        for (size_t i = 0; i < count; i++) {
            if (!take_row(results, first + i, arrexp_column_at(column, i)))
                return false;
        }
    }
    return !PyErr_Occurred() && PyErr_CheckSignals() == 0;
}

/* A converter for PyArg_ParseTuple(). The memory holds while the caller keeps the array. */
static int read_buffer(PyObject *array, void *memory)
{
    Py_buffer view = {0};
    if (array != Py_None && PyObject_GetBuffer(array, &view, PyBUF_SIMPLE) < 0)
        return 0;
    *(void **)memory = view.buf;
    PyBuffer_Release(&view);
    return 1;
}

static bool read_column(Copier *copier, size_t variable, PyObject *given, arrexp_column *column)
{
    if (given == Py_None)
        return true;
    if (PyList_Check(given)) {
        column->values = copy_column(copier, variable, given);
        return column->values != NULL;
    }
    int is_boolean;
    void *data;
    void *validity;
    if (!PyArg_ParseTuple(given, "pO&O&", &is_boolean, read_buffer, &data, read_buffer, &validity))
        return false;
    *column = (arrexp_column){
        .type = is_boolean ? ARREXP_BOOLEAN : ARREXP_NUMBER, .data = data, .validity = validity};
    return true;
}

static bool evaluate(Results *results, const arrexp_column *columns, size_t row_count)
{
    Program *program = results->program;
    arrexp_context *context = take_context(program);
    if (!context)
        return false;
    bool finished =
        arrexp_eval_columns(context, program->compiled, columns, program->info->variable_count,
                            row_count, take_rows, results);
    /* If a row's error stopped it, that is the last of the other results. */
    if (!finished && PyList_Size(results->others) == 0)
        raise_last_error(program);
    return_context(program, context);
    return !PyErr_Occurred() && give_data_warning(program, NULL);
}

PyObject *program_columns(PyObject *self, PyObject *args)
{
    Program *program = as_program(self);
    PyObject *given;
    Py_ssize_t row_count;
    void *kinds;
    void *numbers;
    int keeps_going;
    if (!program || !PyArg_ParseTuple(args, "O!nO&O&p", &PyList_Type, &given, &row_count,
                                      read_buffer, &kinds, read_buffer, &numbers, &keeps_going))
        return NULL;
    arrexp_column *columns = PyMem_Calloc(program->info->variable_count, sizeof *columns);
    if (!columns)
        return PyErr_NoMemory();
    Results results = {program, keeps_going, kinds, numbers, PyList_New(0)};
    Copier copier;
    copier_open(&copier, program);
    bool read = results.others != NULL;
    for (size_t i = 0; read && i < program->info->variable_count; i++)
        read = read_column(&copier, i, PyList_GetItem(given, (Py_ssize_t)i), &columns[i]);
    if (!read || !evaluate(&results, columns, (size_t)row_count))
        Py_CLEAR(results.others);
    copier_close(&copier);
    PyMem_Free(columns);
    return results.others;
}
