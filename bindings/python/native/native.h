/*
 * The part of the Python package that is in C.
 *
 * It defines a base class, and leaves whatever need not be fast to the subclass in
 * arrexp/_compiled.py: options, exceptions, unusual values and the user's callables. So a
 * Program holds no reference that could be part of a cycle.
 *
 * A function here that returns NULL or false has set a Python exception.
 */
#ifndef NATIVE_H
#define NATIVE_H

#define Py_LIMITED_API 0x030B0000 /* 3.11 was the first to have the buffer protocol in it */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <arrexp/arrexp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_MEMORY = 256 << 20, /* the library's max_memory */
    FEW_BYTES = 1 << 20         /* copies may take this much, however low that limit is */
};

typedef struct Program Program;

/* The `user` pointer of a custom function. */
typedef struct {
    Program *program;
    size_t function; /* its index */
} Hook;

struct Program {
    PyObject base;
    arrexp_program *compiled;
    const arrexp_info *info;
    arrexp_context *spare; /* a context to reuse; NULL while an evaluation has it */
    PyObject **keys;       /* the keys of all the variables, one path after another */
    size_t key_count;
    bool started; /* compiling has begun, so it must not begin again */

    /* The options are kept, with all that they point to, for compiling queries. */
    arrexp_options options;
    arrexp_function *functions;
    Hook *function_hooks;
    PyObject *function_names; /* a tuple that owns the text of those names */

    size_t copy_limit;  /* the bytes that a copy to or from Python may take */
    bool allows_nan;    /* NaN and infinities are accepted, as evaluation is lenient */
    double now;         /* NaN for the system's clock */
    PyObject *warnings; /* a list, only while compiling */

    /* The first warning about the data may come on any thread, so it waits here for Python. */
    arrexp_error *_Atomic data_warning;
    atomic_bool warned;
    atomic_bool recompiling; /* the warnings about the expression are being repeated */
};

/* ---- values.c ------------------------------------------------------------------------------- */

/* An arena for copies of Python's values. Other Python code could change the originals. */
typedef struct {
    Program *program;
    const char *path; /* of what is being copied, for errors */
    char *next;
    size_t room;
    void *blocks; /* a list, linked through the first word of each */
    size_t size;  /* of the copies so far, as though none were shared */
    /* Once the copies are large, an object that is met again shares its first copy. */
    PyObject *known;          /* a dict from an object's address to that of its KnownCopy */
    struct KnownCopy *copies; /* the same, as a list */
    size_t repeated;          /* the part of `size` that is shared */
    bool limits_repeats;      /* `repeated` must stay within the program's copy_limit */
    arrexp_value first_block[64];
} Copier;

void copier_open(Copier *copier, Program *program);
void copier_close(Copier *copier);
bool copy_value(Copier *copier, PyObject *object, arrexp_value *value);

/* The values of the program's variables in a record. */
arrexp_value *copy_slots(Copier *copier, PyObject *record);

/* Copies a variable's value in each row, given the column for the first key of its path. */
arrexp_value *copy_column(Copier *copier, size_t variable, PyObject *list);

/* A function of the module, which arrexp/_native.pyi describes. */
PyObject *fits_in_full(PyObject *module, PyObject *args);

static inline bool is_container(arrexp_value value)
{
    return value.type == ARREXP_ARRAY || value.type == ARREXP_OBJECT;
}

/* The part of charge_copy() that is not inline. */
bool charge_container(arrexp_value container, size_t *room);

/*
 * Python's copy of a value shares nothing, so it can be far larger than the value. This deducts the
 * size of an array or object from `room`, or returns false if it does not fit.
 */
static inline bool charge_copy(arrexp_value value, size_t *room)
{
    return !is_container(value) || charge_container(value, room);
}

PyObject *value_to_python(arrexp_value value);

/* ---- host.c --------------------------------------------------------------------------------- */

/* Lets other threads run during a call of the library. Its callbacks take the GIL back meanwhile.
 */
void release_gil(void);
void regain_gil(void);

/* Whether a callback has raised an exception since release_gil(). This does not need the GIL. */
bool callback_raised(void);

/* The error for a value that charge_copy() has refused. */
arrexp_error copy_error(void);

/* Copies an error and its texts into one block for free(). NULL sets no exception here. */
arrexp_error *keep_error(const arrexp_error *error);

/* Converts the library's error to an exception, without raising it. */
PyObject *error_to_python(Program *program, const arrexp_error *error);

/* Converts a value, or gives an Error if it is ARREXP_ERROR or does not fit in `room`. `rule` is as
 * in an arrexp_error. Returns NULL if a callback has raised. */
PyObject *outcome_to_python(Program *program, arrexp_value value, size_t *room, size_t rule);

/* Raises an exception, unless it is NULL, and releases the caller's reference. Returns NULL. */
PyObject *raise_new(PyObject *error);

/* Raises the library's last error, unless a callback has raised something else. Returns NULL. */
PyObject *raise_last_error(Program *program);

arrexp_value host_call(arrexp_context *context, const arrexp_value *args, size_t count, void *user);
bool host_print(const char *text, size_t length, void *user);
void host_warn(const arrexp_error *warning, void *user);
double host_clock(void *user);

/* Gives any warning about the data that is waiting. `group` is that of a query, or NULL. */
bool give_data_warning(Program *program, Program *group);

/* ---- compile.c ------------------------------------------------------------------------------ */

PyObject *program_compile(PyObject *self, PyObject *args);
PyObject *program_emit(PyObject *self, PyObject *source);
void program_dealloc(PyObject *self);

/* Checks that an object has been compiled, which it has not if __init__ was skipped. */
Program *as_program(PyObject *self);

/* ---- evaluate.c ----------------------------------------------------------------------------- */

/* Each evaluation needs its own context, since a callback or a thread may start another. */
arrexp_context *take_context(Program *program);
void return_context(Program *program, arrexp_context *context);

PyObject *program_call(PyObject *self, PyObject *args, PyObject *keywords);
PyObject *program_formulas(PyObject *self, PyObject *args);
PyObject *program_rules(PyObject *self, PyObject *args);
PyObject *program_matches(PyObject *self, PyObject *args);

/* ---- lines.c -------------------------------------------------------------------------------- */

extern PyType_Spec lines_spec;

/* ---- columns.c ------------------------------------------------------------------------------ */

PyObject *program_columns(PyObject *self, PyObject *args);

/* ---- module.c ------------------------------------------------------------------------------- */

/* Appends an item, which is NULL after a failure, and releases the caller's reference to it. */
bool append_new(PyObject *list, PyObject *item);

#endif
