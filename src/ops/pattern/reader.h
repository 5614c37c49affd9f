/* The state of reading a pattern, which parse.c and escape.c share. */
#ifndef OPS_PATTERN_READER_H
#define OPS_PATTERN_READER_H

#include "ops/pattern/pattern.h"

typedef struct {
    const char *start, *at, *end;
    unsigned flags;
    Heap *heap;
    PatternFault *fault;
    CharsetDraft draft;
    Arena temporary; /* holds the terms and the names */
    const struct GroupName *names;
    uint32_t group_count;
    unsigned depth;
} PatternReader;

/* Blames the text from `from` up to the reader's position. Returns false. */
INLINE bool reader_refuse(const PatternReader *reader, const char *from, const char *what)
{
    *reader->fault =
        (PatternFault){what, (uint32_t)(from - reader->start), (uint32_t)(reader->at - from)};
    return false;
}

INLINE bool reader_sees(const PatternReader *reader, char wanted)
{
    return reader->at < reader->end && *reader->at == wanted;
}

INLINE bool reader_sees_any(const PatternReader *reader, const char *wanted)
{
    return reader->at < reader->end && *reader->at && strchr(wanted, *reader->at);
}

/* Steps past a character if it is next. */
INLINE bool reader_skips(PatternReader *reader, char wanted)
{
    bool seen = reader_sees(reader, wanted);
    reader->at += seen;
    return seen;
}

INLINE uint32_t reader_take(PatternReader *reader)
{
    assert(reader->at < reader->end);
    Wide character = wide_at(reader->at, reader->end);
    reader->at += character.size;
    return character.code;
}

/* Each of these starts just after a backslash. */

/* Whether the escape stands for a set, as \d and \p{L} do. */
INLINE bool escape_is_set(const PatternReader *reader)
{
    return reader_sees_any(reader, "dDsSwWpP");
}

/* Adds the members of such an escape to the draft. */
bool escape_read_set(PatternReader *reader);

/* Reads any other escape but \b, \B and \-, whose meaning depends on where they are. */
bool escape_read_character(PatternReader *reader, uint32_t *code);

/* Reads a class into a set, starting just after its [. */
const Charset *class_read(PatternReader *reader);

#endif
