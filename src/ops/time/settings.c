#include "ops/time/settings.h"

#include "base/nearest.h"
#include "compile/warn.h"
#include "ops/time/zone_name.h"
#include "runtime/eval.h"

enum {
    SETTING_STEPS = 32,  /* to take one, apart from its bytes */
    QUESTION_STEPS = 16, /* to find an offset in a zone's history or by its rule */
    HOST_QUESTION_STEPS = 256,
    LONGEST_SHARED = 256, /* bytes; see is_worth_preparing() */
};

/* A call's table. */
typedef struct {
    Settings settings;
    Role unprepared[MOST_TIME_ARGS];
} Prepared;

static COLD bool refuse_part(Context *context, const Node *argument, Role role, Value text)
{
    fail_argument(context, argument, role == ROLE_UNIT ? "a unit of time" : "a part of a time",
                  text);
    if (context->quiet)
        return false;
    size_t count = role == ROLE_UNIT ? UNIT_COUNT : PART_COUNT;
    Nearest nearest = nearest_start(text.as.string, text.length);
    for (size_t i = 0; i < count; i++)
        nearest_offer(&nearest, part_names[i], strlen(part_names[i]));
    if (nearest_suggest(&nearest, "\"", "\""))
        return false;
    for (size_t i = 0; i < count; i++)
        error_append("%s%s", i == 0 ? "; use " : i + 1 < count ? ", " : " or ", part_names[i]);
    return false;
}

static bool take_part(Context *context, const Node *argument, Role role, Value text, Part *part)
{
    bool plural = role == ROLE_UNIT && text.length && text.as.string[text.length - 1] == 's';
    Value singular = make_string(text.as.string, text.length - plural);
    for (size_t i = 0; i < (role == ROLE_UNIT ? UNIT_COUNT : PART_COUNT); i++) {
        if (same_text(singular, make_string(part_names[i], strlen(part_names[i])))) {
            *part = (Part)i;
            return true;
        }
    }
    return refuse_part(context, argument, role, text);
}

static COLD bool refuse_pattern(Context *context, const Node *argument, Value text,
                                const char *fault, Cursor culprit)
{
    fail_argument(context, argument, "a pattern such as \"%Y-%m-%d\"", text);
    if (context->quiet)
        return false;
    if (culprit.at)
        error_append("; %s %s", excerpt(culprit.at, cursor_left(&culprit)).text, fault);
    else
        error_append("; %s", fault);
    return false;
}

static bool take_setting(Context *context, const Node *argument, Role role, Value text,
                         Settings *settings)
{
    if (role == ROLE_ZONE)
        return take_zone(context, argument, text, &settings->zone, settings->zone_name);
    if (role == ROLE_UNIT || role == ROLE_PART)
        return take_part(context, argument, role, text, &settings->part);
    Cursor culprit = {0};
    const char *fault = time_pattern_check(
        text_of_pattern(text), role == ROLE_READ_PATTERN ? FOR_READING : FOR_WRITING, &culprit);
    return !fault || refuse_pattern(context, argument, text, fault, culprit);
}

static bool buy_setting(Context *context, const Node *argument, Role role, Value text,
                        Settings *settings)
{
    return spend(context, argument, SETTING_STEPS + (uint64_t)text.length) &&
           take_setting(context, argument, role, text, settings);
}

bool settings_take(Context *context, const Node *node, const Value *args, Settings *settings)
{
    const Prepared *prepared = node->table;
    settings->zone = prepared->settings.zone;
    settings->part = prepared->settings.part;
    for (uint32_t i = 0; i < node->count; i++) {
        Role role = prepared->unprepared[i];
        if (role && !buy_setting(context, &node->args[i], role, args[i], settings))
            return false;
    }
    return true;
}

bool settings_check(Context *context, const Node *node)
{
    const Prepared *prepared = node->table;
    for (uint32_t i = 0; i < node->count; i++) {
        Role role = prepared->unprepared[i];
        Value text = literal_arg(node, i);
        Settings unused;
        if (role && text.type == ARREXP_STRING &&
            !buy_setting(context, &node->args[i], role, text, &unused))
            return false;
    }
    return true;
}

bool settings_pay(Context *context, const Node *node, const Settings *settings)
{
    const Zone *zone = &settings->zone;
    uint64_t price = zone->kind == ZONE_HOSTED ? HOST_QUESTION_STEPS : QUESTION_STEPS;
    if (!spend(context, node, zone->questions * price))
        return false;
    if (zone->refused)
        fail(context, node, "got no offset from the host for that time in \"%s\"", zone->name);
    return !zone->refused;
}

/* Whether a constant stands in the text as it is, and so was neither folded nor named. */
static bool is_written_out(const Node *constant)
{
    return !constant->origin->row && !origin_is_wildcard(constant->origin);
}

/* Many calls could share one long constant, and compiling must not go through it for each. */
static bool is_worth_preparing(const Node *argument)
{
    return is_constant(argument) && argument->constant.type == ARREXP_STRING &&
           (is_written_out(argument) || argument->constant.length <= LONGEST_SHARED);
}

/*
 * A bad constant that folding made is left to fail when it is reached, as it would if it were not
 * folded. So is one inside `try`, which may be there for a zone that some machines lack.
 */
static bool prepare(Compiler *compiler, const Node *argument, Role *role, Settings *settings)
{
    Context *folder = &compiler->folder;
    bool must_be_good = is_written_out(argument) && !compiler->guarded;
    folder->quiet = !must_be_good;
    bool good = take_setting(folder, argument, *role, argument->constant, settings);
    folder->quiet = 0;
    if (good)
        *role = ROLE_OPERAND;
    else if (must_be_good || error_last()->kind == ARREXP_ERROR_MEMORY)
        return compile_promote_error();
    return true;
}

/* Another library's pattern, such as "YYYY-MM-DD", is valid here but only stands for itself. */
static bool warn_of_pattern(Compiler *compiler, const Node *argument, Role role)
{
    Value text = argument->constant;
    if ((role != ROLE_READ_PATTERN && role != ROLE_WRITE_PATTERN) || !is_constant(argument) ||
        !is_written_out(argument) || text.type != ARREXP_STRING || !text.length ||
        memchr(text.as.string, '%', text.length))
        return true;
    return warn_at(compiler, argument->origin,
                   "a pattern with no % is plain text; write the parts of a time as in "
                   "\"%Y-%m-%d %H:%M:%S\"");
}

bool settings_build(Call *call, const Role roles[MOST_TIME_ARGS])
{
    Prepared *prepared = call_rest(call) ? call_table(call, sizeof *prepared) : NULL;
    if (!prepared)
        return false;
    assert(call->node->count <= MOST_TIME_ARGS);
    for (uint32_t i = 0; i < call->node->count; i++) {
        const Node *argument = &call->node->args[i];
        Role *role = &prepared->unprepared[i];
        *role = roles[i];
        if (*role == ROLE_ZONE) {
            catalog_hold();
            if (!call_own(call, NULL, catalog_release))
                return false;
        }
        if (!warn_of_pattern(call->compiler, argument, *role))
            return false;
        if (*role && is_worth_preparing(argument) &&
            !prepare(call->compiler, argument, role, &prepared->settings))
            return false;
    }
    return true;
}
