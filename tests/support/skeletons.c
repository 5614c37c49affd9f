#include "support/skeletons.h"

#include "program/program.h"
#include "support/history.h"
#include "support/text.h"
#include "json/skeleton.h"

#include <stdlib.h>

#if defined(__x86_64__)

/* It has more fields than one group holds, in objects and in arrays. */
static const char expression[] =
    "[\"list\", \"$a.a\", \"$a.b.0\", \"$id\", \"$b.1.id\", \"$0\", \"$1.a\", \"$name\"]";

/* Returns whether the line was found. */
static bool check_row(const Program *program, const FoundRecords *found, size_t row,
                      const char *line, const char *end)
{
    const void *const *places = found->places + row * found->width;
    if (found->ends[row] != end || (places[0] && places[0] != line))
        die("a line's bounds are wrong: %.*s", (int)(end - line), line);
    if (!places[0])
        return false;
    history_check_places(program, line, end, places);
    if (has_lone_surrogate(line, end))
        die("half of a surrogate pair was accepted in: %.*s", (int)(end - line), line);
    return true;
}

static size_t check_lines(Skeletons *skeletons, const Program *program, const char *line,
                          const char *end)
{
    FoundRecords *found = allocate(1, sizeof *found);
    found->width = MOST_CHECKED_PLACES;
    found->count = 0;
    size_t total = 0;
    size_t row = 0;
    for (const char *newline; (newline = memchr(line, '\n', (size_t)(end - line))); row++) {
        if (row >= found->count) {
            skeletons_find(skeletons, line, end, found);
            row = 0;
        }
        total += row < found->count && check_row(program, found, row, line, newline);
        line = newline + 1;
    }
    free(found);
    return total;
}

size_t skeletons_compare(const char *text, size_t length)
{
    if (!scan_path(0)->has_skeletons)
        return 0;
    Program *program = arrexp_compile(expression, strlen(expression), NULL);
    Skeletons *skeletons = program ? skeletons_new(scan_path(0), &program->record.children) : NULL;
    if (!skeletons)
        die("the test is out of memory");
    /* The padding could complete what the text leaves open, and must not be read as part of it. */
    static const char closers[] = "\x80\"}\n]0";
    char *padded = memcpy(allocate(length + SHAPE_PADDING, 1), text, length);
    for (size_t i = length; i < length + SHAPE_PADDING; i++)
        padded[i] = closers[i % strlen(closers)];
    size_t total = check_lines(skeletons, program, padded, padded + length);
    free(padded);
    skeletons_free(skeletons);
    arrexp_program_free(program);
    return total;
}

#else

size_t skeletons_compare(const char *text, size_t length)
{
    (void)text;
    (void)length;
    return 0;
}

#endif
