/* The portable scanner, and the choice of a vector one. */
#include "json/scan.h"

#include "base/error.h"
#include "base/utf8.h"
#include "json/diagnose.h"
#include "json/walk.h"

typedef struct {
    const char *end;
    const Search *search;
    int max_depth;
    Fault fault;
    const char *fault_at;
} Scanner;

/* Each function takes the start of its piece and returns the end, or NULL after a fault. */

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
            if (size < 2)
                return fault(scanner, FAULT_CHARACTER, at);
            at += size;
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
    if (!after || (after < scanner->end && (is_letter(*after) || *after == '.')))
        return fault(scanner, number ? FAULT_NUMBER : FAULT_VALUE, at);
    return after;
}

bool scan_portable(const char *text, const char *end, const Search *search)
{
    Scanner scanner = {end, search, search ? MAX_VALUE_DEPTH : MAX_EXPRESSION_DEPTH, 0, NULL};
    const char *after = scan_value(&scanner, skip_space(text, end), 0);
    if (after) {
        after = skip_space(after, end);
        if (after == end)
            return true;
        fault(&scanner, FAULT_EXTRA, after);
    }
    diagnose(scanner.fault, text, scanner.fault_at, end, search != NULL);
    return false;
}

static const char *search_items(const char *text, const char *end, const Search *search)
{
    const char *at = walk_next(text + 1);
    for (uint32_t i = 0; i < search->wanted->items && *at != ']'; i++) {
        search_offer_item(search, i, at);
        at = walk_next(walk_value(at, end));
    }
    return at;
}

const char *scan_inner(VectorScan *vector, const char *text, const char *end, const Search *search)
{
    if (*text == '[')
        return search_items(text, end, search);
    const char *after = vector ? vector(text, end, search) : NULL;
    if (after)
        return after;
    Scanner scanner = {end, search, MAX_VALUE_DEPTH, 0, NULL};
    return scan_container(&scanner, text, 1);
}

VectorScan *scan_vector_path(size_t rank)
{
#if defined(__x86_64__)
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") ||
        !__builtin_cpu_supports("bmi2") || !__builtin_cpu_supports("pclmul"))
        return NULL;
    /* VBMI2 marks the processors that do not slow their clock for 512-bit integer work. */
    bool wide = __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                __builtin_cpu_supports("avx512vbmi2");
    if (wide && rank == 0)
        return scan_avx512;
    if (rank == wide)
        return scan_avx2;
#endif
    (void)rank;
    return NULL;
}
