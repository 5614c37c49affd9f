/* An operator's signature is the same on the reference page, in its row and in its arity. */
#include "ops/table.h"
#include "support/signature.h"
#include "support/suite.h"

#include <glob.h>
#include <stdio.h>

static void add_page(Text *manual, const char *path)
{
    FILE *file = fopen(path, "r");
    ck_assert(file);
    char block[4096];
    for (size_t length; (length = fread(block, 1, sizeof block, file)) > 0;)
        text_append(manual, block, length);
    ck_assert(!ferror(file) && fclose(file) == 0);
}

static Text read_manual(void)
{
    glob_t pages;
    ck_assert_int_eq(glob(DOCS_DIR "/*.md", 0, NULL, &pages), 0);
    Text manual = {0};
    for (size_t i = 0; i < pages.gl_pathc; i++)
        add_page(&manual, pages.gl_pathv[i]);
    globfree(&pages);
    return manual;
}

START_TEST(the_page_shows_the_arguments_of_each_row)
{
    Text page = read_manual();
    Text missing = {0};
    const Operator *row;
    for (size_t i = 0; (row = operator_at(&operator_table, i)); i++) {
        Text cell = {0};
        text_printf(&cell, "\n| `%s`%s%s |", row->name, *row->arguments ? " " : "", row->arguments);
        if (!strstr(text_string(&page), cell.bytes))
            text_add(&missing, cell.bytes);
        text_free(&cell);
    }
    ck_assert_msg(!missing.length, "the manual has no row that starts:%s", missing.bytes);
    text_free(&page);
}

static bool fits_arity(const Operator *row)
{
    Signature signature = signature_read(row->arguments);
    if (!signature.repeated)
        return row->min_args == signature.required && row->max_args == signature.count;
    /* What repeats is needed once, or not at all. */
    return row->max_args == MANY && (row->min_args == signature.required ||
                                     row->min_args + signature.repeated == signature.required);
}

START_TEST(the_arguments_of_each_row_fit_its_arity)
{
    const Operator *row;
    for (size_t i = 0; (row = operator_at(&operator_table, i)); i++)
        ck_assert_msg(fits_arity(row), "'%s' shows '%s', but takes from %u to %u arguments",
                      row->name, row->arguments, (unsigned)row->min_args, (unsigned)row->max_args);
}

static const struct {
    Operator row;
    bool fits;
} samples[] = {
    {{.arguments = "a [b [c]]", .min_args = 1, .max_args = 3}, true},
    {{.arguments = "a [b]", .min_args = 2, .max_args = 2}, false},
    {{.arguments = "a [b]", .min_args = 1, .max_args = MANY}, false},
    {{.arguments = "a ...", .min_args = 1, .max_args = 2}, false},
    {{.arguments = "key value ...", .min_args = 0, .max_args = MANY}, true},
    {{.arguments = "key value ...", .min_args = 1, .max_args = MANY}, false},
    {{.arguments = "object key ...", .min_args = 1, .max_args = MANY}, true},
    {{.arguments = "object key ...", .min_args = 0, .max_args = MANY}, false},
};

START_TEST(a_wrong_arity_is_noticed)
{
    ck_assert(fits_arity(&samples[_i].row) == samples[_i].fits);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_page_shows_the_arguments_of_each_row);
    tcase_add_test(tests, the_arguments_of_each_row_fit_its_arity);
    add_test_for_each(tests, a_wrong_arity_is_noticed, samples);
}
