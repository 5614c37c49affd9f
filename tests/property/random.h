/* Seeded random choices and random JSON. Each test starts from the same seed. */
#ifndef PROPERTY_RANDOM_H
#define PROPERTY_RANDOM_H

#include "support/text.h"

#include <stdint.h>

#define PICK(array) ((array)[random_below(LENGTH_OF(array))])

uint64_t random_bits(void);
size_t random_below(size_t limit);

/* Adds a valid value nested at most `depth` deep. Its keys often come from `keys`, up to a NULL. */
void random_json(Text *out, const char *const *keys, int depth);
void random_object(Text *out, const char *const *keys, int depth);

/* Adds a scalar with no white space after it. */
void random_scalar(Text *out);

/* Adds valid text with the same keys and punctuation as the model, but other scalars. */
void random_variation(Text *out, const Text *model, void (*add_scalar)(Text *out));

/* Changes or removes one byte of a text that is not empty. */
void random_damage(Text *text);

#endif
