/* Austin Appleby's MurmurHash3, in its x86 32-bit form with a seed of 0, on any processor. */
#ifndef OPS_IDENTIFIER_MURMUR_H
#define OPS_IDENTIFIER_MURMUR_H

#include <stdint.h>

uint32_t murmur3(const char *bytes, uint32_t length);

#endif
