/* The module arrexp._native, which arrexp/_native.pyi describes. */
#include "native.h"

/* Python's slots hold functions as `void *`, which POSIX allows and ISO C does not. */
#pragma GCC diagnostic ignored "-Wpedantic"

bool append_new(PyObject *list, PyObject *item)
{
    bool appended = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return appended;
}

static PyMethodDef program_methods[] = {
    {"_compile", program_compile, METH_VARARGS, NULL},
    {"_formulas", program_formulas, METH_VARARGS, NULL},
    {"_rules", program_rules, METH_VARARGS, NULL},
    {"_matches", program_matches, METH_VARARGS, NULL},
    {"_columns", program_columns, METH_VARARGS, NULL},
    {"_emit", program_emit, METH_O, NULL},
    {0},
};

static PyType_Slot program_slots[] = {
    {Py_tp_dealloc, program_dealloc},
    {Py_tp_call, program_call},
    {Py_tp_methods, program_methods},
    {0},
};

static PyType_Spec program_spec = {
    .name = "arrexp._native.Program",
    .basicsize = sizeof(Program),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
    .slots = program_slots,
};

/* Adds an attribute, which is NULL after a failure, and releases the caller's reference to it. */
static bool add_new(PyObject *module, const char *name, PyObject *value)
{
    bool added = PyModule_AddObjectRef(module, name, value) == 0;
    Py_XDECREF(value);
    return added;
}

static PyObject *list_syntaxes(void)
{
    PyObject *names = PyList_New(0);
    const arrexp_syntax_info *syntax;
    for (int i = 0; names && (syntax = arrexp_syntax_at((arrexp_syntax)i)) != NULL; i++) {
        if (!append_new(names, PyUnicode_FromString(syntax->name)))
            Py_CLEAR(names);
    }
    return names;
}

static PyObject *list_operators(arrexp_syntax syntax)
{
    PyObject *names = PyList_New(0);
    arrexp_operator about;
    for (size_t i = 0; names && arrexp_operator_at(syntax, i, &about); i++) {
        if (!append_new(names, PyUnicode_FromString(about.name)))
            Py_CLEAR(names);
    }
    return names;
}

static int fill_module(PyObject *module)
{
    bool filled = add_new(module, "Program", PyType_FromSpec(&program_spec)) &&
                  add_new(module, "Lines", PyType_FromSpec(&lines_spec)) &&
                  add_new(module, "JSONLOGIC_OPERATORS", list_operators(ARREXP_JSONLOGIC)) &&
                  PyModule_AddIntMacro(module, DEFAULT_MEMORY) == 0 &&
                  add_new(module, "SYNTAXES", list_syntaxes()) &&
                  add_new(module, "VERSION", PyUnicode_FromString(arrexp_version())) &&
                  PyModule_AddIntMacro(module, ARREXP_LENIENT) == 0 &&
                  PyModule_AddIntMacro(module, ARREXP_CHECK) == 0 &&
                  PyModule_AddIntMacro(module, ARREXP_WIDE_INTEGERS) == 0 &&
                  PyModule_AddIntMacro(module, ARREXP_DENY_WARNINGS) == 0 &&
                  PyModule_AddIntMacro(module, ARREXP_DENY_ALL_WARNINGS) == 0;
    return filled ? 0 : -1;
}

static PyMethodDef functions[] = {{"fits_in_full", fits_in_full, METH_VARARGS, NULL}, {0}};

static PyModuleDef_Slot module_slots[] = {{Py_mod_exec, fill_module}, {0}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "arrexp._native",
                                 .m_methods = functions, .m_slots = module_slots};

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void)
{
    return PyModuleDef_Init(&definition);
}
