/*
 * The walk through the automaton of shapes, written once for every processor. shapes_simd.c and
 * shapes_portable.c each define TARGET, WALK_INLINE and three functions, and then include this.
 *
 * - mismatches(edge, text) tests whether the text starts with the edge's literal. If it does, the
 *   result is 0, or UNUSUAL_EDGE if that is in the edge's mask.
 * - plain_run(window, offset) counts the ASCII bytes there that a string may hold unescaped.
 * - number_stops(window, offset) has a bit for each later byte that is not a digit. Only the lowest
 *   two need be right.
 *
 * A run of LONGEST_RUN or more is given as LONGEST_RUN.
 */
#ifndef JSON_SHAPES_WALK_H
#define JSON_SHAPES_WALK_H

#include "json/shapes.h"
#include "json/token.h"

/* Moves the window to start at `text`. False if too few bytes are left for a transition. */
static NOINLINE bool move_window(Shapes *shapes, ShapeWindow *window, const char *text,
                                 const char *readable)
{
    shapes->ran_out = readable - text <= SHAPE_PADDING;
    if (shapes->ran_out)
        return false;
    window->start = text;
    window->limit = window->fill(window, text, (size_t)(readable - text)) - TRANSITION_REACH;
    return true;
}

/* Skips the rest of a string from `at`, moving the window as needed. Returns its end, or NULL. */
TARGET static NOINLINE const char *skip_string(Shapes *shapes, ShapeWindow *window, const char *at,
                                               const char *readable)
{
    for (;;) {
        if ((size_t)(at - window->start) >= window->limit &&
            !move_window(shapes, window, at, readable))
            return NULL;
        size_t run = plain_run(window, (size_t)(at - window->start));
        at += run;
        if (*at == '"')
            return at + 1;
        if (run == LONGEST_RUN)
            continue;
        uint32_t code;
        size_t size = *at == '\\' ? escape_size(at, readable) : utf8_decode(at, readable, &code);
        /* A lone surrogate is left to the scanner, since it may have to be repaired. */
        if (size == 6) {
            size = (size_t)(walk_escape(at, readable, &code) - at);
            size = is_surrogate(code) ? 0 : size;
        }
        if (size < 2)
            return NULL;
        shapes->detours++;
        at += size;
    }
}

/* The length of a short number with no exponent, whose first byte is at most '9'; otherwise 0. */
WALK_INLINE size_t plain_number(const ShapeWindow *window, const char *text, size_t offset)
{
    const char *number = text + offset;
    uint64_t stops = number_stops(window, offset);
    size_t length = (size_t)__builtin_ctzll(stops);
    size_t minus = *number == '-';
    size_t digits = length - minus;
    if (UNLIKELY(digits == 0 || number[minus] < '0' + (digits > 1)))
        return 0;
    if (number[length] == '.') {
        size_t point = length;
        length = (size_t)__builtin_ctzll(stops & (stops - 1));
        if (UNLIKELY(length == point + 1))
            return 0;
    }
    return LIKELY(length < LONGEST_RUN && (number[length] | 0x20) != 'e') ? length : 0;
}

/* One edge's literal may be the start of another's, which goes on with a bracket or a space. */
WALK_INLINE bool starts_scalar(char first)
{
    return first > ' ' && (first | 0x20) != '{' && first != ']';
}

/* Returns false if a marked key is repeated, since the places under the first would be stale. */
WALK_INLINE bool note_marks(const Edge *edge, const char *at, const void **places)
{
    for (uint32_t i = 0; i < edge->mark_count; i++) {
        const void **place = &places[edge->mark_places[i]];
        if (UNLIKELY(*place))
            return false;
        *place = at + edge->mark_offsets[i];
    }
    return true;
}

/* The first of a state's edges, from this one on, that fits the text; NULL if none does. */
WALK_INLINE const Edge *find_edge(Shapes *shapes, const Edge *edge, const char *at)
{
    for (;; edge = &shapes->edges[edge->alternative], shapes->detours++) {
        bool scalar = edge->kind == EDGE_SCALAR || edge->kind == EDGE_MARKED_SCALAR;
        if (!(mismatches(edge, at) & ~UNUSUAL_EDGE) &&
            (scalar ? starts_scalar(at[edge->length]) : edge->kind != EDGE_UNUSED))
            return edge;
        if (!edge->alternative)
            return NULL;
    }
}

/* Looks through two runs at most. The string is plain only if the last byte taken is its quote. */
WALK_INLINE size_t plain_string_end(const ShapeWindow *window, const char *text, size_t quote,
                                    size_t limit)
{
    size_t end = quote + 2 + plain_run(window, quote + 1);
    if (UNLIKELY(text[end - 1] != '"') && end < limit)
        end += plain_run(window, end - 1);
    return end;
}

/*
 * The hot loop. It follows edges that have no marks and lead to a plain scalar, and stops before
 * any other, or at the end of the window. What follows a scalar is checked by the next literal.
 */
WALK_INLINE size_t follow_plain_edges(Shapes *shapes, const ShapeWindow *window, const Edge **state,
                                      size_t at, const void **places)
{
    const char *text = window->start;
    const Edge *edge = *state;
    for (size_t limit = window->limit; LIKELY(at < limit);) {
        uint64_t wrong = mismatches(edge, text + at);
        if (UNLIKELY(wrong)) {
            if (wrong == UNUSUAL_EDGE || !edge->alternative)
                break;
            edge = &shapes->edges[edge->alternative];
            shapes->detours++;
            continue;
        }
        size_t value = at + edge->length;
        size_t end;
        if (text[value] == '"') {
            end = plain_string_end(window, text, value, limit);
            if (UNLIKELY(text[end - 1] != '"'))
                break;
        } else if (text[value] <= '9') {
            size_t length = plain_number(window, text, value);
            if (UNLIKELY(!length))
                break;
            end = value + length;
        } else {
            if (UNLIKELY(!match_word(text + value, text + value + LONGEST_RUN)))
                break;
            end = value + 4 + (text[value] == 'f');
        }
        places[edge->place] = text + value;
        at = end;
        edge = edge->next;
    }
    *state = edge;
    return at;
}

/* Returns the end of any scalar, or NULL. */
WALK_INLINE const char *skip_scalar(Shapes *shapes, ShapeWindow *window, const char *at,
                                    const char *readable)
{
    size_t offset = (size_t)(at - window->start);
    if (*at == '"') {
        const char *stop = at + 1 + plain_run(window, offset + 1);
        return LIKELY(*stop == '"') ? stop + 1 : skip_string(shapes, window, stop, readable);
    }
    if (*at > '9')
        return match_word(at, at + LONGEST_RUN);
    size_t length = plain_number(window, window->start, offset);
    return LIKELY(length) ? at + length : match_number(at, readable);
}

WALK_INLINE const char *shapes_walk(Shapes *shapes, ShapeWindow *window, const char *at,
                                    const char *readable, const void **places)
{
    shapes->detours = 0;
    shapes->ran_out = false;
    for (const Edge *edge = shapes->edges;; edge = edge->next) {
        size_t offset = (size_t)((uintptr_t)at - (uintptr_t)window->start);
        if (LIKELY(offset < window->limit)) {
            offset = follow_plain_edges(shapes, window, &edge, offset, places);
            at = window->start + offset;
        }
        if (UNLIKELY(offset >= window->limit) && !move_window(shapes, window, at, readable))
            return NULL;
        edge = find_edge(shapes, edge, at);
        if (UNLIKELY(!edge || !note_marks(edge, at, places)))
            return NULL;
        at += edge->length;
        if (edge->kind == EDGE_END)
            return at;
        if (edge->kind == EDGE_MORE)
            continue;
        places[edge->place] = at;
        at = skip_scalar(shapes, window, at, readable);
        if (UNLIKELY(!at))
            return NULL;
    }
}

#endif
