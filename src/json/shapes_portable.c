/* The walk through the automaton of shapes, on ordinary 64-bit words. */
#include "json/shapes.h"

#include "json/token.h"

#define TARGET
#define WALK_INLINE INLINE

WALK_INLINE uint64_t mismatches(const Edge *edge, const char *at)
{
    size_t done = 0;
    for (; done + 8 < edge->length; done += 8) {
        if (load64(at + done) != load64(edge->literal + done))
            return 1;
    }
    uint64_t differences = load64_ordered(at + done) ^ load64_ordered(edge->literal + done);
    bool differs = edge->length && differences << 8 * (done + 8 - edge->length);
    return differs | (edge->mask & UNUSUAL_EDGE);
}

/* Without SIMD the bits would cost more than they save, so the runs are measured in the text. */
size_t window_fill_portable(ShapeWindow *window, const char *text, size_t size)
{
    (void)window;
    (void)text;
    return size;
}

WALK_INLINE size_t plain_run(const ShapeWindow *window, size_t offset)
{
    const char *at = window->start + offset;
    return (size_t)(find_special(at, at + LONGEST_RUN, true) - at);
}

/* A bit for each of eight bytes that is not a digit. The product gathers their top bits. */
WALK_INLINE uint64_t not_digits(const char *at)
{
    uint64_t values = load64_ordered(at) ^ EACH_BYTE('0');
    uint64_t others =
        (((values & EACH_BYTE(0x7F)) + EACH_BYTE(0x80 - 10)) | values) & EACH_BYTE(0x80);
    return others * UINT64_C(0x0002040810204081) >> 56;
}

WALK_INLINE uint64_t number_stops(const ShapeWindow *window, size_t offset)
{
    const char *at = window->start + offset;
    uint64_t stops = (not_digits(at) | not_digits(at + 8) << 8) & ~UINT64_C(1);
    for (size_t done = 16; UNLIKELY(!(stops & (stops - 1))) && done < LONGEST_RUN; done += 8)
        stops |= not_digits(at + done) << done;
    return stops | RUN_ENDS;
}

#include "json/shapes_walk.h"

const char *shapes_walk_portable(Shapes *shapes, ShapeWindow *window, const char *text,
                                 const char *readable, const void **places)
{
    return shapes_walk(shapes, window, text, readable, places);
}
