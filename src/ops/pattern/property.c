#include "ops/pattern/property.h"

#include "base/bytes.h"
#include "ops/pattern/property_names.h"

#include <unictype.h>

enum {
    NAME_SIZE = 40 /* more than any name needs */
};

typedef struct {
    char text[NAME_SIZE];
} Name;

static bool is_any(uint32_t code)
{
    return code <= 0x10FFFF;
}

static bool is_ascii(uint32_t code)
{
    return code < 0x80;
}

static bool is_assigned(uint32_t code)
{
    return !uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Cn);
}

static bool is_mirrored(uint32_t code)
{
    ucs4_t image;
    return uc_mirror_char(code, &image);
}

/* The binary properties that libunistring cannot find by name. */
static const struct {
    char names[NAME_SIZE];
    bool (*test)(uint32_t code);
} unlisted[] = {
    {"Any,", is_any},
    {"ASCII,", is_ascii},
    {"Assigned,", is_assigned},
    {"Bidi_Mirrored Bidi_M,", is_mirrored},
    {"Emoji,", uc_is_property_emoji},
    {"Emoji_Component EComp,", uc_is_property_emoji_component},
    {"Emoji_Modifier EMod,", uc_is_property_emoji_modifier},
    {"Emoji_Modifier_Base EBase,", uc_is_property_emoji_modifier_base},
    {"Emoji_Presentation EPres,", uc_is_property_emoji_presentation},
    {"Extended_Pictographic ExtPict,", uc_is_property_extended_pictographic},
    {"Noncharacter_Code_Point NChar,", uc_is_property_not_a_character},
    {"Regional_Indicator RI,", uc_is_property_regional_indicator},
};

/* Text that is too long, or could pass for more than one word, gives the empty name. */
static Name name_of(const char *text, size_t length)
{
    Name name = {{0}};
    for (size_t i = 0; i < length; i++) {
        if (i == NAME_SIZE - 1 || !(is_letter(text[i]) || text[i] == '_'))
            return (Name){{0}};
        name.text[i] = text[i];
    }
    return name;
}

/* The first word of the entry that has this word; the empty name if none has. */
static Name look_up(const char *entries, const Name *word)
{
    size_t length = strlen(word->text);
    for (const char *at = entries; length && (at = strstr(at, word->text)); at++) {
        if ((at == entries || strchr(" ,", at[-1])) && strchr(" ,", at[length])) {
            while (at > entries && at[-1] != ',')
                at--;
            return name_of(at, strcspn(at, " ,"));
        }
    }
    return name_of("", 0);
}

static bool is_among(const char *entries, const Name *word)
{
    return look_up(entries, word).text[0] != '\0';
}

static bool find_category(const Name *word, Property *property)
{
    Name name = look_up(category_names, word);
    if (name.text[0])
        property->categories = uc_general_category_byname(name.text).bitmask;
    return property->categories != 0;
}

static bool find_script(const Name *word, Property *property)
{
    Name name = look_up(script_names, word);
    property->script = uc_script_byname(name.text[0] ? name.text : word->text);
    return property->script != NULL;
}

static bool find_binary(const Name *word, Property *property)
{
    Name name = look_up(binary_names, word);
    property->test = name.text[0] ? uc_property_byname(name.text).test_fn : NULL;
    for (size_t i = 0; i < COUNT_OF(unlisted) && !property->test; i++) {
        if (is_among(unlisted[i].names, word))
            property->test = unlisted[i].test;
    }
    return property->test != NULL;
}

static const char *read_word(const Name *word, Property *property)
{
    if (find_category(word, property) || find_binary(word, property))
        return NULL;
    if (is_among("Changes_When_NFKC_Casefolded CWKCF,", word))
        return "is not supported";
    return find_script(word, property)
               ? "is a script; put Script= before its name"
               : "is not a Unicode property; capitals matter, as in \\p{Lu}";
}

const char *property_read(const char *text, size_t length, Property *property)
{
    *property = (Property){0};
    const char *equals = memchr(text, '=', length);
    Name key = name_of(text, equals ? (size_t)(equals - text) : length);
    if (!equals)
        return read_word(&key, property);
    Name value = name_of(equals + 1, (size_t)(text + length - equals - 1));
    if (is_among("General_Category gc,", &key))
        return find_category(&value, property) ? NULL : "is not a general category, such as Lu";
    if (is_among("Script sc,", &key))
        return find_script(&value, property) ? NULL : "is not a known script, such as Greek";
    return is_among("Script_Extensions scx,", &key)
               ? "is not supported; Script= is"
               : "needs Script or General_Category before the =";
}

bool property_holds(const Property *property, uint32_t code)
{
    bool holds;
    if (property->test)
        holds = property->test(code);
    else if (property->script)
        holds = uc_is_script(code, property->script);
    else
        holds = uc_is_general_category_withtable(code, property->categories);
    return holds != property->negated;
}
