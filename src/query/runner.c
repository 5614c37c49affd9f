/* The stages of a query, and the two ways in which records reach them: alone, or in a stream. */
#include "query/runner.h"

#include "advice/warn.h"
#include "base/error.h"
#include "eval/run.h"
#include "ops/table.h"
#include "rules/index.h"
#include "stream/schedule.h"
#include "stream/worker.h"
#include "json/token.h"
#include "json/write.h"

#include <stdlib.h>

/* The stages return the same flags as a stream's `take`. */
enum {
    STOP = ARREXP_SKIP_FORMULAS | ARREXP_LAST_RECORD
};

typedef unsigned TakeFunction(void *state, const char *text, size_t length, Value value);

typedef struct {
    Query *query;
    Context *context;
    arrexp_result *result; /* describes the current record; its worker is NULL outside a stream */
    TakeFunction *take;    /* gets the results: the host's, or else send_result() */
    void *state;           /* for `take` */
    void *user;            /* for `print`, `warn` and `on_note` */
    bool noted;            /* `warn` or `trace` may have been called since the last `on_note` */
    size_t warned_rule;    /* the expression that the last warning was about */
    bool ends_input;       /* the input is over when this runner closes */
    PartialResult partial;
    Buffer held;            /* what must outlive the next evaluation */
    Context *group_context; /* for the query's `group_program` */
} QueryRunner;

/* ---- Calling the host ----------------------------------------------------------------------- */

static bool forward_print(const char *text, size_t length, void *user)
{
    const QueryRunner *runner = user;
    return runner->query->print(text, length, runner->user);
}

static void forward_warning(const arrexp_error *warning, void *user)
{
    QueryRunner *runner = user;
    runner->noted = true;
    runner->warned_rule = warning->rule;
    runner->query->warn(warning, runner->user);
}

static NOINLINE void give_note(QueryRunner *runner, size_t expression)
{
    const Query *query = runner->query;
    runner->noted = query->program->options.trace != NULL;
    if (!query->on_note)
        return;
    ErrorState error = error_save();
    query->on_note(runner->result->text, runner->result->length, expression, runner->user);
    error_restore(&error);
}

/* Follows each evaluation. */
INLINE void note(QueryRunner *runner, size_t expression)
{
    if (UNLIKELY(runner->noted))
        give_note(runner, expression);
}

INLINE unsigned give(QueryRunner *runner, Value value)
{
    return runner->take(runner->state, runner->result->text, runner->result->length, value);
}

/* Gives the host the last error, as that of an expression. */
static COLD unsigned give_error(QueryRunner *runner, size_t expression)
{
    error_set_rule(expression);
    return give(runner, FAILURE);
}

/* An entry is a value, or with groups an array of the group and the value. */
INLINE bool add_entry(const Query *query, Value entry)
{
    return query->has_group_by || query->group_program
               ? totals_add(query->totals, entry.as.items[0], entry.as.items[1])
               : totals_add(query->totals, NULL_VALUE, entry);
}

/* Looks at an entry that the totals have taken, and warns the host if its order misleads. */
static COLD void watch_entry(Query *query, const arrexp_result *result)
{
    Value entry = result->value;
    Value value = query->has_group_by || query->group_program ? entry.as.items[1] : entry;
    const Program *program = query->program;
    if (!text_extremes_mislead(&query->text_extremes, value, program->syntax) || !query->warn)
        return;
    const QueryRunner *runner = result->worker ? result->worker->state : NULL;
    void *user = runner ? runner->user : query->input.user;
    size_t select = program->rules ? query_clause(query, ARREXP_CLAUSE_SELECT) : 0;
    error_set_rule(select);
    if (warning_give(&(arrexp_options){.warn = query->warn}, user) && query->on_note)
        query->on_note(result->text, result->length, select, user);
}

/* Receives what was sent, in the order of the records: an entry for the totals, or a result. */
static bool receive(const arrexp_result *result, void *user)
{
    Query *query = user;
    if (!query->totals || failed(result->value))
        return query->input.on_result(result, query->input.user);
    if (LIKELY(add_entry(query, result->value))) {
        if (UNLIKELY(query->text_extremes.looks))
            watch_entry(query, result);
        return true;
    }
    arrexp_result refusal = *result;
    refusal.value = FAILURE;
    error_set_rule(query_clause(query, ARREXP_CLAUSE_OUTPUT));
    return query->input.on_result(&refusal, query->input.user);
}

/* Passes a value to receive(), once all earlier records are done. */
INLINE unsigned send(QueryRunner *runner, Value value)
{
    arrexp_result *result = runner->result;
    if (LIKELY(result->worker))
        return worker_send(result->worker, value) ? ARREXP_GO_ON : STOP;
    result->value = value;
    return receive(result, runner->query) ? ARREXP_GO_ON : STOP;
}

static unsigned send_result(void *state, const char *text, size_t length, Value value)
{
    (void)text;
    (void)length;
    return send(state, value);
}

/* ---- select and group_by -------------------------------------------------------------------- */

/* Evaluates a rule or a clause, by its number, for the open record. */
INLINE Value evaluate(QueryRunner *runner, size_t expression)
{
    Value value = rules_evaluate(runner->context, expression - 1);
    note(runner, expression);
    return value;
}

/* Tests a value of `select` or of a rule, and counts it if it is truthy. */
INLINE bool count_if_truthy(QueryRunner *runner, Value value)
{
    bool truthy = is_match(runner->query->program, value);
    runner->partial.truthy += truthy;
    return truthy;
}

/* Writes a value in the context's buffer, within the memory limit of one evaluation. */
static const Buffer *write_json(Context *context, Value value)
{
    context->json.length = 0;
    return json_write(&context->heap, &context->json, value) ? &context->json : NULL;
}

/* Copies a value out of the heap, which the next evaluation resets. A container becomes text. */
INLINE Value hold(QueryRunner *runner, Value value)
{
    if (is_container(value)) {
        const Buffer *json = write_json(runner->context, value);
        if (!json)
            return FAILURE;
        value = make_view(ARREXP_RAW, json->bytes, json->length);
    } else if (value.type != ARREXP_STRING && value.type != ARREXP_RAW) {
        return value;
    }
    runner->held.length = 0;
    return buffer_append(&runner->held, value.as.string, value.length)
               ? make_view(value.type, runner->held.bytes, value.length)
               : FAILURE;
}

static unsigned send_with_group(QueryRunner *runner, Value value)
{
    const Query *query = runner->query;
    size_t group_by = query_clause(query, ARREXP_CLAUSE_GROUP_BY);
    Value entry[2] = {[1] = query->group_program ? value : hold(runner, value)};
    if (failed(entry[1]))
        return give_error(runner, query_clause(query, ARREXP_CLAUSE_SELECT));
    entry[0] = query->group_program ? run_json(runner->group_context, query->group_program,
                                               runner->result->text, runner->result->length)
                                    : evaluate(runner, group_by);
    return failed(entry[0]) ? give_error(runner, group_by)
                            : send(runner, make_view(ARREXP_ARRAY, entry, 2));
}

/* Takes the value of one formula of `select`. */
INLINE unsigned take_selected(QueryRunner *runner, Value value)
{
    const Query *query = runner->query;
    bool truthy = count_if_truthy(runner, value);
    if (query->output == ARREXP_QUERY_VALUES || failed(value))
        return give(runner, value);
    if (query->output != ARREXP_QUERY_TOTALS)
        return query->output == ARREXP_QUERY_MATCHES && truthy ? give(runner, value) : ARREXP_GO_ON;
    return query->has_group_by || query->group_program ? send_with_group(runner, value)
                                                       : send(runner, value);
}

/* Evaluates each formula of `select`, when that is a clause of a rule set. */
INLINE unsigned run_select(QueryRunner *runner)
{
    const Query *query = runner->query;
    size_t select = query_clause(query, ARREXP_CLAUSE_SELECT);
    unsigned flags = ARREXP_GO_ON;
    for (Value value = evaluate(runner, select); value.type != ARREXP_MISSING;) {
        flags |= take_selected(runner, value);
        if (flags & ARREXP_SKIP_FORMULAS || !query->selects_several)
            break;
        value = run_next(runner->context);
        runner->result->index++;
        if (value.type != ARREXP_MISSING)
            note(runner, select);
    }
    return flags;
}

/* ---- Rules ---------------------------------------------------------------------------------- */

/* Adds a rule's name to the array or the object that is being written. */
INLINE bool add_key(QueryRunner *runner, size_t rule)
{
    Value key = runner->query->rule_keys[rule - 1];
    return (runner->held.length == 1 || buffer_append(&runner->held, ",", 1)) &&
           buffer_append(&runner->held, key.as.string, key.length);
}

static bool add_member(QueryRunner *runner, size_t rule, Value value)
{
    Buffer *out = &runner->held;
    const Buffer *json = write_json(runner->context, value);
    if (!json)
        return false;
    /* Each rule has a memory limit of its own, which does not bound all of them together. */
    if (out->length + json->length > MAX_RECORD_SIZE) {
        error_set(ARREXP_ERROR_LIMIT, "the rules' values together pass the size limit of 1 GiB");
        return false;
    }
    return add_key(runner, rule) && buffer_append(out, ":", 1) &&
           buffer_append(out, json->bytes, json->length);
}

/* A rule that fails is given to the host as an error, and left out of the result. */
INLINE unsigned take_rule(QueryRunner *runner, size_t rule, Value value)
{
    if (failed(value))
        return give_error(runner, rule);
    bool truthy = count_if_truthy(runner, value);
    size_t length = runner->held.length;
    if (runner->query->output == ARREXP_QUERY_VALUES ? add_member(runner, rule, value)
                                                     : !truthy || add_key(runner, rule))
        return ARREXP_GO_ON;
    runner->held.length = length;
    return give_error(runner, rule);
}

static unsigned run_every_rule(QueryRunner *runner)
{
    size_t count = runner->query->program->info.rule_count;
    unsigned flags = ARREXP_GO_ON;
    for (size_t rule = 1; rule <= count && !(flags & ARREXP_SKIP_FORMULAS); rule++)
        flags |= take_rule(runner, rule, evaluate(runner, rule));
    return flags;
}

/* Lets the rule set's index skip the rules that cannot match. */
static unsigned run_matching_rules(QueryRunner *runner)
{
    unsigned flags = ARREXP_GO_ON;
    while (!(flags & ARREXP_SKIP_FORMULAS)) {
        size_t index;
        Value value = rules_next_match(runner->context, &index);
        note(runner, runner->warned_rule);
        if (value.type == ARREXP_MISSING)
            break;
        flags |= take_rule(runner, index + 1, value);
    }
    return flags;
}

static unsigned run_rules(QueryRunner *runner)
{
    const Query *query = runner->query;
    bool matches = query->output == ARREXP_QUERY_MATCHES;
    Buffer *json = &runner->held;
    json->length = 0;
    if (!buffer_append(json, matches ? "[" : "{", 1))
        return give(runner, FAILURE);
    /* A trace needs a note after each rule, even one that does not match. */
    unsigned flags = matches && !query->program->options.trace ? run_matching_rules(runner)
                                                               : run_every_rule(runner);
    if (flags & ARREXP_SKIP_FORMULAS)
        return flags;
    bool closed = buffer_append(json, matches ? "]" : "}", 1);
    return flags |
           give(runner, closed ? make_view(ARREXP_RAW, json->bytes, json->length) : FAILURE);
}

/* ---- Gathering records ---------------------------------------------------------------------- */

/* Copies a record without the white space between its tokens, and returns the end of the copy. */
static char *copy_compact(char *to, const char *at, const char *end)
{
    while (at < end) {
        const char *start = at++;
        if (*start == '"') {
            while (*(at = find_special(at, end, false)) != '"')
                at += 2; /* in a valid string, anything else is an escape */
            to = bytes_copy(to, start, (size_t)(++at - start));
        } else {
            *to = *start;
            to += !is_space(*start);
        }
    }
    return to;
}

/* A line is kept as it came, which is quicker. Any other record might span many lines. */
static unsigned gather(QueryRunner *runner)
{
    const arrexp_stream_options *input = &runner->query->input;
    const char *text = runner->result->text;
    size_t length = runner->result->length;
    if (!text)
        return ARREXP_GO_ON;
    Buffer *records = &runner->partial.records;
    char *to = buffer_reserve(records, length + 1);
    if (!to) {
        runner->partial.failed = true;
        return STOP;
    }
    bool is_line = runner->result->worker && input->framing == ARREXP_LINES && !input->path;
    to = is_line ? bytes_copy(to, text, length - (text[length - 1] == '\r'))
                 : copy_compact(to, text, text + length);
    *to++ = ',';
    records->length = (size_t)(to - records->bytes);
    return ARREXP_GO_ON;
}

/* ---- One record ----------------------------------------------------------------------------- */

/* Takes a value of a query whose only expression is `select`, which has been evaluated already. */
static NOINLINE unsigned take_value(void *state, const char *text, size_t length, Value value)
{
    (void)text;
    (void)length;
    note(state, 0);
    return take_selected(state, value);
}

/* The same for the commonest query, which needs no stack frame when there is nothing to note. */
static unsigned pass_value(void *state, const char *text, size_t length, Value value)
{
    QueryRunner *runner = state;
    if (UNLIKELY(runner->noted))
        return take_value(runner, text, length, value);
    count_if_truthy(runner, value);
    return runner->take(runner->state, text, length, value);
}

/* Takes a record that the query's rule set has opened, or the error of opening it. */
static unsigned take_record(void *state, const char *text, size_t length, Value opened)
{
    QueryRunner *runner = state;
    const Query *query = runner->query;
    if (failed(opened))
        return take_value(runner, text, length, opened);
    if (query->has_where) {
        Value wanted = evaluate(runner, query_clause(query, ARREXP_CLAUSE_WHERE));
        if (!is_match(query->program, wanted))
            return failed(wanted) ? give(runner, wanted) : ARREXP_GO_ON;
    }
    if (query->has_rules)
        return run_rules(runner);
    return query->output == ARREXP_QUERY_RECORDS ? gather(runner) : run_select(runner);
}

/* Returns false if memory runs out. Call runner_close() in either case. */
static bool runner_open(QueryRunner *runner, Query *query, Context *context, arrexp_result *result)
{
    *runner = (QueryRunner){.query = query,
                            .context = context,
                            .result = result,
                            .take = send_result,
                            .state = runner,
                            .user = query->program->options.user,
                            .noted = query->program->options.trace != NULL};
    return !query->group_program || (runner->group_context = context_new(&operator_table));
}

static void runner_close(QueryRunner *runner)
{
    buffer_free(&runner->partial.records);
    buffer_free(&runner->held);
    context_free(runner->group_context);
}

/* Merges a partial result, and gives the host the error if that fails. */
static bool merge_partial(Query *query, PartialResult *partial)
{
    if (query_merge(query, partial))
        return true;
    query->input.on_result(&(arrexp_result){.value = FAILURE, .text = ""}, query->input.user);
    return false;
}

/* Has the program's `print` and `warn` find the runner, and refuses a second input. */
static bool start_input(Query *query, const arrexp_stream_options *input)
{
    if (query->reading) {
        error_set(ARREXP_ERROR_BUILD, "a query reads one input at a time; free its stream first");
        return false;
    }
    query->input = *input;
    query->program->options.print = query->print ? forward_print : NULL;
    query->program->options.warn = query->warn ? forward_warning : NULL;
    return true;
}

static unsigned run_record(QueryRunner *runner)
{
    const Program *program = runner->query->program;
    arrexp_result *result = runner->result;
    Value value = run_json(runner->context, program, result->text, result->length);
    if (program->rules)
        return take_record(runner, result->text, result->length, value);
    for (; value.type != ARREXP_MISSING; value = run_next(runner->context), result->index++) {
        if (take_value(runner, result->text, result->length, value) == STOP)
            return STOP;
    }
    return ARREXP_GO_ON;
}

arrexp_stream_status query_run(Query *query, Context *context, const char *text, size_t length,
                               bool (*on_result)(const arrexp_result *result, void *user),
                               void *user)
{
    if (!start_input(query, &(arrexp_stream_options){.on_result = on_result, .user = user}))
        return ARREXP_STREAM_FAILED;
    QueryRunner runner;
    arrexp_result result = {.text = text, .length = text ? length : 0};
    arrexp_stream_status status = ARREXP_STREAM_FAILED;
    if (runner_open(&runner, query, context, &result)) {
        runner.user = user;
        context->callback_user = &runner;
        bool stopped = run_record(&runner) == STOP;
        /* The host must not be able to run the rest of the program without the runner. */
        context->callback_user = NULL;
        context->program = NULL;
        bool merged = merge_partial(query, &runner.partial);
        status = merged && !stopped ? ARREXP_STREAM_OK : ARREXP_STREAM_STOPPED;
    }
    runner_close(&runner);
    return status;
}

/* ---- Streams -------------------------------------------------------------------------------- */

/* What is merged for each batch: the query's partial result, and then the host's. */
typedef struct {
    PartialResult partial;
    void (*release)(void *share); /* the host's, once its part has been used */
    max_align_t host[];
} QueryShare;

static void close_worker(void *state)
{
    QueryRunner *runner = state;
    Query *query = runner->query;
    if (runner->state && query->input.close_worker)
        query->input.close_worker(runner->state);
    if (runner->ends_input)
        query->reading = false;
    runner_close(runner);
    free(runner);
}

static void *open_worker(arrexp_worker *worker, void *user)
{
    Query *query = user;
    QueryRunner *runner = malloc(sizeof *runner);
    if (!runner)
        return NULL;
    bool opened = runner_open(runner, query, worker->context, &worker->result);
    if (query->has_where) {
        const Rule *where =
            &query->program->rules->rules[query_clause(query, ARREXP_CLAUSE_WHERE) - 1];
        worker->filter = &query->program->formulas[where->first_formula];
    }
    if (query->input.take) {
        runner->take = query->input.take;
        runner->state = opened ? query->input.open_worker(worker, query->input.user) : NULL;
        runner->user = runner->state;
    }
    if (!opened || !runner->state) {
        close_worker(runner);
        return NULL;
    }
    /* The first worker is the calling thread's, which lasts as long as the stream. */
    if (!query->reading)
        query->reading = runner->ends_input = true;
    return runner;
}

static void collect(void *state, void *batch)
{
    QueryRunner *runner = state;
    QueryShare *share = batch;
    const arrexp_stream_options *input = &runner->query->input;
    PartialResult empty = share->partial;
    share->partial = runner->partial;
    runner->partial = empty;
    share->release = input->release;
    if (input->collect)
        input->collect(runner->state, share->host);
}

static bool merge(void *batch, uint64_t records, void *user)
{
    Query *query = user;
    QueryShare *share = batch;
    const arrexp_stream_options *input = &query->input;
    return merge_partial(query, &share->partial) &&
           (!input->merge || input->merge(share->host, records, input->user));
}

static void release(void *batch)
{
    QueryShare *share = batch;
    buffer_free(&share->partial.records);
    if (share->release)
        share->release(share->host);
}

/* Printing and tracing happen as a record is evaluated. Only a host's `take` can hold them back. */
static bool needs_one_thread(const Query *query)
{
    const Program *program = query->program;
    const Program *group = query->group_program;
    return (!query->input.take && (program->info.prints || program->options.trace)) ||
           (group && (group->info.prints || group->options.trace));
}

static TakeFunction *choose_take(const Query *query)
{
    if (query->program->rules)
        return take_record;
    return query->output == ARREXP_QUERY_VALUES ? pass_value : take_value;
}

arrexp_stream *query_stream(Query *query, const arrexp_stream_options *options)
{
    if (!start_input(query, options))
        return NULL;
    if (options->share_size > SIZE_MAX - sizeof(QueryShare)) {
        error_out_of_memory();
        return NULL;
    }
    arrexp_stream_options own = {
        .framing = options->framing,
        .path = options->path,
        .threads = needs_one_thread(query) ? 1 : options->threads,
        .on_result = options->on_result ? receive : NULL,
        .user = query,
        .open_worker = open_worker,
        .close_worker = close_worker,
        .take = choose_take(query),
        .share_size = sizeof(QueryShare) + options->share_size,
        .collect = collect,
        .merge = merge,
        .release = release,
    };
    return stream_new(query->program, &own);
}
