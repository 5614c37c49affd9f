/*
 * The skeleton scanner, which validates and searches many lines at once on processors with AVX-512.
 *
 * json/strip.h takes the scalars out of a chunk of lines and validates them. If what is left of a
 * line is, byte for byte, what was left of a valid line before, then this line is valid too, and
 * its wanted values come at the same scalars. So a hash and a compare stand in for a step at each
 * token. A skeleton that is new is learned with the ordinary SIMD scanner. Any line that is not a
 * valid array or object is left to the caller, whose scanner explains it.
 */
#ifndef JSON_SKELETON_H
#define JSON_SKELETON_H

#include "json/scan.h"

enum {
    MOST_FOUND = 256,
    PLACE_GROUP = 8, /* the pointers that fill a register */
    MOST_FOUND_PLACES = 8 * PLACE_GROUP
};

/*
 * Successive records, each with a row of places like those that a ShapeWalk notes. Place 0 is the
 * record's start. A record that was missed has a row of NULLs, and nothing is known of it.
 */
typedef struct {
    size_t count;
    size_t width; /* of a row: a multiple of PLACE_GROUP */
    const char *ends[MOST_FOUND];
    const void *places[MOST_FOUND * MOST_FOUND_PLACES];
} FoundRecords;

typedef struct Skeletons Skeletons;

#if defined(__x86_64__)

/* NULL if the path has no skeleton scanner or memory is short. No error is set. */
Skeletons *skeletons_new(const ScanPath *path, const Wanted *wanted);
void skeletons_free(Skeletons *skeletons);

/*
 * Finds some of the first lines of a text, after whose end SHAPE_PADDING bytes may be read. It
 * finds none if the first is very long, if there is a fault nearby, or while it is backing off.
 * The width must be the same at each call, and hold every place that is wanted.
 */
void skeletons_find(Skeletons *skeletons, const char *text, const char *end, FoundRecords *found);

#endif

#endif
