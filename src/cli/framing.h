/* The part of a stream's options that says where its records are, and its failures to find them. */
#ifndef CLI_FRAMING_H
#define CLI_FRAMING_H

#include "cli/data_file.h"
#include "cli/input.h"

#include <arrexp/stream.h>

/* The file's layout is not LAYOUT_WHOLE. */
arrexp_framing framing_of(const DataFile *file);

/* Reports why a stream failed, and returns its status. It may read on, to find a hint. */
Status report_framing(const DataFile *file, Input *input, const arrexp_stream *stream,
                      arrexp_stream_status status);

#endif
