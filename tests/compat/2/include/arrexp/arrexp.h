/*
 * arrexp: evaluate JSON array expressions, Dala formulas, Elise programs and JSONLogic rules
 * against JSON data.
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
 *
 * Numbers are read and written alike in any rounding mode, and with subnormals flushed to zero or
 * not. Arithmetic and comparison give JavaScript's answers only in the default floating-point
 * state: rounding to nearest, and subnormals kept, which linking with -Ofast turns off. No
 * floating-point exception may be set to trap.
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

/* Named values that never change. Any number of programs and threads may share them. */
typedef struct arrexp_constants arrexp_constants;

/* ---- One call ------------------------------------------------------------------------------ */

/*
 * Evaluates an array expression against data, both NUL-terminated JSON; data_json may be NULL.
 * Returns the result as JSON text, which the caller releases with free(). Wide integers are exact.
 * There is no sink for `print`, and no clock for `now`.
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
    ARREXP_CAUSE_MAX_MEMORY, /* arrexp_options.max_memory */
    ARREXP_CAUSE_LOOSE_DATA  /* the record has something that ARREXP_LOOSE_DATA allows */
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
    size_t rule;         /* in a rule set, one more than the rule's index; otherwise 0 */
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
    ARREXP_ERROR,   /* the call failed: see arrexp_last_error() */
    ARREXP_INTEGER, /* a wide integer; only a program with ARREXP_WIDE_INTEGERS has them */
    ARREXP_RAW /* an array or object as its JSON text, in `as.string`: see ARREXP_RAW_RESULTS */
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
        uint64_t magnitude; /* of a wide integer, whose `length` is 1 if it is negative, else 0 */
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

/* An ARREXP_INTEGER if the magnitude is above 2^53. A double holds any other, as ARREXP_NUMBER. */
static inline arrexp_value arrexp_integer(bool negative, uint64_t magnitude)
{
    arrexp_value value = {ARREXP_INTEGER, negative, {0}};
    value.as.magnitude = magnitude;
    if (magnitude > UINT64_C(1) << 53)
        return value;
    return arrexp_number(negative ? 0 - (double)magnitude : (double)magnitude);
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
 * a runtime error, as cJSON would cut it; so is a wide integer that a double would not print back.
 * A part that the value holds several times is copied each time; docs/limits.md gives the bound.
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
     * then numbers. An argument with no letter, as with NULL, may be anything. A wide integer is
     * given whole for x, and as its nearest double for n.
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
    const char *text;  /* the value (shortened), a skipped constant, the error's message, or "" */
} arrexp_trace_event;

/* ---- Constants ----------------------------------------------------------------------------- */

/*
 * Makes a constant of each member of a JSON object, which is checked, copied and indexed once. A
 * program shares in the constants that it was compiled with, so they may be freed before it is.
 */
ARREXP_API arrexp_constants *arrexp_constants_new(const char *text, size_t length);

/* Accepts NULL. */
ARREXP_API void arrexp_constants_free(arrexp_constants *constants);

/* ---- Compiling ----------------------------------------------------------------------------- */

typedef enum arrexp_syntax {
    ARREXP_JSON,
    ARREXP_DALA,
    ARREXP_ELISE,
    ARREXP_JSONLOGIC
} arrexp_syntax;

/* What a syntax is called and how it spells values. Later releases may add fields at the end. */
typedef struct arrexp_syntax_info {
    const char *name;      /* "dala" */
    const char *extension; /* of its files, without the dot */
    const char *noun;      /* for a text in it: "a Dala formula" */
    const char *null_word, *true_word, *false_word;
} arrexp_syntax_info;

/* Describes a syntax, in static memory. Syntaxes are numbered from 0; NULL past the last. */
ARREXP_API const arrexp_syntax_info *arrexp_syntax_at(arrexp_syntax syntax);

/* Flags for arrexp_options. */
enum {
    ARREXP_LENIENT = 0x100,      /* coerce as JavaScript does; Dala and Elise ignore it */
    ARREXP_CHECK = 0x200,        /* a literal argument that must fail is a build error */
    ARREXP_DEFER_ERRORS = 0x400, /* a Dala formula that does not build fails when evaluated */
    /*
     * Integers from 2^53 to 2^64 keep their digits, as ARREXP_INTEGER, unless the program is
     * lenient. Without this, one is a double if that prints back the same, and otherwise an error.
     */
    ARREXP_WIDE_INTEGERS = 0x800,
    ARREXP_DENY_WARNINGS = 0x1000, /* a warning about the expression is a build error */
    /*
     * For a host that only writes its results with arrexp_to_json(). An array or object of the data
     * that is a result, or a part of one, may then be an ARREXP_RAW, which is never built.
     */
    ARREXP_RAW_RESULTS = 0x2000,
    /*
     * A record's text may hold NaN and Infinity, which are read as null. Its strings may hold bytes
     * that are not UTF-8 and halves of surrogate pairs, which are read as U+FFFD.
     */
    ARREXP_LOOSE_DATA = 0x4000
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
    void *user; /* for the callbacks here */
    /*
     * Told of what is valid but probably a mistake. A warning has an error's fields, with the kind
     * ARREXP_ERROR_NONE, and holds for the length of the call. One about the expression comes while
     * compiling. Of those about the data, a context gives only the first for each program.
     */
    void (*warn)(const arrexp_error *warning, void *user);
    /*
     * The time for `now`, in milliseconds since 1970 UTC; NaN on failure. An evaluation reads it
     * when it first needs it, and keeps the answer. Without it, `now` does not build.
     */
    double (*clock)(void *user);
    /*
     * Supplies named time zones in place of the system's files, which are then never opened. It
     * sets `seconds` to how far the zone is ahead of UTC at `time`, or returns false if there is no
     * such zone. So one that always returns false leaves only "UTC" and offsets such as "+05:30".
     * It is also called while compiling, and must always give one answer to one question.
     */
    bool (*zone_offset)(const char *zone, double time, int32_t *seconds, void *user);
    /* A wildcard or `field` reads these ahead of the data. They are not among its variables. */
    arrexp_constants *constants;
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
    size_t rule_count;
    const char *const *rule_names; /* NULL unless the program is a rule set */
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

/*
 * The title of that operator's group, such as "Strings", in static text for people to read. A
 * group's operators are numbered in a row. NULL past the last, or if the syntax has no groups.
 */
ARREXP_API const char *arrexp_operator_group(arrexp_syntax syntax, size_t index);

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

/* ---- Rule sets ----------------------------------------------------------------------------- */

typedef struct arrexp_rule {
    const char *name; /* NUL-terminated, and unlike the other rules' names */
    const char *text;
    size_t length;
} arrexp_rule;

/*
 * Compiles expressions of one syntax into a program that reads each record once for all of them.
 * For such a program, arrexp_eval_json(), _tree() and _slots() only open the record: they give
 * null, or the error in the data. The two calls below then give the rules' values.
 */
ARREXP_API arrexp_program *arrexp_compile_rules(const arrexp_rule *rules, size_t count,
                                                const arrexp_options *options);

/*
 * Gives the value or the error that one rule would give alone, under limits of its own, for the
 * open record. The value holds only until the context evaluates another rule or record. If the rule
 * has several Dala formulas, arrexp_eval_next() gives the others.
 */
ARREXP_API arrexp_value arrexp_eval_rule(arrexp_context *context, size_t index);

/*
 * The same for the next rule, in order, that is truthy or fails, whose index it stores. Rules that
 * cannot match are never run. After the last, or if the record did not open, gives ARREXP_MISSING.
 */
ARREXP_API arrexp_value arrexp_next_match(arrexp_context *context, size_t *index);

#ifdef __cplusplus
}
#endif

#endif
