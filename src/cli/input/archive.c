/* Recognises a compressed file by its magic number, and drives the codec for it. */
#include "cli/input/archive.h"

#include "cli/output/console.h"

#include <assert.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#if defined(HAVE_ISAL) || defined(HAVE_ZSTD)
bool import_functions(const char *library, const Import *imports, size_t count)
{
    void *handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL);
    if (!handle)
        return false;
    for (size_t i = 0; i < count; i++) {
        void *address = dlsym(handle, imports[i].name);
        if (!address) {
            dlclose(handle);
            return false;
        }
        /* ISO C cannot cast an object pointer to a function pointer. */
        memcpy(imports[i].pointer, &address, sizeof address);
    }
    return true;
}
#endif

#ifdef HAVE_ISAL
#define GZIP_CODEC (&gzip_codec)
#else
#define GZIP_CODEC NULL
#endif

#ifdef HAVE_ZSTD
#define ZSTD_CODEC (&zstd_codec)
#else
#define ZSTD_CODEC NULL
#endif

enum {
    PACKED_SIZE = 128 << 10
};

typedef struct {
    char sign[16]; /* the magic number, which no JSON starts with; '.' matches any byte */
    const char *name;
    const char *tool;   /* a command that decompresses it */
    const Codec *codec; /* NULL if this build cannot read it */
    int variants;       /* the first byte of the magic number may be greater by up to this much */
} Compression;

static const Compression formats[] = {
    {"\x1F\x8B", "gzip", "zcat", GZIP_CODEC, 0},
    {"\x28\xB5\x2F\xFD", "zstd", "zstdcat", ZSTD_CODEC, 0},
    {"\x50\x2A\x4D\x18", "zstd", "zstdcat", ZSTD_CODEC, 15}, /* a skippable frame */
    {"\xFD\x37zXZ", "xz", "xzcat", NULL, 0},
    {"BZh.1AY&SY", "bzip2", "bzcat", NULL, 0},
    {"\x04\x22\x4D\x18", "lz4", "lz4cat", NULL, 0},
    {"PK\x03\x04", "zip", "funzip", NULL, 0},
};

struct Archive {
    const Compression *format;
    void *state; /* the codec's */
    ArchiveSource source;
    CodecFlow flow;
    char packed[PACKED_SIZE];
};

static const Compression *find_format(const ArchiveSource *source)
{
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        for (Compression each = formats[i]; each.variants >= 0; each.variants--, each.sign[0]++) {
            if (source->starts_with(source->user, each.sign, strlen(each.sign)))
                return &formats[i];
        }
    }
    return NULL;
}

static Status load_codec(const Compression *format, const char *name)
{
    if (!format->codec)
        return complain(STATUS_DATA,
                        "%s is compressed with %s, which this build cannot read; "
                        "pipe it through %s",
                        name, format->name, format->tool);
    if (!format->codec->load(format->codec->library))
        return complain(STATUS_DATA,
                        "%s is compressed with %s, and %s cannot be loaded; "
                        "install that, or pipe the file through %s",
                        name, format->name, format->codec->library, format->tool);
    return STATUS_OK;
}

Status archive_open(Archive **archive, const char *name, ArchiveSource source)
{
    *archive = NULL;
    const Compression *format = find_format(&source);
    if (!format)
        return STATUS_OK;
    Status status = load_codec(format, name);
    if (status)
        return status;
    Archive *opened = malloc(sizeof *opened);
    void *state = opened ? format->codec->open() : NULL;
    if (!state) {
        free(opened);
        return complain_of_memory();
    }
    opened->format = format;
    opened->state = state;
    opened->source = source;
    opened->flow = (CodecFlow){.in = opened->packed, .in_end = opened->packed};
    *archive = opened;
    return STATUS_OK;
}

void archive_close(Archive *archive)
{
    if (archive)
        archive->format->codec->close(archive->state);
    free(archive);
}

static bool has_failed(const CodecFlow *flow)
{
    return flow->damage || flow->out_of_memory;
}

/* Runs the codec until the output is full or the input is used up. */
static void expand(Archive *archive)
{
    CodecFlow *flow = &archive->flow;
    for (bool moved = true; moved && flow->out < flow->out_end && !has_failed(flow);) {
        CodecFlow before = *flow;
        archive->format->codec->expand(archive->state, flow);
        moved = flow->in != before.in || flow->out != before.out;
    }
}

size_t archive_read(Archive *archive, char *bytes, size_t size)
{
    assert(size >= ARCHIVE_SMALLEST_READ);
    CodecFlow *flow = &archive->flow;
    flow->out = bytes;
    flow->out_end = bytes + size;
    for (;;) {
        expand(archive);
        if (flow->out > bytes || has_failed(flow))
            return (size_t)(flow->out - bytes);
        assert(flow->in == flow->in_end);
        size_t count = archive->source.read(archive->source.user, archive->packed, PACKED_SIZE);
        if (count == 0)
            return 0;
        flow->in = archive->packed;
        flow->in_end = archive->packed + count;
    }
}

bool archive_is_sound(const Archive *archive)
{
    return archive->flow.complete && !has_failed(&archive->flow);
}

Status archive_complain(const Archive *archive, const char *name)
{
    const char *format = archive->format->name;
    if (archive->flow.out_of_memory)
        return complain_of_memory();
    if (archive->flow.damage)
        return complain(STATUS_DATA, "%s: the %s archive is damaged or cannot be read: %s", name,
                        format, archive->flow.damage);
    return complain(STATUS_DATA, "%s: the %s archive is cut short", name, format);
}
