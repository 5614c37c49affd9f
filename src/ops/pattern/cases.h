/* Which characters the flag i treats as one: those with the same simple case folding. */
#ifndef OPS_PATTERN_CASES_H
#define OPS_PATTERN_CASES_H

#include <stddef.h>
#include <stdint.h>

enum {
    LONG_S = 0x17F,       /* is the same as s */
    KELVIN_SIGN = 0x212A, /* is the same as k; no others outside ASCII fold into it */
    MOST_CASE_VARIANTS = 5,
    CASE_KEY_STEPS = 3,      /* the cost of case_key() outside ASCII */
    CASE_VARIANTS_STEPS = 8, /* and of case_variants() */
};

/* The one character that stands for all the case variants of this one. */
uint32_t case_key(uint32_t code);

/* Lists the character's variants, itself among them and perhaps some twice. Returns how many. */
size_t case_variants(uint32_t code, uint32_t variants[MOST_CASE_VARIANTS]);

#endif
