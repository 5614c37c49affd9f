/* Counts usable cores from the CPU affinity mask and from cgroups, versions 1 and 2. */
#include "cli/cores.h"

#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Reads the start of a file as a string, which is empty if there is no such file. */
static void read_start(const char *path, char *text, size_t size)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t count = fd < 0 ? 0 : read(fd, text, size - 1);
    text[count > 0 ? count : 0] = '\0';
    if (fd >= 0)
        close(fd);
}

/* Reads up to two numbers from one of a cgroup's files. Anything else, such as "max", gives 0. */
static void read_setting(const char *group, const char *name, long long numbers[2])
{
    char path[PATH_MAX];
    char text[64] = "";
    if ((size_t)snprintf(path, sizeof path, "%s/%s", group, name) < sizeof path)
        read_start(path, text, sizeof text);
    char *rest;
    numbers[0] = strtoll(text, &rest, 10);
    numbers[1] = strtoll(rest, NULL, 10);
}

/* A group may use `quota` microseconds of CPU time in each `period`. */
static size_t cores_of_group(const char *group, bool unified)
{
    long long numbers[2];
    read_setting(group, unified ? "cpu.max" : "cpu.cfs_quota_us", numbers);
    long long quota = numbers[0];
    if (quota <= 0)
        return SIZE_MAX;
    if (!unified)
        read_setting(group, "cpu.cfs_period_us", numbers);
    long long period = numbers[unified];
    long long cores = period > 0 ? (quota - 1) / period + 1 : LLONG_MAX;
    return cores < INT_MAX ? (size_t)cores : SIZE_MAX;
}

/*
 * Walks up from a cgroup to the root. Missing folders are skipped, since a container may have its
 * own cgroup mounted as the root.
 */
static size_t cores_of_ancestry(const char *mount, const char *path, bool unified)
{
    char group[PATH_MAX];
    const char *folder = unified ? "" : "/cpu";
    if ((size_t)snprintf(group, sizeof group, "%s%s%s", mount, folder, path) >= sizeof group)
        return SIZE_MAX;
    char *below_root = group + strlen(mount) + strlen(folder);
    size_t cores = cores_of_group(group, unified);
    for (char *slash; (slash = strrchr(below_root, '/')) != NULL;) {
        *slash = '\0';
        cores = least(cores, cores_of_group(group, unified));
    }
    return cores;
}

static bool lists_cpu(char *controllers)
{
    for (const char *name; (name = strsep(&controllers, ",")) != NULL;) {
        if (strcmp(name, "cpu") == 0)
            return true;
    }
    return false;
}

/* Each line is "number:controllers:path". The line for version 2 lists no controllers. */
size_t cgroup_cores(const char *membership, const char *mount)
{
    char text[8192];
    read_start(membership, text, sizeof text);
    size_t cores = SIZE_MAX;
    char *rest = text;
    for (char *line; (line = strsep(&rest, "\n")) != NULL;) {
        strsep(&line, ":");
        char *controllers = strsep(&line, ":");
        if (!line)
            continue;
        bool unified = *controllers == '\0';
        if (unified || lists_cpu(controllers))
            cores = least(cores, cores_of_ancestry(mount, line, unified));
    }
    return cores;
}

size_t count_cores(void)
{
    /* The call fails on a machine with more cores than the set holds. */
    cpu_set_t set;
    size_t cores = sched_getaffinity(0, sizeof set, &set) ? CPU_SETSIZE : (size_t)CPU_COUNT(&set);
    return cores > 1 ? least(cores, cgroup_cores("/proc/self/cgroup", "/sys/fs/cgroup")) : 1;
}
