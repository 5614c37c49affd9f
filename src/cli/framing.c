#include "cli/framing.h"

#include "cli/hint.h"
#include "cli/output.h"
#include "cli/report.h"

arrexp_framing framing_of(const DataFile *file)
{
    static const arrexp_framing framings[] = {[LAYOUT_LINES] = ARREXP_LINES,
                                              [LAYOUT_EACH] = ARREXP_ELEMENTS,
                                              [LAYOUT_SEQ] = ARREXP_SEQUENCE};
    return framings[file->layout];
}

/* Reads until more could not change the survey, so that it is the same for any split of a pipe. */
static Survey survey_input(Input *input)
{
    for (;;) {
        Survey survey =
            survey_text(input->head.length ? input->head.bytes : "", input->head.length);
        char unused[4096];
        if (survey.several || input->head.length == INPUT_HEAD_SIZE || input->head.failed ||
            input_read(input, unused, sizeof unused) == 0)
            return survey;
    }
}

Status report_framing(const DataFile *file, Input *input, const arrexp_stream *stream,
                      arrexp_stream_status status)
{
    arrexp_error error = *arrexp_last_error();
    if (error.kind == ARREXP_ERROR_MEMORY)
        return complain_of_memory();
    Span span;
    span.text = arrexp_stream_failed_text(stream, &span.length, &span.place);
    bool empty = error.cause == ARREXP_CAUSE_CUT_SHORT;
    /* The library knows no options, so the messages that should name one are written here. */
    if (status == ARREXP_STREAM_NO_ARRAY && !file->path)
        error.message =
            empty ? "the text ends where --each needs an array" : "--each needs an array";
    Text hint = {0};
    if (status == ARREXP_STREAM_NO_ARRAY && !empty) {
        Survey survey = survey_input(input);
        add_hint_for_no_array(&hint, file, &survey);
    } else {
        add_hint_for_framing(&hint, &error, file, &span);
    }
    Status reported = report_data(file, &span, &error);
    output_messages(&hint);
    text_free(&hint);
    return reported;
}
