/* Runs a stream on its threads. <arrexp/stream.h> describes these functions. */
#ifndef STREAM_SCHEDULE_H
#define STREAM_SCHEDULE_H

#include <arrexp/stream.h>

/* The caller has checked the options. */
arrexp_stream *stream_new(const arrexp_program *program, const arrexp_stream_options *options);
void stream_free(arrexp_stream *stream);

arrexp_stream_status stream_feed(arrexp_stream *stream, const char *bytes, size_t length);
arrexp_stream_status stream_read(arrexp_stream *stream, const arrexp_source *source);
arrexp_stream_status stream_finish(arrexp_stream *stream);

const char *stream_failed_text(const arrexp_stream *stream, size_t *length, arrexp_place *place);

#endif
