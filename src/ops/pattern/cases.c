/* libunistring exports simple case mappings but no simple case folding, so this derives it. */
#include "ops/pattern/cases.h"

#include "base/hints.h"

#include <unicase.h>

enum {
    DOTTED_CAPITAL_I = 0x130,
    DOTLESS_I = 0x131,
};

/* The variants that are neither the upper case nor the title case of their key. */
static const struct {
    uint16_t code, key;
} odd_variants[] = {
    {0xB5, 0x3BC},    {0x17F, 0x73},    {0x345, 0x3B9},  {0x3C2, 0x3C3},  {0x3D0, 0x3B2},
    {0x3D1, 0x3B8},   {0x3D5, 0x3C6},   {0x3D6, 0x3C0},  {0x3F0, 0x3BA},  {0x3F1, 0x3C1},
    {0x3F4, 0x3B8},   {0x3F5, 0x3B5},   {0x1C80, 0x432}, {0x1C81, 0x434}, {0x1C82, 0x43E},
    {0x1C83, 0x441},  {0x1C84, 0x442},  {0x1C85, 0x442}, {0x1C86, 0x44A}, {0x1C87, 0x463},
    {0x1C88, 0xA64B}, {0x1E9B, 0x1E61}, {0x1E9E, 0xDF},  {0x1FBE, 0x3B9}, {0x1FD3, 0x390},
    {0x1FE3, 0x3B0},  {0x2126, 0x3C9},  {0x212A, 0x6B},  {0x212B, 0xE5},  {0xFB05, 0xFB06},
};

uint32_t case_key(uint32_t code)
{
    switch (code) {
    case DOTTED_CAPITAL_I: /* these two fold only in Turkish */
    case DOTLESS_I:
        return code;
    case 0x1FD3: /* these three fold, though they have no simple case mapping */
        return 0x390;
    case 0x1FE3:
        return 0x3B0;
    case 0xFB05:
        return 0xFB06;
    default:
        return uc_tolower(uc_toupper(code));
    }
}

size_t case_variants(uint32_t code, uint32_t variants[MOST_CASE_VARIANTS])
{
    uint32_t key = case_key(code);
    size_t count = 0;
    variants[count++] = key;
    if (key == DOTLESS_I)
        return count;
    variants[count++] = uc_toupper(key);
    variants[count++] = uc_totitle(key);
    for (size_t i = 0; i < COUNT_OF(odd_variants); i++) {
        if (odd_variants[i].key == key) {
            assert(count < MOST_CASE_VARIANTS);
            variants[count++] = odd_variants[i].code;
        }
    }
    return count;
}
