/* How many threads the command can keep busy. */
#ifndef CLI_CORES_H
#define CLI_CORES_H

#include <stddef.h>

/* The cores that the process may run on, or fewer if a cgroup's CPU quota pays for fewer. */
size_t count_cores(void);

/*
 * The tightest CPU quota of the process's cgroups and their ancestors, in cores and rounded up;
 * SIZE_MAX if there is none. `membership` and `mount` stand for /proc/self/cgroup and
 * /sys/fs/cgroup.
 */
size_t cgroup_cores(const char *membership, const char *mount);

#endif
