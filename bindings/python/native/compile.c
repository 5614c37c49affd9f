/* Making and releasing a program. */
#include "native.h"

/* Reads a tuple of (name, least count of arguments, most) into the program's options. */
static bool read_functions(Program *program, PyObject *tuple)
{
    size_t count = (size_t)PyTuple_Size(tuple);
    program->function_names = Py_NewRef(tuple);
    program->function_hooks = PyMem_Calloc(count, sizeof(Hook));
    program->functions = PyMem_Calloc(count, sizeof(arrexp_function));
    if (!program->function_hooks || !program->functions) {
        PyErr_NoMemory();
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        arrexp_function *function = &program->functions[i];
        program->function_hooks[i] = (Hook){program, i};
        *function = (arrexp_function){.call = host_call, .user = &program->function_hooks[i]};
        if (!PyArg_ParseTuple(PyTuple_GetItem(tuple, (Py_ssize_t)i), "sII", &function->name,
                              &function->min_args, &function->max_args))
            return false;
    }
    program->options.functions = program->functions;
    program->options.function_count = count;
    return true;
}

/* Compiles a tuple of (name, text). */
static arrexp_program *compile_rules(PyObject *tuple, const arrexp_options *options)
{
    size_t count = (size_t)PyTuple_Size(tuple);
    arrexp_rule *rules = PyMem_Calloc(count, sizeof *rules);
    if (!rules)
        return (void *)PyErr_NoMemory();
    bool read = true;
    for (size_t i = 0; read && i < count; i++) {
        Py_ssize_t length = 0;
        read = PyArg_ParseTuple(PyTuple_GetItem(tuple, (Py_ssize_t)i), "sy#", &rules[i].name,
                                &rules[i].text, &length);
        rules[i].length = (size_t)length;
    }
    arrexp_program *compiled = read ? arrexp_compile_rules(rules, count, options) : NULL;
    PyMem_Free(rules);
    return compiled;
}

static arrexp_program *compile_source(PyObject *source, const arrexp_options *options)
{
    if (PyTuple_Check(source))
        return compile_rules(source, options);
    const char *text = PyBytes_AsString(source);
    return text ? arrexp_compile(text, (size_t)PyBytes_Size(source), options) : NULL;
}

/* Makes the key strings that evaluations look up, and returns a tuple of them for each variable. */
static PyObject *make_keys(Program *program, const arrexp_info *info)
{
    size_t total = 0;
    for (size_t i = 0; i < info->variable_count; i++)
        total += info->variables[i].key_count;
    program->keys = PyMem_Calloc(total, sizeof(PyObject *));
    if (!program->keys)
        return PyErr_NoMemory();
    PyObject *paths = PyList_New(0);
    for (size_t i = 0; paths && i < info->variable_count; i++) {
        const arrexp_variable *variable = &info->variables[i];
        PyObject *path = PyTuple_New((Py_ssize_t)variable->key_count);
        for (size_t k = 0; path && k < variable->key_count; k++) {
            PyObject *key = PyUnicode_FromString(variable->keys[k]);
            program->keys[program->key_count++] = key;
            if (!key || PyTuple_SetItem(path, (Py_ssize_t)k, Py_NewRef(key)) < 0)
                Py_CLEAR(path);
        }
        if (!append_new(paths, path))
            Py_CLEAR(paths);
    }
    return paths;
}

static PyObject *describe(Program *program)
{
    const arrexp_info *info = arrexp_program_info(program->compiled);
    PyObject *paths = make_keys(program, info);
    if (!paths)
        return NULL;
    program->info = info;
    return Py_BuildValue("NnO", paths, (Py_ssize_t)info->formula_count, program->warnings);
}

PyObject *program_compile(PyObject *self, PyObject *args)
{
    Program *program = (Program *)self;
    if (program->started)
        return PyErr_Format(PyExc_TypeError, "a program is compiled only once");
    program->started = true;
    PyObject *source;
    PyObject *function_tuple;
    int syntax;
    int prints;
    unsigned long long max_steps;
    Py_ssize_t max_memory;
    const char *constants;
    Py_ssize_t constants_length;
    arrexp_options *options = &program->options;
    *options = (arrexp_options){
        .size = sizeof *options, .warn = host_warn, .clock = host_clock, .user = program};
    if (!PyArg_ParseTuple(args, "OiIKnz#O!pd", &source, &syntax, &options->flags, &max_steps,
                          &max_memory, &constants, &constants_length, &PyTuple_Type,
                          &function_tuple, &prints, &program->now))
        return NULL;
    if (constants) {
        options->constants = arrexp_constants_new(constants, (size_t)constants_length);
        if (!options->constants)
            return raise_last_error(program);
    }
    options->syntax = (arrexp_syntax)syntax;
    options->max_steps = max_steps;
    options->max_memory = (size_t)max_memory;
    program->copy_limit = !max_memory              ? DEFAULT_MEMORY
                          : max_memory < FEW_BYTES ? FEW_BYTES
                                                   : (size_t)max_memory;
    options->print = prints ? host_print : NULL;
    program->allows_nan =
        options->flags & ARREXP_LENIENT && syntax != ARREXP_DALA && syntax != ARREXP_ELISE;
    program->warnings = read_functions(program, function_tuple) ? PyList_New(0) : NULL;
    program->compiled = program->warnings ? compile_source(source, options) : NULL;
    PyObject *facts =
        program->compiled && !PyErr_Occurred() ? describe(program) : raise_last_error(program);
    Py_CLEAR(program->warnings);
    return facts;
}

PyObject *program_emit(PyObject *self, PyObject *source)
{
    Program *program = as_program(self);
    const char *text = program ? PyBytes_AsString(source) : NULL;
    if (!text)
        return NULL;
    program->recompiling = true;
    char *json = arrexp_emit(text, (size_t)PyBytes_Size(source), &program->options);
    program->recompiling = false;
    PyObject *bytes = json ? PyBytes_FromString(json) : raise_last_error(program);
    free(json);
    return bytes;
}

Program *as_program(PyObject *self)
{
    Program *program = (Program *)self;
    if (program->info)
        return program;
    PyErr_SetString(PyExc_TypeError, "this program was never compiled");
    return NULL;
}

void program_dealloc(PyObject *self)
{
    Program *program = (Program *)self;
    for (size_t i = 0; i < program->key_count; i++)
        Py_XDECREF(program->keys[i]);
    PyMem_Free(program->keys);
    free(program->data_warning);
    PyMem_Free(program->functions);
    PyMem_Free(program->function_hooks);
    Py_XDECREF(program->function_names);
    arrexp_constants_free(program->options.constants);
    arrexp_context_free(program->spare);
    arrexp_program_free(program->compiled);
    PyTypeObject *type = Py_TYPE(self);
    (PyType_IS_GC(type) ? PyObject_GC_Del : PyObject_Free)(self);
    Py_DECREF((PyObject *)type);
}
