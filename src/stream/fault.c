#include "stream/fault.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "json/diagnose.h"

static void describe_path_fault(FrameFault fault, const char *path)
{
    Excerpt name = excerpt_name(path);
    if (fault == FRAME_REPEATED_KEY)
        error_append("this key is repeated, so the path '%s' is ambiguous", name.text);
    else if (fault == FRAME_NO_ARRAY)
        error_append("the data has no array at '%s'", name.text);
    else if (*path)
        error_append("expected an array at '%s'", name.text);
    else
        error_append("expected an array");
}

static void describe(FrameFault fault, const char *path)
{
    error_begin(fault == FRAME_RECORD_SIZE ? ARREXP_ERROR_LIMIT : ARREXP_ERROR_DATA);
    if (fault == FRAME_EMPTY_TEXT || fault == FRAME_UNCLOSED_ARRAY)
        error_set_cause(ARREXP_CAUSE_CUT_SHORT);
    if (fault == FRAME_RECORD_SIZE)
        error_append("the record passes the size limit of 1 GiB");
    else if (fault == FRAME_EMPTY_TEXT)
        error_append("the text ends where an array is expected");
    else if (fault == FRAME_UNCLOSED_ARRAY)
        error_append("the text ends before the array's closing ']'");
    else
        describe_path_fault(fault, path);
}

arrexp_stream_status fault_raise(Piece piece, const char *text, const char *path)
{
    FrameFault fault = piece.fault;
    assert(fault != FRAME_SOUND && piece.start <= piece.at && piece.at <= piece.end);
    if (fault == FRAME_MEMORY) {
        error_out_of_memory();
    } else if (fault == FRAME_SYNTAX) {
        diagnose(piece.syntax, text + piece.start, text + piece.at, text + piece.end, TEXT_DATA);
    } else {
        describe(fault, path);
        error_set_position(position_advance(TEXT_START, text + piece.start, piece.at - piece.start),
                           true);
    }
    return fault == FRAME_EMPTY_TEXT || fault == FRAME_NO_ARRAY || fault == FRAME_NOT_ARRAY
               ? ARREXP_STREAM_NO_ARRAY
               : ARREXP_STREAM_FAILED;
}
