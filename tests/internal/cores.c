/* The command's reading of CPU quotas, from mock cgroup trees. */
#include "cli/cores.h"
#include "support/suite.h"

#include <ftw.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    size_t cores;
    const char *membership;
    struct {
        const char *path, *text;
    } files[3];
} cases[] = {
    {2, "0::/\n", {{"cpu.max", "200000 100000\n"}}},
    {2, "0::/\n", {{"cpu.max", "100001 100000\n"}}},
    {1, "0::/\n", {{"cpu.max", "1000 100000\n"}}},
    {3, "0::/a/b\n", {{"a/cpu.max", "300 100\n"}, {"a/b/cpu.max", "max 100\n"}}},
    {3, "0::/a/b\n", {{"a/cpu.max", "500 100\n"}, {"a/b/cpu.max", "300 100\n"}}},
    {4, "0::/a:b\n", {{"a:b/cpu.max", "400 100\n"}, {"other/cpu.max", "100 100\n"}}},
    {3,
     "5:memory:/m\n4:cpu,cpuacct:/docker/x\n0::/\n",
     {{"cpu/cpu.cfs_quota_us", "250000\n"}, {"cpu/cpu.cfs_period_us", "100000\n"}}},
    {SIZE_MAX, "4:cpu:/\n", {{"cpu/cpu.cfs_quota_us", "-1\n"}, {"cpu/cpu.cfs_period_us", "9\n"}}},
    {SIZE_MAX, "4:cpuset:/\n", {{"cpu/cpu.cfs_quota_us", "9\n"}, {"cpu/cpu.cfs_period_us", "9\n"}}},
    {SIZE_MAX, "0::/\n", {{"cpu.max", "max 100000\n"}}},
    {SIZE_MAX, "0::/\n", {{"cpu.max", "100 0\n"}}},
    {SIZE_MAX, "0::/a\n", {{NULL, NULL}}},
    {SIZE_MAX, "nonsense", {{"cpu.max", "100 100\n"}}},
};

static void write_file(const char *path, const char *text)
{
    for (const char *slash = path; (slash = strchr(slash + 1, '/')) != NULL;) {
        char *folder = strndup(path, (size_t)(slash - path));
        ck_assert(folder && (access(folder, F_OK) == 0 || mkdir(folder, S_IRWXU) == 0));
        free(folder);
    }
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk)
{
    (void)about, (void)kind, (void)walk;
    return remove(path);
}

START_TEST(the_tightest_quota_counts)
{
    char root[] = P_tmpdir "/arrexp-XXXXXX";
    ck_assert(mkdtemp(root) && chdir(root) == 0);
    write_file("membership", cases[_i].membership);
    for (size_t i = 0; cases[_i].files[i].path; i++)
        write_file(cases[_i].files[i].path, cases[_i].files[i].text);
    size_t cores = cgroup_cores("membership", root);
    ck_assert(chdir("/") == 0 && nftw(root, remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0);
    ck_assert_uint_eq(cores, cases[_i].cores);
}

START_TEST(there_is_no_quota_without_cgroups)
{
    ck_assert_uint_eq(cgroup_cores("/no/such/file", "/no/such/folder"), SIZE_MAX);
}

void add_tests(TCase *tests)
{
    add_test_for_each(tests, the_tightest_quota_counts, cases);
    tcase_add_test(tests, there_is_no_quota_without_cgroups);
}
