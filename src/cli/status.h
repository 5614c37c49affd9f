/* The command's exit statuses. */
#ifndef CLI_STATUS_H
#define CLI_STATUS_H

typedef enum {
    STATUS_OK,
    STATUS_RUNTIME,
    STATUS_USAGE,
    STATUS_IO = STATUS_USAGE,
    STATUS_PARSE,
    STATUS_BUILD,
    STATUS_DATA,
    STATUS_LIMIT,
    STATUS_NONE_TRUTHY,
} Status;

/* The first failure is the one that counts. */
static inline Status first_failure(Status earlier, Status later)
{
    return earlier ? earlier : later;
}

#endif
