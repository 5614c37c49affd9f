/* Character classes, and the Unicode data behind them, which comes from libunistring. */
#include "ops/regex/charset.h"

#include <stdlib.h>
#include <unicase.h>
#include <unictype.h>

/* ---- Case folding ---------------------------------------------------------------------------- */

enum {
    DOTTED_CAPITAL_I = 0x130,
    DOTLESS_I = 0x131,
};

/* The case variants that are neither the upper case nor the title case of their key. */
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

/* libunistring exports simple case mappings but no simple case folding, so this derives it. */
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

/* Lists the cases of a character, including itself and perhaps with repeats. Returns how many. */
static size_t case_variants(uint32_t code, uint32_t variants[MOST_CASE_VARIANTS])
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

/* ---- Unicode properties ---------------------------------------------------------------------- */

/*
 * Unicode's names for properties and their values. A comma ends each entry, whose first word is
 * the one that libunistring knows; any others are its aliases.
 */

static const char category_names[] =
    "C Other,Cc Control cntrl,Cf Format,Cn Unassigned,Co Private_Use,Cs Surrogate,L Letter,"
    "LC Cased_Letter,Ll Lowercase_Letter,Lm Modifier_Letter,Lo Other_Letter,Lt Titlecase_Letter,"
    "Lu Uppercase_Letter,M Mark Combining_Mark,Mc Spacing_Mark,Me Enclosing_Mark,"
    "Mn Nonspacing_Mark,N Number,Nd Decimal_Number digit,Nl Letter_Number,No Other_Number,"
    "P Punctuation punct,Pc Connector_Punctuation,Pd Dash_Punctuation,Pe Close_Punctuation,"
    "Pf Final_Punctuation,Pi Initial_Punctuation,Po Other_Punctuation,Ps Open_Punctuation,"
    "S Symbol,Sc Currency_Symbol,Sk Modifier_Symbol,Sm Math_Symbol,So Other_Symbol,Z Separator,"
    "Zl Line_Separator,Zp Paragraph_Separator,Zs Space_Separator,";

static const char binary_names[] =
    "ASCII_Hex_Digit AHex,Alphabetic Alpha,Bidi_Control Bidi_C,Case_Ignorable CI,Cased,"
    "Changes_When_Casefolded CWCF,Changes_When_Casemapped CWCM,Changes_When_Lowercased CWL,"
    "Changes_When_Titlecased CWT,Changes_When_Uppercased CWU,Dash,"
    "Default_Ignorable_Code_Point DI,Deprecated Dep,Diacritic Dia,Extender Ext,"
    "Grapheme_Base Gr_Base,Grapheme_Extend Gr_Ext,Hex_Digit Hex,IDS_Binary_Operator IDSB,"
    "IDS_Trinary_Operator IDST,ID_Continue IDC,ID_Start IDS,Ideographic Ideo,Join_Control Join_C,"
    "Logical_Order_Exception LOE,Lowercase Lower,Math,Pattern_Syntax Pat_Syn,"
    "Pattern_White_Space Pat_WS,Quotation_Mark QMark,Radical,Sentence_Terminal STerm,"
    "Soft_Dotted SD,Terminal_Punctuation Term,Unified_Ideograph UIdeo,Uppercase Upper,"
    "Variation_Selector VS,White_Space WSpace space,XID_Continue XIDC,XID_Start XIDS,";

/* Only the scripts that have an alias are here. */
static const char script_names[] =
    "Adlam Adlm,Caucasian_Albanian Aghb,Arabic Arab,Imperial_Aramaic Armi,Armenian Armn,"
    "Avestan Avst,Balinese Bali,Bamum Bamu,Bassa_Vah Bass,Batak Batk,Bengali Beng,Bhaiksuki Bhks,"
    "Bopomofo Bopo,Brahmi Brah,Braille Brai,Buginese Bugi,Buhid Buhd,Chakma Cakm,"
    "Canadian_Aboriginal Cans,Carian Cari,Cherokee Cher,Chorasmian Chrs,Coptic Copt,"
    "Cypro_Minoan Cpmn,Cypriot Cprt,Cyrillic Cyrl,Devanagari Deva,Dives_Akuru Diak,Dogra Dogr,"
    "Deseret Dsrt,Duployan Dupl,Egyptian_Hieroglyphs Egyp,Elbasan Elba,Elymaic Elym,"
    "Ethiopic Ethi,Georgian Geor,Glagolitic Glag,Gunjala_Gondi Gong,Masaram_Gondi Gonm,"
    "Gothic Goth,Grantha Gran,Greek Grek,Gujarati Gujr,Gurmukhi Guru,Hangul Hang,Han Hani,"
    "Hanunoo Hano,Hatran Hatr,Hebrew Hebr,Hiragana Hira,Anatolian_Hieroglyphs Hluw,"
    "Pahawh_Hmong Hmng,Nyiakeng_Puachue_Hmong Hmnp,Old_Hungarian Hung,Old_Italic Ital,"
    "Javanese Java,Kayah_Li Kali,Katakana Kana,Kharoshthi Khar,Khmer Khmr,Khojki Khoj,"
    "Khitan_Small_Script Kits,Kannada Knda,Kaithi Kthi,Tai_Tham Lana,Lao Laoo,Latin Latn,"
    "Lepcha Lepc,Limbu Limb,Linear_A Lina,Linear_B Linb,Lycian Lyci,Lydian Lydi,Mahajani Mahj,"
    "Makasar Maka,Mandaic Mand,Manichaean Mani,Marchen Marc,Medefaidrin Medf,Mende_Kikakui Mend,"
    "Meroitic_Cursive Merc,Meroitic_Hieroglyphs Mero,Malayalam Mlym,Mongolian Mong,Mro Mroo,"
    "Meetei_Mayek Mtei,Multani Mult,Myanmar Mymr,Nag_Mundari Nagm,Nandinagari Nand,"
    "Old_North_Arabian Narb,Nabataean Nbat,Nko Nkoo,Nushu Nshu,Ogham Ogam,Ol_Chiki Olck,"
    "Old_Turkic Orkh,Oriya Orya,Osage Osge,Osmanya Osma,Old_Uyghur Ougr,Palmyrene Palm,"
    "Pau_Cin_Hau Pauc,Old_Permic Perm,Phags_Pa Phag,Inscriptional_Pahlavi Phli,"
    "Psalter_Pahlavi Phlp,Phoenician Phnx,Miao Plrd,Inscriptional_Parthian Prti,Coptic Qaac,"
    "Inherited Qaai,Rejang Rjng,Hanifi_Rohingya Rohg,Runic Runr,Samaritan Samr,"
    "Old_South_Arabian Sarb,Saurashtra Saur,SignWriting Sgnw,Shavian Shaw,Sharada Shrd,"
    "Siddham Sidd,Khudawadi Sind,Sinhala Sinh,Sogdian Sogd,Old_Sogdian Sogo,Sora_Sompeng Sora,"
    "Soyombo Soyo,Sundanese Sund,Syloti_Nagri Sylo,Syriac Syrc,Tagbanwa Tagb,Takri Takr,"
    "Tai_Le Tale,New_Tai_Lue Talu,Tamil Taml,Tangut Tang,Tai_Viet Tavt,Telugu Telu,Tifinagh Tfng,"
    "Tagalog Tglg,Thaana Thaa,Tibetan Tibt,Tirhuta Tirh,Tangsa Tnsa,Ugaritic Ugar,Vai Vaii,"
    "Vithkuqi Vith,Warang_Citi Wara,Wancho Wcho,Old_Persian Xpeo,Cuneiform Xsux,Yezidi Yezi,"
    "Yi Yiii,Zanabazar_Square Zanb,Inherited Zinh,Common Zyyy,";

enum {
    NAME_SIZE = 40 /* more than any name needs */
};

typedef struct {
    char text[NAME_SIZE];
} PropertyName;

static bool is_any(uint32_t code)
{
    return code <= LAST_CODE_POINT;
}

static bool is_ascii(uint32_t code)
{
    return code < ASCII_END;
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

/* Gives the empty name for text that is too long, or has anything but letters and underscores. */
static PropertyName name_of(const char *text, size_t length)
{
    PropertyName name = {{0}};
    for (size_t i = 0; i < length; i++) {
        if (i == NAME_SIZE - 1 || !(is_letter(text[i]) || text[i] == '_'))
            return (PropertyName){{0}};
        name.text[i] = text[i];
    }
    return name;
}

/* Finds the entry that has this name or alias, and returns its first word; else the empty name. */
static PropertyName look_up(const char *entries, const PropertyName *word)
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

static bool is_among(const char *entries, const PropertyName *word)
{
    return look_up(entries, word).text[0] != '\0';
}

static bool find_category(const PropertyName *word, UnicodeProperty *property)
{
    PropertyName name = look_up(category_names, word);
    if (name.text[0])
        property->categories = uc_general_category_byname(name.text).bitmask;
    return property->categories != 0;
}

static bool find_script(const PropertyName *word, UnicodeProperty *property)
{
    PropertyName name = look_up(script_names, word);
    property->script = uc_script_byname(name.text[0] ? name.text : word->text);
    return property->script != NULL;
}

static bool find_binary(const PropertyName *word, UnicodeProperty *property)
{
    PropertyName name = look_up(binary_names, word);
    property->test = name.text[0] ? uc_property_byname(name.text).test_fn : NULL;
    for (size_t i = 0; i < COUNT_OF(unlisted) && !property->test; i++) {
        if (is_among(unlisted[i].names, word))
            property->test = unlisted[i].test;
    }
    return property->test != NULL;
}

static const char *read_word(const PropertyName *word, UnicodeProperty *property)
{
    if (find_category(word, property) || find_binary(word, property))
        return NULL;
    if (is_among("Changes_When_NFKC_Casefolded CWKCF,", word))
        return "is not supported";
    return find_script(word, property)
               ? "is a script; put Script= before its name"
               : "is not a Unicode property; capitals matter, as in \\p{Lu}";
}

const char *property_read(const char *text, size_t length, UnicodeProperty *property)
{
    *property = (UnicodeProperty){0};
    const char *equals = memchr(text, '=', length);
    PropertyName key = name_of(text, equals ? (size_t)(equals - text) : length);
    if (!equals)
        return read_word(&key, property);
    PropertyName value = name_of(equals + 1, (size_t)(text + length - equals - 1));
    if (is_among("General_Category gc,", &key))
        return find_category(&value, property) ? NULL : "is not a general category, such as Lu";
    if (is_among("Script sc,", &key))
        return find_script(&value, property) ? NULL : "is not a known script, such as Greek";
    return is_among("Script_Extensions scx,", &key)
               ? "is not supported; Script= is"
               : "needs Script or General_Category before the =";
}

static bool property_holds(const UnicodeProperty *property, uint32_t code)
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

/* ---- Character classes ----------------------------------------------------------------------- */

enum {
    SET_STEPS = 16,
    RANGE_STEPS = 4,                  /* to add a range; sorting is charged separately */
    LOOK_UP_STEPS = 2,                /* to look a character up in the ranges or a property */
    PROPERTY_STEPS = 256 + ASCII_END, /* to find a property, and test all of ASCII with it */
};

static const CodeRange digits[] = {{'0', '9'}};
static const CodeRange line_ends[] = {{'\n', '\n'}, {'\r', '\r'}, {0x2028, 0x2029}};

/* ECMAScript's WhiteSpace and LineTerminator. */
static const CodeRange spaces[] = {
    {'\t', '\r'},     {' ', ' '},       {0xA0, 0xA0},     {0x1680, 0x1680}, {0x2000, 0x200A},
    {0x2028, 0x2029}, {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF},
};

/* The last two are word characters only under the flag i. */
static const CodeRange word_characters[] = {
    {'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}, {LONG_S, LONG_S}, {KELVIN_SIGN, KELVIN_SIGN},
};

static bool add_member(Heap *heap, Buffer *members, const void *member, size_t size)
{
    return heap_affords(heap, (uint64_t)members->length + size) &&
           buffer_append(members, member, size);
}

bool draft_add_range(Heap *heap, CharsetDraft *draft, uint32_t first, uint32_t last)
{
    assert(first <= last && last <= LAST_CODE_POINT);
    CodeRange range = {first, last};
    return heap_charge(heap, RANGE_STEPS) && add_member(heap, &draft->ranges, &range, sizeof range);
}

bool draft_add_property(Heap *heap, CharsetDraft *draft, const UnicodeProperty *property)
{
    return heap_charge(heap, PROPERTY_STEPS) &&
           add_member(heap, &draft->properties, property, sizeof *property);
}

/* Adds sorted ranges to the draft or, with `gaps`, their complement. */
static bool add_ranges(Heap *heap, CharsetDraft *draft, const CodeRange *ranges, size_t count,
                       bool gaps)
{
    uint32_t next = 0;
    for (size_t i = 0; i < count; i++) {
        CodeRange range = gaps ? (CodeRange){next, ranges[i].first - 1} : ranges[i];
        if (!draft_add_range(heap, draft, range.first, range.last))
            return false;
        next = ranges[i].last + 1;
    }
    return !gaps || draft_add_range(heap, draft, next, LAST_CODE_POINT);
}

bool draft_add_shorthand(Heap *heap, CharsetDraft *draft, char letter, bool ignores_case)
{
    bool gaps = letter < 'a';
    if (letter == 'd' || letter == 'D')
        return add_ranges(heap, draft, digits, COUNT_OF(digits), gaps);
    if (letter == 's' || letter == 'S')
        return add_ranges(heap, draft, spaces, COUNT_OF(spaces), gaps);
    assert(letter == 'w' || letter == 'W');
    size_t count = COUNT_OF(word_characters) - (ignores_case ? 0 : 2);
    return add_ranges(heap, draft, word_characters, count, gaps);
}

bool draft_add_line_ends(Heap *heap, CharsetDraft *draft)
{
    return add_ranges(heap, draft, line_ends, COUNT_OF(line_ends), false);
}

void draft_free(CharsetDraft *draft)
{
    buffer_free(&draft->ranges);
    buffer_free(&draft->properties);
}

/* The binary logarithm, rounded down. */
static uint32_t halvings(size_t count)
{
    uint32_t times = 0;
    for (; count > 1; count /= 2)
        times++;
    return times;
}

static int by_first(const void *left, const void *right)
{
    const CodeRange *a = left;
    const CodeRange *b = right;
    return (a->first > b->first) - (a->first < b->first);
}

/* Sorts ranges, and joins those that touch. */
static bool merge_ranges(Heap *heap, Buffer *buffer)
{
    CodeRange *ranges = (void *)buffer->bytes;
    size_t count = buffer->length / sizeof *ranges;
    if (count < 2)
        return true;
    if (!heap_charge(heap, (uint64_t)count * halvings(count)))
        return false;
    qsort(ranges, count, sizeof *ranges, by_first);
    CodeRange *kept = ranges;
    for (size_t i = 1; i < count; i++) {
        if (ranges[i].first > kept->last + 1)
            *++kept = ranges[i];
        else if (ranges[i].last > kept->last)
            kept->last = ranges[i].last;
    }
    buffer->length = (size_t)(kept + 1 - ranges) * sizeof *ranges;
    return true;
}

/* Whether the class lists this exact character, before case folding and negation apply. */
static bool lists(const Charset *set, uint32_t code)
{
    size_t low = 0;
    for (size_t high = set->range_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (set->ranges[middle].last < code)
            low = middle + 1;
        else
            high = middle;
    }
    bool listed = low < set->range_count && set->ranges[low].first <= code;
    for (size_t i = 0; i < set->property_count && !listed; i++)
        listed = property_holds(&set->properties[i], code);
    return listed;
}

bool charset_holds_non_ascii(const Charset *set, uint32_t code)
{
    if (set->ascii_only)
        return false;
    uint32_t variants[MOST_CASE_VARIANTS] = {code};
    size_t count = set->ignores_case ? case_variants(code, variants) : 1;
    bool listed = false;
    for (size_t i = 0; i < count && !listed; i++)
        listed = lists(set, variants[i]);
    return listed != set->negated;
}

static AsciiSet listed_ascii(const Charset *set)
{
    AsciiSet ascii = {{0}};
    for (size_t i = 0; i < set->range_count && set->ranges[i].first < ASCII_END; i++) {
        CodeRange range = set->ranges[i];
        for (uint32_t code = range.first; code <= range.last && code < ASCII_END; code++)
            ascii_add(&ascii, code);
    }
    for (size_t i = 0; i < set->property_count; i++) {
        for (uint32_t code = 0; code < ASCII_END; code++) {
            if (property_holds(&set->properties[i], code))
                ascii_add(&ascii, code);
        }
    }
    return ascii;
}

static void add_other_cases(const Charset *set, AsciiSet *ascii)
{
    if (lists(set, LONG_S))
        ascii_add(ascii, 's');
    if (lists(set, KELVIN_SIGN))
        ascii_add(ascii, 'k');
    /* Both alphabets are in the second word, with each small letter 32 bits above its capital. */
    const uint64_t capitals = ((UINT64_C(1) << 26) - 1) << ('A' - 64);
    uint64_t letters = (ascii->words[1] | ascii->words[1] >> 32) & capitals;
    ascii->words[1] |= letters | letters << 32;
}

static void prepare_look_up(Charset *set)
{
    set->ascii = listed_ascii(set);
    if (set->ignores_case)
        add_other_cases(set, &set->ascii);
    bool lists_non_ascii =
        set->property_count ||
        (set->range_count && set->ranges[set->range_count - 1].last >= ASCII_END);
    bool folds_non_ascii =
        set->ignores_case && (ascii_holds(&set->ascii, 's') || ascii_holds(&set->ascii, 'k'));
    set->ascii_only = !set->negated && !lists_non_ascii && !folds_non_ascii;
    if (set->negated)
        set->ascii = (AsciiSet){{~set->ascii.words[0], ~set->ascii.words[1]}};
    uint32_t steps = LOOK_UP_STEPS * (1 + set->property_count) + halvings(set->range_count) / 2;
    if (!set->ascii_only)
        set->non_ascii_steps = set->ignores_case ? CASE_VARIANTS_STEPS + 2 * steps : steps;
}

/* Moves a draft's members to the heap. */
static void *keep(Heap *heap, Buffer *members)
{
    char *copy = heap_alloc(heap, members->length);
    if (copy)
        bytes_copy(copy, members->bytes, members->length);
    members->length = 0;
    return copy;
}

const Charset *draft_finish(Heap *heap, CharsetDraft *draft, bool negated, bool ignores_case)
{
    if (!heap_charge(heap, SET_STEPS) || !merge_ranges(heap, &draft->ranges))
        return NULL;
    Charset *set = heap_alloc(heap, sizeof *set);
    if (!set)
        return NULL;
    *set =
        (Charset){.range_count = (uint32_t)(draft->ranges.length / sizeof(CodeRange)),
                  .property_count = (uint32_t)(draft->properties.length / sizeof(UnicodeProperty)),
                  .ignores_case = ignores_case,
                  .negated = negated};
    set->ranges = keep(heap, &draft->ranges);
    set->properties = set->ranges ? keep(heap, &draft->properties) : NULL;
    if (!set->properties)
        return NULL;
    prepare_look_up(set);
    return set;
}
