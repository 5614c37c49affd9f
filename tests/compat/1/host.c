/* A host of release 1.0.0 that relies on every function, structure, flag and constant it has. */
#include <arrexp/exp.h>

#include <cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(ARREXP_ERROR_NONE == 0 && ARREXP_ERROR_PARSE == 1 && ARREXP_ERROR_BUILD == 2 &&
                   ARREXP_ERROR_DATA == 3 && ARREXP_ERROR_RUNTIME == 4 && ARREXP_ERROR_LIMIT == 5 &&
                   ARREXP_ERROR_MEMORY == 6,
               "arrexp_error_kind");
_Static_assert(ARREXP_CAUSE_OTHER == 0 && ARREXP_CAUSE_CUT_SHORT == 1 &&
                   ARREXP_CAUSE_EXTRA_TEXT == 2 && ARREXP_CAUSE_MISSING == 3 &&
                   ARREXP_CAUSE_MAX_STEPS == 4 && ARREXP_CAUSE_MAX_MEMORY == 5,
               "arrexp_cause");
_Static_assert(ARREXP_MISSING == 0 && ARREXP_NULL == 1 && ARREXP_BOOLEAN == 2 &&
                   ARREXP_NUMBER == 3 && ARREXP_STRING == 4 && ARREXP_ARRAY == 5 &&
                   ARREXP_OBJECT == 6 && ARREXP_ERROR == 7,
               "arrexp_type");
_Static_assert(ARREXP_TRACE_ENTER == 0 && ARREXP_TRACE_VALUE == 1 && ARREXP_TRACE_ERROR == 2 &&
                   ARREXP_TRACE_SKIP == 3,
               "arrexp_trace_kind");
_Static_assert(ARREXP_JSON == 0 && ARREXP_DALA == 1 && ARREXP_ELISE == 2, "arrexp_syntax");
_Static_assert(ARREXP_LENIENT == 0x100 && ARREXP_CHECK == 0x200 && ARREXP_DEFER_ERRORS == 0x400,
               "flags");
_Static_assert(ARREXP_ANY_COUNT + 1ULL == 1ULL << 32, "ARREXP_ANY_COUNT");

/* A host allocates these, or steps through arrays of them, so they can never grow. */
_Static_assert(sizeof(arrexp_value) == 16 && sizeof(arrexp_member) == 32, "values");
_Static_assert(sizeof(arrexp_function) == 5 * sizeof(void *) + 8, "arrexp_function");
_Static_assert(sizeof(arrexp_variable) == 3 * sizeof(void *), "arrexp_variable");
_Static_assert(sizeof(arrexp_operator) == 3 * sizeof(void *), "arrexp_operator");

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define OPTIONS(...) (&(arrexp_options){.size = sizeof(arrexp_options), __VA_ARGS__})

static arrexp_context *context;
static arrexp_program *program; /* the last one compiled */

static void expect(bool holds, const char *condition, int line)
{
    if (holds)
        return;
    (void)fprintf(stderr, "host.c:%d: expected %s\nthe last error: %s\n", line, condition,
                  arrexp_last_error()->message);
    exit(EXIT_FAILURE);
}

static bool same(const char *a, const char *b)
{
    return a && strcmp(a, b) == 0;
}

/* Takes over the text. */
static bool same_owned(char *a, const char *b)
{
    bool equal = same(a, b);
    free(a);
    return equal;
}

static bool compile(const char *text, const arrexp_options *options)
{
    arrexp_program_free(program);
    program = arrexp_compile(text, strlen(text), options);
    return program != NULL;
}

static arrexp_value run(const char *text, const char *data, const arrexp_options *options)
{
    compile(text, options);
    return arrexp_eval_json(context, program, data, data ? strlen(data) : 0);
}

static bool gives(arrexp_value value, const char *json)
{
    size_t length = 0;
    return same(arrexp_to_json(context, value, &length), json) && length == strlen(json);
}

static bool fails(arrexp_value value, arrexp_error_kind kind)
{
    const arrexp_error *error = arrexp_last_error();
    return value.type == ARREXP_ERROR && error->kind == kind && error->message[0];
}

static bool fails_by(arrexp_value value, arrexp_error_kind kind, arrexp_cause cause)
{
    return fails(value, kind) && arrexp_last_error()->cause == cause;
}

static void one_call(void)
{
    EXPECT(arrexp_last_error()->kind == ARREXP_ERROR_NONE);
    EXPECT(strtol(arrexp_version(), NULL, 10) >= 1);
    EXPECT(same_owned(arrexp_exp("[\"*\", \"$n\", 2]", "{\"n\": 21}"), "42"));
    EXPECT(same_owned(exp("[\"upcase\", \"é\"]", NULL), "\"É\""));
    EXPECT(exp(0.0) == 1);
    EXPECT(!exp("[\"+\", 1", NULL) && arrexp_last_error()->kind == ARREXP_ERROR_PARSE);
}

static void results(void)
{
    arrexp_value list =
        run("\"$v\"", "{\"v\": [null, true, 2.5, \"a\\u0000b\", {\"k\": []}]}", NULL);
    EXPECT(list.type == ARREXP_ARRAY && list.length == 5);
    const arrexp_value *items = list.as.items;
    EXPECT(items[0].type == ARREXP_NULL);
    EXPECT(items[1].type == ARREXP_BOOLEAN && items[1].as.boolean);
    EXPECT(items[2].type == ARREXP_NUMBER && items[2].as.number == 2.5);
    EXPECT(items[3].type == ARREXP_STRING && items[3].length == 3);
    EXPECT(memcmp(items[3].as.string, "a\0b", 3) == 0);
    EXPECT(items[4].type == ARREXP_OBJECT && items[4].length == 1);
    const arrexp_member *member = items[4].as.members;
    EXPECT(member->key.type == ARREXP_STRING && member->key.as.string[0] == 'k');
    EXPECT(member->value.type == ARREXP_ARRAY && member->value.length == 0);
    EXPECT(arrexp_eval_next(context).type == ARREXP_MISSING);
    EXPECT(!arrexp_to_tree(items[3]) && arrexp_last_error()->kind == ARREXP_ERROR_RUNTIME);
    EXPECT(same(arrexp_to_json(context, arrexp_number(1e21), NULL), "1e+21"));
}

static void truth(void)
{
    EXPECT(arrexp_truthy(arrexp_boolean(true)) && arrexp_truthy(arrexp_number(-1)));
    EXPECT(arrexp_truthy(arrexp_string("0", 1)) && arrexp_truthy(arrexp_array(NULL, 0)));
    EXPECT(arrexp_truthy(arrexp_object(NULL, 0)));
    EXPECT(!arrexp_truthy(arrexp_boolean(false)) && !arrexp_truthy(arrexp_null()));
    EXPECT(!arrexp_truthy(arrexp_number(0)) && !arrexp_truthy(arrexp_number(NAN)));
    EXPECT(!arrexp_truthy(arrexp_string("", 0)) && !arrexp_truthy(arrexp_missing()));
    EXPECT(!arrexp_truthy(run("[\"/\", 1, 0]", NULL, NULL)));
}

static void errors(void)
{
    EXPECT(fails_by(run("[\"+\", 1", NULL, NULL), ARREXP_ERROR_PARSE, ARREXP_CAUSE_CUT_SHORT));
    EXPECT(fails(run("[\"no-such-operator\"]", NULL, NULL), ARREXP_ERROR_BUILD));
    EXPECT(fails_by(run("\"$a\"", "{} {}", NULL), ARREXP_ERROR_DATA, ARREXP_CAUSE_EXTRA_TEXT));
    EXPECT(fails_by(run("\"$a\"", "{\"a\": [", NULL), ARREXP_ERROR_DATA, ARREXP_CAUSE_CUT_SHORT));
    EXPECT(fails_by(run("\"$a\"", "{}", NULL), ARREXP_ERROR_RUNTIME, ARREXP_CAUSE_MISSING));
    EXPECT(
        fails_by(run("[\"error\", \"no\"]", NULL, NULL), ARREXP_ERROR_RUNTIME, ARREXP_CAUSE_OTHER));
    EXPECT(same(arrexp_last_error()->message, "no"));

    EXPECT(fails(run("[\"list\",\n \"é\", [\"abs\", \"$a\"]]", "{\"a\": []}", NULL),
                 ARREXP_ERROR_RUNTIME));
    const arrexp_error *error = arrexp_last_error();
    EXPECT(same(error->pointer, "/2/1") && !error->in_data);
    EXPECT(error->line == 2 && error->column == 15 && error->offset == 24);

    EXPECT(fails(run("\"$a\"", "{\n\"a\": ?}", NULL), ARREXP_ERROR_DATA));
    error = arrexp_last_error();
    EXPECT(error->in_data && error->line == 2 && error->column == 6 && error->offset == 7);
    EXPECT(gives(arrexp_eval_json(context, program, "{\"a\": 1}?", 8), "1"));
}

static void *no_memory(size_t size)
{
    (void)size;
    return NULL;
}

static void limits(void)
{
    const char *wide = "[\"length\", [\"split\", [\"pad-end\", \"$s\", 100000], \"\"]]";
    const char *data = "{\"s\": \"a\"}";
    EXPECT(gives(run(wide, data, OPTIONS(.max_steps = 0, .max_memory = 0)), "100000"));
    EXPECT(fails_by(run(wide, data, OPTIONS(.max_steps = 100)), ARREXP_ERROR_LIMIT,
                    ARREXP_CAUSE_MAX_STEPS));
    EXPECT(fails_by(run(wide, data, OPTIONS(.max_memory = 10000)), ARREXP_ERROR_LIMIT,
                    ARREXP_CAUSE_MAX_MEMORY));

    cJSON_InitHooks(&(cJSON_Hooks){no_memory, free});
    EXPECT(!arrexp_to_tree(arrexp_null()) && arrexp_last_error()->kind == ARREXP_ERROR_MEMORY);
    cJSON_InitHooks(NULL);
}

static void flags(void)
{
    const char *product = "[\"*\", \"$n\", \"2\"]";
    EXPECT(fails(run(product, "{\"n\": 5}", NULL), ARREXP_ERROR_RUNTIME));
    EXPECT(gives(run(product, "{\"n\": 5}", OPTIONS(.flags = ARREXP_LENIENT)), "10"));
    EXPECT(fails(run(product, "{\"n\": 5}", OPTIONS(.flags = ARREXP_CHECK)), ARREXP_ERROR_BUILD));

    const char *sheet = "SUM(1, 2)\nNO_SUCH_FUNCTION(1)\nUPPER($s)";
    EXPECT(fails(run(sheet, NULL, OPTIONS(.syntax = ARREXP_DALA)), ARREXP_ERROR_BUILD));
    EXPECT(gives(
        run(sheet, "{\"s\": \"a\"}", OPTIONS(.syntax = ARREXP_DALA, .flags = ARREXP_DEFER_ERRORS)),
        "3"));
    EXPECT(arrexp_program_info(program)->formula_count == 3);
    EXPECT(fails(arrexp_eval_next(context), ARREXP_ERROR_BUILD));
    EXPECT(gives(arrexp_eval_next(context), "\"A\""));
    EXPECT(arrexp_eval_next(context).type == ARREXP_MISSING);
}

/* The library must not read past the options that this host knows. */
static void options_size(void)
{
    struct {
        arrexp_options options;
        char after[256];
    } padded;
    memset(&padded, 0xFF, sizeof padded);
    padded.options = *OPTIONS(.syntax = ARREXP_ELISE);
    EXPECT(gives(run("@add(1 2)", NULL, &padded.options), "3"));
    padded.options.size = 0;
    EXPECT(fails(run("1", NULL, &padded.options), ARREXP_ERROR_BUILD));
}

/* This host knows no type for an integer that a double cannot hold. */
static void long_integers(void)
{
    EXPECT(fails(run("\"$id\"", "{\"id\": 1491926160718000001}", NULL), ARREXP_ERROR_RUNTIME));
    EXPECT(fails(run("1491926160718000001", NULL, NULL), ARREXP_ERROR_BUILD));
    arrexp_value id = run("\"$id\"", "{\"id\": 1491926160718000000}", NULL);
    EXPECT(id.type == ARREXP_NUMBER && id.as.number == 1491926160718000000.0);
    EXPECT(gives(id, "1491926160718000000"));
    id = run("[\"list\", 1491926160718000000]", NULL, NULL);
    EXPECT(id.type == ARREXP_ARRAY && id.as.items[0].type == ARREXP_NUMBER);
    EXPECT(id.as.items[0].as.number == 1491926160718000000.0);
}

static void trees(void)
{
    cJSON *expression = cJSON_Parse("[\"dict\", \"total\", [\"sum\", \"$a.b\"]]");
    cJSON *data = cJSON_Parse("{\"a\": {\"b\": [1, 2.5]}}");
    arrexp_program *from_tree = arrexp_compile_tree(expression, NULL);
    cJSON_Delete(expression);
    cJSON *result = arrexp_to_tree(arrexp_eval_tree(context, from_tree, data));
    EXPECT(cJSON_GetNumberValue(cJSON_GetObjectItem(result, "total")) == 3.5);
    EXPECT(fails(arrexp_eval_tree(context, from_tree, NULL), ARREXP_ERROR_RUNTIME));
    EXPECT(arrexp_last_error()->line == 0 && same(arrexp_last_error()->pointer, "/2/1"));
    cJSON_Delete(result);
    cJSON_Delete(data);
    arrexp_program_free(from_tree);
}

static void slots(void)
{
    EXPECT(compile("[\"list\", \"$b.c\", \"$a\", \"$b.c\", [\"coalesce\", \"$z\", 0], [\"data\"]]",
                   NULL));
    const arrexp_info *info = arrexp_program_info(program);
    EXPECT(info->variable_count == 4 && info->formula_count == 1 && !info->prints);
    const arrexp_variable *variables = info->variables;
    EXPECT(same(variables[0].path, "b.c") && variables[0].key_count == 2);
    EXPECT(same(variables[0].keys[0], "b") && same(variables[0].keys[1], "c"));
    EXPECT(same(variables[1].path, "a") && same(variables[2].path, "z"));
    EXPECT(same(variables[3].path, ".") && variables[3].key_count == 0);

    arrexp_value items[] = {arrexp_null(), arrexp_boolean(true)};
    arrexp_member members[] = {{arrexp_string("key", 1), arrexp_array(items, 2)}};
    arrexp_value values[] = {arrexp_number(1.5), arrexp_string("text", 2), arrexp_missing(),
                             arrexp_object(members, 1)};
    EXPECT(gives(arrexp_eval_slots(context, program, values, 4),
                 "[1.5,\"te\",1.5,0,{\"k\":[null,true]}]"));
    EXPECT(fails(arrexp_eval_slots(context, program, values, 3), ARREXP_ERROR_DATA));
}

/* Gives [prefix, the sum of the numbers], and counts its calls in `user`. */
static arrexp_value total(arrexp_context *caller, const arrexp_value *args, size_t count,
                          void *user)
{
    ++*(int *)user;
    arrexp_value pair[] = {args[0], arrexp_number(0)};
    for (size_t i = 1; i < count; i++)
        pair[1].as.number += args[i].as.number;
    return count > 1 ? arrexp_keep(caller, arrexp_array(pair, 2)) : arrexp_fail("no numbers");
}

static arrexp_value how_many(arrexp_context *caller, const arrexp_value *args, size_t count,
                             void *user)
{
    (void)caller;
    (void)args;
    (void)user;
    return arrexp_number((double)count);
}

static void host_functions(void)
{
    int calls = 0;
    arrexp_function functions[] = {
        {"total", 1, ARREXP_ANY_COUNT, "s*n", total, &calls, false},
        {.name = "pure-total",
         .min_args = 1,
         .max_args = 2,
         .types = "sn",
         .call = total,
         .user = &calls,
         .pure = true},
        {.name = "typed", .min_args = 6, .max_args = 6, .types = "bnsaox", .call = how_many},
        {.name = "*", .max_args = 9, .call = how_many},
        {.name = "round", .max_args = 9, .call = how_many},
        {.name = "merge", .max_args = 9, .call = how_many},
    };
    arrexp_options *options = OPTIONS(.functions = functions, .function_count = 6);
    EXPECT(compile("[\"total\", \"t\", 1, 2]", options) && calls == 0);
    EXPECT(gives(arrexp_eval_json(context, program, NULL, 0), "[\"t\",3]") && calls == 1);
    EXPECT(gives(run("[\"pure-total\", \"t\", 4]", NULL, options), "[\"t\",4]"));
    EXPECT(fails(run("[\"total\", \"t\"]", NULL, options), ARREXP_ERROR_RUNTIME));
    EXPECT(strstr(arrexp_last_error()->message, "no numbers") != NULL);
    EXPECT(gives(run("[\"try\", [\"total\", \"t\"], 0]", NULL, options), "0"));
    EXPECT(fails(run("[\"total\", \"t\", \"1\"]", NULL, options), ARREXP_ERROR_RUNTIME));
    EXPECT(fails(run("[\"total\"]", NULL, options), ARREXP_ERROR_BUILD));
    EXPECT(
        gives(run("[\"typed\", true, 1, \"\", [\"list\"], [\"dict\"], null]", NULL, options), "6"));

    /* The host's names win over built-in ones, whether this release has them or a later one. */
    EXPECT(gives(run("[\"list\", [\"*\", 5, 5], [\"merge\", 5]]", NULL, options), "[2,1]"));
    options->syntax = ARREXP_DALA;
    EXPECT(gives(run("CONCAT(MULTIPLY(5, 5), ROUND(5), Merge())", NULL, options), "\"210\""));
    options->syntax = ARREXP_ELISE;
    EXPECT(gives(run("@total(\"t\" @mul(5 5 5) @merge(5))", NULL, options), "[\"t\",4]"));
}

typedef struct {
    char text[512];
    size_t length;
} Log;

static bool print_to_log(const char *text, size_t length, void *user)
{
    Log *log = user;
    if (length >= sizeof log->text - log->length)
        return false;
    memcpy(log->text + log->length, text, length);
    log->length += length;
    return true;
}

static void printing(void)
{
    Log log = {0};
    arrexp_options *options = OPTIONS(.print = print_to_log, .user = &log);
    EXPECT(gives(run("[\"println\", \"n:\", \"$n\"]", "{\"n\": [1]}", options), "null"));
    EXPECT(same(log.text, "n: [1]\n") && arrexp_program_info(program)->prints);
    EXPECT(
        fails(run("[\"print\", [\"pad-end\", \"\", 600]]", NULL, options), ARREXP_ERROR_RUNTIME));
    EXPECT(fails(run("[\"print\", 1]", NULL, NULL), ARREXP_ERROR_BUILD));
}

static void trace_to_log(const arrexp_trace_event *event, void *user)
{
    char line[100];
    int length = snprintf(line, sizeof line, "%d %zu %zu:%zu %s=%s\n", (int)event->kind,
                          event->depth, event->line, event->column, event->label, event->text);
    EXPECT(length > 0 && (size_t)length < sizeof line && print_to_log(line, (size_t)length, user));
}

static void tracing(void)
{
    Log log = {0};
    EXPECT(gives(run("[\"try\", [\"error\", \"no\"],\n\"$n\", \"$m\"]", "{\"n\": 7}",
                     OPTIONS(.trace = trace_to_log, .user = &log)),
                 "7"));
    EXPECT(same(log.text, "0 0 1:1 try=\n"
                          "0 1 1:9 error=\n"
                          "0 2 1:19 =\n"
                          "1 2 1:19 =\"no\"\n"
                          "2 1 1:9 error=no\n"
                          "0 1 2:1 $n=\n"
                          "1 1 2:1 $n=7\n"
                          "3 1 2:7 $m=\n"
                          "1 0 1:1 try=7\n"));
}

static bool emits(arrexp_syntax syntax, const char *text, const char *json)
{
    return same_owned(arrexp_emit(text, strlen(text), OPTIONS(.syntax = syntax)), json);
}

static bool lists(arrexp_syntax syntax, const char *name)
{
    arrexp_operator about;
    for (size_t i = 0; arrexp_operator_at(syntax, i, &about); i++) {
        if (same(about.name, name))
            return about.arguments[0] && about.summary[0];
    }
    return false;
}

static void describing(void)
{
    EXPECT(emits(ARREXP_JSON, "[ \"+\", 1.0, \"$a\" ]", "[\"+\",1,\"$a\"]\n"));
    EXPECT(emits(ARREXP_DALA, "SUM($x, 2)\nTRUE", "[\"+\",\"$x\",2]\ntrue\n"));
    EXPECT(emits(ARREXP_ELISE, "@mul($x 2)", "[\"*\",\"$x\",2]\n"));
    EXPECT(lists(ARREXP_JSON, "pad-start") && lists(ARREXP_DALA, "NEQ"));
    EXPECT(lists(ARREXP_ELISE, "@greatr") && !lists(ARREXP_JSON, "no-such-operator"));
}

int main(void)
{
    context = arrexp_context_new();
    EXPECT(context != NULL);
    one_call();
    results();
    truth();
    errors();
    limits();
    flags();
    options_size();
    long_integers();
    trees();
    slots();
    host_functions();
    printing();
    tracing();
    describing();
    arrexp_program_free(program);
    arrexp_program_free(NULL);
    arrexp_context_free(context);
    arrexp_context_free(NULL);
    return EXIT_SUCCESS;
}
