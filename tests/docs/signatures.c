/* An operator's signature is the same on the reference page, in its help text and in its arity. */
#include "ops/table.h"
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

START_TEST(the_page_shows_the_arguments_of_each_operator)
{
    Text page = read_manual();
    Text missing = {0};
    const Signature *signature;
    for (size_t i = 0; (signature = operator_table.signatures.at(i)); i++) {
        Text cell = {0};
        text_printf(&cell, "\n| `%s`%s%s |", signature->name, *signature->arguments ? " " : "",
                    signature->arguments);
        if (!strstr(text_string(&page), cell.bytes))
            text_add(&missing, cell.bytes);
        text_free(&cell);
    }
    ck_assert_msg(!missing.length, "the manual has no row that starts:%s", missing.bytes);
    text_free(&page);
}

/*
 * The usage is the `arguments` text of a signature. Each word names an argument, brackets mark
 * those that are optional, and "..." repeats the word or the pair of words before it.
 */
enum {
    MOST_WORDS = 8,
    WORD_SIZE = 24
};

typedef struct {
    char text[WORD_SIZE];
} Word;

typedef struct {
    Word words[MOST_WORDS];
    size_t count;
    size_t required; /* the words outside brackets */
    /* The words that repeat are the `repeated` ones before this index. Both are 0 if none do. */
    size_t repeat_end, repeated;
} Usage;

/* These words introduce the argument after them, so the two repeat together. */
static bool starts_pair(const Word *word)
{
    static const char *const starts[] = {"condition", "key", "label", "name", "stop"};
    for (size_t i = 0; i < LENGTH_OF(starts); i++) {
        if (strcmp(word->text, starts[i]) == 0)
            return true;
    }
    return false;
}

static void note_repeat(Usage *usage)
{
    size_t count = usage->count;
    usage->repeat_end = count;
    usage->repeated = count > 1 && starts_pair(&usage->words[count - 2]) ? 2 : 1;
}

/* Dies if the text is malformed. */
static Usage read_usage(const char *arguments)
{
    Usage usage = {0};
    size_t depth = 0;
    for (const char *at = arguments; *at; at += *at == ' ') {
        bool opens = *at == '[';
        at += opens;
        depth += opens;
        size_t length = strcspn(at, " []");
        bool dots = length == 3 && memcmp(at, "...", 3) == 0;
        if (!length || length >= WORD_SIZE ||
            (dots ? !usage.count || usage.repeated : usage.count == MOST_WORDS))
            die("the usage '%s' is malformed at '%s'", arguments, at);
        if (dots) {
            note_repeat(&usage);
        } else {
            Word *word = &usage.words[usage.count++];
            memcpy(word->text, at, length);
            usage.required += depth == 0;
        }
        for (at += length; *at == ']' && depth; at++)
            depth--;
    }
    if (depth)
        die("the usage '%s' leaves a bracket open", arguments);
    return usage;
}

static bool fits_arity(const Signature *signature)
{
    Usage usage = read_usage(signature->arguments);
    if (!usage.repeated)
        return signature->min_args == usage.required && signature->max_args == usage.count;
    /* What repeats is needed once, or not at all. */
    return signature->max_args == MANY && (signature->min_args == usage.required ||
                                           signature->min_args + usage.repeated == usage.required);
}

START_TEST(the_arguments_of_each_operator_fit_its_arity)
{
    const Signature *signature;
    for (size_t i = 0; (signature = operator_table.signatures.at(i)); i++)
        ck_assert_msg(fits_arity(signature), "'%s' shows '%s', but takes from %u to %u arguments",
                      signature->name, signature->arguments, (unsigned)signature->min_args,
                      (unsigned)signature->max_args);
}

static const struct {
    Signature signature;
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
    ck_assert(fits_arity(&samples[_i].signature) == samples[_i].fits);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_page_shows_the_arguments_of_each_operator);
    tcase_add_test(tests, the_arguments_of_each_operator_fit_its_arity);
    add_test_for_each(tests, a_wrong_arity_is_noticed, samples);
}
