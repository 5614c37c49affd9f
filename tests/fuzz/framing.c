/*
 * Any text must have the same records and errors however it is split, and repairing loose text must
 * give strict JSON. An input's first byte picks the framing, and its second the size of the pieces.
 */
#include "fuzz/target.h"
#include "support/splitters.h"
#include "support/text.h"
#include "json/scan.h"

static void check_mending(const char *text, const char *end)
{
    static const Wanted nothing;
    if (!scan_loosely(text, end))
        return;
    Buffer mended = {0};
    if (!loose_repair(&mended, text, end) ||
        !scan_portable(mended.bytes, mended.bytes + mended.length, &(Search){.wanted = &nothing}) ||
        has_lone_surrogate(mended.bytes, mended.bytes + mended.length))
        die("mending leaves loose text: %.*s", (int)(end - text), text);
    buffer_free(&mended);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const arrexp_framing framings[] = {ARREXP_LINES, ARREXP_ELEMENTS, ARREXP_SEQUENCE};
    static const char *const paths[] = {NULL, ".", "a", "a.1.b"};
    if (size < 2)
        return 0;
    Framing framing = {paths[bytes[0] / 3 % 4], framings[bytes[0] % 3], bytes[0] / 12 % 2};
    size_t piece = bytes[1] < 200 ? 1U + bytes[1] : size;
    const char *text = (const char *)bytes + 2;
    const ScanPath *path;
    for (size_t rank = 0; (path = scan_path(rank)); rank++)
        splitters_compare(path, framing, text, size - 2, piece);
    check_mending(text, text + size - 2);
    return 0;
}
