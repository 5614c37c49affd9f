/*
 * Array expressions as text: the scanner checks it, cJSON parses it, and a last pass notes where
 * each node stands.
 *
 * cJSON reads numbers through the locale, by way of a buffer that other threads can rewrite, and
 * gives up on long ones. So it gets a copy in which each number is a 0, and the last pass reads
 * the real ones.
 */
#include "syntax/syntax.h"

#include "base/error.h"
#include "base/number.h"
#include "syntax/parser.h"
#include "json/scan.h"
#include "json/walk.h"

#include <math.h>
#include <pthread.h>

/* Every cJSON parse writes a global. */
static pthread_mutex_t cjson_lock = PTHREAD_MUTEX_INITIALIZER;

/* Returns the string's end, or NULL if cJSON could not hold it. */
static const char *check_string(const Source *source, const char *at)
{
    const char *end = source->text + source->length;
    at = find_special(at + 1, end, false);
    while (*at != '"') {
        uint32_t code;
        at = parser_escape(source, at, &code);
        if (!at)
            return NULL;
        at = find_special(at, end, false);
    }
    return at + 1;
}

static char *prepare(Source *source)
{
    const char *text = source->text;
    const char *end = text + source->length;
    char *copy = arena_copy(&source->arena, text, source->length);
    for (const char *at = text; copy && at < end;) {
        if (*at == '"') {
            at = check_string(source, at);
            if (!at)
                return NULL;
        } else if (is_digit(*at) || *at == '-') {
            copy[at - text] = '0';
            while (!ends_token(++at, end))
                copy[at - text] = ' ';
        } else {
            at++;
        }
    }
    return copy;
}

/* Walks the tree and its text together. Returns the end of the node's text. */
static const char *annotate(const Source *source, cJSON *tree, const char *at)
{
    const char *end = source->text + source->length;
    at = walk_next(at);
    tree->valueint = (int)(at - source->text);
    if (tree->type == cJSON_Number) {
        Reading number = number_read(at, end);
        bool usable = number.faithful || source->options->flags & ARREXP_LENIENT;
        tree->valuedouble = usable ? number.value : (double)NAN;
        return number.end;
    }
    if (tree->type != cJSON_Array && tree->type != cJSON_Object)
        return walk_value(at, end);
    at++;
    for (cJSON *child = tree->child; child; child = child->next)
        at = annotate(source, child, child->string ? walk_value(walk_next(at), end) : at);
    return walk_next(at) + 1;
}

bool parse_json(Source *source)
{
    if (!scan_portable(source->text, source->text + source->length, NULL))
        return false;
    const char *prepared = prepare(source);
    if (!prepared)
        return false;
    if (pthread_mutex_lock(&cjson_lock) == 0) {
        source->parsed = cJSON_ParseWithLength(prepared, source->length + 1);
        pthread_mutex_unlock(&cjson_lock);
    }
    if (!source->parsed) {
        error_out_of_memory(); /* the text is known to be good */
        return false;
    }
    annotate(source, source->parsed, source->text);
    source->formulas = source->parsed;
    source->formula_count = 1;
    return true;
}
