/* Zstandard (RFC 8878), through libzstd. An archive is one or more frames. */
#include "cli/input/archive.h"

#include <zstd.h>
#include <zstd_errors.h>

#ifdef __APPLE__
#define LIBRARY_NAME "libzstd.1.dylib"
#else
#define LIBRARY_NAME "libzstd.so.1"
#endif

static struct {
    __typeof__(ZSTD_createDCtx) *create;
    __typeof__(ZSTD_freeDCtx) *release;
    __typeof__(ZSTD_decompressStream) *decompress;
    __typeof__(ZSTD_getErrorCode) *error_code;
} zstd;

static bool load(const char *library)
{
    static const Import imports[] = {
        {"ZSTD_createDCtx", &zstd.create},
        {"ZSTD_freeDCtx", &zstd.release},
        {"ZSTD_decompressStream", &zstd.decompress},
        {"ZSTD_getErrorCode", &zstd.error_code},
    };
    return import_functions(library, imports, sizeof imports / sizeof *imports);
}

static void *open_zstd(void)
{
    return zstd.create();
}

static void close_zstd(void *state)
{
    zstd.release(state);
}

static const char *describe(ZSTD_ErrorCode code)
{
    switch (code) {
    case ZSTD_error_prefix_unknown:
        return "other data follows its end";
    case ZSTD_error_checksum_wrong:
        return "the data does not match its checksum";
    case ZSTD_error_frameParameter_windowTooLarge:
        return "it needs a window of over 128 MiB; pipe it through zstd -dc --long=31";
    case ZSTD_error_dictionary_wrong:
        return "it needs a dictionary; pipe it through zstd -dc -D DICTIONARY";
    default:
        return "the compressed data is not valid";
    }
}

/* Returns whether it consumed or produced any bytes. */
static bool decompress(ZSTD_DCtx *context, CodecFlow *flow, size_t in_size, size_t out_size)
{
    ZSTD_inBuffer in = {flow->in, in_size, 0};
    ZSTD_outBuffer out = {flow->out, out_size, 0};
    size_t result = zstd.decompress(context, &out, &in);
    ZSTD_ErrorCode code = zstd.error_code(result);
    if (code == ZSTD_error_memory_allocation)
        flow->out_of_memory = true;
    else if (code)
        flow->damage = describe(code);
    if (code || in.pos + out.pos == 0)
        return false;
    flow->in += in.pos;
    flow->out += out.pos;
    flow->complete = result == 0;
    return true;
}

/*
 * A call that fails does not say how much it wrote. Draining the output and supplying input in
 * separate calls means that no intact block is lost, however the input is split.
 */
static void expand(void *state, CodecFlow *flow)
{
    if (!decompress(state, flow, 0, (size_t)(flow->out_end - flow->out)) && !flow->damage &&
        flow->in < flow->in_end)
        decompress(state, flow, (size_t)(flow->in_end - flow->in), 0);
}

const Codec zstd_codec = {LIBRARY_NAME, load, open_zstd, close_zstd, expand};
