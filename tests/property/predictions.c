/* What the predictor learned from earlier records, valid or damaged, never changes a result. */
#include "property/random.h"
#include "support/history.h"
#include "support/scanners.h"
#include "support/suite.h"

#include <stdlib.h>

static const char *const keys[] = {"a", "a", "b", "id", "name", "0", NULL};

static void add_scalar(Text *out)
{
    static const char *const rare[] = {"9007199254740993", "1e999", "\"\\ud83d\"", "-0.000001"};
    size_t kind = random_below(40);
    if (kind == 0) {
        text_add(out, PICK(rare));
    } else if (kind < 3) {
        /*
         * These values are longer than one 64-bit word of a window's mask, and sometimes than a
         * whole window.
         */
        const char *quote = kind == 1 ? "\"" : "";
        text_printf(out, "%s1", quote);
        text_repeat(out, "7", random_below(random_below(20) ? 130 : 2 * WINDOW_SIZE));
        text_add(out, quote);
    } else {
        random_scalar(out);
    }
}

/* A record that is an object, or holds a long array of such objects under "a". */
static Text record_like(const Text *models, size_t model_count, size_t items)
{
    Text text = {0};
    text_add(&text, items ? "{\"a\":[" : "");
    for (size_t i = 0; i < items || i == 0; i++) {
        text_add(&text, i ? "," : "");
        random_variation(&text, &models[random_below(model_count)], add_scalar);
    }
    text_add(&text, items ? "]}" : "");
    return text;
}

/* Returns how many of the records were predicted. */
static size_t run_history(size_t records, size_t most_items)
{
    Text models[4] = {0};
    size_t model_count = 1 + random_below(LENGTH_OF(models));
    for (size_t i = 0; i < model_count; i++)
        random_object(&models[i], keys, 1 + (int)random_below(3));
    History *history = history_new(scanners_path(0));
    size_t predicted = 0;
    for (size_t i = 0; i < records; i++) {
        Text text = record_like(models, model_count, random_below(most_items + 1));
        if (!random_below(4))
            random_damage(&text);
        predicted += history_add(history, text.bytes, text.length);
        text_free(&text);
    }
    history_free(history);
    for (size_t i = 0; i < model_count; i++)
        text_free(&models[i]);
    return predicted;
}

/* An automaton that always gave up would agree with anything, so its hits are counted. */
START_TEST(records_of_a_few_shapes_are_predicted)
{
    size_t predicted = 0;
    for (int i = 0; i < 200; i++)
        predicted += run_history(60, 0);
    ck_assert_uint_gt(predicted, 200 * 60 / 4);
}

START_TEST(items_of_a_few_shapes_are_predicted)
{
    size_t predicted = 0;
    for (int i = 0; i < 40; i++)
        predicted += run_history(30, 12);
    ck_assert_uint_gt(predicted, 40 * 30 / 10);
}

/* There are enough records to fill the automaton, and to make the predictor back off and resume. */
START_TEST(shapeless_records_do_no_harm)
{
    History *history = history_new(scanners_path(0));
    size_t predicted = 0;
    for (int i = 0; i < 4000; i++) {
        Text text = {0};
        random_object(&text, keys, 3);
        predicted += history_add(history, text.bytes, text.length);
        text_free(&text);
    }
    history_free(history);
    ck_assert_uint_lt(predicted, 2000);
}

void add_tests(TCase *tests)
{
    const char *path = getenv("TEST_VARIANT");
    if (path && !scanners_choose(path))
        skip_program("this processor cannot run that scanner");
    tcase_add_test(tests, records_of_a_few_shapes_are_predicted);
    tcase_add_test(tests, items_of_a_few_shapes_are_predicted);
    tcase_add_test(tests, shapeless_records_do_no_harm);
}
