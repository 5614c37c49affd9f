/* gzip (RFC 1952), through ISA-L. An archive is one or more members, and then perhaps zeros. */
#include "cli/input/archive.h"

#include <isa-l/igzip_lib.h>
#include <stdlib.h>

#ifdef __APPLE__
#define LIBRARY_NAME "libisal.2.dylib"
#else
#define LIBRARY_NAME "libisal.so.2"
#endif

static struct {
    __typeof__(isal_inflate_init) *start_member;
    __typeof__(isal_gzip_header_init) *start_header;
    __typeof__(isal_read_gzip_header) *read_header;
    __typeof__(isal_inflate) *inflate;
} isal;

enum {
    FLAGS_OFFSET = 3, /* in a member's header */
    RESERVED_FLAGS = 0xE0
};

typedef struct {
    enum {
        BETWEEN_MEMBERS,
        IN_HEADER,
        IN_BODY
    } phase;
    struct isal_gzip_header header; /* isal_inflate() would forget one that arrives in pieces */
    size_t header_length;           /* how much of it has arrived */
    struct inflate_state inflater;
} Gzip;

static bool load(const char *library)
{
    static const Import imports[] = {
        {"isal_inflate_init", &isal.start_member},
        {"isal_gzip_header_init", &isal.start_header},
        {"isal_read_gzip_header", &isal.read_header},
        {"isal_inflate", &isal.inflate},
    };
    return import_functions(library, imports, sizeof imports / sizeof *imports);
}

static void *open_gzip(void)
{
    return calloc(1, sizeof(Gzip));
}

static void start_member(Gzip *gzip, CodecFlow *flow)
{
    while (flow->in < flow->in_end && *flow->in == '\0')
        flow->in++;
    if (flow->in == flow->in_end)
        return;
    if (*flow->in != '\x1F') {
        flow->damage = "other data follows its end";
        return;
    }
    isal.start_member(&gzip->inflater);
    isal.start_header(&gzip->header);
    gzip->inflater.crc_flag = ISAL_GZIP_NO_HDR_VER;
    gzip->header_length = 0;
    gzip->phase = IN_HEADER;
}

/* A reserved flag might announce a field that we would misread, but ISA-L ignores them. */
static bool has_reserved_flag(Gzip *gzip, const CodecFlow *flow)
{
    size_t before = gzip->header_length;
    gzip->header_length += (size_t)(flow->in_end - flow->in);
    return before <= FLAGS_OFFSET && gzip->header_length > FLAGS_OFFSET &&
           flow->in[FLAGS_OFFSET - before] & RESERVED_FLAGS;
}

static void read_header(Gzip *gzip, CodecFlow *flow)
{
    bool reserved = has_reserved_flag(gzip, flow);
    int status = isal.read_header(&gzip->inflater, &gzip->header);
    if (reserved)
        flow->damage = "a header sets a reserved flag";
    else if (status == ISAL_DECOMP_OK)
        gzip->phase = IN_BODY;
    else if (status != ISAL_END_INPUT)
        flow->damage = "a header is not valid";
}

static void read_body(Gzip *gzip, CodecFlow *flow)
{
    int status = isal.inflate(&gzip->inflater);
    if (status == ISAL_INCORRECT_CHECKSUM)
        flow->damage = "the data does not match its checksum";
    else if (status != ISAL_DECOMP_OK)
        flow->damage = "the compressed data is not valid";
    else if (gzip->inflater.block_state == ISAL_BLOCK_FINISH)
        gzip->phase = BETWEEN_MEMBERS;
}

static void expand(void *state, CodecFlow *flow)
{
    Gzip *gzip = state;
    if (gzip->phase == BETWEEN_MEMBERS)
        start_member(gzip, flow);
    struct inflate_state *inflater = &gzip->inflater;
    inflater->next_in = (uint8_t *)flow->in;
    inflater->avail_in = (uint32_t)(flow->in_end - flow->in);
    inflater->next_out = (uint8_t *)flow->out;
    inflater->avail_out = (uint32_t)(flow->out_end - flow->out);
    if (gzip->phase == IN_HEADER)
        read_header(gzip, flow);
    if (gzip->phase == IN_BODY)
        read_body(gzip, flow);
    flow->in = (char *)inflater->next_in;
    flow->out = (char *)inflater->next_out;
    flow->complete = gzip->phase == BETWEEN_MEMBERS;
}

const Codec gzip_codec = {LIBRARY_NAME, load, open_gzip, free, expand};
