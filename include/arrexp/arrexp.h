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
 * says why. The functions that evaluate and convert propagate such a failure when it is passed to
 * them, so one check at the end is enough. The library never prints, exits or aborts, and does not
 * depend on the locale. Expressions run in a sandbox, which docs/limits.md describes.
 *
 * Parsing and printing numbers do not depend on the rounding mode, or on whether subnormals are
 * flushed to zero. Arithmetic and comparisons give JavaScript's answers only in the default
 * floating-point state, which rounds to nearest and keeps subnormals; linking with -Ofast flushes
 * them. No floating-point exception may be set to trap.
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

/* A compiled expression. It is immutable and thread-safe: any number of threads may share it. */
typedef struct arrexp_program arrexp_program;

/* The memory for an evaluation. It works with any program, but on only one thread at a time. */
typedef struct arrexp_context arrexp_context;

/* Named values. They are immutable and thread-safe, and any number of programs may share them. */
typedef struct arrexp_constants arrexp_constants;

/* ---- One call ------------------------------------------------------------------------------ */

/*
 * Evaluates an array expression against data, both NUL-terminated JSON; data_json may be NULL.
 * Returns the result as JSON text, which the caller releases with free(). 64-bit integers are
 * exact, as with ARREXP_WIDE_INTEGERS. `print` and `now` are build errors, as they need callbacks.
 * <arrexp/exp.h> lets you call this as exp(expr_json, data_json).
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
    ARREXP_ERROR_LIMIT,   /* a limit on nesting, size, steps or memory was exceeded */
    ARREXP_ERROR_MEMORY   /* the system is out of memory */
} arrexp_error_kind;

/* Specific failures that an application may want to handle. Later releases may add more. */
typedef enum arrexp_cause {
    ARREXP_CAUSE_OTHER,
    ARREXP_CAUSE_CUT_SHORT,  /* the text ends early; more input might complete it */
    ARREXP_CAUSE_EXTRA_TEXT, /* a second JSON value follows the first */
    ARREXP_CAUSE_MISSING,    /* the data lacks a key that the expression reads */
    ARREXP_CAUSE_MAX_STEPS,  /* arrexp_options.max_steps was exceeded */
    ARREXP_CAUSE_MAX_MEMORY, /* arrexp_options.max_memory was exceeded */
    ARREXP_CAUSE_LOOSE_DATA  /* the record has something that only ARREXP_LOOSE_DATA allows */
} arrexp_cause;

typedef struct arrexp_error {
    arrexp_error_kind kind;
    arrexp_cause cause;
    const char *message; /* one line of UTF-8 with no control characters */
    const char *pointer; /* JSON Pointer to the failing sub-expression; "" for the root */
    size_t line;         /* from 1; 0 if the error has no position in a text */
    size_t column;       /* from 1, in code points */
    size_t offset;       /* from 0, in bytes */
    bool in_data;        /* the position is in the data's text, not the expression's */
    size_t rule;         /* in a rule set, the rule's index plus one; otherwise 0 */
} arrexp_error;

/*
 * Returns the error of the calling thread's last failed call; never NULL. The library owns the
 * error, which is valid until the thread next compiles, evaluates or converts a value.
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
    ARREXP_INTEGER, /* an int64 or uint64 above 2^53 in magnitude: see ARREXP_WIDE_INTEGERS */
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
        uint64_t magnitude; /* of an ARREXP_INTEGER; `length` is 1 if it is negative, else 0 */
    } as;
} arrexp_value;

struct arrexp_member {
    arrexp_value key; /* a string */
    arrexp_value value;
};

/* Constructors for slots and for the results of custom functions. They copy nothing. */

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

/* Makes an ARREXP_INTEGER if the magnitude is above 2^53, and otherwise an exact ARREXP_NUMBER. */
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
 * Returns a value as NUL-terminated text, as JSON.stringify would write it; `length` may be NULL.
 * The context owns the text, which is valid until the context is next used.
 */
ARREXP_API const char *arrexp_to_json(arrexp_context *context, arrexp_value value, size_t *length);

/*
 * Returns a value as a new tree, which the caller releases with cJSON_Delete(). It is a runtime
 * error if cJSON would change the value: if a string contains NUL, or if a 64-bit integer would
 * print with other digits as a double. Anything that the value refers to several times is copied
 * each time; docs/limits.md says how large the tree can be.
 */
ARREXP_API struct cJSON *arrexp_to_tree(arrexp_value value);

/* ---- Custom functions ---------------------------------------------------------------------- */

#define ARREXP_ANY_COUNT UINT32_MAX

/*
 * A custom function, which messages call a host function: an operator that the application
 * supplies. It overrides a built-in operator of the same name, so operators that a later release
 * adds never change what the application's expressions mean.
 */
typedef struct arrexp_function {
    const char *name;
    uint32_t min_args;
    uint32_t max_args; /* or ARREXP_ANY_COUNT */
    /*
     * One letter for each argument, checked before the call: b boolean, n number, s string,
     * a array, o object, x anything. The letters after a '*' repeat: "s*n" is a string and then
     * numbers. An argument with no letter may be anything, so NULL checks nothing. A 64-bit integer
     * is passed exactly for x, and as its nearest double for n.
     */
    const char *types;
    /*
     * Returns a value or arrexp_fail(). The result is validated and copied only after the callback
     * returns, so if it points into local variables, pass it through arrexp_keep() first. Do not
     * evaluate with `context`.
     */
    arrexp_value (*call)(arrexp_context *context, const arrexp_value *args, size_t count,
                         void *user);
    void *user;
    bool pure; /* the result depends only on the arguments, so calls may be constant-folded */
} arrexp_function;

/* For use in a custom function: makes a deep copy that is valid until the evaluation ends. */
ARREXP_API arrexp_value arrexp_keep(arrexp_context *context, arrexp_value value);

/* For use in a custom function: return this to report a runtime error. The message is copied. */
ARREXP_API arrexp_value arrexp_fail(const char *message);

/* ---- Tracing ------------------------------------------------------------------------------- */

typedef enum arrexp_trace_kind {
    ARREXP_TRACE_ENTER, /* a sub-expression starts */
    ARREXP_TRACE_VALUE, /* it ends with a value */
    ARREXP_TRACE_ERROR, /* it ends with an error */
    ARREXP_TRACE_SKIP   /* an argument was not evaluated, as in a short-circuit */
} arrexp_trace_kind;

/*
 * One event in a trace. It and its strings are valid until the callback returns. Events cost no
 * steps. After 2 million sub-expressions of a formula, and one for every 16 steps of the limit, no
 * more are reported, but each that has started still ends.
 */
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
 * Makes each member of a JSON object a named constant. The object is validated, copied and indexed
 * once. A program keeps a reference to its constants, so you may free them once it is compiled.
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

/* A syntax's names, and how it writes literals. Later releases may add fields at the end. */
typedef struct arrexp_syntax_info {
    const char *name;      /* "dala" */
    const char *extension; /* of its files, without the dot */
    const char *noun;      /* what messages call its source text: "a Dala formula" */
    const char *null_word, *true_word, *false_word;
} arrexp_syntax_info;

/* Describes a syntax, in static memory. Syntaxes count from 0; returns NULL past the last. */
ARREXP_API const arrexp_syntax_info *arrexp_syntax_at(arrexp_syntax syntax);

/* Flags for arrexp_options. */
enum {
    ARREXP_LENIENT = 0x100,      /* coerce as JavaScript does; Dala and Elise ignore it */
    ARREXP_CHECK = 0x200,        /* a literal argument that is sure to fail is a build error */
    ARREXP_DEFER_ERRORS = 0x400, /* a Dala formula's build error becomes its result */
    /*
     * Keeps int64 and uint64 values exact, unless the program is lenient: an integer whose
     * magnitude is between 2^53 and 2^64 (a "wide" one) is an ARREXP_INTEGER. Without this flag,
     * such an integer is a double if that prints with the same digits, and otherwise an error.
     */
    ARREXP_WIDE_INTEGERS = 0x800,
    /*
     * A basic warning about the expression is a build error. No release adds a basic warning about
     * an expression that an earlier release accepted, so an upgrade never stops a program.
     */
    ARREXP_DENY_WARNINGS = 0x1000,
    /*
     * Set this if you only pass results to arrexp_to_json(). An array or object that goes straight
     * from the data into a result may then stay as text, an ARREXP_RAW, which saves building it.
     */
    ARREXP_RAW_RESULTS = 0x2000,
    /*
     * A record's text may hold NaN and Infinity, which are read as null. Its strings may hold
     * invalid UTF-8 and lone surrogates, which are read as U+FFFD.
     */
    ARREXP_LOOSE_DATA = 0x4000,
    /* Every warning about the expression is a build error, including any that a release adds. */
    ARREXP_DENY_ALL_WARNINGS = 0x8000
};

/*
 * Set `size`, which lets later releases add fields. In every other field, zero means the default:
 *
 *     arrexp_options options = {.size = sizeof options, .syntax = ARREXP_DALA};
 *
 * The program copies what it needs, so only what the `user` pointers refer to must outlive it. The
 * callbacks run on whichever thread evaluates, so a shared program needs thread-safe ones.
 */
typedef struct arrexp_options {
    size_t size;
    arrexp_syntax syntax;
    unsigned flags;
    uint64_t max_steps; /* for one evaluation; 100 million by default */
    size_t max_memory;  /* bytes of values in one evaluation; 256 MiB by default */
    const arrexp_function *functions;
    size_t function_count;
    /* Where print and println write; return false on failure. Without it they are build errors. */
    bool (*print)(const char *text, size_t length, void *user);
    /* Called for every sub-expression. It turns optimisation off, and costs nothing when unset. */
    void (*trace)(const arrexp_trace_event *event, void *user);
    void *user; /* passed to every callback in this structure */
    /*
     * Called for something that is valid but probably a mistake. A warning has an error's fields,
     * with the kind ARREXP_ERROR_NONE, and is valid until the callback returns. Warnings about the
     * expression come while compiling. A context gives only the first warning about the data for
     * each program.
     */
    void (*warn)(const arrexp_error *warning, void *user);
    /*
     * Returns the time for `now`, in milliseconds since 1970 UTC, or NaN on failure. An evaluation
     * calls it at most once, when it first needs the time. Without it, `now` is a build error.
     */
    double (*clock)(void *user);
    /*
     * Supplies named timezones in place of the system's files, which are then never opened. It sets
     * `seconds` to how far the timezone is ahead of UTC at `time`, or returns false if there is no
     * such timezone. Always returning false allows only "UTC" and offsets such as "+05:30". It is
     * also called while compiling, and must always give the same answer for the same arguments.
     */
    bool (*zone_offset)(const char *zone, double time, int32_t *seconds, void *user);
    /* A wildcard or `field` looks here before the data. These do not count as variables. */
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
 * Validates text in any syntax and translates it into an array expression. Returns JSON text, with
 * one line for each formula. The caller releases it with free().
 */
ARREXP_API char *arrexp_emit(const char *text, size_t length, const arrexp_options *options);

/* A path in the data that a program reads. */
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

/* Describes what a program reads and does. The program owns the result. */
ARREXP_API const arrexp_info *arrexp_program_info(const arrexp_program *program);

typedef struct arrexp_operator {
    const char *name;
    const char *arguments; /* such as "text width [fill]" */
    const char *summary;
} arrexp_operator;

/* Describes a syntax's built-in operator `index` in static text; returns false past the last. */
ARREXP_API bool arrexp_operator_at(arrexp_syntax syntax, size_t index, arrexp_operator *out);

/*
 * Returns the title of that operator's group, such as "Strings", as a static string for display. A
 * group's operators have consecutive indexes. Returns NULL past the last operator, or if the syntax
 * has no groups.
 */
ARREXP_API const char *arrexp_operator_group(arrexp_syntax syntax, size_t index);

/* ---- Evaluating ---------------------------------------------------------------------------- */

/* A context stays usable after any error. arrexp_context_free() releases it, and accepts NULL. */
ARREXP_API arrexp_context *arrexp_context_new(void);
ARREXP_API void arrexp_context_free(arrexp_context *context);

/*
 * Each of these evaluates a program against one record; NULL data means that there is none. The
 * result may point into the context, the program and the data. It is valid until the context's next
 * evaluation, provided that none of those three is changed or freed.
 */

/* The data is JSON text, all of which is validated. It needs no padding and no terminating NUL. */
ARREXP_API arrexp_value arrexp_eval_json(arrexp_context *context, const arrexp_program *program,
                                         const char *text, size_t length);

/* The data is a cJSON tree. Only the parts that the program reads are visited. */
ARREXP_API arrexp_value arrexp_eval_tree(arrexp_context *context, const arrexp_program *program,
                                         const struct cJSON *tree);

/*
 * The data is one value (a slot) for each of the program's variables. This is the fastest way. Too
 * few slots is an error, and a zeroed slot means that the variable is missing. Arrays and objects
 * are validated when they are read. A string directly in a slot is trusted to be UTF-8, and a
 * number to be finite; if not, the result is unspecified, but the call is still memory-safe.
 */
ARREXP_API arrexp_value arrexp_eval_slots(arrexp_context *context, const arrexp_program *program,
                                          const arrexp_value *slots, size_t count);

/*
 * The calls above give the value of a Dala source's first formula. This gives the next one's, for
 * the same record and within the same limits, and ARREXP_MISSING after the last. It does not end
 * the evaluation, so earlier results stay valid.
 */
ARREXP_API arrexp_value arrexp_eval_next(arrexp_context *context);

/* ---- Rule sets ----------------------------------------------------------------------------- */

typedef struct arrexp_rule {
    const char *name; /* NUL-terminated, and unique in the set */
    const char *text;
    size_t length;
} arrexp_rule;

/*
 * Compiles expressions of one syntax into a program that parses each record once for all of them.
 * For such a program, arrexp_eval_json(), _tree() and _slots() run no rule: they only load the
 * record, and give null or the error in the data. The two calls below then evaluate the rules.
 */
ARREXP_API arrexp_program *arrexp_compile_rules(const arrexp_rule *rules, size_t count,
                                                const arrexp_options *options);

/*
 * Evaluates one rule against the loaded record, and gives the same value or error as the rule would
 * alone. The limits apply to each rule separately. The value is valid only until the context
 * evaluates another rule or record. If the rule has several Dala formulas, arrexp_eval_next() gives
 * the others.
 */
ARREXP_API arrexp_value arrexp_eval_rule(arrexp_context *context, size_t index);

/*
 * Finds the next rule, in order, that is truthy or fails. Stores its index, and gives its result as
 * arrexp_eval_rule() does. Rules that cannot match are never run. Gives ARREXP_MISSING after the
 * last match, or if the record failed to load.
 */
ARREXP_API arrexp_value arrexp_next_match(arrexp_context *context, size_t *index);

#ifdef __cplusplus
}
#endif

#endif
