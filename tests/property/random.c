#include "property/random.h"

#include "json/token.h"

#include <string.h>

/* SplitMix64, by Steele, Lea and Flood. */
uint64_t random_bits(void)
{
    static uint64_t state = 1;
    uint64_t z = state += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return z ^ z >> 31;
}

size_t random_below(size_t limit)
{
    return (size_t)(random_bits() % limit);
}

static void add_token(Text *out, const char *token)
{
    static const char *const spaces[] = {"", "", "", "", " ", " ", "\t", "\r\n", "         "};
    text_add(out, token);
    text_add(out, PICK(spaces));
}

static void add_string(Text *out)
{
    static const char *const pieces[] = {"a",   "b",   "name", " ", "0",       "{[,:]}",
                                         "é",   "ß",   "€",    "😀", "\\\"",    "\\\\",
                                         "\\n", "\\/", "true", "x", "\\u00e9", "\\ud83d\\ude00"};
    text_add(out, "\"");
    for (size_t count = random_below(random_below(8) ? 4 : 50); count > 0; count--)
        text_add(out, PICK(pieces));
    add_token(out, "\"");
}

static void add_key(Text *out, const char *const *keys)
{
    size_t count = 0;
    while (keys[count])
        count++;
    const char *key = keys[random_below(count + 1)];
    if (!key) {
        add_string(out);
        return;
    }
    text_add(out, "\"");
    for (; *key; key++) {
        if (*key == '"' || ((unsigned char)*key < 128 && !random_below(60)))
            text_printf(out, "\\u%04x", (unsigned)*key);
        else
            text_append(out, key, 1);
    }
    add_token(out, "\"");
}

static void add_container(Text *out, const char *const *keys, int depth, bool object, size_t count)
{
    add_token(out, object ? "{" : "[");
    for (size_t i = 0; i < count; i++) {
        add_token(out, i ? "," : "");
        if (object) {
            add_key(out, keys);
            add_token(out, ":");
        }
        random_json(out, keys, depth - 1);
    }
    add_token(out, object ? "}" : "]");
}

void random_object(Text *out, const char *const *keys, int depth)
{
    add_container(out, keys, depth, true, random_below(10));
}

void random_json(Text *out, const char *const *keys, int depth)
{
    static const char *const atoms[] = {"true",  "false",   "null",       "0",   "-0",
                                        "1",     "2",       "-17",        "0.5", "1e3",
                                        "1E+21", "-2.5e-7", "1234567.125"};
    size_t kind = random_below(depth > 0 ? 7 : 5);
    if (kind < 3)
        add_token(out, PICK(atoms));
    else if (kind < 5)
        add_string(out);
    else
        add_container(out, keys, depth, kind == 5, random_below(5));
}

void random_scalar(Text *out)
{
    random_json(out, NULL, 0);
    while (is_space(out->bytes[out->length - 1]))
        out->bytes[--out->length] = '\0';
}

void random_variation(Text *out, const Text *model, void (*add_scalar)(Text *out))
{
    const char *end = model->bytes + model->length;
    for (const char *at = model->bytes, *after; at < end; at = after) {
        bool token = !is_space(*at) && !strchr("{}[]:,", *at);
        after = token ? walk_value(at, end) : at + 1;
        if (token && *skip_space(after, end) != ':')
            add_scalar(out);
        else
            text_append(out, at, (size_t)(after - at));
    }
}

void random_damage(Text *text)
{
    static const char bytes[] =
        "\"\\{}[],: \n-+.0eEtu/\x1F\x7F\x80\xBF\xC0\xC2\xE0\xED\xF0\xF4\xF5";
    char *at = text->bytes + random_below(text->length);
    if (random_below(4) || text->length == 1)
        *at = PICK(bytes);
    else
        memmove(at, at + 1, text->length-- - (size_t)(at - text->bytes));
}
