/*
 * Stripping works on bit planes, as Parabix does. Each byte is looked up in a table of eight flags,
 * and 512 of those are transposed so that one register holds one flag of them all. Escapes, strings
 * and values are then equations between registers, and VBMI2 packs the bytes that they pick out.
 * The numbers and words are packed apart, and checked in the same way with another table. Only a
 * rare escape takes a branch of its own. The loops are kept short and separate, since the processor
 * then overlaps their iterations.
 */
#include "json/strip.h"

#if defined(__x86_64__)

#include "json/token.h"

typedef uint8_t ByteLanes __attribute__((vector_size(REGISTER_SIZE)));

#define EIGHT_FROM(n) (n), (n) + 1, (n) + 2, (n) + 3, (n) + 4, (n) + 5, (n) + 6, (n) + 7

static const ByteLanes positions = {EIGHT_FROM(0),  EIGHT_FROM(8),  EIGHT_FROM(16), EIGHT_FROM(24),
                                    EIGHT_FROM(32), EIGHT_FROM(40), EIGHT_FROM(48), EIGHT_FROM(56)};

VECTOR __m512i each(int byte)
{
    return _mm512_set1_epi8((char)byte);
}

VECTOR size_t count_bits(uint64_t bits)
{
    return (size_t)__builtin_popcountll(bits);
}

/* ---- Planes -------------------------------------------------------------------------------- */

/* Looks up 64 bytes, reading any above 127 as 127, and transposes each eight bytes of flags. */
VECTOR __m512i transpose_eights(const uint8_t table[128], __m512i bytes)
{
    __m512i flags =
        _mm512_permutex2var_epi8(load_register(table), _mm512_min_epu8(bytes, each(127)),
                                 load_register(table + REGISTER_SIZE));
    __m512i matrices = _mm512_shuffle_epi8(flags, (__m512i)(positions ^ 7));
    return _mm512_gf2p8affine_epi64_epi8((__m512i)(1 << (positions & 7)), matrices, 0);
}

/* Makes a plane of each flag of a stripe. Three perfect unshuffles sort the bytes by flag. */
VECTOR void transpose(const uint8_t table[128], const char *stripe, Plane planes[8])
{
    __m512i rounds[4][8];
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; i++)
        rounds[0][i] = transpose_eights(table, load_register(stripe + i * REGISTER_SIZE));
#pragma GCC unroll 24
    for (size_t i = 0; i < 24; i++) {
        const __m512i *pair = &rounds[i / 8][i % 4 * 2];
        ByteLanes picked = positions * 2 + (uint8_t)(i % 8 / 4);
        rounds[i / 8 + 1][i % 8] = _mm512_permutex2var_epi8(pair[0], (__m512i)picked, pair[1]);
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; i++)
        planes[i] = (Plane)rounds[3][i];
}

/* A bit for each 64 bytes in which the plane has any. */
VECTOR unsigned lanes_in_use(Plane plane)
{
    return _mm512_test_epi64_mask((__m512i)plane, (__m512i)plane);
}

/* The bytes that come right after those of a plane. `before` is the last stripe's plane. */
VECTOR Plane shifted(Plane plane, Plane before)
{
    __m512i lower = _mm512_alignr_epi64((__m512i)plane, (__m512i)before, 7);
    return (Plane)_mm512_shldi_epi64((__m512i)plane, lower, 1);
}

/* Adds planes as long numbers. A small sum, with a bit for each lane, carries between lanes. */
VECTOR Plane long_sum(Plane a, Plane b, unsigned *carry)
{
    __m512i sum = (__m512i)(a + b);
    unsigned full = _mm512_cmpeq_epi64_mask(sum, each(-1));
    unsigned ripple = _mm512_cmplt_epu64_mask(sum, (__m512i)a) * 2U + *carry + full;
    *carry = ripple >> 8;
    return (Plane)_mm512_mask_sub_epi64(sum, (__mmask8)(ripple ^ full), sum, each(-1));
}

/* Each bit becomes the parity of itself and all before it. `carry` is all ones or all zeros. */
VECTOR Plane running_parity(Plane plane, unsigned *carry)
{
    __m512i lanes = _mm512_unpacklo_epi64(_mm512_clmulepi64_epi128((__m512i)plane, each(-1), 0),
                                          _mm512_clmulepi64_epi128((__m512i)plane, each(-1), 1));
    unsigned odd = _mm512_movepi64_mask(lanes);
    odd ^= odd << 1;
    odd ^= odd << 2;
    odd ^= odd << 4;
    odd = odd << 1 ^ *carry;
    *carry = -(odd >> 8 & 1);
    return (Plane)_mm512_mask_xor_epi64(lanes, (__mmask8)odd, lanes, each(-1));
}

/* ---- Strings and values -------------------------------------------------------------------- */

/*
 * A stripe's planes. The first four switch the latches that tell values from keys. SPECIAL marks a
 * backslash; with DELIMITER, a quote; and with CONTROL too, a newline.
 */
enum {
    ITEMS_ON,
    ITEMS_OFF,
    MEMBER_ON,
    MEMBER_OFF,
    DELIMITER,
    SPECIAL,
    CONTROL,
    HIGH,
    /* Later loops put these in their place. */
    QUOTES = SPECIAL,
    NEWLINES = CONTROL,
    STRINGS = HIGH, /* from each opening quote to just before the closing one */
    SCALAR_STARTS = 0,
    SKELETON_BYTES,
    TOKEN_BYTES,
    NOTED_BYTES /* those whose offsets are kept */
};

#define FLAG(plane) (1 << (plane))

/* The flags of each byte, but for CONTROL, which classify() adds. */
static const uint8_t punctuation[128] = {
    ['['] = FLAG(DELIMITER) | FLAG(ITEMS_ON),
    [']'] = FLAG(DELIMITER) | FLAG(ITEMS_OFF),
    ['{'] = FLAG(DELIMITER) | FLAG(ITEMS_OFF) | FLAG(MEMBER_OFF),
    ['}'] = FLAG(DELIMITER),
    [':'] = FLAG(DELIMITER) | FLAG(MEMBER_ON),
    [','] = FLAG(DELIMITER) | FLAG(MEMBER_OFF),
    [' '] = FLAG(DELIMITER),
    ['\t'] = FLAG(DELIMITER),
    ['\r'] = FLAG(DELIMITER),
    ['\n'] = FLAG(DELIMITER) | FLAG(SPECIAL),
    ['"'] = FLAG(DELIMITER) | FLAG(SPECIAL),
    ['\\'] = FLAG(SPECIAL),
    [127] = FLAG(HIGH),
};

/* The last stripe is filled out with spaces. */
STRIP_TARGET static NOINLINE void classify(Stripped *out, const char *text, size_t size)
{
    uint8_t flags[128];
    for (size_t i = 0; i < sizeof flags; i++)
        flags[i] = punctuation[i] | (i < ' ' ? FLAG(CONTROL) : 0);
    char last[STRIPE_SIZE];
    memset(last, ' ', sizeof last);
    memcpy(last, text + size / STRIPE_SIZE * STRIPE_SIZE, size % STRIPE_SIZE);
    for (size_t at = 0; at < size; at += STRIPE_SIZE)
        transpose(flags, size - at < STRIPE_SIZE ? last : text + at, out->planes[at / STRIPE_SIZE]);
}

/* The merging form is used because Zen makes the zeroing one wait for its destination. */
VECTOR void append_lanes(uint64_t *list, unsigned which, Plane lanes)
{
    __m512i packed = _mm512_mask_compress_epi64((__m512i)lanes, (__mmask8)which, (__m512i)lanes);
    _mm512_storeu_si512(list, packed);
}

/*
 * The bytes that follow an odd number of backslashes. Adding the first bit of a run that starts at
 * an even offset carries to the byte after it, which tells such runs from the others.
 */
VECTOR Plane find_escaped(Plane backslashes, Plane *before, unsigned *carry)
{
    const uint64_t even = EACH_BYTE(0x55);
    Plane after = shifted(backslashes, *before);
    *before = backslashes;
    Plane sum = long_sum(backslashes, backslashes & ~after & even, carry);
    return after & ~backslashes & (sum ^ even);
}

/* Returns false if a string holds a control character, as one that its line leaves open does. */
STRIP_TARGET static NOINLINE bool find_strings(Stripped *out, size_t stripes)
{
    Plane offsets = (Plane){EIGHT_FROM(0)} * REGISTER_SIZE;
    Plane backslashes = {0};
    Plane bad = {0};
    unsigned in_escape = 0;
    unsigned in_string = 0;
    size_t count = 0;
    for (size_t i = 0; i < stripes; i++, offsets += STRIPE_SIZE) {
        Plane *planes = out->planes[i];
        Plane special = planes[SPECIAL];
        Plane escaped = find_escaped(special & ~planes[DELIMITER], &backslashes, &in_escape);
        unsigned unusual = lanes_in_use(escaped | planes[HIGH]);
        append_lanes(out->suspect_escapes + count, unusual, escaped);
        append_lanes(out->suspect_offsets + count, unusual, offsets);
        count += count_bits(unusual);
        planes[QUOTES] = special & planes[DELIMITER] & ~planes[CONTROL] & ~escaped;
        planes[STRINGS] = running_parity(planes[QUOTES], &in_string);
        bad |= planes[STRINGS] & planes[CONTROL];
        planes[NEWLINES] = special & planes[CONTROL];
    }
    out->suspect_count = count;
    return !lanes_in_use(bad);
}

/* The bytes from each `on` to the next `off`, neither of which counts inside a string. */
VECTOR Plane latch(Plane on, Plane off, Plane strings, unsigned *carry)
{
    Plane run = ~off | strings;
    return long_sum(run, on & ~strings, carry) ^ run;
}

/*
 * A string is a value if it follows a colon, or if the last of `[`, `]` and `{` was `[`. Any byte
 * outside the strings that is not a delimiter is bare, and must belong to a number or a word.
 */
STRIP_TARGET static NOINLINE void find_scalars(Stripped *out, size_t stripes)
{
    Plane last_bare = {0};
    unsigned in_items = 0;
    unsigned in_member = 0;
    for (size_t i = 0; i < stripes; i++) {
        Plane *planes = out->planes[i];
        Plane strings = planes[STRINGS];
        Plane values = latch(planes[ITEMS_ON], planes[ITEMS_OFF], strings, &in_items) |
                       latch(planes[MEMBER_ON], planes[MEMBER_OFF], strings, &in_member);
        Plane bare = ~(planes[DELIMITER] | strings);
        Plane after_bare = shifted(bare, last_bare);
        last_bare = bare;
        Plane starts = (planes[QUOTES] & strings & values) | (bare & ~after_bare);
        planes[SCALAR_STARTS] = starts;
        planes[SKELETON_BYTES] = starts | ~(((strings | planes[QUOTES]) & values) | bare);
        planes[TOKEN_BYTES] = bare | after_bare;
        planes[NOTED_BYTES] = starts | planes[NEWLINES];
    }
}

/* ---- Packing ------------------------------------------------------------------------------- */

enum {
    PLACEHOLDER = 1, /* no other byte of a skeleton can be this */
    MOST_NOTED = REGISTER_SIZE / sizeof(uint16_t)
};

VECTOR __m512i pack(uint64_t which, __m512i bytes)
{
    return _mm512_mask_compress_epi8(bytes, which, bytes);
}

VECTOR char *append_bytes(char *list, uint64_t which, __m512i bytes)
{
    _mm512_storeu_si512(list, pack(which, bytes));
    return list + count_bits(which);
}

/* Appends the offsets of up to MOST_NOTED bytes of the register that is `at` bytes into a text. */
VECTOR uint16_t *append_offsets(uint16_t *list, uint64_t which, size_t at)
{
    __m512i within = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(pack(which, (__m512i)positions)));
    _mm512_storeu_si512(list, _mm512_add_epi16(within, _mm512_set1_epi16((short)at)));
    return list + count_bits(which);
}

/* Returns false if a register has more scalars and newlines than their list has room for. */
STRIP_TARGET static NOINLINE bool pack_text(Stripped *out, const char *text, size_t size)
{
    char *skeletons = out->skeletons;
    char *tokens = out->tokens;
    uint16_t *starts = out->starts;
    size_t at = 0;
    for (; at < size; at += REGISTER_SIZE) {
        const Plane *planes = out->planes[at / STRIPE_SIZE];
        size_t lane = at / REGISTER_SIZE % 8;
        if (UNLIKELY(count_bits(planes[NOTED_BYTES][lane]) > MOST_NOTED))
            return false;
        __m512i bytes = load_register(text + at);
        __m512i marked =
            _mm512_mask_mov_epi8(bytes, planes[SCALAR_STARTS][lane], each(PLACEHOLDER));
        starts = append_offsets(starts, planes[NOTED_BYTES][lane], at);
        skeletons = append_bytes(skeletons, planes[SKELETON_BYTES][lane], marked);
        tokens = append_bytes(tokens, planes[TOKEN_BYTES][lane], bytes);
    }
    out->skeletons_size = (size_t)(skeletons - out->skeletons) - (at - size);
    out->tokens_size = (size_t)(tokens - out->tokens);
    return true;
}

STRIP_TARGET static NOINLINE bool find_newlines(Stripped *out)
{
    uint16_t *newlines = out->newlines;
    size_t size = out->skeletons_size;
    memset(out->skeletons + size, 0, REGISTER_SIZE);
    for (size_t at = 0; at < size; at += REGISTER_SIZE) {
        uint64_t found = _mm512_cmpeq_epi8_mask(load_register(out->skeletons + at), each('\n'));
        if (UNLIKELY(count_bits(found) > MOST_NOTED))
            return false;
        newlines = append_offsets(newlines, found, at);
    }
    out->line_count = (size_t)(newlines - out->newlines);
    return true;
}

/* ---- Numbers and words --------------------------------------------------------------------- */

/* Each of sixteen kinds of byte has one of the low four flags and one of the high four. */
#define KIND(number) (FLAG((number) / 4) | FLAG(4 + (number) % 4))

static const uint8_t token_kinds[128] = {
    [','] = KIND(0),  [']'] = KIND(0),  ['}'] = KIND(0),  [' '] = KIND(0),  ['\t'] = KIND(0),
    ['\r'] = KIND(0), ['\n'] = KIND(0), ['0'] = KIND(1),  ['1'] = KIND(2),  ['2'] = KIND(2),
    ['3'] = KIND(2),  ['4'] = KIND(2),  ['5'] = KIND(2),  ['6'] = KIND(2),  ['7'] = KIND(2),
    ['8'] = KIND(2),  ['9'] = KIND(2),  ['-'] = KIND(3),  ['+'] = KIND(4),  ['.'] = KIND(5),
    ['E'] = KIND(6),  ['e'] = KIND(7),  ['t'] = KIND(8),  ['r'] = KIND(9),  ['u'] = KIND(10),
    ['f'] = KIND(11), ['a'] = KIND(12), ['l'] = KIND(13), ['s'] = KIND(14), ['n'] = KIND(15),
};

/* The bytes of the same kind as this one. */
VECTOR Plane like(const Plane planes[8], char byte)
{
    unsigned kind = token_kinds[(size_t)byte];
    return planes[__builtin_ctz(kind)] & planes[4 + __builtin_ctz(kind >> 4)];
}

/* A plane of cursors matches a regex in every token at once. This moves those that are on `set`. */
VECTOR Plane past_one(Plane cursors, Plane set)
{
    return shifted(cursors & set, (Plane){0});
}

/* The same for one or more of the set. */
VECTOR Plane past_run(Plane cursors, Plane set)
{
    unsigned carry = 0;
    return long_sum(set, cursors & set, &carry) & ~set;
}

VECTOR Plane past_word(const Plane planes[8], Plane cursors, const char *word, size_t length)
{
#pragma GCC unroll 5
    for (size_t i = 0; i < length; i++)
        cursors = past_one(cursors, like(planes, word[i]));
    return cursors;
}

/* Matches -?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)? */
VECTOR Plane past_number(const Plane planes[8], Plane cursors)
{
    Plane digits = like(planes, '0') | like(planes, '1');
    cursors |= past_one(cursors, like(planes, '-'));
    cursors = past_one(cursors, like(planes, '0')) | past_run(cursors & like(planes, '1'), digits);
    cursors |= past_run(past_one(cursors, like(planes, '.')), digits);
    Plane exponents = past_one(cursors, like(planes, 'e') | like(planes, 'E'));
    exponents |= past_one(exponents, like(planes, '-') | like(planes, '+'));
    return cursors | past_run(exponents, digits);
}

/*
 * Each stripe starts with a token, so nothing carries from one to the next. The padding is a series
 * of valid tokens, and the one that it may cut short at the end of a stripe is never looked at.
 */
STRIP_TARGET static NOINLINE bool check_tokens(Stripped *out)
{
    char *end = out->tokens + out->tokens_size;
    for (size_t i = 0; i < STRIPE_SIZE; i += 2)
        memcpy(end + i, (const char[]){'0', ','}, 2);
    Plane bad = {0};
    for (const char *at = out->tokens; at < end;) {
        Plane planes[8];
        transpose(token_kinds, at, planes);
        Plane ends = like(planes, ',');
        Plane starts = shifted(ends, ~(Plane){0});
        bad |=
            ends & ~(past_number(planes, starts) | past_word(planes, starts, "true", 4) |
                     past_word(planes, starts, "false", 5) | past_word(planes, starts, "null", 4));
        if (UNLIKELY(!ends[7]))
            return false;
        at += STRIPE_SIZE - __builtin_clzll(ends[7]);
    }
    return !lanes_in_use(bad);
}

/* ---- Escapes and UTF-8 --------------------------------------------------------------------- */

VECTOR uint64_t in_range(__m512i bytes, __m512i lowest, __m512i span)
{
    return _mm512_cmplt_epu8_mask(_mm512_sub_epi8(bytes, lowest), span);
}

/*
 * Checks the bytes that each lead byte needs after it. `strays` gains the other bytes above 127 and
 * loses those that were needed, so over a whole text it comes to zero only if the text is valid.
 */
VECTOR bool check_utf8(const char *at, uint64_t live, size_t *strays)
{
    /* Four leads restrict the next byte, against overlong forms, surrogates and high codes. */
    static const uint8_t raised[REGISTER_SIZE] = {[0xE0 % 64] = 0x20, [0xF0 % 64] = 0x10};
    static const uint8_t narrowed[REGISTER_SIZE] = {
        [0xE0 % 64] = 0x20, [0xED % 64] = 0x20, [0xF0 % 64] = 0x10, [0xF4 % 64] = 0x30};
    __m512i bytes = _mm512_maskz_mov_epi8(live, load_register(at));
    __m512i lowest =
        _mm512_add_epi8(each(0x80), _mm512_permutexvar_epi8(bytes, load_register(raised)));
    __m512i span =
        _mm512_sub_epi8(each(0x40), _mm512_permutexvar_epi8(bytes, load_register(narrowed)));
    uint64_t leads = in_range(bytes, each(0xC2), each(0xF5 - 0xC2));
    uint64_t three = in_range(bytes, each(0xE0), each(0xF5 - 0xE0));
    uint64_t four = in_range(bytes, each(0xF0), each(0xF5 - 0xF0));
    *strays += count_bits(_mm512_movepi8_mask(bytes) & ~leads) - count_bits(leads) -
               count_bits(three) - count_bits(four);
    return !((leads & ~in_range(load_register(at + 1), lowest, span)) |
             (three & ~in_range(load_register(at + 2), each(0x80), each(0x40))) |
             (four & ~in_range(load_register(at + 3), each(0x80), each(0x40))));
}

VECTOR uint64_t hex_digits(const char *at)
{
    return in_range(load_register(at), each('0'), each(10)) |
           in_range(load_register(at) | each(0x20), each('a'), each(6));
}

/* The bytes that would complete an escape, leaving out \b and the codes from D000 to DFFF. */
VECTOR uint64_t usual_escapes(const char *at)
{
    /* Each of these finds itself by its low six bits, and NUL must not. */
    static const uint8_t letters[REGISTER_SIZE] = {
        [0] = 1,          ['"' % 64] = '"', ['/' % 64] = '/', ['f' % 64] = 'f',
        ['n' % 64] = 'n', ['r' % 64] = 'r', ['t' % 64] = 't'};
    __m512i bytes = load_register(at);
    uint64_t codes = _mm512_cmpeq_epi8_mask(bytes, each('u')) &
                     _mm512_cmpneq_epi8_mask(load_register(at + 1) | each(0x20), each('d')) &
                     hex_digits(at + 1) & hex_digits(at + 2) & hex_digits(at + 3) &
                     hex_digits(at + 4);
    return codes |
           _mm512_cmpeq_epi8_mask(bytes, _mm512_permutexvar_epi8(bytes, load_register(letters)));
}

/* Checks a register's escaped bytes. `checked` is the end of the last surrogate pair. */
VECTOR bool check_escapes(const char *at, uint64_t escaped, const char *end, const char **checked)
{
    escaped &= ~usual_escapes(at);
    for (; escaped; escaped &= escaped - 1) {
        const char *escape = at + __builtin_ctzll(escaped) - 1;
        if (escape < *checked)
            continue;
        if (!escape_size(escape, end))
            return false;
        uint32_t code;
        *checked = walk_escape(escape, end, &code);
        if (is_surrogate(code))
            return false;
    }
    return true;
}

STRIP_TARGET static NOINLINE bool check_suspects(const Stripped *out, const char *text, size_t size)
{
    const char *checked = text;
    size_t strays = 0;
    for (size_t i = 0; i < out->suspect_count; i++) {
        size_t at = out->suspect_offsets[i];
        if (!check_utf8(text + at, first_bytes(size - at), &strays) ||
            !check_escapes(text + at, out->suspect_escapes[i], text + size, &checked))
            return false;
    }
    return strays == 0;
}

bool strip_lines(Stripped *out, const char *text, size_t size)
{
    assert(size > 0 && size <= LARGEST_CHUNK && text[size - 1] == '\n');
    size_t stripes = (size + STRIPE_SIZE - 1) / STRIPE_SIZE;
    classify(out, text, size);
    if (!find_strings(out, stripes))
        return false;
    find_scalars(out, stripes);
    return pack_text(out, text, size) && check_suspects(out, text, size) && check_tokens(out) &&
           find_newlines(out);
}

#endif
