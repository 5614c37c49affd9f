/* Every scanner finds the same records in a text, valid or damaged, however the text is split. */
#include "property/random.h"
#include "support/scanners.h"
#include "support/splitters.h"
#include "support/suite.h"

#include <stdlib.h>

enum {
    ROUNDS = 1500
};

static const char *const keys[] = {"a", "b", "n", NULL};
static const char *const other_keys[] = {"\"x\"", "\"\\u0078\"", "\"ab\"", "\"\\ud83d\""};

/* Adds an array, and returns its length. Some are nested deeper than a block has bytes. */
static size_t add_array(Text *text)
{
    size_t count = random_below(random_below(16) ? 12 : 2 * MOST_SPLIT_MARKS);
    text_add(text, "[");
    for (size_t i = 0; i < count; i++) {
        size_t depth = random_below(40) ? 0 : random_below(200);
        text_add(text, i ? "," : "");
        text_repeat(text, "[", depth);
        random_json(text, keys, (int)random_below(3));
        text_repeat(text, "]", depth);
    }
    text_add(text, "]");
    return count;
}

/* Adds a value with an array at the path a.1.b, and returns the length of the array. */
static size_t add_envelope(Text *text)
{
    text_printf(text, "{%s:", PICK(other_keys));
    random_json(text, keys, 3);
    text_add(text, random_below(2) ? ", \"a\": [" : ",\"\\u0061\":[");
    random_json(text, keys, 2);
    text_add(text, ",{\"b\":");
    size_t count = add_array(text);
    text_printf(text, "},{\"b\":[1]}],%s:", PICK(other_keys));
    random_json(text, keys, 3);
    text_add(text, "}");
    return count;
}

static size_t add_value(Text *text, Framing framing)
{
    if (framing.path)
        return add_envelope(text);
    if (framing.framing == ARREXP_ELEMENTS)
        return add_array(text);
    random_json(text, keys, (int)random_below(4));
    return 1;
}

static void add_separator(Text *text, size_t value_start, arrexp_framing framing)
{
    static const char *const separators[] = {"\n", " ", "\r\n", "\n\x1E", "\n\n  "};
    for (size_t i = value_start; framing == ARREXP_LINES && i < text->length; i++) {
        if (text->bytes[i] == '\n')
            text->bytes[i] = ' ';
    }
    bool needed = !strchr("]}\"", text->bytes[text->length - 1]);
    if (framing != ARREXP_SEQUENCE)
        text_add(text, "\n");
    else if (needed || random_below(3))
        text_add(text, !needed && random_below(4) == 0 ? "\x1E" : PICK(separators));
}

static const Framing framings[] = {
    {NULL, ARREXP_ELEMENTS, false},   {NULL, ARREXP_SEQUENCE, false},
    {"a.1.b", ARREXP_ELEMENTS, true}, {"a.1.b", ARREXP_ELEMENTS, false},
    {"a.1.b", ARREXP_LINES, false},   {".a.1.b", ARREXP_SEQUENCE, false},
};

START_TEST(every_way_finds_the_same_records)
{
    Framing framing = framings[_i];
    for (int round = 0; round < ROUNDS; round++) {
        Text text = {0};
        size_t records = 0;
        size_t values = framing.path ? 3 : 20;
        for (values = framing.framing == ARREXP_ELEMENTS ? 1 : values; values > 0; values--) {
            size_t start = text.length;
            records += add_value(&text, framing);
            add_separator(&text, start, framing.framing);
        }
        size_t damage = random_below(3);
        for (size_t i = 0; i < damage; i++)
            random_damage(&text);
        size_t piece = 1 + random_below(random_below(2) ? 2 * text.length : 100);
        size_t found = splitters_compare(scanners_path(0), framing, text.bytes, text.length, piece);
        require(damage || found == records, "%zu records, not %zu, in %s", found, records,
                text.bytes);
        text_free(&text);
    }
}

void add_tests(TCase *tests)
{
    const char *path = getenv("TEST_VARIANT");
    if (path && !scanners_choose(path))
        skip_program("this processor or build lacks that path");
    add_test_for_each(tests, every_way_finds_the_same_records, framings);
}
