/*
 * The operators on times.
 *
 * Besides its operands, an operator has settings: the arguments that give its timezone, its unit or
 * part, and its format. A constant setting is prepared once at compile time, and any other is
 * parsed at each call.
 */
#include "ops/core/common.h"
#include "ops/family.h"

#include "advice/warn.h"
#include "base/nearest.h"
#include "compile/call.h"
#include "eval/eval.h"
#include "ops/time/format.h"
#include "ops/time/timezone.h"
#include "passes/warn.h"
#include "program/context.h"
#include "value/numeric.h"

#include <errno.h>

INLINE TimeCursor cursor_of(Value text)
{
    return (TimeCursor){text.as.string, text.as.string + text.length};
}

/* As fail_argument(), and adds advice unless that is NULL. Returns false. */
static COLD bool refuse(Context *context, const Node *argument, const char *needs, Value got,
                        const char *advice)
{
    fail_argument(context, argument, needs, got);
    if (advice && !context->quiet)
        error_append("; %s", advice);
    return false;
}

/* ---- Timezones by name ----------------------------------------------------------------------- */

enum {
    FILE_STEPS = 1 << 14,     /* for a file that failed to load, as it is tried again each time */
    HINT_STEPS = 1 << 14,     /* for a search of all the names */
    REFUSAL_STEPS = 1 << 14,  /* for a name that the host lacks, as it may have searched */
    LONGEST_ABBREVIATION = 5, /* such as "ACWST" */
};

static const char *last_word(const char *name, size_t length)
{
    while (length && name[length - 1] != '/')
        length--;
    return name + length;
}

/* The nearest of the system's names, compared whole or by their last words; NULL if none is. */
static const char *nearest_timezone(const char *typed, size_t length, bool by_last_word)
{
    Nearest nearest = nearest_start(typed, length);
    /* "PST" is one letter from "EST", but hours away. Only its case may be wrong. */
    if (length <= LONGEST_ABBREVIATION)
        nearest.distance = 1;
    const char *best = NULL;
    const char *name;
    for (size_t i = 0; (name = catalog_name_at(i)); i++) {
        const char *offered = by_last_word ? last_word(name, strlen(name)) : name;
        size_t distance = nearest.distance;
        nearest_offer(&nearest, offered, strlen(offered));
        best = nearest.distance < distance ? name : best;
    }
    return best;
}

/* A name that ends in a digit gets no suggestion, since "Etc/GMT+1" is behind UTC and not ahead. */
static void suggest_timezone(Heap *heap, Value text)
{
    if (text.length == 0 || text.length >= TIMEZONE_NAME_SIZE || heap->left.steps < HINT_STEPS ||
        is_digit(text.as.string[text.length - 1]))
        return;
    heap->left.steps -= HINT_STEPS;
    const char *city = last_word(text.as.string, text.length);
    const char *name = nearest_timezone(text.as.string, text.length, false);
    if (!name)
        name = nearest_timezone(city, text.length - (size_t)(city - text.as.string), true);
    if (name)
        error_append("; did you mean \"%s\"?", name);
}

static COLD bool refuse_name(Context *context, const Node *argument, Value text)
{
    bool hosted = context->program->options.zone_offset != NULL;
    fail_argument(context, argument, "a zone such as \"UTC\", \"+05:30\" or \"Europe/Berlin\"",
                  text);
    if (context->quiet)
        return false;
    if (text.length && memchr(text.as.string, '%', text.length))
        error_append("; a pattern comes after the zone, so put \"UTC\" before it");
    else if (hosted)
        error_append("; the host has no zone of that name");
    else if (!catalog_name_at(0))
        error_append("; this system has no named zones, so install tzdata");
    else
        suggest_timezone(&context->heap, text);
    return false;
}

static COLD bool refuse_file(Context *context, const Node *argument, Value text, int reason)
{
    if (reason == ENOMEM) {
        error_out_of_memory();
    } else if (heap_charge(&context->heap, FILE_STEPS) &&
               fail_begin(context, argument->ast->parent)) {
        error_append("cannot load the zone \"%s\": the system's data ",
                     excerpt(text.as.string, text.length).text);
        if (reason == EINVAL)
            error_append("is damaged, or counts leap seconds");
        else
            error_append("could not be read (errno %d)", reason);
    }
    fail_here(argument);
    return false;
}

/* The host knows a timezone if it can give its offset at any one instant. */
static bool take_host_timezone(Context *context, const Node *argument, Value text, const char *name,
                               Timezone *tz)
{
    *tz = (Timezone){.kind = TIMEZONE_HOST, .host = &context->program->options, .name = name};
    timezone_query(tz, 0);
    return !tz->refused ||
           (charge(context, argument, REFUSAL_STEPS) && refuse_name(context, argument, text));
}

/*
 * Finds a timezone by name. The result may point into `room`, and the program must hold a reference
 * to the catalog.
 */
static bool take_timezone(Context *context, const Node *argument, Value text, Timezone *tz,
                          char room[TIMEZONE_NAME_SIZE])
{
    if (same_text(text, STRING_OF("UTC"))) {
        *tz = (Timezone){.kind = TIMEZONE_UTC};
        return true;
    }
    TimeCursor cursor = cursor_of(text);
    *tz = (Timezone){.kind = TIMEZONE_FIXED};
    if (take_offset(&cursor, &tz->offset) && cursor_done(&cursor))
        return true;
    /* Text that cannot be a name is looked up as "", which no timezone has. */
    bool is_name = is_timezone_name(text.as.string, text.length);
    *bytes_copy(room, text.as.string, is_name ? text.length : 0) = '\0';
    if (context->program->options.zone_offset)
        return is_name ? take_host_timezone(context, argument, text, room, tz)
                       : refuse_name(context, argument, text);
    *tz = (Timezone){.kind = TIMEZONE_SYSTEM, .tzif = catalog_find(room)};
    if (tz->tzif)
        return true;
    return errno == ENOENT ? refuse_name(context, argument, text)
                           : refuse_file(context, argument, text, errno);
}

/* ---- Settings -------------------------------------------------------------------------------- */

enum {
    MOST_TIME_ARGS = 4,
    CALL_STEPS = 8,     /* besides the cost of a SLOW operator, and of its text */
    SETTING_STEPS = 32, /* to parse a setting, besides a step for each byte */
    QUERY_STEPS = 16,   /* to find an offset in a TZif file */
    HOST_QUERY_STEPS = 256,
    LONGEST_SHARED = 256, /* bytes; see is_worth_preparing() */
};

typedef enum {
    AS_OPERAND, /* not a setting */
    AS_TIMEZONE,
    AS_UNIT,
    AS_PART,
    AS_READ_FORMAT,
    AS_WRITE_FORMAT,
} TimeRole;

/* The TimeRole of each argument, by opcode. */
static const uint8_t roles[][MOST_TIME_ARGS] = {
    [OP_PARSE_TIME] = {AS_OPERAND, AS_TIMEZONE, AS_READ_FORMAT},
    [OP_FORMAT_TIME] = {AS_OPERAND, AS_TIMEZONE, AS_WRITE_FORMAT},
    [OP_TIME_PART] = {AS_OPERAND, AS_PART, AS_TIMEZONE},
    [OP_START_OF] = {AS_OPERAND, AS_UNIT, AS_TIMEZONE},
    [OP_ADD_TIME] = {AS_OPERAND, AS_OPERAND, AS_UNIT, AS_TIMEZONE},
    [OP_TIME_BETWEEN] = {AS_OPERAND, AS_OPERAND, AS_UNIT, AS_TIMEZONE},
};

typedef struct {
    Timezone tz;
    TimePart part;
    char timezone_name[TIMEZONE_NAME_SIZE];
} TimeSettings;

/* What a call prepares: its constant settings, and the roles of those that are left to run time. */
typedef struct {
    TimeSettings settings;
    TimeRole unprepared[MOST_TIME_ARGS];
} PreparedTime;

static COLD bool refuse_part(Context *context, const Node *argument, TimeRole role, Value text)
{
    fail_argument(context, argument, role == AS_UNIT ? "a unit of time" : "a part of a time", text);
    if (context->quiet)
        return false;
    size_t count = role == AS_UNIT ? UNIT_COUNT : PART_COUNT;
    Nearest nearest = nearest_start(text.as.string, text.length);
    for (size_t i = 0; i < count; i++)
        nearest_offer(&nearest, part_names[i], strlen(part_names[i]));
    if (nearest_suggest(&nearest, "\"", "\""))
        return false;
    for (size_t i = 0; i < count; i++)
        error_append("%s%s", i == 0 ? "; use " : i + 1 < count ? ", " : " or ", part_names[i]);
    return false;
}

static bool take_part(Context *context, const Node *argument, TimeRole role, Value text,
                      TimePart *part)
{
    bool plural = role == AS_UNIT && text.length && text.as.string[text.length - 1] == 's';
    Value singular = make_string(text.as.string, text.length - plural);
    for (size_t i = 0; i < (role == AS_UNIT ? UNIT_COUNT : PART_COUNT); i++) {
        if (same_text(singular, make_string(part_names[i], strlen(part_names[i])))) {
            *part = (TimePart)i;
            return true;
        }
    }
    return refuse_part(context, argument, role, text);
}

static bool take_setting(Context *context, const Node *argument, TimeRole role, Value text,
                         TimeSettings *settings)
{
    if (role == AS_TIMEZONE)
        return take_timezone(context, argument, text, &settings->tz, settings->timezone_name);
    if (role == AS_UNIT || role == AS_PART)
        return take_part(context, argument, role, text, &settings->part);
    TimeCursor culprit = {0};
    const char *fault = time_format_check(
        cursor_of(text), role == AS_READ_FORMAT ? FOR_READING : FOR_WRITING, &culprit);
    if (!fault)
        return true;
    refuse(context, argument, "a pattern such as \"%Y-%m-%d\"", text, culprit.at ? NULL : fault);
    if (culprit.at && !context->quiet)
        error_append("; %s %s", excerpt(culprit.at, cursor_left(&culprit)).text, fault);
    return false;
}

/* Gives a call's settings from those of its arguments that are known. A format is only checked. */
INLINE bool settings_take(Context *context, const Node *node, const Value *args,
                          TimeSettings *settings)
{
    const PreparedTime *prepared = node->table;
    settings->tz = prepared->settings.tz;
    settings->part = prepared->settings.part;
    for (uint32_t i = 0; i < node->count; i++) {
        TimeRole role = prepared->unprepared[i];
        if (!role || args[i].type != ARREXP_STRING)
            continue;
        if (!charge(context, &node->args[i], SETTING_STEPS + (uint64_t)args[i].length) ||
            !take_setting(context, &node->args[i], role, args[i], settings))
            return false;
    }
    return true;
}

/* For ARREXP_CHECK: raises the error of a constant that could not be prepared. */
static bool settings_check(Context *context, const Node *node)
{
    Value args[MOST_TIME_ARGS];
    for (uint32_t i = 0; i < node->count; i++)
        args[i] = literal_arg(node, i);
    return settings_take(context, node, args, &(TimeSettings){0});
}

/* Charges for the queries of the timezone. Fails if the host did not answer one. */
static bool charge_queries(Context *context, const Node *node, const Timezone *tz)
{
    uint64_t price = tz->kind == TIMEZONE_HOST ? HOST_QUERY_STEPS : QUERY_STEPS;
    if (!charge(context, node, tz->queries * price))
        return false;
    if (tz->refused)
        fail(context, node, "got no offset from the host for that time in \"%s\"", tz->name);
    return !tz->refused;
}

/* Many calls could share one long named constant, and compiling must not scan it once for each. */
static bool is_worth_preparing(const Node *argument)
{
    return is_constant(argument) && argument->constant.type == ARREXP_STRING &&
           (ast_is_bare_literal(argument->ast) || argument->constant.length <= LONGEST_SHARED);
}

/*
 * A bad literal is a build error. A bad constant that came from folding fails only when it is
 * evaluated, as it would without folding. So does one inside `try`, which may be there because some
 * machines lack the timezone.
 */
static bool prepare(Call *call, const Node *argument, TimeRole *role, TimeSettings *settings)
{
    Context *folder = call->context;
    bool must_be_good = ast_is_bare_literal(argument->ast) && !call->caught;
    folder->quiet = !must_be_good;
    bool good = take_setting(folder, argument, *role, argument->constant, settings);
    folder->quiet = 0;
    if (good)
        *role = AS_OPERAND;
    else if (must_be_good || error_last()->kind == ARREXP_ERROR_MEMORY)
        return call_fail_now();
    return true;
}

/* A format in another style, such as "YYYY-MM-DD", is valid here, but is only literal text. */
static bool warn_of_format(Call *call, const Node *argument, TimeRole role)
{
    Value text = argument->constant;
    if ((role != AS_READ_FORMAT && role != AS_WRITE_FORMAT) || !is_constant(argument) ||
        !ast_is_bare_literal(argument->ast) || text.type != ARREXP_STRING || !text.length ||
        memchr(text.as.string, '%', text.length))
        return true;
    return warn_at(call->source, argument->ast, WARNING_BASIC,
                   "a pattern with no % is plain text; write the parts of a time as in "
                   "\"%Y-%m-%d %H:%M:%S\"");
}

static bool is_utc(const Timezone *tz, Value name)
{
    static const char *const names[] = {"UTC",       "Etc/UTC",      "GMT", "Etc/GMT",
                                        "Zulu",      "Etc/Zulu",     "UCT", "Etc/UCT",
                                        "Universal", "Etc/Universal"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (same_text(name, make_string(names[i], strlen(names[i]))))
            return true;
    }
    return tz->kind == TIMEZONE_FIXED && tz->offset == 0;
}

/* Looks for a format that reads a time, but most likely another one than the text means. */
static bool warn_of_reading(Call *call, const PreparedTime *prepared)
{
    const Node *node = call->node;
    if (node->opcode != OP_PARSE_TIME || node->count < 3 || prepared->unprepared[2])
        return true;
    const Ast *format = node->args[2].ast;
    FormatGaps gaps = time_format_gaps(cursor_of(node->args[2].constant));
    const Timezone *tz = &prepared->settings.tz;
    bool utc = !prepared->unprepared[1] && is_utc(tz, node->args[1].constant);
    if (gaps.literal_z && !utc &&
        !warn_at(
            call->source, format, WARNING_EXTRA,
            "the Z in this format is plain text, so the time is read in the given timezone and "
            "not in UTC; write %z in place of the Z"))
        return false;
    return !gaps.no_year ||
           warn_at(call->source, format, WARNING_EXTRA,
                   "this format has a day but no year, so every time will be in 1970; add the year "
                   "to the text, and %Y to the format");
}

/* Prepares the constant settings of a call. */
static bool build_settings(Call *call)
{
    PreparedTime *prepared = call_table(call, sizeof *prepared);
    if (!prepared)
        return false;
    assert(call->node->count <= MOST_TIME_ARGS);
    for (uint32_t i = 0; i < call->node->count; i++) {
        const Node *argument = &call->node->args[i];
        TimeRole *role = &prepared->unprepared[i];
        *role = roles[call->node->opcode][i];
        if (*role == AS_TIMEZONE) {
            catalog_retain();
            if (!call_own(call, NULL, catalog_release))
                return false;
        }
        if (!warn_of_format(call, argument, *role))
            return false;
        if (*role && is_worth_preparing(argument) &&
            !prepare(call, argument, role, &prepared->settings))
            return false;
    }
    return warn_of_reading(call, prepared);
}

/* ---- The operators --------------------------------------------------------------------------- */

/* A call whose arguments are evaluated. */
typedef struct {
    Context *context;
    const Node *node;
    const Value *args;
    TimeSettings settings;
} TimeCall;

typedef Value TimeWork(TimeCall *call);

static COLD Value refuse_mismatch(const TimeCall *call, const ParsedTime *parsed)
{
    Value text = call->args[0];
    refuse(call->context, call->node->args, "a time that fits the pattern", text, parsed->fault);
    if (parsed->fault || call->context->quiet)
        return FAILURE;
    size_t left = text.length - (size_t)(parsed->at - text.as.string);
    if (left)
        error_append("; expected %s at \"%s\"", parsed->expected, excerpt(parsed->at, left).text);
    else
        error_append("; expected %s at its end", parsed->expected);
    return FAILURE;
}

static COLD Value fail_range(const TimeCall *call)
{
    return fail(call->context, call->node, "meets a time outside the years 1 to 9999");
}

static COLD bool refuse_number(Context *context, const Node *argument, Value number)
{
    static const char advice[] =
        "a time counts milliseconds, so divide microseconds by 1000 and nanoseconds by 1000000";
    return refuse(context, argument, "a time within the years 1 to 9999", number,
                  is_finite(nearest_double(number)) ? advice : NULL);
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

static bool take_iso(Context *context, const Node *argument, Value text, ParsedTime *parsed)
{
    return charge(context, argument, text.length) &&
           (read_iso(text.as.string, text.length, parsed) ||
            refuse(context, argument, "an ISO 8601 time such as \"2026-03-01T12:30:00Z\"", text,
                   parsed->fault ? parsed->fault
                                 : "to read another form, give parse-time a pattern"));
}

static Time time_of_parsed(Timezone *tz, const ParsedTime *parsed)
{
    return parsed->has_offset ? parsed->local - parsed->offset * SECOND
                              : timezone_resolve(tz, parsed->local);
}

/* As seconds, these run from 1980 to 2100. As milliseconds they are in the first weeks of 1970. */
static bool looks_like_seconds(Time time)
{
    return time >= 315532800 && time < 4102444800;
}

/* Whether another of these operators gave the argument, or its author has scaled it. */
static COLD bool is_computed_time(const Node *argument)
{
    const Ast *ast = argument->ast;
    if (ast->kind != AST_CALL)
        return false;
    Opcode opcode = ast->callee->opcode;
    return opcode == OP_PARSE_TIME || opcode == OP_ADD_TIME || opcode == OP_START_OF ||
           opcode == OP_NOW || opcode == OP_MULTIPLY;
}

/* Reads an argument that is a number of milliseconds or ISO 8601 text. */
static bool take_time(TimeCall *call, size_t index, Time *time)
{
    const Node *argument = &call->node->args[index];
    Value value = call->args[index];
    if (value.type != ARREXP_STRING)
        return take_number(call->context, argument, value, time) &&
               (LIKELY(!looks_like_seconds(*time)) || !may_warn(call->context) ||
                is_computed_time(argument) || warn_of_seconds(call->context, argument, value) ||
                !failed(fail_here(argument)));
    ParsedTime parsed;
    if (!take_iso(call->context, argument, value, &parsed))
        return false;
    *time = time_of_parsed(&call->settings.tz, &parsed);
    return time_in_range(*time) || !failed(fail_range(call));
}

/* Reads the first argument, whose local time must be in range too. */
static bool take_moment(TimeCall *call, Moment *moment)
{
    Timezone *tz = &call->settings.tz;
    Time time = 0;
    if (!take_time(call, 0, &time))
        return false;
    *moment = (Moment){time, timezone_offset(tz, time), tz};
    return time_in_range(time + moment->offset * SECOND) || !failed(fail_range(call));
}

static bool take_amount(Context *context, const Node *argument, Value amount)
{
    return (is_finite(amount.as.number) && amount.as.number == trunc(amount.as.number)) ||
           refuse(context, argument, "a whole number", amount,
                  "for part of a unit, use a smaller one");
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
    Value format = call->args[2];
    /* A directive of two bytes may try twelve names. */
    if (!charge(call->context, call->node, text.length + UINT64_C(2) * format.length))
        return FAILURE;
    ParsedTime parsed;
    if (!time_format_read(cursor_of(format), text.as.string, text.length, &parsed))
        return refuse_mismatch(call, &parsed);
    return give_time(call, time_of_parsed(&call->settings.tz, &parsed));
}

static Value format_time(TimeCall *call)
{
    Heap *heap = &call->context->heap;
    bool iso = call->node->count < 3;
    TimeCursor format = iso ? cursor_over("") : cursor_of(call->args[2]);
    Moment moment;
    if (!take_moment(call, &moment) || !charge(call->context, call->node, cursor_left(&format)))
        return FAILURE;
    char *start = heap_begin_text(heap, iso ? ISO_SIZE : time_format_size(format));
    if (!start)
        return fail_here(call->node);
    char *end = iso ? write_iso(start, moment) : time_format_write(start, format, moment);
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
    TimeUnit unit = call->settings.part;
    if (fabs(amount) > (double)most_units(unit))
        return fail_range(call);
    return give_time(call, time_add(&call->settings.tz, time, (int64_t)amount, unit));
}

static Value start_of(TimeCall *call)
{
    Time time = 0;
    if (!take_time(call, 0, &time))
        return FAILURE;
    return give_time(call, time_start_of(&call->settings.tz, time, call->settings.part));
}

static Value units_between(TimeCall *call)
{
    Time from = 0;
    Time to = 0;
    if (!take_time(call, 0, &from) || !take_time(call, 1, &to))
        return FAILURE;
    return make_number((double)time_between(&call->settings.tz, from, to, call->settings.part));
}

/* This is not inlined, because its callers are recursive and must keep their stack frames small. */
static NOINLINE Value perform(Context *context, const Node *node, const Value *args, TimeWork *work)
{
    TimeCall call;
    call.context = context;
    call.node = node;
    call.args = args;
    if (!charge(context, node, CALL_STEPS) || !settings_take(context, node, args, &call.settings))
        return FAILURE;
    Value result = work(&call);
    /* A limit error must not be replaced by a runtime error, which `try` would catch. */
    if (!call.settings.tz.queries || (failed(result) && error_last()->kind != ARREXP_ERROR_RUNTIME))
        return result;
    return charge_queries(context, node, &call.settings.tz) ? result : FAILURE;
}

static Value evaluate(Context *context, const Node *node, TimeWork *work)
{
    Value args[MOST_TIME_ARGS];
    return all_args(context, node, args) ? perform(context, node, args, work) : FAILURE;
}

DEFINE_OPERATOR(op_parse_time, evaluate, parse_time)
DEFINE_OPERATOR(op_format_time, evaluate, format_time)
DEFINE_OPERATOR(op_time_part, evaluate, part_of_time)
DEFINE_OPERATOR(op_add_time, evaluate, add_time)
DEFINE_OPERATOR(op_start_of, evaluate, start_of)
DEFINE_OPERATOR(op_time_between, evaluate, units_between)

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

static bool check_time_at(Context *context, const Node *node, size_t index)
{
    Value value = literal_arg(node, index);
    ParsedTime parsed;
    Time time = 0;
    if (value.type == ARREXP_STRING)
        return take_iso(context, &node->args[index], value, &parsed);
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
static const Operator operators[] = {
    {SIGNATURE("parse-time", "text [zone [pattern]]", 1, 3, .takes = "sss", .gives = TYPE_NUMBER,
               .flags = SLOW),
     .summary = "The time that text gives, in milliseconds since 1970", .opcode = OP_PARSE_TIME,
     .build = build_settings, .check = check_parse_time,
     .advice = ADVICE({1, TYPE_NUMBER, "a number of milliseconds is a time already; multiply "
                                       "seconds by 1000"})},
    {SIGNATURE("format-time", "time [zone [pattern]]", 1, 3, .takes = "css", .gives = TYPE_STRING,
               .flags = SLOW),
     .summary = "A time as text: ISO 8601, or by a pattern", .opcode = OP_FORMAT_TIME,
     .build = build_settings, .check = check_time},
    {SIGNATURE("time-part", "time part [zone]", 2, 3, .takes = "css", .gives = TYPE_NUMBER,
               .flags = SLOW),
     .summary = "A time's year, month, day, hour, weekday or the like", .opcode = OP_TIME_PART,
     .build = build_settings, .check = check_time},
    {SIGNATURE("add-time", "time amount unit [zone]", 3, 4, .takes = "cnss", .gives = TYPE_NUMBER,
               .flags = SLOW),
     .summary = "A time moved by a whole number of units", .opcode = OP_ADD_TIME,
     .build = build_settings, .check = check_add_time},
    {SIGNATURE("start-of", "time unit [zone]", 2, 3, .takes = "css", .gives = TYPE_NUMBER,
               .flags = SLOW),
     .summary = "The start of the year, month, week, day or the like", .opcode = OP_START_OF,
     .build = build_settings, .check = check_time},
    {SIGNATURE("time-between", "from to unit [zone]", 3, 4, .takes = "ccss", .gives = TYPE_NUMBER,
               .flags = SLOW),
     .summary = "The whole units from one time to another", .opcode = OP_TIME_BETWEEN,
     .build = build_settings, .check = check_time_between},
    {SIGNATURE("now", "", 0, 0, .gives = TYPE_NUMBER, .flags = IMPURE | READS_CLOCK),
     .summary = "The time on the host's clock", .opcode = OP_NOW},
};
/* clang-format on */

DEFINE_FAMILY(time_family, operators);
