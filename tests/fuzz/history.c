/* The input's lines are records. What was learned from earlier ones must not change a result. */
#include "support/history.h"
#include "fuzz/target.h"
#include "json/scan.h"

#include <string.h>

static void run_history(const ScanPath *path, const char *text, const char *end)
{
    History *history = history_new(path);
    for (int i = 0; i < WARM_UP_RECORDS; i++)
        history_add(history, "0", 1);
    while (text < end) {
        const char *newline = memchr(text, '\n', (size_t)(end - text));
        history_add(history, text, (size_t)((newline ? newline : end) - text));
        text = newline ? newline + 1 : end;
    }
    history_free(history);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *text = (const char *)bytes;
    const ScanPath *path;
    for (size_t rank = 0; (path = scan_path(rank)); rank++)
        run_history(path, text, text + size);
    return 0;
}
