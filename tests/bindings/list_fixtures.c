/*
 * Prints each case of fixtures/ as a line of JSON, so that a binding's tests need no reader of
 * their own. Text that may not be UTF-8 is in hexadecimal, and is null if it is absent.
 */
#include "support/fixture.h"

#include <inttypes.h>
#include <stdio.h>

static void print_text(const char *name, const Text *text)
{
    printf("\"%s\":%s", name, text->bytes ? "\"" : "null");
    for (size_t i = 0; text->bytes && i < text->length; i++)
        printf("%02x", (unsigned char)text->bytes[i]);
    printf("%s,", text->bytes ? "\"" : "");
}

static void print_result(const Result *result)
{
    printf("{");
    print_text("text", &result->text);
    print_text("pointer", &result->pointer);
    printf("\"kind\":%d,\"line\":%zu,\"column\":%zu}", (int)result->kind, result->line,
           result->column);
}

static void print_fixture(const Fixture *fixture)
{
    const Trial *trial = &fixture->trial;
    const arrexp_options *options = &trial->options;
    printf("{");
    print_text("expression", &trial->expression);
    print_text("data", &trial->data);
    print_text("printed", &fixture->expected.printed);
    printf("\"place\":\"%s:%zu\",\"syntax\":\"%s\",\"flags\":%u,\"max_steps\":%" PRIu64
           ",\"max_memory\":%zu,\"sink\":%d,\"approximate\":%d,\"data_fits_values\":%d,",
           fixture->path + sizeof FIXTURES_DIR, fixture->line,
           arrexp_syntax_at(options->syntax)->name, options->flags, options->max_steps,
           options->max_memory, !trial->without_sink, fixture->approximate,
           trial->data_tree != NULL);
    if (options->clock)
        printf("\"now\":%.0f,", options->clock(NULL));
    printf("\"results\":[");
    for (size_t i = 0; i < fixture->expected.count; i++) {
        printf("%s", i ? "," : "");
        print_result(&fixture->expected.results[i]);
    }
    printf("]}\n");
}

int main(void)
{
    for (size_t file = 0; file < fixture_file_count(); file++) {
        Fixtures fixtures = fixtures_read(file);
        for (size_t i = 0; i < fixtures.count; i++)
            print_fixture(&fixtures.items[i]);
        fixtures_free(&fixtures);
    }
    return fflush(stdout) != 0 || ferror(stdout);
}
