/* Writes a corpus for each target, and a dictionary, from the fixtures into this directory. */
#include "fuzz/target.h"
#include "support/fixture.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    LARGEST_SEED = 4096
};

static const char *const parsers[] = {[ARREXP_JSON] = "json",
                                      [ARREXP_DALA] = "dala",
                                      [ARREXP_ELISE] = "elise",
                                      [ARREXP_JSONLOGIC] = "jsonlogic"};

static void write_file(const char *path, const Text *text)
{
    FILE *file = fopen(path, "w");
    if (!file || fwrite(text->bytes, 1, text->length, file) != text->length || fclose(file) != 0)
        die("%s: %s", path, strerror(errno));
}

static void write_seed(const char *target, const Text *text)
{
    static size_t count;
    if (!text->length || text->length > LARGEST_SEED)
        return;
    if (mkdir(target, 0777) != 0 && errno != EEXIST)
        die("%s: %s", target, strerror(errno));
    Text path = {0};
    text_printf(&path, "%s/seed-%zu", target, count++);
    write_file(path.bytes, text);
    text_free(&path);
}

static void write_seeds(const Trial *trial)
{
    const arrexp_options *options = &trial->options;
    write_seed(parsers[options->syntax], &trial->expression);
    write_seed("scanner", &trial->data);
    Text history = {0};
    for (int i = 0; i < 3 && trial->data.bytes; i++)
        text_printf(&history, "{\"a\":%s,\"b\":[1,{\"id\":2.5}]}\n", trial->data.bytes);
    write_seed("history", &history);
    text_free(&history);
    char bits = (char)(options->syntax | (options->flags & ARREXP_LENIENT ? INPUT_LENIENT : 0));
    Text input = text_of(&bits, 1);
    text_append(&input, trial->expression.bytes, trial->expression.length + !!trial->data.bytes);
    text_append(&input, trial->data.bytes, trial->data.length);
    write_seed("evaluate", &input);
    if (options->syntax == ARREXP_JSONLOGIC)
        write_seed("jsonlogic-evaluate", &input);
    text_free(&input);
}

static void write_dictionary(void)
{
    static const char *const tokens[] = {"true",
                                         "false",
                                         "null",
                                         "nil",
                                         "TRUE",
                                         "\\\"$a\\\"",
                                         "$a.b.0",
                                         "1e999",
                                         "-0.5e-7",
                                         "\\\\u00",
                                         "\\\\ud83d",
                                         "\\\\ude00",
                                         "\\\\\\\"",
                                         "\\\":[",
                                         "{\\\"a\\\":",
                                         "\\xc3\\x9f",
                                         "\\xf0\\x9f\\x98\\x80",
                                         "<>",
                                         "<=",
                                         "[a b]",
                                         ".5%",
                                         "9007199254740993"};
    Text words = {0};
    for (size_t i = 0; i < LENGTH_OF(tokens); i++)
        text_printf(&words, "\"%s\"\n", tokens[i]);
    arrexp_operator about;
    for (size_t i = 0; arrexp_operator_at(ARREXP_JSON, i, &about); i++)
        text_printf(&words, "\"[\\\"%s\\\",\"\n", about.name);
    for (arrexp_syntax syntax = ARREXP_DALA; syntax <= ARREXP_ELISE; syntax++) {
        for (size_t i = 0; arrexp_operator_at(syntax, i, &about); i++)
            text_printf(&words, "\"%s(\"\n", about.name);
    }
    for (size_t i = 0; arrexp_operator_at(ARREXP_JSONLOGIC, i, &about); i++)
        text_printf(&words, "\"{\\\"%s\\\":\"\n", about.name);
    write_file("dictionary", &words);
    text_free(&words);
}

int main(void)
{
    for (size_t file = 0; file < fixture_file_count(); file++) {
        Fixtures fixtures = fixtures_read(file);
        for (size_t i = 0; i < fixtures.count; i++)
            write_seeds(&fixtures.items[i].trial);
        fixtures_free(&fixtures);
    }
    write_dictionary();
    return 0;
}
