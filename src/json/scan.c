/* The portable scanner, which is a recursive descent; loose data; and the choice of a SIMD path. */
#include "json/scan.h"

#include "base/error.h"
#include "base/utf8.h"

/* ---- Validating ----------------------------------------------------------------------------- */

typedef struct {
    const char *end;
    const Search *search;
    int max_depth;
    bool loose;
    Fault fault;
    const char *fault_at;
} Scanner;

static const Wanted nothing;
static const Search no_search = {.wanted = &nothing};

/* Each function takes the start of some JSON and returns its end, or NULL after a fault. */

static const char *scan_value(Scanner *scanner, const char *at, int depth);

static const char *fault(Scanner *scanner, Fault kind, const char *at)
{
    scanner->fault = kind;
    scanner->fault_at = at;
    return NULL;
}

INLINE bool is_at(const Scanner *scanner, const char *at, char c)
{
    return at < scanner->end && *at == c;
}

INLINE const char *scan_string(Scanner *scanner, const char *start, bool *escaped)
{
    const char *end = scanner->end;
    const char *at = start + 1;
    for (;;) {
        at = find_special(at, end, true);
        if (at == end)
            return fault(scanner, FAULT_OPEN_STRING, start);
        if (*at == '"')
            return at + 1;
        if (*at == '\\') {
            size_t size = escape_size(at, end);
            if (!size)
                return fault(scanner, FAULT_ESCAPE, at);
            *escaped = true;
            at += size;
        } else {
            uint32_t code;
            size_t size = utf8_decode(at, end, &code);
            if (size < 2 && (size == 1 || !scanner->loose))
                return fault(scanner, FAULT_CHARACTER, at);
            at += size ? size : 1;
        }
    }
}

static const char *scan_member(Scanner *scanner, const char *key, int depth)
{
    if (!is_at(scanner, key, '"'))
        return fault(scanner, FAULT_KEY, key);
    bool escaped = false;
    const char *at = scan_string(scanner, key, &escaped);
    if (!at)
        return NULL;
    if (depth == 1 && scanner->search && escaped)
        search_offer_escaped(scanner->search, key + 1, at - 1);
    else if (depth == 1 && scanner->search)
        search_offer(scanner->search, make_string(key + 1, (size_t)(at - key - 2)), at);
    at = skip_space(at, scanner->end);
    if (!is_at(scanner, at, ':'))
        return fault(scanner, FAULT_COLON, at);
    return scan_value(scanner, skip_space(at + 1, scanner->end), depth);
}

static const char *scan_container(Scanner *scanner, const char *at, int depth)
{
    if (depth > scanner->max_depth)
        return fault(scanner, FAULT_DEPTH, at);
    bool object = *at == '{';
    char close = object ? '}' : ']';
    at = skip_space(at + 1, scanner->end);
    if (is_at(scanner, at, close))
        return at + 1;
    for (;;) {
        at = object ? scan_member(scanner, at, depth) : scan_value(scanner, at, depth);
        if (!at)
            return NULL;
        at = skip_space(at, scanner->end);
        if (is_at(scanner, at, close))
            return at + 1;
        if (!is_at(scanner, at, ','))
            return fault(scanner, object ? FAULT_AFTER_MEMBER : FAULT_AFTER_ITEM, at);
        at = skip_space(at + 1, scanner->end);
    }
}

static const char *scan_value(Scanner *scanner, const char *at, int depth)
{
    if (at == scanner->end)
        return fault(scanner, FAULT_VALUE, at);
    bool escaped;
    if (*at == '"')
        return scan_string(scanner, at, &escaped);
    if (*at == '{' || *at == '[')
        return scan_container(scanner, at, depth + 1);
    bool number = is_digit(*at) || *at == '-';
    const char *after = number ? match_number(at, scanner->end) : match_word(at, scanner->end);
    if (UNLIKELY(!after) && scanner->loose)
        after = match_not_finite(at, scanner->end);
    if (!after || (after < scanner->end && (is_letter(*after) || *after == '.')))
        return fault(scanner, number ? FAULT_NUMBER : FAULT_VALUE, at);
    return after;
}

static bool scan_whole(const char *text, const char *end, TextKind kind, const Search *search,
                       bool loose)
{
    int max_depth = kind == TEXT_DATA ? MAX_VALUE_DEPTH : MAX_EXPRESSION_DEPTH;
    Scanner scanner = {.end = end, .search = search, .max_depth = max_depth, .loose = loose};
    const char *after = scan_value(&scanner, skip_space(text, end), 0);
    if (after) {
        after = skip_space(after, end);
        if (after == end)
            return true;
        fault(&scanner, FAULT_EXTRA, after);
    }
    diagnose(scanner.fault, text, scanner.fault_at, end, kind);
    return false;
}

bool scan_portable(const char *text, const char *end, const Search *search)
{
    return scan_whole(text, end, TEXT_DATA, search, false);
}

bool scan_expression(const char *text, const char *end, bool has_wildcards)
{
    return scan_whole(text, end, has_wildcards ? TEXT_EXPRESSION : TEXT_RULE, NULL, false);
}

bool scan_loosely(const char *text, const char *end)
{
    return scan_whole(text, end, TEXT_DATA, &no_search, true);
}

const char *scan_scalar(const char *text, const char *end, bool loose, Fault *kind)
{
    Scanner scanner = {.end = end, .loose = loose};
    const char *after = scan_value(&scanner, text, 0);
    if (after && after < end)
        fault(&scanner, FAULT_VALUE, text);
    *kind = scanner.fault;
    return scanner.fault_at;
}

const char *scan_string_rest(const char *text, const char *end, bool loose, Fault *kind)
{
    Scanner scanner = {.end = end, .loose = loose};
    bool escaped;
    scan_string(&scanner, text, &escaped);
    *kind = scanner.fault;
    return scanner.fault_at;
}

/* ---- Searching validated text --------------------------------------------------------------- */

static const char *search_items(SimdScan *simd, const char *text, const char *end,
                                const Search *search)
{
    const char *at = walk_next(text + 1);
    for (uint32_t i = 0; i < search->wanted->items && *at != ']'; i++) {
        search_offer_item(search, i, at);
        at = walk_next(scan_past(simd, at, end));
    }
    return at;
}

const char *scan_inner(SimdScan *simd, const char *text, const char *end, const Search *search)
{
    if (*text == '[')
        return search_items(simd, text, end, search);
    const char *after = simd ? simd(text, end, search) : NULL;
    if (after)
        return after;
    Scanner scanner = {.end = end, .search = search, .max_depth = MAX_VALUE_DEPTH};
    return scan_container(&scanner, text, 1);
}

const char *scan_past(SimdScan *simd, const char *text, const char *end)
{
    bool container = *text == '{' || *text == '[';
    const char *after = simd && container ? simd(text, end, &no_search) : NULL;
    return after ? after : walk_value(text, end);
}

const char *scan_count(const ScanPath *path, const char *text, const char *end, size_t *count)
{
    const char *at = text + 1;
    size_t commas[MOST_SPLIT_MARKS];
    SplitState state = {.at = 1};
    *count = 0;
    for (size_t found;
         path->split && (found = path->split(&state, text, (size_t)(end - text), commas)) > 0;) {
        *count += found;
        at = text + commas[found - 1];
    }
    /* The SIMD splitter stops short of the last few items. */
    for (at = walk_next(at); *at != ']'; ++*count)
        at = walk_next(scan_past(path->scan, at, end));
    return at + 1;
}

/* ---- Loose data ----------------------------------------------------------------------------- */

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

bool has_lone_surrogate(const char *text, const char *end)
{
    uint32_t code = 0;
    while (!is_surrogate(code) && (text = memchr(text, '\\', (size_t)(end - text))) != NULL)
        text = walk_escape(text, end, &code);
    return is_surrogate(code);
}

typedef struct {
    Buffer *out;
    const char *copied; /* the text before this is in `out`, or was replaced */
    bool failed;
} Repairer;

/* Copies the text up to `from`, and then writes `with` in place of the text from there to `to`. */
static const char *replace(Repairer *repairer, const char *from, const char *to, const char *with)
{
    if (!buffer_append(repairer->out, repairer->copied, (size_t)(from - repairer->copied)) ||
        !buffer_append(repairer->out, with, strlen(with)))
        repairer->failed = true;
    repairer->copied = to;
    return to;
}

/* As in JavaScript's TextDecoder, a truncated character becomes one U+FFFD. */
static const char *end_of_bad_bytes(const char *at, const char *end)
{
    size_t size = 1;
    while (size < (size_t)(end - at) && utf8_is_cut(at, size + 1))
        size++;
    return at + size;
}

/* Takes a string's opening quote, and returns the string's end. */
static const char *repair_string(Repairer *repairer, const char *at, const char *end)
{
    for (at = find_special(at + 1, end, true); *at != '"'; at = find_special(at, end, true)) {
        uint32_t code;
        const char *after =
            *at == '\\' ? walk_escape(at, end, &code) : at + utf8_decode(at, end, &code);
        if (after == at)
            after = replace(repairer, at, end_of_bad_bytes(at, end), REPLACEMENT_CHARACTER);
        else if (is_surrogate(code))
            replace(repairer, at, after, REPLACEMENT_CHARACTER);
        at = after;
    }
    return at + 1;
}

bool loose_repair(Buffer *out, const char *text, const char *end)
{
    Repairer repairer = {out, text, false};
    for (const char *at = text; at < end && !repairer.failed;) {
        const char *after = match_not_finite(at, end);
        if (after)
            at = replace(&repairer, at, after, "null");
        else
            at = *at == '"' ? repair_string(&repairer, at, end) : at + 1;
    }
    replace(&repairer, end, end, "");
    return !repairer.failed;
}

/* ---- Choosing a path ------------------------------------------------------------------------ */

/* The widest registers, in bits, that this processor has and that the build allows. */
static int simd_bits(void)
{
    int bits = 0;
#if defined(__x86_64__)
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
        __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("pclmul"))
        bits = 256;
    /* VBMI2 marks the processors that do not slow their clock for 512-bit integer work. */
    if (bits && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vbmi") &&
        __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("gfni") &&
        __builtin_cpu_supports("vpclmulqdq"))
        bits = 512;
#endif
    return bits < MOST_VECTOR_BITS ? bits : MOST_VECTOR_BITS;
}

const ScanPath *scan_path(size_t rank)
{
    static const struct {
        int bits;
        ScanPath path;
    } paths[] = {
#if defined(__x86_64__)
        {512,
         {"avx512", scan_avx512, split_avx512, split_values_avx512, shapes_walk_avx2,
          window_fill_avx512, true}},
        {256,
         {"avx2", scan_avx2, split_avx2, split_values_avx2, shapes_walk_avx2, window_fill_avx2,
          false}},
#endif
        {0, {"portable", NULL, NULL, NULL, shapes_walk_portable, window_fill_portable, false}},
    };
    size_t best = 0;
    for (int bits = simd_bits(); paths[best].bits > bits;)
        best++;
    return best + rank < COUNT_OF(paths) ? &paths[best + rank].path : NULL;
}
