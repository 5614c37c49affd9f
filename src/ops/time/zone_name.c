#include "ops/time/zone_name.h"

#include "base/nearest.h"
#include "ops/time/reading.h"
#include "runtime/eval.h"

#include <errno.h>

enum {
    FILE_STEPS = 1 << 14,     /* for a file that failed to load, as it is tried again each time */
    HINT_STEPS = 1 << 14,     /* for a search of all the names */
    REFUSAL_STEPS = 1 << 14,  /* for a name that the host lacks, as its search may be as slow */
    LONGEST_ABBREVIATION = 5, /* such as "ACWST" */
};

static const char *last_word(const char *name, size_t length)
{
    while (length && name[length - 1] != '/')
        length--;
    return name + length;
}

/* The nearest of the system's names, compared whole or by their last words; NULL if none is. */
static const char *nearest_zone(const char *typed, size_t length, bool by_last_word)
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

/* A name with digits gets no guess, since "Etc/GMT+1" is an hour behind UTC and not ahead. */
static void suggest_zone(Heap *heap, Value text)
{
    if (text.length == 0 || text.length >= ZONE_NAME_SIZE || heap->left.steps < HINT_STEPS ||
        is_digit(text.as.string[text.length - 1]))
        return;
    heap->left.steps -= HINT_STEPS;
    const char *city = last_word(text.as.string, text.length);
    const char *name = nearest_zone(text.as.string, text.length, false);
    if (!name)
        name = nearest_zone(city, text.length - (size_t)(city - text.as.string), true);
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
        suggest_zone(&context->heap, text);
    return false;
}

static COLD bool refuse_file(Context *context, const Node *argument, Value text, int reason)
{
    if (reason == ENOMEM) {
        error_out_of_memory();
    } else if (heap_spend(&context->heap, FILE_STEPS) &&
               fail_begin(context, argument->origin->parent)) {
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

static bool take_fixed_zone(Value text, Zone *zone)
{
    Cursor cursor = {text.as.string, text.as.string + text.length};
    *zone = (Zone){.kind = ZONE_FIXED};
    return take_offset(&cursor, &zone->offset) && cursor_done(&cursor);
}

/* A host that gives a zone's offset at any one time has that zone. */
static bool take_hosted_zone(Context *context, const Node *argument, Value text, const char *name,
                             Zone *zone)
{
    *zone = (Zone){.kind = ZONE_HOSTED, .host = &context->program->options, .name = name};
    zone_ask(zone, 0);
    return !zone->refused ||
           (spend(context, argument, REFUSAL_STEPS) && refuse_name(context, argument, text));
}

bool take_zone(Context *context, const Node *argument, Value text, Zone *zone,
               char room[ZONE_NAME_SIZE])
{
    if (same_text(text, STRING_OF("UTC"))) {
        *zone = (Zone){.kind = ZONE_UTC};
        return true;
    }
    if (take_fixed_zone(text, zone))
        return true;
    /* Text that is no name becomes "", which no zone has. */
    bool is_name = is_zone_name(text.as.string, text.length);
    *bytes_copy(room, text.as.string, is_name ? text.length : 0) = '\0';
    if (context->program->options.zone_offset)
        return is_name ? take_hosted_zone(context, argument, text, room, zone)
                       : refuse_name(context, argument, text);
    *zone = (Zone){.kind = ZONE_SYSTEM, .history = catalog_find(room)};
    if (zone->history)
        return true;
    return errno == ENOENT ? refuse_name(context, argument, text)
                           : refuse_file(context, argument, text, errno);
}
