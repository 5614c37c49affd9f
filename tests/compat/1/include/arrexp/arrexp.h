/*
 * arrexp: evaluate JSON array expressions, Dala formulas and Elise programs against JSON data.
 *
 * Compile an expression once into a program, make a context for each thread, and evaluate the
 * program against as many records as you like:
 *
 *     arrexp_program *program = arrexp_compile(text, strlen(text), NULL);
 *     arrexp_context *context = arrexp_context_new();
 *     arrexp_value result = arrexp_eval_json(context, program, record, strlen(record));
 *
 * A function that fails returns NULL or a value of type ARREXP_ERROR, and arrexp_last_error()
 * says why. Evaluating and converting pass such a failure on, so one check at the end will do.
 * The library never prints, exits or aborts, and does not depend on the locale.
 */
#ifndef ARREXP_ARREXP_H
#define ARREXP_ARREXP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define ARREXP_API __attribute__((visibility("default")))
#else
#define ARREXP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

struct cJSON;

/* A compiled expression. It never changes, so any number of threads may share it. */
typedef struct arrexp_program arrexp_program;

/* The memory of an evaluation. One thread uses it at a time, with any program. */
typedef struct arrexp_context arrexp_context;

/* ---- One call ------------------------------------------------------------------------------ */

/*
 * Evaluates an array expression against data, both NUL-terminated JSON; data_json may be NULL.
 * Returns the result as JSON text, which the caller releases with free().
 * <arrexp/exp.h> lets you spell this exp(expr_json, data_json).
 */
ARREXP_API char *arrexp_exp(const char *expr_json, const char *data_json);

/* The library's version, such as "1.0.0". */
ARREXP_API const char *arrexp_version(void);

/* ---- Errors -------------------------------------------------------------------------------- */

typedef enum arrexp_error_kind {
    ARREXP_ERROR_NONE,
    ARREXP_ERROR_PARSE,   /* the expression's text is malformed */
    ARREXP_ERROR_BUILD,   /* it is well formed, but not a valid expression */
    ARREXP_ERROR_DATA,    /* the data is not valid JSON */
    ARREXP_ERROR_RUNTIME, /* this expression cannot give a value for this data */
    ARREXP_ERROR_LIMIT,   /* a limit on nesting, size, steps or memory was passed */
    ARREXP_ERROR_MEMORY   /* the system is out of memory */
} arrexp_error_kind;

/* The failures that a host may want to answer in its own way. Later releases may add more. */
typedef enum arrexp_cause {
    ARREXP_CAUSE_OTHER,
    ARREXP_CAUSE_CUT_SHORT,  /* the text ends early; more of it might make it whole */
    ARREXP_CAUSE_EXTRA_TEXT, /* a second JSON value follows the first */
    ARREXP_CAUSE_MISSING,    /* the data lacks a key that the expression reads */
    ARREXP_CAUSE_MAX_STEPS,  /* arrexp_options.max_steps */
    ARREXP_CAUSE_MAX_MEMORY  /* arrexp_options.max_memory */
} arrexp_cause;

typedef struct arrexp_error {
    arrexp_error_kind kind;
    arrexp_cause cause;
    const char *message; /* one line of UTF-8 with no control characters */
    const char *pointer; /* JSON Pointer to the failing sub-expression; "" for the whole */
    size_t line;         /* from 1; 0 if the error has no place in a text */
    size_t column;       /* from 1, in code points */
    size_t offset;       /* from 0, in bytes */
    bool in_data;        /* the place is in the data's text, not the expression's */
} arrexp_error;

/*
 * Why the calling thread's last failed call failed. Never NULL. The library owns the error, which
 * holds until the thread next compiles, evaluates or converts.
 */
ARREXP_API const arrexp_error *arrexp_last_error(void);

/* ---- Values -------------------------------------------------------------------------------- */

typedef enum arrexp_type {
    ARREXP_MISSING, /* no value: a slot that the data lacks, or no further formula */
    ARREXP_NULL,
    ARREXP_BOOLEAN,
    ARREXP_NUMBER,
    ARREXP_STRING,
    ARREXP_ARRAY,
    ARREXP_OBJECT,
    ARREXP_ERROR /* the call failed: see arrexp_last_error() */
} arrexp_type;

typedef struct arrexp_member arrexp_member;

/* A view of a JSON value. It owns nothing and is passed by value. */
typedef struct arrexp_value {
    arrexp_type type;
    uint32_t length; /* bytes of a string, items of an array, members of an object */
    union {
        double number;
        bool boolean;
        const char *string; /* UTF-8; may hold NUL and is not NUL-terminated */
        const struct arrexp_value *items;
        const arrexp_member *members;
    } as;
} arrexp_value;

struct arrexp_member {
    arrexp_value key; /* a string */
    arrexp_value value;
};

/* Constructors for slots and for the results of host functions. They copy nothing. */

static inline arrexp_value arrexp_missing(void)
{
    arrexp_value value = {ARREXP_MISSING, 0, {0}};
    return value;
}

static inline arrexp_value arrexp_null(void)
{
    arrexp_value value = {ARREXP_NULL, 0, {0}};
    return value;
}

static inline arrexp_value arrexp_boolean(bool boolean)
{
    arrexp_value value = {ARREXP_BOOLEAN, 0, {0}};
    value.as.boolean = boolean;
    return value;
}

static inline arrexp_value arrexp_number(double number)
{
    arrexp_value value = {ARREXP_NUMBER, 0, {number}};
    return value;
}

static inline arrexp_value arrexp_string(const char *string, uint32_t length)
{
    arrexp_value value = {ARREXP_STRING, length, {0}};
    value.as.string = string;
    return value;
}

static inline arrexp_value arrexp_array(const arrexp_value *items, uint32_t length)
{
    arrexp_value value = {ARREXP_ARRAY, length, {0}};
    value.as.items = items;
    return value;
}

static inline arrexp_value arrexp_object(const arrexp_member *members, uint32_t length)
{
    arrexp_value value = {ARREXP_OBJECT, length, {0}};
    value.as.members = members;
    return value;
}

/* False for false, null, 0, NaN, "", a missing value and an error; true for all else. */
ARREXP_API bool arrexp_truthy(arrexp_value value);

/*
 * A value as JSON.stringify would write it, NUL-terminated; length may be NULL. The context owns
 * the text, which holds until the context is next used.
 */
ARREXP_API const char *arrexp_to_json(arrexp_context *context, arrexp_value value, size_t *length);

/*
 * A value as a new tree, which the caller releases with cJSON_Delete(). A string that holds NUL is
 * a runtime error, as cJSON would cut it.
 */
ARREXP_API struct cJSON *arrexp_to_tree(arrexp_value value);

/* ---- Host functions ------------------------------------------------------------------------ */

#define ARREXP_ANY_COUNT UINT32_MAX

/*
 * An operator of the host's own. It hides a built-in operator of the same name, so a later
 * release's new operators never change what a host's expressions mean.
 */
typedef struct arrexp_function {
    const char *name;
    uint32_t min_args;
    uint32_t max_args; /* or ARREXP_ANY_COUNT */
    /*
     * One letter for each argument, checked before the call: b boolean, n number, s string,
     * a array, o object, x anything. Those after a '*' repeat: "s*n" is a string and
     * then numbers. An argument with no letter, as with NULL, may be anything.
     */
    const char *types;
    /*
     * Returns a value or arrexp_fail(). The result is checked and copied after the return; pass
     * one that points into local variables through arrexp_keep(). Do not evaluate with `context`.
     */
    arrexp_value (*call)(arrexp_context *context, const arrexp_value *args, size_t count,
                         void *user);
    void *user;
    bool pure; /* its arguments alone decide its result, so it may be called at compile time */
} arrexp_function;

/* Within a host function: a deep copy that holds to the end of the evaluation. */
ARREXP_API arrexp_value arrexp_keep(arrexp_context *context, arrexp_value value);

/* Within a host function: the value to return for a runtime error. The message is copied. */
ARREXP_API arrexp_value arrexp_fail(const char *message);

/* ---- Tracing ------------------------------------------------------------------------------- */

typedef enum arrexp_trace_kind {
    ARREXP_TRACE_ENTER, /* a sub-expression starts */
    ARREXP_TRACE_VALUE, /* it ends with a value */
    ARREXP_TRACE_ERROR, /* it ends with an error */
    ARREXP_TRACE_SKIP   /* an argument was not needed */
} arrexp_trace_kind;

/* One step of an evaluation. It and its strings hold for the length of the callback. */
typedef struct arrexp_trace_event {
    arrexp_trace_kind kind;
    size_t depth;      /* 0 for the whole expression */
    size_t line;       /* as in arrexp_error */
    size_t column;     /* as in arrexp_error */
    const char *label; /* the operator or wildcard as it was written; "" for a constant */
    const char *text;  /* the value, shortened if it is long, or the error's message; else "" */
} arrexp_trace_event;

/* ---- Compiling ----------------------------------------------------------------------------- */

typedef enum arrexp_syntax {
    ARREXP_JSON,
    ARREXP_DALA,
    ARREXP_ELISE
} arrexp_syntax;

/* Flags for arrexp_options. */
enum {
    ARREXP_LENIENT = 0x100,     /* coerce as JavaScript does; Dala and Elise ignore it */
    ARREXP_CHECK = 0x200,       /* a literal argument that must fail is a build error */
    ARREXP_DEFER_ERRORS = 0x400 /* a Dala formula that does not build fails when evaluated */
};

/*
 * Zero means the default in every field but `size`, which lets the structure grow:
 *
 *     arrexp_options options = {.size = sizeof options, .syntax = ARREXP_DALA};
 *
 * The program copies what it needs. Only the `user` pointers must outlive it, and the callbacks
 * run on whichever thread evaluates.
 */
typedef struct arrexp_options {
    size_t size;
    arrexp_syntax syntax;
    unsigned flags;
    uint64_t max_steps; /* for one evaluation; 100 million by default */
    size_t max_memory;  /* bytes of values in one evaluation; 256 MiB by default */
    const arrexp_function *functions;
    size_t function_count;
    /* Where print and println write; return false on failure. Without it they do not build. */
    bool (*print)(const char *text, size_t length, void *user);
    /* Told of every step. A traced program is not optimised; any other pays nothing. */
    void (*trace)(const arrexp_trace_event *event, void *user);
    void *user; /* for print and trace */
} arrexp_options;

/*
 * Compile text, or an array expression held in a cJSON tree. Options may be NULL. The program
 * keeps no pointer into the source; release it with arrexp_program_free().
 */
ARREXP_API arrexp_program *arrexp_compile(const char *text, size_t length,
                                          const arrexp_options *options);
ARREXP_API arrexp_program *arrexp_compile_tree(const struct cJSON *tree,
                                               const arrexp_options *options);

/* Accepts NULL. */
ARREXP_API void arrexp_program_free(arrexp_program *program);

/*
 * Checks text in any syntax and returns its array expression as JSON, one line for each formula.
 * The caller releases it with free().
 */
ARREXP_API char *arrexp_emit(const char *text, size_t length, const arrexp_options *options);

/* A place in the data that a program reads. */
typedef struct arrexp_variable {
    const char *path;        /* the keys joined by dots; "." for the whole record */
    const char *const *keys; /* from the outermost; none for the whole record */
    size_t key_count;
} arrexp_variable;

typedef struct arrexp_info {
    const arrexp_variable *variables; /* in order of first use, which is the order of the slots */
    size_t variable_count;
    size_t formula_count; /* 1, unless the source is Dala */
    bool prints;          /* it contains print or println */
} arrexp_info;

/* What a program reads and does. The program owns the answer. */
ARREXP_API const arrexp_info *arrexp_program_info(const arrexp_program *program);

typedef struct arrexp_operator {
    const char *name;
    const char *arguments; /* such as "text width [fill]" */
    const char *summary;
} arrexp_operator;

/* Describes a syntax's built-in operator number `index`, in static text; false past the last. */
ARREXP_API bool arrexp_operator_at(arrexp_syntax syntax, size_t index, arrexp_operator *out);

/* ---- Evaluating ---------------------------------------------------------------------------- */

/* Release it with arrexp_context_free(), which accepts NULL. It stays usable after any error. */
ARREXP_API arrexp_context *arrexp_context_new(void);
ARREXP_API void arrexp_context_free(arrexp_context *context);

/*
 * Each of these evaluates a program against one record; NULL data means that there is none. The
 * result may point into the context, the program and the data. It holds until the context's next
 * evaluation, provided that those three stay as they are.
 */

/* JSON text, all of which is validated. It needs no padding and no NUL. */
ARREXP_API arrexp_value arrexp_eval_json(arrexp_context *context, const arrexp_program *program,
                                         const char *text, size_t length);

/* A cJSON tree, of which only the parts read are looked at. */
ARREXP_API arrexp_value arrexp_eval_tree(arrexp_context *context, const arrexp_program *program,
                                         const struct cJSON *tree);

/*
 * One value for each of the program's variables: too few is an error, and a zeroed slot is
 * missing. This is the fastest way. Arrays and objects are checked when read. A string or number
 * directly in a slot is trusted to be UTF-8 or finite: if it is not, the result is unspecified, but
 * memory is safe.
 */
ARREXP_API arrexp_value arrexp_eval_slots(arrexp_context *context, const arrexp_program *program,
                                          const arrexp_value *slots, size_t count);

/*
 * The calls above give the value of a Dala source's first formula. This gives the next one's, for
 * the same record and within the same limits, and ARREXP_MISSING after the last. It does not end
 * the evaluation, so earlier results hold.
 */
ARREXP_API arrexp_value arrexp_eval_next(arrexp_context *context);

#ifdef __cplusplus
}
#endif

#endif
