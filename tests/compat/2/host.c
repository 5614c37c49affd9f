/*
 * A host of release 1.1.0 that relies on every function, structure, flag, callback and constant
 * that the release added. The host of set 1 covers the rest.
 */
#include <arrexp/columns.h>
#include <arrexp/exp.h>
#include <arrexp/stream.h>

#include <cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(ARREXP_CAUSE_LOOSE_DATA == 6, "arrexp_cause");
_Static_assert(ARREXP_INTEGER == 8 && ARREXP_RAW == 9, "arrexp_type");
_Static_assert(ARREXP_JSONLOGIC == 3, "arrexp_syntax");
_Static_assert(ARREXP_WIDE_INTEGERS == 0x800 && ARREXP_DENY_WARNINGS == 0x1000 &&
                   ARREXP_RAW_RESULTS == 0x2000 && ARREXP_LOOSE_DATA == 0x4000,
               "flags");
_Static_assert(ARREXP_STREAM_MOST_THREADS == 64 && ARREXP_STREAM_SMALLEST_READ == 512, "streams");
_Static_assert(ARREXP_LINES == 0 && ARREXP_ELEMENTS == 1 && ARREXP_SEQUENCE == 2, "arrexp_framing");
_Static_assert(ARREXP_GO_ON == 0 && ARREXP_SKIP_FORMULAS == 1 && ARREXP_LAST_RECORD == 2, "take");
_Static_assert(ARREXP_STREAM_OK == 0 && ARREXP_STREAM_STOPPED == 1 && ARREXP_STREAM_FAILED == 2 &&
                   ARREXP_STREAM_NO_ARRAY == 3,
               "arrexp_stream_status");

/* A host allocates these, and they have no `size`, so they can never grow. */
_Static_assert(sizeof(arrexp_rule) == 3 * sizeof(void *), "arrexp_rule");
_Static_assert(sizeof(arrexp_column) == 6 * sizeof(void *), "arrexp_column");
_Static_assert(sizeof(arrexp_source) == 3 * sizeof(void *), "arrexp_source");
_Static_assert(sizeof(arrexp_place) == 16, "arrexp_place");

#define EXPECT(condition) expect(condition, #condition, __LINE__)
#define OPTIONS(...) (&(arrexp_options){.size = sizeof(arrexp_options), __VA_ARGS__})
#define STREAM(...) (&(arrexp_stream_options){.size = sizeof(arrexp_stream_options), __VA_ARGS__})
#define TOTALS(...) (&(arrexp_totals_options){.size = sizeof(arrexp_totals_options), __VA_ARGS__})
#define RULE(name, text) ((arrexp_rule){name, text, sizeof(text) - 1})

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

/* Frees the first text. */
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

static bool compile_rules(const arrexp_rule *rules, size_t count, const arrexp_options *options)
{
    arrexp_program_free(program);
    program = arrexp_compile_rules(rules, count, options);
    return program != NULL;
}

static arrexp_value evaluate(const char *data)
{
    return arrexp_eval_json(context, program, data, data ? strlen(data) : 0);
}

static arrexp_value run(const char *text, const char *data, const arrexp_options *options)
{
    compile(text, options);
    return evaluate(data);
}

static bool gives(arrexp_value value, const char *json)
{
    return same(arrexp_to_json(context, value, NULL), json);
}

static bool failed(arrexp_error_kind kind)
{
    return arrexp_last_error()->kind == kind && arrexp_last_error()->message[0];
}

static bool fails(arrexp_value value, arrexp_error_kind kind)
{
    return value.type == ARREXP_ERROR && failed(kind);
}

/* What callbacks were given, as words with a space after each. */
static char journal[512];

static void note(const char *word)
{
    size_t length = strlen(journal);
    EXPECT(snprintf(journal + length, sizeof journal - length, "%s ", word) > 0);
}

static void note_number(uint64_t number)
{
    char word[24];
    EXPECT(snprintf(word, sizeof word, "%llu", (unsigned long long)number) > 0);
    note(word);
}

static void note_value(arrexp_context *writer, arrexp_value value)
{
    static const char *const kinds[] = {"!none",    "!parse", "!build", "!data",
                                        "!runtime", "!limit", "!memory"};
    const char *json = arrexp_to_json(writer, value, NULL);
    note(json ? json : kinds[arrexp_last_error()->kind]);
}

/* Compares the journal, and empties it. */
static bool noted(const char *words)
{
    bool equal = same(journal, words);
    if (!equal)
        (void)fprintf(stderr, "the journal holds: %s\n", journal);
    journal[0] = '\0';
    return equal;
}

/* ---- Values and options -------------------------------------------------------------------- */

static arrexp_value identity(arrexp_context *caller, const arrexp_value *args, size_t count,
                             void *user)
{
    EXPECT(caller && count == 1 && !user);
    return args[0];
}

static void wide_integers(void)
{
    const arrexp_options *wide = OPTIONS(.flags = ARREXP_WIDE_INTEGERS);
    const char *data = "{\"id\": 9007199254740993}";
    arrexp_value next = run("[\"+\", \"$id\", 2]", data, wide);
    EXPECT(next.type == ARREXP_INTEGER && next.length == 0);
    EXPECT(next.as.magnitude == UINT64_C(9007199254740995) && arrexp_truthy(next));
    EXPECT(!arrexp_to_tree(next) && failed(ARREXP_ERROR_RUNTIME));
    EXPECT(same_owned(exp("\"$id\"", data), "9007199254740993"));

    arrexp_value least = arrexp_integer(true, UINT64_MAX);
    EXPECT(least.type == ARREXP_INTEGER && least.length == 1);
    EXPECT(arrexp_integer(true, 5).type == ARREXP_NUMBER && gives(arrexp_integer(true, 5), "-5"));
    EXPECT(compile("[\"+\", \"$n\", 1]", wide));
    EXPECT(gives(arrexp_eval_slots(context, program, &least, 1), "-18446744073709551614"));

    const arrexp_function functions[] = {{"whole", 1, 1, "x", identity, NULL, false},
                                         {"nearest", 1, 1, "n", identity, NULL, false}};
    EXPECT(gives(
        run("[\"list\", [\"whole\", \"$id\"], [\"nearest\", \"$id\"]]", data,
            OPTIONS(.flags = ARREXP_WIDE_INTEGERS, .functions = functions, .function_count = 2)),
        "[9007199254740993,9007199254740992]"));
}

static void raw_results(void)
{
    const char *data = "{\"v\": {\"a\":[1,\"x\"]}}";
    arrexp_value raw = run("\"$v\"", data, OPTIONS(.flags = ARREXP_RAW_RESULTS));
    /* The flag allows a raw result, but does not promise one. */
    EXPECT(raw.type == ARREXP_OBJECT ||
           (raw.type == ARREXP_RAW && raw.length == 13 && raw.as.string[0] == '{'));
    EXPECT(arrexp_truthy(raw) && gives(raw, "{\"a\":[1,\"x\"]}"));
    EXPECT(run("\"$v\"", data, NULL).type == ARREXP_OBJECT);
}

static void loose_data(void)
{
    const char *data = "[NaN, -Infinity, \"\xFF\", \"\\ud83d\"]";
    EXPECT(fails(run("[\"data\"]", data, NULL), ARREXP_ERROR_DATA));
    EXPECT(arrexp_last_error()->cause == ARREXP_CAUSE_LOOSE_DATA);
    EXPECT(gives(run("[\"data\"]", data, OPTIONS(.flags = ARREXP_LOOSE_DATA)),
                 "[null,null,\"\xEF\xBF\xBD\",\"\xEF\xBF\xBD\"]"));
}

static void note_warning(const arrexp_error *warning, void *user)
{
    EXPECT(user == journal && warning->kind == ARREXP_ERROR_NONE && warning->message[0]);
    note(warning->pointer);
    note_number(warning->line);
    note_number(warning->column);
}

static void warnings(void)
{
    const char *text = "[\"==\", \"$user-agent\", \"$a\"]";
    EXPECT(compile(text, OPTIONS(.warn = note_warning, .user = journal)) && noted("/1 1 8 "));
    EXPECT(!compile(text, OPTIONS(.flags = ARREXP_DENY_WARNINGS)) && failed(ARREXP_ERROR_BUILD));
    EXPECT(compile("\"$a\"", OPTIONS(.flags = ARREXP_DENY_WARNINGS)));
}

static double count_readings(void *user)
{
    double *readings = user;
    return *readings += 1000;
}

static bool zone_on_mars(const char *zone, double time, int32_t *seconds, void *user)
{
    EXPECT(user == journal);
    *seconds = time < 1e12 ? 3600 : -1800;
    return same(zone, "Mars/Gale");
}

static void time_callbacks(void)
{
    const char *twice = "[\"list\", [\"now\"], [\"now\"]]";
    double readings = 0;
    EXPECT(!compile(twice, NULL) && failed(ARREXP_ERROR_BUILD));
    EXPECT(gives(run(twice, NULL, OPTIONS(.clock = count_readings, .user = &readings)),
                 "[1000,1000]"));
    EXPECT(gives(evaluate(NULL), "[2000,2000]"));
    readings = NAN;
    EXPECT(fails(evaluate(NULL), ARREXP_ERROR_RUNTIME));

    EXPECT(compile("[\"format-time\", \"$t\", \"$zone\", \"%H:%M\"]",
                   OPTIONS(.zone_offset = zone_on_mars, .user = journal)));
    EXPECT(gives(evaluate("{\"t\": 0, \"zone\": \"Mars/Gale\"}"), "\"01:00\""));
    EXPECT(gives(evaluate("{\"t\": 1728e9, \"zone\": \"Mars/Gale\"}"), "\"23:30\""));
    EXPECT(gives(evaluate("{\"t\": 0, \"zone\": \"+05:30\"}"), "\"05:30\""));
    EXPECT(fails(evaluate("{\"t\": 0, \"zone\": \"Asia/Tokyo\"}"), ARREXP_ERROR_RUNTIME));
}

static void constants(void)
{
    const char *text = "{\"rate\": 3, \"names\": {\"de\": \"Germany\"}}";
    arrexp_constants *shared = arrexp_constants_new(text, strlen(text));
    EXPECT(shared != NULL);
    EXPECT(compile("[\"list\", [\"*\", \"$rate\", \"$n\"], [\"field\", \"names\", \"de\"]]",
                   OPTIONS(.constants = shared)));
    arrexp_constants_free(shared);
    arrexp_constants_free(NULL);
    EXPECT(gives(evaluate("{\"n\": 2, \"rate\": 100}"), "[6,\"Germany\"]"));
    const arrexp_info *info = arrexp_program_info(program);
    EXPECT(info->variable_count == 1 && same(info->variables[0].path, "n"));
    EXPECT(info->rule_count == 0 && !info->rule_names);
    EXPECT(!arrexp_constants_new("{", 1) && failed(ARREXP_ERROR_DATA));
    EXPECT(!arrexp_constants_new("[]", 2));
}

static bool describes(arrexp_syntax syntax, const char *name, const char *words)
{
    const arrexp_syntax_info *info = arrexp_syntax_at(syntax);
    note(info->null_word);
    note(info->true_word);
    note(info->false_word);
    return noted(words) && same(info->name, name) && same(info->extension, name) && info->noun[0];
}

static void syntaxes(void)
{
    EXPECT(describes(ARREXP_JSON, "json", "null true false "));
    EXPECT(describes(ARREXP_DALA, "dala", "null TRUE FALSE "));
    EXPECT(describes(ARREXP_ELISE, "elise", "nil true false "));
    EXPECT(describes(ARREXP_JSONLOGIC, "jsonlogic", "null true false "));
    EXPECT(!arrexp_syntax_at((arrexp_syntax)1000));
    EXPECT(arrexp_operator_group(ARREXP_JSON, 0)[0] && !arrexp_operator_group(ARREXP_JSON, 100000));

    const char *rule = "{\"<\": [{\"var\": \"qty\"}, 5]}";
    const arrexp_options *jsonlogic = OPTIONS(.syntax = ARREXP_JSONLOGIC);
    EXPECT(gives(run(rule, "{\"qty\": \"3\"}", jsonlogic), "true"));
    char *emitted = arrexp_emit(rule, strlen(rule), jsonlogic);
    EXPECT(emitted && gives(run(emitted, "{\"qty\": \"7\"}", NULL), "false"));
    free(emitted);
}

/* ---- Rule sets ----------------------------------------------------------------------------- */

static void compile_alerts(void)
{
    const arrexp_rule rules[] = {RULE("slow", "$ms > 500"), RULE("failed", "$status = \"error\""),
                                 RULE("rate", "1000 / $ms\n$ms")};
    EXPECT(compile_rules(rules, 3, OPTIONS(.syntax = ARREXP_DALA)));
}

static bool matches(const char *words)
{
    size_t index = 0;
    for (arrexp_value value; (value = arrexp_next_match(context, &index)).type != ARREXP_MISSING;) {
        note_number(index);
        note_value(context, value);
    }
    return noted(words);
}

static void rule_sets(void)
{
    compile_alerts();
    const arrexp_info *info = arrexp_program_info(program);
    EXPECT(info->rule_count == 3 && same(info->rule_names[1], "failed"));
    EXPECT(info->variable_count == 2 && same(info->variables[1].path, "status"));

    EXPECT(evaluate("{\"ms\": 800, \"status\": \"ok\"}").type == ARREXP_NULL);
    EXPECT(matches("0 true 2 1.25 "));
    EXPECT(gives(arrexp_eval_rule(context, 1), "false"));
    EXPECT(gives(arrexp_eval_rule(context, 2), "1.25") && gives(arrexp_eval_next(context), "800"));
    EXPECT(arrexp_eval_rule(context, 3).type == ARREXP_ERROR);

    const arrexp_value slots[] = {arrexp_number(0), arrexp_string("error", 5)};
    EXPECT(arrexp_eval_slots(context, program, slots, 2).type == ARREXP_NULL);
    EXPECT(matches("1 true 2 !runtime "));
    EXPECT(fails(arrexp_eval_rule(context, 2), ARREXP_ERROR_RUNTIME));
    EXPECT(arrexp_last_error()->rule == 3 && arrexp_last_error()->column == 6);

    cJSON *tree = cJSON_Parse("{\"ms\": 1000}");
    EXPECT(arrexp_eval_tree(context, program, tree).type == ARREXP_NULL);
    EXPECT(matches("0 true 1 !runtime 2 1 "));
    cJSON_Delete(tree);

    EXPECT(fails(evaluate("{"), ARREXP_ERROR_DATA) && arrexp_last_error()->rule == 0);
    EXPECT(matches(""));
}

static void bad_rule_sets(void)
{
    const arrexp_rule repeated[] = {RULE("a", "1"), RULE("a", "2")};
    EXPECT(!compile_rules(repeated, 2, NULL) && failed(ARREXP_ERROR_BUILD));
    const arrexp_rule cut[] = {RULE("a", "1"), RULE("b", "[\"+\", 1")};
    EXPECT(!compile_rules(cut, 2, NULL) && failed(ARREXP_ERROR_PARSE));
    EXPECT(arrexp_last_error()->rule == 2);
}

/* ---- Columns ------------------------------------------------------------------------------- */

/* Notes each row, up to the one that `user` names. */
static bool note_rows(size_t first, size_t count, const arrexp_column *results, void *user)
{
    const size_t *last = user;
    for (size_t i = 0; i < count; i++) {
        note_number(first + i);
        note_value(context, arrexp_column_at(results, i));
        if (first + i == *last)
            return false;
    }
    return true;
}

static bool run_columns(const char *text, const arrexp_column *given, size_t count, size_t last)
{
    EXPECT(compile(text, NULL));
    return arrexp_eval_columns(context, program, given, count, 3, note_rows, &last);
}

static void columns(void)
{
    const double numbers[] = {99, 1.5, 0, 4};
    const uint8_t outer_bits = 5;
    const int32_t offsets[] = {0, 1, 1, 4};
    const arrexp_value values[] = {arrexp_number(7), arrexp_null(), arrexp_array(NULL, 0)};
    const arrexp_column every[] = {
        {ARREXP_NUMBER, NULL, numbers, NULL, NULL, 1},
        {ARREXP_BOOLEAN, NULL, &outer_bits, NULL, NULL, 0},
        {ARREXP_STRING, &outer_bits, "abcd", offsets, NULL, 0},
        {ARREXP_MISSING, NULL, NULL, NULL, values, 0},
        {ARREXP_NULL, NULL, NULL, NULL, NULL, 0},
        {ARREXP_MISSING, NULL, NULL, NULL, NULL, 0},
    };
    const char *list =
        "[\"list\", \"$a\", \"$b\", \"$c\", \"$d\", \"$e\", [\"coalesce\", \"$f\", 9]]";
    EXPECT(run_columns(list, every, 6, SIZE_MAX));
    EXPECT(noted("0 [1.5,true,\"a\",7,null,9] 1 [0,false,null,null,null,9] "
                 "2 [4,true,\"bcd\",[],null,9] "));
    EXPECT(run_columns("[\"/\", 6, \"$a\"]", every, 1, SIZE_MAX) && noted("0 4 1 !runtime 2 1.5 "));
    EXPECT(!run_columns("[\">\", \"$a\", 1]", every, 1, 1) && noted("0 true 1 false "));
    EXPECT(!run_columns(list, every, 5, SIZE_MAX) && noted(""));
}

/* ---- Streams ------------------------------------------------------------------------------- */

/* Notes the record's number, the result's index and its value. The value "stop" ends the stream. */
static bool note_result(const arrexp_result *result, void *user)
{
    EXPECT(!user && result->length > 0);
    note_number(result->record);
    note_number(result->index);
    note_value(arrexp_worker_context(result->worker), result->value);
    return !strstr(journal, "\"stop\"");
}

static bool note_place(const arrexp_result *result, void *user)
{
    const char *brace = memchr(result->text, '{', result->length);
    EXPECT(!user && brace);
    arrexp_place place = arrexp_worker_place(result->worker, brace);
    note_number(place.line);
    note_number(place.column);
    return true;
}

/* Feeds the text a byte at a time. */
static arrexp_stream_status stream_text(const char *text, const arrexp_stream_options *options)
{
    arrexp_stream *stream = arrexp_stream_new(program, options);
    for (; *text; text++)
        arrexp_stream_feed(stream, text, 1);
    arrexp_stream_status status = arrexp_stream_finish(stream);
    arrexp_stream_free(stream);
    return status;
}

static bool frames(arrexp_framing framing, const char *path, const char *text, const char *words)
{
    arrexp_stream_status status =
        stream_text(text, STREAM(.framing = framing, .path = path, .on_result = note_result));
    return noted(words) && status == ARREXP_STREAM_OK;
}

static void framings(void)
{
    EXPECT(compile("[\"data\"]", NULL));
    EXPECT(frames(ARREXP_LINES, NULL, "1\r\n\n[2,]\n{\"a\": 3}", "0 0 1 1 0 !data 2 0 {\"a\":3} "));
    EXPECT(frames(ARREXP_ELEMENTS, NULL, "[1, [2],\n\"]\"]", "0 0 1 1 0 [2] 2 0 \"]\" "));
    EXPECT(
        frames(ARREXP_SEQUENCE, NULL, "1 [\n2]{}\x1E\"a\"\n", "0 0 1 1 0 [2] 2 0 {} 3 0 \"a\" "));
    EXPECT(frames(ARREXP_ELEMENTS, "p.0.q", "{\"p\": [{\"q\": [7, 8]}]}", "0 0 7 1 0 8 "));
    EXPECT(frames(ARREXP_LINES, ".", "[7]\n0\n[8]\n", "0 0 7 1 0 !data 2 0 8 "));
    EXPECT(stream_text("\n {}\n[\"é\", {}]", STREAM(.on_result = note_place)) == ARREXP_STREAM_OK);
    EXPECT(noted("1 1 2 6 "));

    EXPECT(compile("$a\n$a * 2", OPTIONS(.syntax = ARREXP_DALA)));
    EXPECT(frames(ARREXP_LINES, NULL, "{\"a\": 4}", "0 0 4 0 1 8 "));
    compile_alerts();
    EXPECT(
        frames(ARREXP_LINES, NULL, "{\"ms\": 0, \"status\": \"error\"}", "0 1 true 0 2 !runtime "));
}

static void stream_statuses(void)
{
    const arrexp_stream_options *lines = STREAM(.on_result = note_result);
    const arrexp_stream_options *array =
        STREAM(.framing = ARREXP_ELEMENTS, .on_result = note_result);
    EXPECT(compile("[\"data\"]", NULL));
    EXPECT(stream_text("\"stop\"\n2\n", lines) == ARREXP_STREAM_STOPPED && noted("0 0 \"stop\" "));
    EXPECT(stream_text("{}", array) == ARREXP_STREAM_NO_ARRAY && noted(""));
    EXPECT(!arrexp_stream_new(program, STREAM(.threads = 1)) && failed(ARREXP_ERROR_BUILD));
    EXPECT(arrexp_stream_finish(NULL) == ARREXP_STREAM_FAILED);
    arrexp_stream_free(NULL);

    arrexp_stream *stream = arrexp_stream_new(program, array);
    arrexp_stream_feed(stream, "[1]\n  x", 7);
    EXPECT(arrexp_stream_finish(stream) == ARREXP_STREAM_FAILED && failed(ARREXP_ERROR_DATA));
    const arrexp_error error = *arrexp_last_error();
    size_t length = 0;
    arrexp_place place = {0, 0};
    const char *text = arrexp_stream_failed_text(stream, &length, &place);
    EXPECT(error.offset < length && text[error.offset] == 'x' && place.line + error.line == 2);
    EXPECT(noted("0 0 1 ") && arrexp_stream_feed(stream, "1", 1) == ARREXP_STREAM_FAILED);
    arrexp_stream_free(stream);
}

/* A source of the numbers from 0, one on each line, and a host that adds them up on threads. */
enum {
    RECORDS = 400000,
    SEND_EVERY = 100000,
    AWAITED = 250000
};

typedef struct {
    unsigned written;
    bool cancelled;
} Counter;

typedef struct {
    double sum;
    uint64_t count;
} Sum;

typedef struct {
    arrexp_worker *worker;
    const Sum *total;
    Sum sum;
} Adder;

static _Atomic int adders_open, shares_released;

static size_t read_numbers(char *bytes, size_t size, void *user)
{
    Counter *counter = user;
    EXPECT(size >= ARREXP_STREAM_SMALLEST_READ);
    size_t length = 0;
    while (counter->written < RECORDS && size - length > 16)
        length += (size_t)snprintf(bytes + length, 16, "%u\n", counter->written++);
    return length;
}

static void cancel_numbers(void *user)
{
    ((Counter *)user)->cancelled = true;
}

static void *open_adder(arrexp_worker *worker, void *user)
{
    Adder *adder = malloc(sizeof *adder);
    if (!adder)
        return NULL;
    *adder = (Adder){worker, user, {0, 0}};
    adders_open++;
    return adder;
}

static void close_adder(void *state)
{
    adders_open--;
    free(state);
}

static unsigned add_number(void *state, const char *text, size_t length, arrexp_value value)
{
    Adder *adder = state;
    EXPECT(length > 0 && value.type == ARREXP_NUMBER);
    uint64_t number = (uint64_t)value.as.number;
    if (number % SEND_EVERY == 0)
        EXPECT(arrexp_worker_send(adder->worker, value));
    if (number == AWAITED) {
        EXPECT(arrexp_worker_await_turn(adder->worker));
        EXPECT(adder->total->count + adder->sum.count == AWAITED);
        EXPECT(arrexp_worker_place(adder->worker, text).line == AWAITED);
    }
    adder->sum.sum += value.as.number;
    adder->sum.count++;
    return ARREXP_GO_ON;
}

static void collect_sum(void *state, void *share)
{
    Adder *adder = state;
    EXPECT(((Sum *)share)->count == 0);
    *(Sum *)share = adder->sum;
    adder->sum = (Sum){0, 0};
}

static bool merge_sum(void *share, uint64_t records, void *user)
{
    Sum *sum = share;
    Sum *total = user;
    EXPECT(sum->count == records);
    total->sum += sum->sum;
    total->count += records;
    *sum = (Sum){0, 0};
    return true;
}

static void release_sum(void *share)
{
    EXPECT(share != NULL);
    shares_released++;
}

static bool note_sent(const arrexp_result *result, void *user)
{
    EXPECT(user && result->value.as.number == (double)result->record);
    note_number(result->record);
    return true;
}

static void workers(size_t threads)
{
    Counter counter = {0, false};
    Sum total = {0, 0};
    shares_released = 0;
    EXPECT(compile("[\"data\"]", NULL));
    arrexp_stream *stream = arrexp_stream_new(
        program, STREAM(.threads = threads, .on_result = note_sent, .user = &total,
                        .open_worker = open_adder, .close_worker = close_adder, .take = add_number,
                        .share_size = sizeof(Sum), .collect = collect_sum, .merge = merge_sum,
                        .release = release_sum));
    const arrexp_source source = {read_numbers, cancel_numbers, &counter};
    EXPECT(arrexp_stream_read(stream, &source) == ARREXP_STREAM_OK);
    EXPECT(arrexp_stream_finish(stream) == ARREXP_STREAM_OK);
    arrexp_stream_free(stream);
    EXPECT(total.count == RECORDS && total.sum == (RECORDS - 1.0) * RECORDS / 2);
    EXPECT(noted("0 100000 200000 300000 ") && !counter.cancelled);
    EXPECT(adders_open == 0 && shares_released > 0);
}

static unsigned take_until_two(void *state, const char *text, size_t length, arrexp_value value)
{
    EXPECT(text && length > 0);
    note_value(arrexp_worker_context(((Adder *)state)->worker), value);
    if (value.as.number == 2)
        return ARREXP_SKIP_FORMULAS | ARREXP_LAST_RECORD;
    return value.as.number == 1 ? ARREXP_SKIP_FORMULAS : ARREXP_GO_ON;
}

static unsigned take_second_rule(void *state, const char *text, size_t length, arrexp_value value)
{
    EXPECT(text && length > 0 && value.type == ARREXP_NULL);
    arrexp_context *own = arrexp_worker_context(((Adder *)state)->worker);
    note_value(own, arrexp_eval_rule(own, 1));
    return ARREXP_GO_ON;
}

static void taking(void)
{
    Counter counter = {0, false};
    EXPECT(compile("DATA()\nDATA() + 10", OPTIONS(.syntax = ARREXP_DALA)));
    arrexp_stream *stream =
        arrexp_stream_new(program, STREAM(.open_worker = open_adder, .close_worker = close_adder,
                                          .take = take_until_two));
    const arrexp_source source = {read_numbers, cancel_numbers, &counter};
    EXPECT(arrexp_stream_read(stream, &source) == ARREXP_STREAM_STOPPED);
    arrexp_stream_free(stream);
    EXPECT(noted("0 10 1 2 ") && counter.cancelled);

    compile_alerts();
    EXPECT(stream_text("{\"status\": \"ok\"}\n{\"status\": \"error\"}",
                       STREAM(.open_worker = open_adder, .close_worker = close_adder,
                              .take = take_second_rule)) == ARREXP_STREAM_OK);
    EXPECT(noted("false true "));
}

/* ---- Totals -------------------------------------------------------------------------------- */

static void plain_totals(void)
{
    arrexp_totals *totals = arrexp_totals_new(TOTALS(.list = "max,min,mean,sum,count"));
    EXPECT(gives(arrexp_totals_row(totals, 0),
                 "{\"max\":null,\"min\":null,\"mean\":null,\"sum\":0,\"count\":0}"));
    for (int tenths = 1; tenths <= 3; tenths++)
        EXPECT(arrexp_totals_add(totals, arrexp_missing(), arrexp_number(tenths / 10.0)));
    EXPECT(arrexp_totals_add(totals, arrexp_missing(), arrexp_null()));
    EXPECT(!arrexp_totals_add(totals, arrexp_missing(), arrexp_string("4", 1)));
    EXPECT(failed(ARREXP_ERROR_RUNTIME));
    EXPECT(gives(arrexp_totals_row(totals, 0),
                 "{\"max\":0.3,\"min\":0.1,\"mean\":0.19999999999999998,\"sum\":0.6,\"count\":3}"));
    EXPECT(arrexp_totals_row(totals, 1).type == ARREXP_MISSING);
    arrexp_totals_free(totals);
    arrexp_totals_free(NULL);
    EXPECT(!arrexp_totals_new(TOTALS(.list = "count,no-such")) && failed(ARREXP_ERROR_BUILD));
}

static void grouped_totals(void)
{
    arrexp_totals *totals =
        arrexp_totals_new(TOTALS(.list = "count,sum", .grouped = true, .max_memory = 1 << 20));
    EXPECT(arrexp_totals_row(totals, 0).type == ARREXP_MISSING);
    arrexp_value oslo = arrexp_string("Oslo", 4);
    EXPECT(arrexp_totals_add(totals, oslo, arrexp_integer(false, UINT64_C(9007199254740993))));
    EXPECT(arrexp_totals_add(totals, arrexp_null(), arrexp_null()));
    EXPECT(arrexp_totals_add(totals, oslo, arrexp_number(2)));
    EXPECT(gives(arrexp_totals_row(totals, 0),
                 "{\"group\":\"Oslo\",\"count\":2,\"sum\":9007199254740995}"));
    EXPECT(gives(arrexp_totals_row(totals, 1), "{\"group\":null,\"count\":0,\"sum\":0}"));

    int groups = 0;
    while (groups < 1 << 20 && arrexp_totals_add(totals, arrexp_number(groups), arrexp_number(1)))
        groups++;
    EXPECT(failed(ARREXP_ERROR_LIMIT) && arrexp_last_error()->cause == ARREXP_CAUSE_MAX_MEMORY);
    EXPECT(arrexp_totals_row(totals, 0).type == ARREXP_ERROR);
    arrexp_totals_free(totals);
}

int main(void)
{
    context = arrexp_context_new();
    EXPECT(context != NULL);
    wide_integers();
    raw_results();
    loose_data();
    warnings();
    time_callbacks();
    constants();
    syntaxes();
    rule_sets();
    bad_rule_sets();
    columns();
    framings();
    stream_statuses();
    workers(1);
    workers(3);
    taking();
    plain_totals();
    grouped_totals();
    arrexp_program_free(program);
    arrexp_context_free(context);
    return EXIT_SUCCESS;
}
