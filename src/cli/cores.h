/* How many threads the command can keep busy. */
#ifndef CLI_CORES_H
#define CLI_CORES_H

#include <stddef.h>

/* Counts the cores that the process may run on, or fewer if a cgroup's CPU quota is lower. */
size_t count_cores(void);

/*
 * Finds the tightest CPU quota of the process's cgroups and their ancestors, in cores and rounded
 * up; SIZE_MAX if there is none. Tests pass other paths in place of /proc/self/cgroup
 * (`membership`) and /sys/fs/cgroup (`mount`).
 */
size_t cgroup_cores(const char *membership, const char *mount);

#endif
