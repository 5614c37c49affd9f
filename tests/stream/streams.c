/* Any split of the bytes, and any number of threads, gives the same results in the same order. */
#include "property/random.h"
#include "support/suite.h"
#include <arrexp/stream.h>

#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    MANY = 30000, /* records in about 3 MB, which is well past the size at which threads start */
    WHOLE = 1 << 30,
    DEEPEST = 1000,
};

/* One way to drive a stream. */
typedef struct {
    size_t threads;
    size_t largest_piece;
    bool feeds; /* calls arrexp_stream_feed() for each piece, rather than arrexp_stream_read() once
                 */
} Way;

static const Way ways[] = {{1, WHOLE, true}, {4, WHOLE, true},   {2, 3000, true},
                           {1, 9000, false}, {2, WHOLE, false},  {3, 300, false},
                           {7, 9000, false}, {1000, 9000, false}};

/* The host writes a line for each value, and the place of each error. */
typedef struct {
    const char *source;
    arrexp_syntax syntax;
    arrexp_framing framing;
    unsigned on_error;  /* what `take` returns for an error */
    size_t most_merges; /* before `merge` refuses; 0 for no limit */

    Text merged;
    uint64_t records;
    size_t merges;
    atomic_size_t workers;
    atomic_size_t cancels;
} Host;

typedef struct {
    Host *host;
    arrexp_worker *worker;
    Text lines;
} State;

static void *open_worker(arrexp_worker *worker, void *user)
{
    State *state = allocate(1, sizeof *state);
    *state = (State){.host = user, .worker = worker};
    state->host->workers++;
    return state;
}

static void close_worker(void *user)
{
    State *state = user;
    text_free(&state->lines);
    free(state);
}

static bool print(const char *text, size_t length, void *user)
{
    State *state = user;
    text_append(&state->lines, text, length);
    return true;
}

static unsigned take(void *user, const char *text, size_t length, arrexp_value value)
{
    (void)length;
    State *state = user;
    if (value.type != ARREXP_ERROR) {
        text_printf(&state->lines, "%s\n",
                    arrexp_to_json(arrexp_worker_context(state->worker), value, NULL));
        return ARREXP_GO_ON;
    }
    if (arrexp_worker_await_turn(state->worker)) {
        arrexp_place place = arrexp_worker_place(state->worker, text);
        text_printf(&state->lines, "error %" PRIu64 ":%" PRIu64 "\n", place.line, place.column);
    }
    return state->host->on_error;
}

static void collect(void *user, void *result)
{
    State *state = user;
    *(Text *)result = state->lines;
    state->lines = (Text){0};
}

static bool merge(void *result, uint64_t records, void *user)
{
    Host *host = user;
    text_add(&host->merged, text_string(result));
    text_free(result);
    *(Text *)result = (Text){0};
    host->records += records;
    return ++host->merges != host->most_merges;
}

static void release(void *result)
{
    text_free(result);
}

typedef struct {
    Host *host;
    const Text *text;
    size_t at;
    size_t largest;
} Pieces;

static size_t next_size(const Pieces *pieces, size_t most)
{
    size_t size = pieces->largest == WHOLE ? WHOLE : 1 + random_below(pieces->largest);
    size_t left = pieces->text->length - pieces->at;
    size = size < most ? size : most;
    return size < left ? size : left;
}

static size_t read_piece(char *bytes, size_t size, void *user)
{
    Pieces *pieces = user;
    size_t count = next_size(pieces, size);
    memcpy(bytes, pieces->text->bytes + pieces->at, count);
    pieces->at += count;
    return count;
}

static void cancel(void *user)
{
    const Pieces *pieces = user;
    pieces->host->cancels++;
}

/* Ends the merged text with the stream's failure and its place, if there was one. */
static void note_failure(Host *host, const arrexp_stream *stream)
{
    size_t length;
    arrexp_place place;
    arrexp_stream_failed_text(stream, &length, &place);
    const arrexp_error *error = arrexp_last_error();
    ck_assert_int_eq(error->kind, ARREXP_ERROR_DATA);
    ck_assert_uint_le(error->offset, length);
    text_printf(&host->merged, "failed %" PRIu64 ":%" PRIu64 " %s", place.line + error->line - 1,
                (error->line == 1 ? place.column : 0) + error->column - 1, error->message);
}

static arrexp_stream_status drive(Host *host, const Text *text, Way way)
{
    arrexp_options settings = {.size = sizeof settings, .syntax = host->syntax, .print = print};
    arrexp_program *program = arrexp_compile(host->source, strlen(host->source), &settings);
    arrexp_stream_options options = {.size = sizeof options,
                                     .framing = host->framing,
                                     .threads = way.threads,
                                     .share_size = sizeof(Text),
                                     .user = host,
                                     .open_worker = open_worker,
                                     .close_worker = close_worker,
                                     .take = take,
                                     .collect = collect,
                                     .merge = merge,
                                     .release = release};
    arrexp_stream *stream = arrexp_stream_new(program, &options);
    require(stream, "%s", arrexp_last_error()->message);
    Pieces pieces = {host, text, 0, way.largest_piece};
    if (!way.feeds)
        arrexp_stream_read(stream, &(arrexp_source){read_piece, cancel, &pieces});
    /* A stream that has ended ignores further input, so only the last status matters. */
    for (size_t size; way.feeds && (size = next_size(&pieces, WHOLE)) > 0; pieces.at += size)
        arrexp_stream_feed(stream, text->bytes + pieces.at, size);
    arrexp_stream_status status = arrexp_stream_finish(stream);
    if (status != ARREXP_STREAM_OK && status != ARREXP_STREAM_STOPPED)
        note_failure(host, stream);
    arrexp_stream_free(stream);
    arrexp_program_free(program);
    return status;
}

/* Checks what was merged, and frees all three texts. */
static void expect_merged(Host *host, Text *text, Text *expected)
{
    const char *got = text_string(&host->merged);
    const char *wanted = text_string(expected);
    size_t at = 0;
    while (got[at] && got[at] == wanted[at])
        at++;
    require(got[at] == wanted[at], "at %zu: got '%.80s', not '%.80s'", at, got + at, wanted + at);
    text_free(&host->merged);
    text_free(text);
    text_free(expected);
}

/* Adds a record on one line, and returns its width. Its padding looks like the end of a record. */
static size_t add_record(Text *text, const char *key, size_t number)
{
    size_t before = text->length;
    size_t repeats = random_below(20);
    text_printf(text, "{\"%s\": %zu, \"pad\": [\"", key, number);
    text_repeat(text, "é\\\"],\\n", repeats);
    text_add(text, "\"]}");
    return text->length - before - repeats;
}

START_TEST(lines_keep_their_order_and_places)
{
    Text text = {0};
    Text expected = {0};
    for (size_t i = 0, line = 0; i < MANY; i++, line++) {
        bool blank = random_below(50) == 0;
        bool bad = random_below(900) == 0;
        text_add(&text, i ? "\n" : "");
        text_add(&text, blank ? " \r\n" : "");
        line += blank;
        add_record(&text, bad ? "other" : "n", i);
        text_printf(&expected, bad ? "error %zu:0\n" : "%zu\n", bad ? line : i);
    }
    Host host = {.source = "\"$n\""};
    ck_assert_int_eq(drive(&host, &text, ways[_i]), ARREXP_STREAM_OK);
    ck_assert_uint_eq(host.records, MANY);
    expect_merged(&host, &text, &expected);
}
END_TEST

START_TEST(elements_keep_their_order_and_places)
{
    Text text = text_of("[", 1);
    Text expected = {0};
    arrexp_place place = {0, 1};
    for (size_t i = 0; i < MANY; i++) {
        bool bad = random_below(900) == 0;
        if (bad)
            text_printf(&expected, "error %" PRIu64 ":%" PRIu64 "\n", place.line, place.column);
        else
            text_printf(&expected, "%zu\n", i);
        place.column += add_record(&text, bad ? "other" : "n", i) + 1;
        bool wraps = random_below(4000) == 0;
        text_add(&text, wraps ? "\n," : ",");
        place = wraps ? (arrexp_place){place.line + 1, 1} : place;
    }
    text_add(&text, "]");
    place.column--;
    text_printf(&expected,
                "failed %" PRIu64 ":%" PRIu64
                " a trailing comma is not allowed before ']'; remove it",
                place.line, place.column);
    Host host = {.source = "\"$n\"", .framing = ARREXP_ELEMENTS};
    ck_assert_int_eq(drive(&host, &text, ways[_i]), ARREXP_STREAM_FAILED);
    ck_assert_uint_eq(host.records, MANY);
    expect_merged(&host, &text, &expected);
}
END_TEST

START_TEST(nothing_is_merged_after_the_last_record)
{
    const size_t last = MANY * 2 / 3;
    Text text = {0};
    Text expected = {0};
    for (size_t i = 0; i < MANY; i++) {
        add_record(&text, i < last ? "n" : "other", i);
        text_add(&text, "\n");
        if (i <= last)
            text_printf(&expected, i < last ? "%zu\n7\n" : "error %zu:0\n7\n", i);
    }
    Host host = {.source = "$n 7", .syntax = ARREXP_DALA, .on_error = ARREXP_LAST_RECORD};
    ck_assert_int_eq(drive(&host, &text, ways[_i]), ARREXP_STREAM_STOPPED);
    ck_assert_uint_eq(host.records, last + 1);
    ck_assert_uint_eq(host.cancels, !ways[_i].feeds);
    expect_merged(&host, &text, &expected);
}
END_TEST

START_TEST(each_worker_prints_to_its_own_state)
{
    Text text = {0};
    Text expected = {0};
    for (size_t i = 0; i < MANY; i++) {
        add_record(&text, "n", i);
        text_add(&text, "\n");
        text_printf(&expected, "%zu\nnull\n", i);
    }
    Host host = {.source = "[\"println\", \"$n\"]"};
    ck_assert_int_eq(drive(&host, &text, (Way){3, 9000, false}), ARREXP_STREAM_OK);
    const char *threads = getenv("HAVE_THREADS");
    ck_assert_uint_eq(host.workers, threads && strcmp(threads, "false") == 0 ? 1 : 3);
    expect_merged(&host, &text, &expected);
}
END_TEST

START_TEST(a_merge_can_end_the_stream)
{
    Text text = {0};
    text_repeat(&text, "[1, 2, 3, 4, 5, 6, 7, 8, 9]\n", 200000);
    Host host = {.source = "0", .most_merges = 9};
    ck_assert_int_eq(drive(&host, &text, (Way){4, WHOLE, false}), ARREXP_STREAM_STOPPED);
    ck_assert_uint_eq(host.merges, 9);
    Text expected = {0};
    text_repeat(&expected, "0\n", (size_t)host.records);
    expect_merged(&host, &text, &expected);
}
END_TEST

START_TEST(every_thread_has_stack_for_deep_data)
{
    Text record = text_nested("[", "", "]", DEEPEST);
    text_add(&record, "\n");
    Text text = {0};
    text_repeat(&text, record.bytes, 1500);
    text_free(&record);
    Text expected = text_of(text.bytes, text.length);
    Host host = {.source = "[\"data\"]"};
    ck_assert_int_eq(drive(&host, &text, (Way){3, 9000, false}), ARREXP_STREAM_OK);
    expect_merged(&host, &text, &expected);
}
END_TEST

static const struct {
    const char *text;
    arrexp_stream_status status;
    const char *merged;
} arrays[] = {
    {" [ ] ", ARREXP_STREAM_OK, ""},
    {"[{\"n\":\"\\\\\"},{},{\"n\":[2]}]", ARREXP_STREAM_OK, "\"\\\\\"\n7\nerror 0:12\n[2]\n7\n"},
    {" \n", ARREXP_STREAM_NO_ARRAY, "failed 1:0 the text ends where an array is expected"},
    {"\n {}", ARREXP_STREAM_NO_ARRAY, "failed 1:1 expected an array"},
    {"[{\"n\":1},,", ARREXP_STREAM_FAILED, "1\n7\nfailed 0:9 expected a value, but found ','"},
    {"[{\"n\":1}", ARREXP_STREAM_FAILED,
     "1\n7\nfailed 0:8 the text ends before the array's closing ']'"},
    {"[12", ARREXP_STREAM_FAILED, "failed 0:3 the text ends before the array's closing ']'"},
    {"[{\"n\":1}]\n[]", ARREXP_STREAM_FAILED, "1\n7\nfailed 1:0 a second value follows the first"},
};

START_TEST(a_small_array_is_framed_alike_in_pieces_of_any_size)
{
    for (size_t largest = 1; largest < 30; largest++) {
        Text text = text_of(arrays[_i].text, strlen(arrays[_i].text));
        Text expected = text_of(arrays[_i].merged, strlen(arrays[_i].merged));
        Host host = {.source = "$n 7",
                     .syntax = ARREXP_DALA,
                     .framing = ARREXP_ELEMENTS,
                     .on_error = ARREXP_SKIP_FORMULAS};
        ck_assert_int_eq(drive(&host, &text, (Way){0, largest, largest % 2}), arrays[_i].status);
        expect_merged(&host, &text, &expected);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    add_test_for_each(tests, lines_keep_their_order_and_places, ways);
    add_test_for_each(tests, elements_keep_their_order_and_places, ways);
    add_test_for_each(tests, nothing_is_merged_after_the_last_record, ways);
    tcase_add_test(tests, each_worker_prints_to_its_own_state);
    tcase_add_test(tests, a_merge_can_end_the_stream);
    tcase_add_test(tests, every_thread_has_stack_for_deep_data);
    add_test_for_each(tests, a_small_array_is_framed_alike_in_pieces_of_any_size, arrays);
}
