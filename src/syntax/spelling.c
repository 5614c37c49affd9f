/* Parses the paths that people try to write, and prints them as a syntax needs them. */
#include "syntax/spelling.h"

#include "base/error.h"
#include "syntax/name.h"
#include "syntax/parser.h"
#include "value/numeric.h"
#include "value/show.h"
#include "json/token.h"

bool keys_add(Keys *keys, Value key)
{
    if (keys->count == MOST_SPELLED_KEYS)
        return false;
    keys->keys[keys->count++] = key;
    return true;
}

/* The key inside brackets: a whole number, or text in either kind of quotes. Otherwise MISSING. */
static Value bracketed_key(const char *start, const char *end)
{
    size_t length = (size_t)(end - start);
    if (length >= 2 && (*start == '"' || *start == '\'') && end[-1] == *start)
        return make_string(start + 1, length - 2);
    if (length == 0 || match_digits(start + (*start == '-'), end) != end)
        return MISSING;
    return *start == '-' ? make_number(number_read(start, end).value) : make_string(start, length);
}

bool keys_read(Keys *keys, const char *text, const char *end)
{
    keys->count = 0;
    for (const char *at = text; at < end;) {
        at += *at == '.';
        const char *stop = at;
        while (stop < end && *stop != '.' && *stop != '[')
            stop++;
        Value key = make_string(at, (size_t)(stop - at));
        if (stop == at && at < end && *at == '[') {
            stop = memchr(at, ']', (size_t)(end - at));
            if (!stop)
                return false;
            key = bracketed_key(at + 1, stop++);
        } else if (stop == at) {
            continue;
        } else if (keys->count && *at == '-' && stop - at > 1 &&
                   match_digits(at + 1, stop) == stop) {
            key = bracketed_key(at, stop);
        }
        if (key.type == ARREXP_MISSING || !keys_add(keys, key))
            return false;
        at = stop;
    }
    return true;
}

bool keys_fit_wildcard(const Keys *keys)
{
    for (size_t i = 0; i < keys->count; i++) {
        Value key = keys->keys[i];
        if (key.type != ARREXP_STRING || !is_plain_name(key.as.string, key.length))
            return false;
    }
    if (keys->count <= 1)
        return keys->count == 1;
    Value first = keys->keys[0];
    return !starts_with_digit(first.as.string, first.as.string + first.length);
}

static bool keys_fit_bare(const Keys *keys)
{
    return keys->count == 1 && keys->keys[0].type == ARREXP_STRING &&
           is_bare_key(keys->keys[0].as.string, keys->keys[0].length);
}

bool keys_are_readable(const Keys *keys, const Syntax *syntax)
{
    return keys_fit_wildcard(keys) ||
           (syntax->field_start && (!syntax->bare_key || keys_fit_bare(keys)));
}

static void append_wildcard(const Keys *keys, const Syntax *syntax)
{
    error_append("%s", syntax->path_start);
    for (size_t i = 0; i < keys->count; i++)
        error_append("%s%s", i ? "." : "",
                     excerpt(keys->keys[i].as.string, keys->keys[i].length).text);
    error_append("%s", syntax->path_end);
}

void keys_append(const Keys *keys, const Syntax *syntax)
{
    assert(keys_are_readable(keys, syntax));
    if (keys->count == 0) {
        error_append("[\"data\"]");
    } else if (keys_fit_wildcard(keys)) {
        append_wildcard(keys, syntax);
    } else if (syntax->bare_key) {
        error_append("%s%s%s", syntax->field_start,
                     excerpt(keys->keys[0].as.string, keys->keys[0].length).text,
                     syntax->field_end);
    } else {
        for (size_t i = 0; i < keys->count; i++)
            error_append("%s%s", i ? ", " : syntax->field_start,
                         excerpt_value(keys->keys[i], &syntax->about).text);
        error_append("%s", syntax->field_end);
    }
}

bool append_item_path(const Keys *keys, const Ast *ast, const char *opening)
{
    Value item = ast_loop_item(ast);
    if (item.type == ARREXP_MISSING || !keys->count || keys->count == MOST_SPELLED_KEYS)
        return false;
    Keys from_item = {1, {item}};
    for (size_t i = 0; i < keys->count; i++)
        keys_add(&from_item, keys->keys[i]);
    error_append("%s", opening);
    keys_append(&from_item, &array_syntax);
    return true;
}

void append_operator(const Syntax *syntax, const char *name)
{
    const Dialect *dialect = syntax->dialect;
    if (dialect)
        error_append("%s%s", dialect->sigil,
                     respell(dialect, make_string(name, strlen(name)), true).text);
    else
        error_append("%s", name);
}

void advise_on_false_wildcard(Value text)
{
    if (text.length > 1 && memchr(text.as.string, ' ', text.length) &&
        memchr(text.as.string + 1, '$', text.length - 1)) {
        error_append("; to join values and text, use concat");
        return;
    }
    Keys keys;
    if (!keys_read(&keys, text.as.string + (*text.as.string == '$'),
                   text.as.string + text.length)) {
        error_append("; to read the data, use field, and go through an array with map");
        return;
    }
    error_append("; to read the data, write ");
    keys_append(&keys, &array_syntax);
}
