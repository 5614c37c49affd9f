/* The operators on times. */
#include "ops/family.h"

#include "ops/time/settings.h"
#include "value/numeric.h"

enum {
    CALL_STEPS = 8 /* on top of a slow operator's, and of the bytes read and written */
};

/* A call whose arguments are evaluated. */
typedef struct {
    Context *context;
    const Node *node;
    const Value *args;
    Settings settings;
} TimeCall;

typedef Value Work(TimeCall *call);

static COLD bool refuse_number(Context *context, const Node *argument, Value number)
{
    fail_argument(context, argument, "a time within the years 1 to 9999", number);
    if (!context->quiet && is_finite(nearest_double(number)))
        error_append("; a time counts milliseconds, so divide microseconds by 1000 and nanoseconds "
                     "by 1000000");
    return false;
}

static COLD bool refuse_iso(Context *context, const Node *argument, Value text, const char *fault)
{
    fail_argument(context, argument, "an ISO 8601 time such as \"2026-03-01T12:30:00Z\"", text);
    if (!context->quiet)
        error_append("; %s", fault ? fault : "to read another form, give parse-time a pattern");
    return false;
}

static COLD Value refuse_mismatch(const TimeCall *call, const TimeText *reading)
{
    Value text = call->args[0];
    fail_argument(call->context, &call->node->args[0], "a time that fits the pattern", text);
    if (call->context->quiet)
        return FAILURE;
    size_t left = reading->fault ? 0 : text.length - (size_t)(reading->at - text.as.string);
    if (reading->fault)
        error_append("; %s", reading->fault);
    else if (left)
        error_append("; expected %s at \"%s\"", reading->expected, excerpt(reading->at, left).text);
    else
        error_append("; expected %s at its end", reading->expected);
    return FAILURE;
}

static COLD Value fail_range(const TimeCall *call)
{
    return fail(call->context, call->node, "meets a time outside the years 1 to 9999");
}

/* A fraction of a millisecond is dropped, as JavaScript's Date drops it. */
static bool take_number(Context *context, const Node *argument, Value number, Time *time)
{
    if (number.type != ARREXP_NUMBER || !(number.as.number > (double)(FIRST_TIME - 1) &&
                                          number.as.number < (double)(LAST_TIME + 1)))
        return refuse_number(context, argument, number);
    *time = (Time)number.as.number;
    return true;
}

static bool take_iso(Context *context, const Node *argument, Value text, TimeText *reading)
{
    return spend(context, argument, text.length) &&
           (read_iso(text.as.string, text.length, reading) ||
            refuse_iso(context, argument, text, reading->fault));
}

static Time time_of_reading(Zone *zone, const TimeText *reading)
{
    return reading->has_offset ? reading->local - reading->offset * SECOND
                               : zone_resolve(zone, reading->local);
}

/* An argument that is a number of milliseconds or ISO 8601 text. */
static bool take_time(TimeCall *call, size_t index, Time *time)
{
    const Node *argument = &call->node->args[index];
    Value value = call->args[index];
    if (value.type != ARREXP_STRING)
        return take_number(call->context, argument, value, time);
    TimeText reading;
    if (!take_iso(call->context, argument, value, &reading))
        return false;
    *time = time_of_reading(&call->settings.zone, &reading);
    return time_in_range(*time) || !failed(fail_range(call));
}

/* The first argument, which must be in range on the zone's clock too. */
static bool take_moment(TimeCall *call, Moment *moment)
{
    Zone *zone = &call->settings.zone;
    Time time = 0;
    if (!take_time(call, 0, &time))
        return false;
    *moment = (Moment){time, zone_offset(zone, time), zone};
    return time_in_range(time + moment->offset * SECOND) || !failed(fail_range(call));
}

static bool take_amount(Context *context, const Node *argument, Value amount)
{
    if (is_finite(amount.as.number) && amount.as.number == trunc(amount.as.number))
        return true;
    fail_argument(context, argument, "a whole number", amount);
    if (!context->quiet)
        error_append("; for part of a unit, use a smaller one");
    return false;
}

static Value give_time(const TimeCall *call, Time time)
{
    return time_in_range(time) ? make_number((double)time) : fail_range(call);
}

static Value parse_time(TimeCall *call)
{
    Time time = 0;
    if (call->node->count < 3)
        return take_time(call, 0, &time) ? make_number((double)time) : FAILURE;
    Value text = call->args[0];
    Value pattern = call->args[2];
    /* A directive of two bytes may try twelve names. */
    if (!spend(call->context, call->node, text.length + UINT64_C(2) * pattern.length))
        return FAILURE;
    TimeText reading;
    if (!time_pattern_read(text_of_pattern(pattern), text.as.string, text.length, &reading))
        return refuse_mismatch(call, &reading);
    return give_time(call, time_of_reading(&call->settings.zone, &reading));
}

static Value format_time(TimeCall *call)
{
    Heap *heap = &call->context->heap;
    bool iso = call->node->count < 3;
    Cursor pattern = iso ? cursor_over("") : text_of_pattern(call->args[2]);
    Moment moment;
    if (!take_moment(call, &moment) || !spend(call->context, call->node, cursor_left(&pattern)))
        return FAILURE;
    char *start = heap_begin_text(heap, iso ? ISO_SIZE : time_pattern_size(pattern));
    if (!start)
        return fail_here(call->node);
    char *end = iso ? write_iso(start, moment) : time_pattern_write(start, pattern, moment);
    return placed(call->node, heap_end_text(heap, start, end));
}

static Value part_of_time(TimeCall *call)
{
    Moment moment;
    if (!take_moment(call, &moment))
        return FAILURE;
    return make_number(time_part(moment.time + moment.offset * SECOND, call->settings.part));
}

static Value add_time(TimeCall *call)
{
    Time time = 0;
    if (!take_time(call, 0, &time) ||
        !take_amount(call->context, &call->node->args[1], call->args[1]))
        return FAILURE;
    double amount = call->args[1].as.number;
    Unit unit = call->settings.part;
    if (fabs(amount) > (double)most_units(unit))
        return fail_range(call);
    return give_time(call, time_add(&call->settings.zone, time, (int64_t)amount, unit));
}

static Value start_of(TimeCall *call)
{
    Time time = 0;
    if (!take_time(call, 0, &time))
        return FAILURE;
    return give_time(call, time_start_of(&call->settings.zone, time, call->settings.part));
}

static Value units_between(TimeCall *call)
{
    Time from = 0;
    Time to = 0;
    if (!take_time(call, 0, &from) || !take_time(call, 1, &to))
        return FAILURE;
    return make_number((double)time_between(&call->settings.zone, from, to, call->settings.part));
}

/* This is apart from its callers, which recur and so must keep their frames small. */
static NOINLINE Value perform(Context *context, const Node *node, const Value *args, Work *work)
{
    TimeCall call;
    call.context = context;
    call.node = node;
    call.args = args;
    if (!spend(context, node, CALL_STEPS) || !settings_take(context, node, args, &call.settings))
        return FAILURE;
    Value result = work(&call);
    /* A limit must not give way to an error that `try` would catch. */
    if (!call.settings.zone.questions ||
        (failed(result) && error_last()->kind != ARREXP_ERROR_RUNTIME))
        return result;
    return settings_pay(context, node, &call.settings) ? result : FAILURE;
}

static Value evaluate(Context *context, const Node *node, Work *work)
{
    Value args[MOST_TIME_ARGS];
    return all_args(context, node, args) ? perform(context, node, args, work) : FAILURE;
}

Value op_parse_time(Context *context, const Node *node)
{
    return evaluate(context, node, parse_time);
}

Value op_format_time(Context *context, const Node *node)
{
    return evaluate(context, node, format_time);
}

Value op_time_part(Context *context, const Node *node)
{
    return evaluate(context, node, part_of_time);
}

Value op_add_time(Context *context, const Node *node)
{
    return evaluate(context, node, add_time);
}

Value op_start_of(Context *context, const Node *node)
{
    return evaluate(context, node, start_of);
}

Value op_time_between(Context *context, const Node *node)
{
    return evaluate(context, node, units_between);
}

Value op_now(Context *context, const Node *node)
{
    if (context->now.type != ARREXP_MISSING)
        return context->now;
    const arrexp_options *options = &context->program->options;
    double now = trunc(options->clock(options->user));
    if (!(now >= (double)FIRST_TIME && now <= (double)LAST_TIME))
        return fail(context, node, "got no time within the years 1 to 9999 from the host's clock");
    context->now = make_number((double)(Time)now);
    return context->now;
}

static bool build_parse_time(Call *call)
{
    return settings_build(call, (Role[MOST_TIME_ARGS]){[1] = ROLE_ZONE, ROLE_READ_PATTERN});
}

static bool build_format_time(Call *call)
{
    return settings_build(call, (Role[MOST_TIME_ARGS]){[1] = ROLE_ZONE, ROLE_WRITE_PATTERN});
}

static bool build_time_part(Call *call)
{
    return settings_build(call, (Role[MOST_TIME_ARGS]){[1] = ROLE_PART, ROLE_ZONE});
}

static bool build_start_of(Call *call)
{
    return settings_build(call, (Role[MOST_TIME_ARGS]){[1] = ROLE_UNIT, ROLE_ZONE});
}

static bool build_with_two_operands(Call *call)
{
    return settings_build(call, (Role[MOST_TIME_ARGS]){[2] = ROLE_UNIT, ROLE_ZONE});
}

static bool build_now(Call *call)
{
    Program *program = call->compiler->program;
    const Origin *origin = call->node->origin;
    program->reads_clock = true;
    return program->options.clock ||
           compile_fail(origin, "'%s' is not available: the host gave no clock",
                        excerpt_name(origin->label).text);
}

static bool check_time_at(Context *context, const Node *node, size_t index)
{
    Value value = literal_arg(node, index);
    TimeText reading;
    Time time = 0;
    if (value.type == ARREXP_STRING)
        return take_iso(context, &node->args[index], value, &reading);
    return !is_number(value) || take_number(context, &node->args[index], value, &time);
}

static bool check_time(Context *context, const Node *node)
{
    return settings_check(context, node) && check_time_at(context, node, 0);
}

static bool check_parse_time(Context *context, const Node *node)
{
    return node->count < 3 ? check_time(context, node) : settings_check(context, node);
}

static bool check_add_time(Context *context, const Node *node)
{
    Value amount = literal_arg(node, 1);
    return check_time(context, node) &&
           (amount.type != ARREXP_NUMBER || take_amount(context, &node->args[1], amount));
}

static bool check_time_between(Context *context, const Node *node)
{
    return check_time(context, node) && check_time_at(context, node, 1);
}

/* clang-format off */
static const Operator rows[] = {
    {.name = "parse-time", .arguments = "text [zone [pattern]]",
     .summary = "The time that text gives, in milliseconds since 1970",
     .min_args = 1, .max_args = 3, .takes = "sss", .gives = TYPE_NUMBER, .flags = SLOW,
     .opcode = OP_PARSE_TIME, .build = build_parse_time, .check = check_parse_time,
     .advice = ADVICE({1, TYPE_NUMBER, "a number of milliseconds is a time already; multiply "
                                       "seconds by 1000"})},
    {.name = "format-time", .arguments = "time [zone [pattern]]",
     .summary = "A time as text: ISO 8601, or by a pattern",
     .min_args = 1, .max_args = 3, .takes = "css", .gives = TYPE_STRING, .flags = SLOW,
     .opcode = OP_FORMAT_TIME, .build = build_format_time, .check = check_time},
    {.name = "time-part", .arguments = "time part [zone]",
     .summary = "A time's year, month, day, hour, weekday or the like",
     .min_args = 2, .max_args = 3, .takes = "css", .gives = TYPE_NUMBER, .flags = SLOW,
     .opcode = OP_TIME_PART, .build = build_time_part, .check = check_time},
    {.name = "add-time", .arguments = "time amount unit [zone]",
     .summary = "A time moved by a whole number of units",
     .min_args = 3, .max_args = 4, .takes = "cnss", .gives = TYPE_NUMBER, .flags = SLOW,
     .opcode = OP_ADD_TIME, .build = build_with_two_operands, .check = check_add_time},
    {.name = "start-of", .arguments = "time unit [zone]",
     .summary = "The start of the year, month, week, day or the like",
     .min_args = 2, .max_args = 3, .takes = "css", .gives = TYPE_NUMBER, .flags = SLOW,
     .opcode = OP_START_OF, .build = build_start_of, .check = check_time},
    {.name = "time-between", .arguments = "from to unit [zone]",
     .summary = "The whole units from one time to another",
     .min_args = 3, .max_args = 4, .takes = "ccss", .gives = TYPE_NUMBER, .flags = SLOW,
     .opcode = OP_TIME_BETWEEN, .build = build_with_two_operands, .check = check_time_between},
    {.name = "now", .arguments = "",
     .summary = "The time on the host's clock",
     .min_args = 0, .max_args = 0, .gives = TYPE_NUMBER, .flags = UNFOLDED,
     .opcode = OP_NOW, .build = build_now},
};
/* clang-format on */

DEFINE_FAMILY(times_family, rows);
