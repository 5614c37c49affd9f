/* The context and the program that each API test uses, and assertions about their results. */
#ifndef API_COMMON_H
#define API_COMMON_H

#include "support/suite.h"

#include <arrexp/arrexp.h>
#include <cJSON.h>
#include <stdlib.h>

#define OPTIONS(...) (&(arrexp_options){.size = sizeof(arrexp_options), __VA_ARGS__})
#define STRING(literal) arrexp_string(literal, sizeof(literal) - 1)

extern arrexp_context *context;
extern arrexp_program *program;

/* Makes the context before each test, and releases it and the program afterwards. */
void use_context(TCase *tests);

/* These replace `program`, and return whether compiling succeeded. */
bool compile(const char *text, const arrexp_options *options);
bool compile_tree(const cJSON *tree, const arrexp_options *options);

/* These evaluate `program`, which must exist. */
arrexp_value eval_json(const char *data);
arrexp_value eval_tree(const cJSON *tree);
arrexp_value eval_slots(const arrexp_value *slots);

/* Compiles, which must succeed, and evaluates. */
arrexp_value run(const char *text, const char *data, const arrexp_options *options);

/* Returns the value as JSON, or the message if it is an error. */
const char *shown(arrexp_value value);

#define assert_gives(value, json)               \
    do {                                        \
        const char *shown_value = shown(value); \
        ck_assert_str_eq(shown_value, json);    \
    } while (0)

/* Asserts that `failed` is true, and that the last error has this kind and these words. */
#define assert_error(failed, wanted_kind, words)                                                   \
    do {                                                                                           \
        ck_assert(failed);                                                                         \
        const arrexp_error *last = arrexp_last_error();                                            \
        ck_assert_msg(last->kind == (wanted_kind) && strstr(last->message, words),                 \
                      "wanted %s with '%s', but got kind %d: %s", #wanted_kind, words, last->kind, \
                      last->message);                                                              \
    } while (0)

#define assert_fails(value, kind, words) assert_error((value).type == ARREXP_ERROR, kind, words)

#endif
