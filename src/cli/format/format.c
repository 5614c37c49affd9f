#include "cli/format/format.h"

#include "cli/format/pretty.h"
#include "cli/format/table.h"

static bool is_table(Format format)
{
    return format == FORMAT_CSV || format == FORMAT_TSV;
}

static Status add_one(const Formatter *formatter, Compact json)
{
    const Options *options = formatter->options;
    Sink *sink = formatter->sink;
    Status status = STATUS_OK;
    if (is_table(options->format)) {
        status = table_add_row(formatter, json);
    } else if (options->raw && !options->filter && *json.start == '"') {
        add_unescaped(&sink->text, json);
        text_add_string(&sink->text, "\n");
    } else if (options->format == FORMAT_PRETTY) {
        status = add_pretty(sink, json, options->colour);
    } else {
        text_add_line(&sink->text, json.start, compact_length(json));
    }
    return status ? status : sink_flush_if_full(sink);
}

static Status add_each(const Formatter *formatter, Compact array)
{
    Status status = STATUS_OK;
    Compact item;
    for (Compact rest = compact_inside(array); compact_next(&rest, &item);) {
        status = first_failure(status, add_one(formatter, item));
        if (status && (!formatter->options->keep_going || formatter->sink->stopped))
            break;
    }
    return status;
}

Status format_json(const Formatter *formatter, const char *json, size_t length)
{
    Compact value = {json, json + length};
    return formatter->options->unwind && *json == '[' ? add_each(formatter, value)
                                                      : add_one(formatter, value);
}

Status format_record(const Formatter *formatter)
{
    Text *compacted = &formatter->sink->record;
    compacted->length = 0;
    add_compacted(compacted, formatter->record->text, formatter->record->length);
    return compacted->failed ? sink_run_out(formatter->sink)
                             : format_json(formatter, compacted->bytes, compacted->length);
}

Status format_columns(const Formatter *formatter, const char *json, size_t length)
{
    return is_table(formatter->options->format)
               ? table_add_header(formatter, (Compact){json, json + length})
               : STATUS_OK;
}

void format_close(void)
{
    table_close();
}
