/*
 * A SQLite extension with one function, arrexp(expression, json [, syntax]).
 *
 * SQLite keeps the compiled expression with the statement for as long as that argument is constant.
 * The program is given no clock and no sink, so its arguments alone decide its result, and an index
 * may use it.
 */
#include <arrexp/arrexp.h>

#include <math.h>
#include <sqlite3ext.h>
#include <string.h>

static SQLITE_EXTENSION_INIT1

/* SQLite requires this flag from 3.45 on. Earlier releases ignore it. */
#ifndef SQLITE_RESULT_SUBTYPE
#define SQLITE_RESULT_SUBTYPE 0x001000000
#endif

/* SQLite's JSON functions take text of this subtype as JSON, and not as a string to quote. */
#define JSON_SUBTYPE 'J'

    typedef struct {
    arrexp_syntax syntax;
    arrexp_program *program;
    arrexp_context *context;
} Compiled;

/* ---- Errors -------------------------------------------------------------------------------- */

/* Reports and frees a message from sqlite3_mprintf(), which is NULL if memory ran out. */
static void fail(sqlite3_context *call, char *message)
{
    if (message)
        sqlite3_result_error(call, message, -1);
    else
        sqlite3_result_error_nomem(call);
    sqlite3_free(message);
}

static char *describe(const arrexp_error *error)
{
    if (error->line == 0)
        return sqlite3_mprintf("arrexp: %s", error->message);
    return sqlite3_mprintf("arrexp: %s:%llu:%llu: %s", error->in_data ? "data" : "expression",
                           (sqlite3_uint64)error->line, (sqlite3_uint64)error->column,
                           error->message);
}

/* Reports the library's last error, followed by the hint unless that is NULL. */
static void fail_with_hint(sqlite3_context *call, const char *hint)
{
    const arrexp_error *error = arrexp_last_error();
    char *message = error->kind == ARREXP_ERROR_MEMORY ? NULL : describe(error);
    fail(call, message && hint ? sqlite3_mprintf("%z; %s", message, hint) : message);
}

static void fail_as_library(sqlite3_context *call)
{
    fail_with_hint(call, NULL);
}

static void log_warning(const arrexp_error *warning, void *user)
{
    (void)user;
    char *message = describe(warning);
    sqlite3_log(SQLITE_WARNING, "%s", message ? message : warning->message);
    sqlite3_free(message);
}

/* ---- Arguments ----------------------------------------------------------------------------- */

/*
 * Whether a blob is both JSON text and what SQLite's jsonb() makes of another value. The header of
 * a scalar of three bytes is an ASCII digit, so jsonb('123') is the text 3123.
 */
static bool is_ambiguous(const char *blob, size_t length)
{
    if (length != 4)
        return false;
    const char text[] = {blob[0], blob[1], blob[2], blob[3], '\0'};
    /* These are the headers of an integer, a float, a float in JSON5's form, and a string. */
    return sqlite3_strglob("3[1-9][0-9][0-9]", text) == 0 ||
           sqlite3_strglob("5[0-9][.eE][0-9]", text) == 0 ||
           sqlite3_strglob("6.[0-9][0-9]", text) == 0 || text[0] == '7';
}

/* The hint for an argument that has just failed to parse, or NULL. */
static const char *blob_hint(sqlite3_value *argument)
{
    const arrexp_error *error = arrexp_last_error();
    bool malformed = error->kind == ARREXP_ERROR_PARSE || error->kind == ARREXP_ERROR_DATA;
    return malformed && sqlite3_value_type(argument) == SQLITE_BLOB
               ? "if this blob is JSONB, convert it with json()"
               : NULL;
}

/* The bytes of an argument that is not NULL. A blob is taken as UTF-8. */
static const char *read_text(sqlite3_context *call, sqlite3_value *argument, size_t *length)
{
    bool blob = sqlite3_value_type(argument) == SQLITE_BLOB;
    const char *text =
        blob ? sqlite3_value_blob(argument) : (const void *)sqlite3_value_text(argument);
    *length = (size_t)sqlite3_value_bytes(argument);
    if (blob && *length == 0)
        return "";
    if (!text)
        sqlite3_result_error_nomem(call);
    else if (blob && is_ambiguous(text, *length))
        fail(call, sqlite3_mprintf("arrexp: this blob may be JSONB, or text that means something "
                                   "else; convert it with json() or with CAST(... AS TEXT)"));
    else
        return text;
    return NULL;
}

static bool read_syntax(sqlite3_context *call, sqlite3_value *argument, arrexp_syntax *syntax)
{
    const char *name = (const char *)sqlite3_value_text(argument);
    const arrexp_syntax_info *info;
    for (*syntax = ARREXP_JSON; (info = arrexp_syntax_at(*syntax)) != NULL; ++*syntax) {
        if (name && sqlite3_stricmp(name, info->name) == 0)
            return true;
    }
    char *message = sqlite3_mprintf("arrexp: there is no syntax %.40Q; choose from", name);
    for (int i = 0; message && (info = arrexp_syntax_at((arrexp_syntax)i)) != NULL; i++)
        message = sqlite3_mprintf("%z%s %Q", message, i ? "," : "", info->name);
    fail(call, message);
    return false;
}

/* ---- Compiling ----------------------------------------------------------------------------- */

static const char *skip_any(const char *at, const char *end, const char *bytes)
{
    while (at < end && *at && strchr(bytes, *at))
        at++;
    return at;
}

/* Whether a text starts with an object, perhaps in an array, whose first key is an operator. */
static bool looks_like_jsonlogic(const char *text, size_t length)
{
    const char *end = text + length;
    const char *brace = skip_any(text, end, "[ \t\r\n");
    const char *key = brace < end && *brace == '{' ? skip_any(brace + 1, end, " \t\r\n") : end;
    arrexp_operator about;
    for (size_t i = 0; arrexp_operator_at(ARREXP_JSONLOGIC, i, &about); i++) {
        size_t size = strlen(about.name);
        if ((size_t)(end - key) > size + 1 && key[0] == '"' && key[size + 1] == '"' &&
            memcmp(key + 1, about.name, size) == 0)
            return true;
    }
    return false;
}

/* Whether a text is a JSON string that starts as the text of a call does. */
static bool is_encoded_twice(const char *text, size_t length)
{
    const char *end = text + length;
    const char *quote = skip_any(text, end, " \t\r\n");
    const char *open = quote < end && *quote == '"' ? skip_any(quote + 1, end, " \\nrt") : end;
    const char *name =
        open < end && (*open == '[' || *open == '{') ? skip_any(open + 1, end, " \\nrt{") : end;
    return name < end && *name == '"' && name[-1] == '\\';
}

static void release(void *pointer)
{
    Compiled *compiled = pointer;
    arrexp_context_free(compiled->context);
    arrexp_program_free(compiled->program);
    sqlite3_free(compiled);
}

static Compiled *compile(sqlite3_context *call, sqlite3_value *expression, arrexp_syntax syntax)
{
    size_t length;
    const char *text = read_text(call, expression, &length);
    if (!text)
        return NULL;
    Compiled *compiled = sqlite3_malloc(sizeof *compiled);
    if (!compiled) {
        sqlite3_result_error_nomem(call);
        return NULL;
    }
    if ((syntax == ARREXP_JSON || syntax == ARREXP_JSONLOGIC) && is_encoded_twice(text, length))
        sqlite3_log(
            SQLITE_WARNING,
            "arrexp: the expression is JSON text inside a string, and so a truthy constant; "
            "take the text out with ->> or json_extract()");
    arrexp_options options = {.size = sizeof options,
                              .syntax = syntax,
                              .flags = ARREXP_WIDE_INTEGERS | ARREXP_RAW_RESULTS,
                              .warn = log_warning};
    *compiled = (Compiled){.syntax = syntax, .program = arrexp_compile(text, length, &options)};
    compiled->context = compiled->program ? arrexp_context_new() : NULL;
    if (!compiled->context)
        fail_with_hint(call, syntax != ARREXP_JSONLOGIC && looks_like_jsonlogic(text, length)
                                 ? "for JSONLogic, pass 'jsonlogic' as the third argument"
                                 : blob_hint(expression));
    else if (arrexp_program_info(compiled->program)->formula_count != 1)
        fail(call, sqlite3_mprintf("arrexp: the expression must be exactly one formula"));
    else
        return compiled;
    release(compiled);
    return NULL;
}

/* ---- Evaluating ---------------------------------------------------------------------------- */

static void give_number(sqlite3_context *call, double number)
{
    /* Up to 2^53, a double holds every integer. */
    if (fabs(number) <= 0x1p53 && number == trunc(number))
        sqlite3_result_int64(call, (sqlite3_int64)number);
    else
        sqlite3_result_double(call, number);
}

static void give_wide_integer(sqlite3_context *call, bool negative, uint64_t magnitude)
{
    if (magnitude - negative > INT64_MAX)
        fail(call, sqlite3_mprintf("arrexp: %s%llu is too large for SQLite's integers; get its "
                                   "digits as text with 'string'",
                                   negative ? "-" : "", (sqlite3_uint64)magnitude));
    else
        sqlite3_result_int64(call, negative ? -(int64_t)(magnitude - 1) - 1 : (int64_t)magnitude);
}

static void give_text(sqlite3_context *call, const char *text, size_t length)
{
    sqlite3_result_text64(call, length ? text : "", length, SQLITE_TRANSIENT, SQLITE_UTF8);
}

static void give_json(sqlite3_context *call, arrexp_context *context, arrexp_value value)
{
    size_t length;
    const char *json = arrexp_to_json(context, value, &length);
    if (!json) {
        fail_as_library(call);
        return;
    }
    give_text(call, json, length);
    sqlite3_result_subtype(call, JSON_SUBTYPE);
}

static void give(sqlite3_context *call, arrexp_context *context, arrexp_value value)
{
    switch (value.type) {
    case ARREXP_NULL:
        sqlite3_result_null(call);
        break;
    case ARREXP_BOOLEAN:
        sqlite3_result_int(call, value.as.boolean);
        break;
    case ARREXP_NUMBER:
        give_number(call, value.as.number);
        break;
    case ARREXP_INTEGER:
        give_wide_integer(call, value.length, value.as.magnitude);
        break;
    case ARREXP_STRING:
        give_text(call, value.as.string, value.length);
        break;
    default:
        give_json(call, context, value);
    }
}

static void evaluate(sqlite3_context *call, const Compiled *compiled, sqlite3_value *data)
{
    int type = sqlite3_value_type(data);
    if (type == SQLITE_NULL)
        return;
    /*
     * A column of type JSON stores a bare number as a number, and SQLite would print only 15 digits
     * of it.
     */
    char digits[32];
    size_t length;
    const char *text;
    if (type == SQLITE_FLOAT && isfinite(sqlite3_value_double(data))) {
        text =
            arrexp_to_json(compiled->context, arrexp_number(sqlite3_value_double(data)), &length);
        if (!text) {
            fail_as_library(call);
            return;
        }
        text = memcpy(digits, text, length);
    } else {
        text = read_text(call, data, &length);
    }
    if (!text)
        return;
    arrexp_value value = arrexp_eval_json(compiled->context, compiled->program, text, length);
    if (value.type == ARREXP_ERROR)
        fail_with_hint(call, blob_hint(data));
    else
        give(call, compiled->context, value);
}

static void call_arrexp(sqlite3_context *call, int count, sqlite3_value **args)
{
    arrexp_syntax syntax = ARREXP_JSON;
    if (sqlite3_value_type(args[0]) == SQLITE_NULL ||
        (count == 3 && !read_syntax(call, args[2], &syntax)))
        return;
    Compiled *compiled = sqlite3_get_auxdata(call, 0);
    if (compiled && compiled->syntax == syntax) {
        evaluate(call, compiled, args[1]);
        return;
    }
    compiled = compile(call, args[0], syntax);
    if (!compiled)
        return;
    evaluate(call, compiled, args[1]);
    /* This must come last, because SQLite may free the program at once. */
    sqlite3_set_auxdata(call, 0, compiled, release);
}

/* SQLite derives this function's name from the file's name, arrexp_sqlite.so. */
ARREXP_API int sqlite3_arrexpsqlite_init(sqlite3 *db, char **message,
                                         const sqlite3_api_routines *api);

int sqlite3_arrexpsqlite_init(sqlite3 *db, char **message, const sqlite3_api_routines *api)
{
    (void)message;
    SQLITE_EXTENSION_INIT2(api)
    int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS | SQLITE_RESULT_SUBTYPE;
    int status = SQLITE_OK;
    for (int count = 2; count <= 3 && status == SQLITE_OK; count++)
        status = sqlite3_create_function(db, "arrexp", count, flags, NULL, call_arrexp, NULL, NULL);
    return status;
}
