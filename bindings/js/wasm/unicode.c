/*
 * What the library uses of libunistring, answered from the JavaScript engine's own Unicode data.
 * That keeps its tables, and its licence, out of the module.
 */
#include "boundary.h"

#include "base/utf8.h"

#include <string.h>
#include <unicase.h>
#include <unictype.h>

enum {
    MOST_SCRIPTS = 512 /* Unicode has under 200, and each has at most three names */
};

IMPORT("unicode", "upper") ucs4_t host_upper(ucs4_t code);
IMPORT("unicode", "lower") ucs4_t host_lower(ucs4_t code);
IMPORT("unicode", "title") ucs4_t host_title(ucs4_t code);
/* Twice one character of the full mapping, plus 1 if more follow. */
IMPORT("unicode", "fullUpper") ucs4_t host_full_upper(ucs4_t code, unsigned index);
IMPORT("unicode", "categoryOf") uint32_t host_category_of(ucs4_t code);
IMPORT("unicode", "categoriesNamed") uint32_t host_categories_named(const char *name);
/* Properties and scripts are numbered separately, each from 1. 0 means an unknown name. */
IMPORT("unicode", "findProperty") unsigned host_find_property(const char *name);
IMPORT("unicode", "findScript") unsigned host_find_script(const char *name);
IMPORT("unicode", "hasProperty") bool host_has_property(unsigned property, ucs4_t code);
IMPORT("unicode", "hasScript") bool host_has_script(unsigned script, ucs4_t code);

/* ---- Case ---------------------------------------------------------------------------------- */

ucs4_t uc_toupper(ucs4_t uc)
{
    return host_upper(uc);
}

ucs4_t uc_tolower(ucs4_t uc)
{
    return host_lower(uc);
}

ucs4_t uc_totitle(ucs4_t uc)
{
    return host_title(uc);
}

/* The library never passes a language or a normal form, and its buffer is always large enough. */
uint8_t *u8_toupper(const uint8_t *s, size_t n, const char *iso639_language, uninorm_t nf,
                    uint8_t *resultbuf, size_t *lengthp)
{
    (void)iso639_language;
    (void)nf;
    const char *end = (const char *)s + n;
    char *out = (char *)resultbuf;
    for (const char *at = (const char *)s; at < end;) {
        uint32_t code = 0;
        size_t size = utf8_decode(at, end, &code);
        at += size ? size : 1;
        for (uint32_t i = 0, part = 1; part % 2; i++) {
            part = host_full_upper(code, i);
            out = utf8_encode(out, part / 2);
        }
    }
    *lengthp = (size_t)(out - (char *)resultbuf);
    return resultbuf;
}

/* ---- Categories and scripts ---------------------------------------------------------------- */

bool uc_is_general_category_withtable(ucs4_t uc, uint32_t bitmask)
{
    return (host_category_of(uc) & bitmask) != 0;
}

uc_general_category_t uc_general_category_byname(const char *category_name)
{
    return (uc_general_category_t){.bitmask = host_categories_named(category_name) & INT32_MAX};
}

/* The library uses only the address of a script, so these stay empty. */
static uc_script_t scripts[MOST_SCRIPTS];

const uc_script_t *uc_script_byname(const char *script_name)
{
    unsigned number = host_find_script(script_name);
    return number && number < MOST_SCRIPTS ? &scripts[number] : NULL;
}

bool uc_is_script(ucs4_t uc, const uc_script_t *script)
{
    return host_has_script((unsigned)(script - scripts), uc);
}

/* ---- Binary properties --------------------------------------------------------------------- */

/* libunistring has a function for each. These are its names, and JavaScript's. */
/* clang-format off */
#define PROPERTIES(X) \
    X(ascii_hex_digit, "ASCII_Hex_Digit") \
    X(alphabetic, "Alphabetic") \
    X(bidi_control, "Bidi_Control") \
    X(case_ignorable, "Case_Ignorable") \
    X(cased, "Cased") \
    X(changes_when_casefolded, "Changes_When_Casefolded") \
    X(changes_when_casemapped, "Changes_When_Casemapped") \
    X(changes_when_lowercased, "Changes_When_Lowercased") \
    X(changes_when_titlecased, "Changes_When_Titlecased") \
    X(changes_when_uppercased, "Changes_When_Uppercased") \
    X(dash, "Dash") \
    X(default_ignorable_code_point, "Default_Ignorable_Code_Point") \
    X(deprecated, "Deprecated") \
    X(diacritic, "Diacritic") \
    X(emoji, "Emoji") \
    X(emoji_component, "Emoji_Component") \
    X(emoji_modifier, "Emoji_Modifier") \
    X(emoji_modifier_base, "Emoji_Modifier_Base") \
    X(emoji_presentation, "Emoji_Presentation") \
    X(extended_pictographic, "Extended_Pictographic") \
    X(extender, "Extender") \
    X(grapheme_base, "Grapheme_Base") \
    X(grapheme_extend, "Grapheme_Extend") \
    X(hex_digit, "Hex_Digit") \
    X(ids_binary_operator, "IDS_Binary_Operator") \
    X(ids_trinary_operator, "IDS_Trinary_Operator") \
    X(id_continue, "ID_Continue") \
    X(id_start, "ID_Start") \
    X(ideographic, "Ideographic") \
    X(join_control, "Join_Control") \
    X(logical_order_exception, "Logical_Order_Exception") \
    X(lowercase, "Lowercase") \
    X(math, "Math") \
    X(pattern_syntax, "Pattern_Syntax") \
    X(pattern_white_space, "Pattern_White_Space") \
    X(quotation_mark, "Quotation_Mark") \
    X(radical, "Radical") \
    X(regional_indicator, "Regional_Indicator") \
    X(sentence_terminal, "Sentence_Terminal") \
    X(soft_dotted, "Soft_Dotted") \
    X(terminal_punctuation, "Terminal_Punctuation") \
    X(unified_ideograph, "Unified_Ideograph") \
    X(uppercase, "Uppercase") \
    X(variation_selector, "Variation_Selector") \
    X(white_space, "White_Space") \
    X(xid_continue, "XID_Continue") \
    X(xid_start, "XID_Start") \
    X(not_a_character, "Noncharacter_Code_Point")
/* clang-format on */

static bool has_property(const char *name, unsigned *number, ucs4_t code)
{
    if (!*number)
        *number = host_find_property(name);
    return host_has_property(*number, code);
}

#define DEFINE_TEST(suffix, name)               \
    bool uc_is_property_##suffix(ucs4_t uc)     \
    {                                           \
        static unsigned number;                 \
        return has_property(name, &number, uc); \
    }
PROPERTIES(DEFINE_TEST)

uc_property_t uc_property_byname(const char *property_name)
{
#define ROW(suffix, name) {name, {uc_is_property_##suffix}},
    static const struct {
        const char *name;
        uc_property_t property;
    } rows[] = {PROPERTIES(ROW)};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        if (strcmp(rows[i].name, property_name) == 0)
            return rows[i].property;
    }
    return (uc_property_t){NULL};
}

/* JavaScript cannot supply the mirrored character, and the library does not use it. */
bool uc_mirror_char(ucs4_t uc, ucs4_t *puc)
{
    static unsigned number;
    *puc = uc;
    return has_property("Bidi_Mirrored", &number, uc);
}
