/*
 * Tests which files a timezone's name can reach, and what happens when they cannot be loaded. The
 * library lists the zones once in a process, so these tests rely on Check to fork for each one.
 */
#include "api/common.h"
#include "ops/time/catalog.h"
#include "support/shortage.h"

#include <ftw.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static Text scratch;

/* A test starts in a scratch folder, in which "zones" is the empty folder of zones. */
static void set_up(void)
{
    const char *temporary = getenv("TMPDIR");
    text_printf(&scratch, "%s/arrexp-XXXXXX", temporary ? temporary : "/tmp");
    ck_assert_ptr_nonnull(mkdtemp(scratch.bytes));
    ck_assert_int_eq(chdir(scratch.bytes), 0);
    ck_assert_int_eq(mkdir("zones", 0700), 0);
    ck_assert_int_eq(setenv("TZDIR", "zones", 1), 0);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void tear_down(void)
{
    ck_assert_int_eq(nftw(scratch.bytes, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
    text_free(&scratch);
}

/* A TZif file with no transitions, and a rule such as "ONE-1" for all time. */
static Text zone_file(const char *rule)
{
    /* A header that counts one type and four bytes of names, then that type and its name. */
    static const char block[] = "TZif2\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
                                "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\1\0\0\0\4"
                                "\0\0\0\0\0\0NIL";
    Text file = text_of(block, sizeof block);
    text_append(&file, block, sizeof block);
    text_printf(&file, "\n%s\n", rule);
    return file;
}

static void write_file(const char *path, const char *bytes, size_t length)
{
    FILE *file = fopen(path, "wb");
    require(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0,
            "cannot write %s", path);
}

static void write_zone(const char *path, const char *rule)
{
    Text file = zone_file(rule);
    write_file(path, file.bytes, file.length);
    text_free(&file);
}

static arrexp_value offset_in(const char *zone)
{
    if (!program)
        compile("[\"format-time\", 0, \"$zone\", \"%z\"]", NULL);
    return eval_slots((arrexp_value[]){arrexp_string(zone, (uint32_t)strlen(zone))});
}

START_TEST(utc_and_offsets_read_nothing)
{
    write_zone("zones/One", "ONE-1");
    assert_gives(offset_in("UTC"), "\"+0000\"");
    assert_gives(offset_in("-08:00"), "\"-0800\"");
    ck_assert_ptr_null(catalog_name_at(0));
}

/* Each of these names would load a valid zone, if it were simply joined to the folder's path. */
START_TEST(a_name_reaches_no_other_file)
{
    ck_assert(mkdir("zones/Area", 0700) == 0 && mkdir("Other", 0700) == 0);
    write_zone("zones/Area/One", "ONE-1");
    write_zone("zones/localtime", "TWO-2");
    write_zone("zones/Area/One.old", "TWO-2");
    write_zone("Other/Two", "TWO-2");
    ck_assert_int_eq(symlink("../Other", "zones/Link"), 0);
    ck_assert_int_eq(symlink("Area/One", "zones/Alias"), 0);
    static const char *const names[] = {
        "../Other/Two", "Area/../../Other/Two", "Link/Two",  "localtime",
        "Area/One.old", "./Area/One",           "Area//One", "/Area/One"};
    for (size_t i = 0; i < LENGTH_OF(names); i++)
        assert_fails(offset_in(names[i]), ARREXP_ERROR_RUNTIME, "needs a zone such as");
    assert_gives(offset_in("Area/One"), "\"+0100\"");
    assert_gives(offset_in("Alias"), "\"+0100\"");
}

START_TEST(a_zone_outlives_its_file_and_its_program)
{
    write_zone("zones/One", "ONE-1");
    assert_gives(offset_in("One"), "\"+0100\"");
    ck_assert_int_eq(unlink("zones/One"), 0);
    ck_assert(!compile("[", NULL));
    assert_gives(offset_in("One"), "\"+0100\"");
}

START_TEST(a_system_without_zones_is_told_what_to_install)
{
    ck_assert_int_eq(rmdir("zones"), 0);
    assert_fails(offset_in("Europe/Berlin"), ARREXP_ERROR_RUNTIME, "install tzdata");
}

START_TEST(what_cannot_be_read_is_tried_again)
{
    ck_assert_int_eq(rmdir("zones"), 0);
    write_file("zones", "", 0);
    assert_fails(offset_in("One"), ARREXP_ERROR_RUNTIME, "could not be read");
    ck_assert(unlink("zones") == 0 && mkdir("zones", 0700) == 0);
    ck_assert(symlink("../later", "zones/One") == 0 && symlink("..", "zones/Folder") == 0);
    assert_fails(offset_in("One"), ARREXP_ERROR_RUNTIME, "\"One\"");
    assert_fails(offset_in("Folder"), ARREXP_ERROR_RUNTIME, "could not be read");
    write_zone("later", "ONE-1");
    assert_gives(offset_in("One"), "\"+0100\"");
}

START_TEST(a_pipe_is_not_waited_for)
{
    ck_assert_int_eq(mkfifo("zones/Pipe", 0600), 0);
    assert_fails(offset_in("Pipe"), ARREXP_ERROR_RUNTIME, "is damaged");
}

START_TEST(a_file_that_is_cut_short_is_damaged)
{
    Text file = zone_file("ONE-1");
    for (size_t length = 0; length < file.length; length++) {
        write_file("zones/One", file.bytes, length);
        assert_fails(offset_in("One"), ARREXP_ERROR_RUNTIME, "is damaged");
    }
    text_free(&file);
}

/* Places in zone_file(): its first block is 54 bytes long. */
static const struct {
    size_t at;
    char byte;
} damage[] = {
    {0, 'X'},          /* the magic */
    {31, 1},           /* a leap second */
    {54 + 32, 127},    /* more transitions than the file has bytes */
    {54 + 44, 1},      /* an offset of months */
    {54 + 44, '\xFF'}, /* the same, westwards */
    {54 + 49, 4},      /* a name that starts past the names */
    {54 + 50, '"'},    /* a name that is no abbreviation */
    {54 + 53, 'X'},    /* a name with no end */
    {54 + 54, 'X'},    /* no footer */
};

START_TEST(a_damaged_file_is_refused)
{
    Text file = zone_file("ONE-1");
    file.bytes[damage[_i].at] = damage[_i].byte;
    write_file("zones/One", file.bytes, file.length);
    text_free(&file);
    assert_fails(offset_in("One"), ARREXP_ERROR_RUNTIME, "is damaged");
}

static const char *const bad_rules[] = {"ONE",
                                        "-1",
                                        "<ONE-1",
                                        "<O E>-1",
                                        "MUCHTOOLONGANAME-1",
                                        "ONE24",
                                        "ONE-24",
                                        "ONE-1:60",
                                        "ONE-1:00:60",
                                        "ONE-1TWO",
                                        "ONE-1,J1,J2",
                                        "ONE-1TWO-2",
                                        "ONE-1TWO-24,J1,J2",
                                        "ONE-23TWO,J1,J2",
                                        "ONE-1TWO,J0,J2",
                                        "ONE-1TWO,J1,366",
                                        "ONE-1TWO,M13.1.0,J2",
                                        "ONE-1TWO,M3.6.0,J2",
                                        "ONE-1TWO,M3.1.7,J2",
                                        "ONE-1TWO,M3,J2",
                                        "ONE-1TWO,M3.1,J2",
                                        "ONE-1TWO,J1/168,J2",
                                        "ONE-1TWO,J1,J2,"};

START_TEST(a_bad_rule_is_refused)
{
    write_zone("zones/One", bad_rules[_i]);
    assert_fails(offset_in("One"), ARREXP_ERROR_RUNTIME, "is damaged");
}

/* These forms of rule are used by few of IANA's zones, or by none. */
static const struct {
    const char *rule, *time, *shown;
} rules[] = {
    {"", "2024-01-01", "\"NIL +0000\""},
    {"<+0102>-1:02:03", "2024-01-01", "\"+0102 +010203\""},
    {"ONE+1TWO,J59,J300", "2024-02-28T12:00", "\"TWO +0000\""},
    {"ONE+1TWO,J60,J300", "2024-02-29T12:00", "\"ONE -0100\""},
    {"ONE+1TWO,J60,J300", "2024-03-01T12:00", "\"TWO +0000\""},
    {"ONE+1TWO,59,300", "2024-02-29T12:00", "\"TWO +0000\""},
    {"ONE+1TWO,59,300", "2023-02-28T12:00", "\"ONE -0100\""},
    {"ONE-1TWO,J1/-48,J100", "2024-12-31", "\"TWO +0200\""},
    {"ONE-1TWO,0/0,J365/25", "2024-01-01T00:30", "\"TWO +0200\""},
};

START_TEST(a_rule_gives_the_offset)
{
    write_zone("zones/One", rules[_i].rule);
    ck_assert(compile("[\"format-time\", \"$time\", \"One\", \"%Z %z\"]", NULL));
    arrexp_value time = arrexp_string(rules[_i].time, (uint32_t)strlen(rules[_i].time));
    assert_gives(eval_slots(&time), rules[_i].shown);
}

/* Fails each allocation in turn until the zone loads, and returns how many blocks were kept. */
static ptrdiff_t load_in_shortage(const char *expression)
{
    ptrdiff_t before = shortage_live_blocks();
    for (size_t nth = 1;; nth++) {
        shortage_start(nth);
        char *json = arrexp_exp(expression, "{\"zone\": \"Area/Three\"}");
        if (!shortage_stop()) {
            require(json && strcmp(json, "1") == 0, "%s gave a wrong answer", expression);
            free(json);
            return shortage_live_blocks() - before;
        }
        require(!json && arrexp_last_error()->kind == ARREXP_ERROR_MEMORY,
                "allocation %zu failed, and that was not reported", nth);
    }
}

START_TEST(loading_survives_each_allocation_failing)
{
    ck_assert_int_eq(mkdir("zones/Area", 0700), 0);
    write_zone("zones/Area/One", "ONE-1");
    write_zone("zones/Area/Two", "ONE-1");
    write_zone("zones/Area/Three", "ONE-1");
    ck_assert(!compile("[", NULL)); /* A thread keeps the memory of its first error. */
    /* The list of names is two blocks, and each zone is one. */
    ck_assert_int_eq(load_in_shortage("[\"time-part\", 0, \"hour\", \"Area/One\"]"), 3);
    ck_assert_int_eq(load_in_shortage("[\"try\", [\"time-part\", 0, \"hour\", \"Area/Two\"], 0]"),
                     1);
    ck_assert_int_eq(load_in_shortage("[\"try\", [\"time-part\", 0, \"hour\", \"$zone\"], 0]"), 1);
}

void add_tests(TCase *tests)
{
#ifndef __linux__
    skip_program("TZDIR is read only on Linux");
#endif
    tcase_add_checked_fixture(tests, set_up, tear_down);
    use_context(tests);
    tcase_add_test(tests, utc_and_offsets_read_nothing);
    tcase_add_test(tests, a_name_reaches_no_other_file);
    tcase_add_test(tests, a_zone_outlives_its_file_and_its_program);
    tcase_add_test(tests, a_system_without_zones_is_told_what_to_install);
    tcase_add_test(tests, what_cannot_be_read_is_tried_again);
    tcase_add_test(tests, a_pipe_is_not_waited_for);
    tcase_add_test(tests, a_file_that_is_cut_short_is_damaged);
    add_test_for_each(tests, a_damaged_file_is_refused, damage);
    add_test_for_each(tests, a_bad_rule_is_refused, bad_rules);
    add_test_for_each(tests, a_rule_gives_the_offset, rules);
    tcase_add_test(tests, loading_survives_each_allocation_failing);
}
