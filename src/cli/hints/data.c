/* Hints about data. Most guess the file's real layout, and name the option that reads it. */
#include "cli/hints/hints.h"
#include "cli/text.h"

#include <ctype.h>

/* ---- Surveying a layout --------------------------------------------------------------------- */

enum {
    DEEPEST_ARRAY = 8,
    MOST_SURVEYED = 1 << 20
};

static const char *skip_string(const char *at, const char *end)
{
    for (at++; at < end && *at != '"'; at++)
        at += *at == '\\' && at + 1 < end;
    return at + (at < end);
}

const char *skip_value(const char *at, const char *end)
{
    if (*at == '"')
        return skip_string(at, end);
    if (*at != '[' && *at != '{') {
        for (at++; at < end && !is_blank(*at) && !strchr(",]}[{\"", *at);)
            at++;
        return at;
    }
    size_t depth = 0;
    do {
        depth += *at == '[' || *at == '{';
        depth -= *at == ']' || *at == '}';
        at = *at == '"' ? skip_string(at, end) : at + 1;
    } while (at < end && depth > 0);
    return at;
}

/* Adds a key to a path. Returns the new length, or 0 if --each-in could not name the key. */
static size_t add_path_key(char *path, size_t length, const char *key, const char *key_end)
{
    size_t size = (size_t)(key_end - key);
    if (size == 0 || length + size + 2 > SURVEY_PATH_SIZE)
        return 0;
    if (length > 0)
        path[length++] = '.';
    for (; key < key_end; key++) {
        if ((unsigned char)*key < ' ' || strchr(".\\'", *key))
            return 0;
        path[length++] = *key;
    }
    path[length] = '\0';
    return length;
}

/* Searches the object at `at` for arrays. Its own path is the first `length` bytes of `path`. */
static void find_arrays(LayoutSurvey *survey, const char *at, const char *end, char *path,
                        size_t length, int depth)
{
    for (const char *key; (key = skip_blanks(at + 1, end)) < end && *key == '"';) {
        const char *key_end = skip_string(key, end);
        const char *colon = skip_blanks(key_end, end);
        const char *value = colon < end ? skip_blanks(colon + 1, end) : end;
        if (value == end)
            return;
        const char *after = skip_value(value, end);
        size_t longer = add_path_key(path, length, key + 1, key_end - 1);
        if (longer && *value == '{' && depth < DEEPEST_ARRAY) {
            find_arrays(survey, value, after, path, longer, depth + 1);
        } else if (longer && *value == '[' &&
                   (!survey->array || after - value > survey->array_end - survey->array)) {
            survey->array = value;
            survey->array_end = after;
            memcpy(survey->path, path, longer + 1);
        }
        at = skip_blanks(after, end);
        if (at == end)
            return;
    }
}

/* Whether a value has no line break in it, and one comes before the next value. */
static bool has_own_line(const char *value, const char *after, const char *end)
{
    const char *next = skip_blanks(after, end);
    const char *newline = memchr(value, '\n', (size_t)(next - value));
    return newline ? newline >= after : next == end;
}

static const char *end_of_survey(const char *text, size_t length)
{
    return text + (length < MOST_SURVEYED ? length : MOST_SURVEYED);
}

LayoutSurvey survey_text(const char *text, size_t length)
{
    const char *end = end_of_survey(text, length);
    const char *value = skip_blanks(text, end);
    if (value == end)
        return (LayoutSurvey){.first = ' '};
    const char *after = skip_value(value, end);
    LayoutSurvey survey = {.first = *value,
                           .several = skip_blanks(after, end) < end,
                           .in_line = has_own_line(value, after, end)};
    char path[SURVEY_PATH_SIZE];
    if (*value == '{')
        find_arrays(&survey, value, after, path, 0, 1);
    return survey;
}

/* Whether every value in the text has a line to itself. */
static bool is_json_lines(const char *text, size_t length)
{
    const char *end = end_of_survey(text, length);
    for (const char *value; (value = skip_blanks(text, end)) < end;) {
        text = skip_value(value, end);
        if (!has_own_line(value, text, end))
            return false;
    }
    return true;
}

/* ---- Records -------------------------------------------------------------------------------- */

enum {
    RECORD_SEPARATOR = 0x1E
};

/* Adds "--each-in PATH", with the path quoted if a shell needs that. */
static void add_each_in(Text *text, const char *path)
{
    bool plain = true;
    for (const char *at = path; *at; at++)
        plain &= isalnum((unsigned char)*at) || strchr("._-", *at);
    text_format(text, "--each-in %s", plain ? "" : "'");
    text_add_printable(text, path, strlen(path));
    text_format(text, "%s", plain ? "" : "'");
}

/* These hints apply wherever in the file the error is. */
static const char *hint_for_any_text(const arrexp_error *error, RecordLayout layout,
                                     const Snippet *snippet)
{
    bool placed = error->in_data && error->offset < snippet->length;
    int found = placed ? (unsigned char)snippet->text[error->offset] : ' ';
    if (error->cause == ARREXP_CAUSE_LOOSE_DATA)
        return placed && found <= 127 ? "to read it as null, add --loose"
                                      : "to read it as U+FFFD, add --loose";
    if (found == RECORD_SEPARATOR && layout != LAYOUT_SEQ)
        return "if the file has an RS before each value, use --seq";
    return NULL;
}

static const char *hint_for_extra_text(const DataFile *file, const Snippet *record, size_t offset)
{
    if (file->layout == LAYOUT_LINES && file->path)
        return "if a line has several values, use --seq; in an array, put a comma between elements";
    if (file->layout == LAYOUT_EACH || file->path)
        return "put a comma between elements";
    if (file->layout == LAYOUT_SEQ)
        return NULL;
    if (record->text[offset - 1] == '\r')
        return "these lines end in CR alone; use --seq";
    if (file->layout == LAYOUT_WHOLE && is_json_lines(record->text, record->length))
        return "if the file has one record on each line, add --lines";
    return "if the file has one record after another, use --seq";
}

/* An incomplete first line suggests another layout. A later one is usually just truncated. */
static const char *hint_for_cut_line(const DataFile *file, const Snippet *record)
{
    const char *end = record->text + record->length;
    const char *first = skip_blanks(record->text, end);
    bool only_opens = first < end && strchr("[{", *first) && skip_blanks(first + 1, end) == end;
    if (file->layout != LAYOUT_LINES || (record->place.line > 0 && !only_opens))
        return NULL;
    if (first < end && *first == '[' && !file->path)
        return "--lines needs a whole value on each line; for one array of records, use --each";
    return "--lines needs a whole value on each line; for values over many lines, use --seq";
}

/* Whether the surveyed array mentions any top-level key that the expression reads. */
static bool has_wanted_key(const LayoutSurvey *survey, const arrexp_info *info)
{
    bool found = false;
    for (size_t i = 0; i < info->variable_count && !found; i++) {
        if (info->variables[i].key_count == 0)
            continue;
        Text key = {0};
        text_format(&key, "\"%s\"", info->variables[i].keys[0]);
        found = !key.failed && memmem(survey->array, (size_t)(survey->array_end - survey->array),
                                      key.bytes, key.length);
        text_free(&key);
    }
    return found;
}

/* A key is often missing because the real records are in an array inside the data. */
static void add_hint_for_missing(Text *text, const Expression *expression, const DataFile *file,
                                 const Snippet *record)
{
    if (!record->text) {
        add_hint(text, "name a data file after the expression");
        return;
    }
    if (file->layout == LAYOUT_EACH || file->path || record->place.line || record->place.column)
        return;
    LayoutSurvey survey = survey_text(record->text, record->length);
    if (survey.first == '[' && file->layout) {
        add_hint(text, "if the file is this one array, use --each to evaluate each element");
    } else if (survey.first == '[' && file->slurped) {
        add_hint(text, "with --slurp, the data is the array of all the records");
    } else if (survey.first == '[') {
        add_hint(text, "the data is an array; to evaluate each element, use --each");
    } else if (survey.array && has_wanted_key(&survey, &expression->info)) {
        text_format(text, "  hint: if the records are the elements of an array in the data, add ");
        add_each_in(text, survey.path);
        text_format(text, "\n");
    }
}

static const char *hint_for_record(const arrexp_error *error, const DataFile *file,
                                   const Snippet *record)
{
    switch (error->cause) {
    case ARREXP_CAUSE_MAX_STEPS:
        return "if you trust the expression, raise the limit with --max-steps";
    case ARREXP_CAUSE_MAX_MEMORY:
        return "if you trust the expression, raise the limit with --max-memory";
    case ARREXP_CAUSE_EXTRA_TEXT:
        return error->in_data ? hint_for_extra_text(file, record, error->offset) : NULL;
    case ARREXP_CAUSE_CUT_SHORT:
        return error->in_data ? hint_for_cut_line(file, record) : NULL;
    default:
        return record->length > LARGEST_RECORD
                   ? "if the file has many records, use --lines, --seq, --each or --each-in"
                   : hint_for_any_text(error, file->layout, record);
    }
}

void add_record_hint(Text *text, const arrexp_error *error, const Expression *expression,
                     const DataFile *file, const Snippet *record)
{
    const char *other = hint_for_other_format(error, file, record);
    if (error->cause == ARREXP_CAUSE_MISSING)
        add_hint_for_missing(text, expression, file, record);
    else
        add_hint(text, other ? other : hint_for_record(error, file, record));
}

/* ---- Streams -------------------------------------------------------------------------------- */

static const char *option_for_several(const LayoutSurvey *survey)
{
    return survey->in_line ? "--lines" : "--seq";
}

void add_hint_for_no_array(Text *text, const DataFile *file, const LayoutSurvey *survey)
{
    if (survey->several && !file->path) {
        text_format(text, "  hint: the file has one value after another; use %s\n",
                    option_for_several(survey));
    } else if (survey->first == '[') {
        add_hint(text, "the data is itself an array; use --each");
    } else if (survey->array) {
        text_format(text, "  hint: for an array that the data has, use %s",
                    survey->several ? "--seq " : "");
        add_each_in(text, survey->path);
        text_format(text, "%s\n", file->path ? "" : "; for one record, leave --each out");
    } else if (!file->path) {
        add_hint(text, "for one record, leave --each out; --each-in names an array inside it");
    }
}

void add_hint_for_framing(Text *text, const arrexp_error *error, const DataFile *file,
                          const Snippet *snippet)
{
    if (error->cause != ARREXP_CAUSE_EXTRA_TEXT)
        add_hint(text, hint_for_any_text(error, file->layout, snippet));
    else if (file->path)
        add_hint(text, "to read the array of each value in turn, add --seq");
    else
        add_hint(text, "for the elements of each array in turn, use --seq --each-in '.'; if each "
                       "array is a record, use --lines or --seq alone");
}
