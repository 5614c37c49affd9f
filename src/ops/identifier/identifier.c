/* MurmurHash3, and parsers for semantic versions, IP addresses and CIDR networks. */
#include "ops/identifier/identifier.h"

#include "base/bytes.h"

#include <arpa/inet.h>
#include <sys/socket.h>

/* ---- Hashes ---------------------------------------------------------------------------------- */

/* The multipliers, rotations and shifts are those that define the algorithm. */

static uint32_t rotate_left(uint32_t word, unsigned bits)
{
    return word << bits | word >> (32 - bits);
}

static uint32_t scramble(uint32_t block)
{
    return rotate_left(block * 0xcc9e2d51U, 15) * 0x1b873593U;
}

static uint32_t avalanche(uint32_t hash)
{
    hash = (hash ^ hash >> 16) * 0x85ebca6bU;
    hash = (hash ^ hash >> 13) * 0xc2b2ae35U;
    return hash ^ hash >> 16;
}

uint32_t murmur3(const char *bytes, uint32_t length)
{
    uint32_t hash = 0;
    uint32_t left = length;
    for (; left >= 4; bytes += 4, left -= 4) {
        hash ^= scramble((uint32_t)load_up_to_eight(bytes, left));
        hash = rotate_left(hash, 13) * 5 + 0xe6546b64U;
    }
    hash ^= scramble((uint32_t)load_up_to_eight(bytes, left));
    return avalanche(hash ^ length);
}

/* ---- Versions -------------------------------------------------------------------------------- */

enum {
    MOST_NUMBERS = 3 /* major, minor and patch */
};

typedef struct {
    const char *text;
    size_t length;
    bool numeric;
} VersionIdentifier;

typedef enum {
    NUMBERS,
    PRERELEASE,
    BUILD
} VersionSection;

/* Reads as much as can belong to one identifier of a section, which may be nothing. */
static VersionIdentifier read_identifier(const char *text, const char *end, VersionSection section)
{
    const char *at = text;
    while (at < end && is_digit(*at))
        at++;
    const char *digits_end = at;
    while (section != NUMBERS && at < end && (is_digit(*at) || is_letter(*at) || *at == '-'))
        at++;
    return (VersionIdentifier){text, (size_t)(at - text), at == digits_end};
}

/* Narrows `text` to the section that starts it. Returns NULL, or else what is wrong. */
static const char *read_section(DottedList *text, VersionSection section)
{
    const char *at = text->at;
    for (size_t count = 1;; count++, at++) {
        VersionIdentifier word = read_identifier(at, text->end, section);
        if (word.length == 0)
            return section == NUMBERS ? "a number is missing" : "a label is missing";
        if (section != BUILD && word.numeric && word.length > 1 && *at == '0')
            return "a number starts with 0";
        if (section == NUMBERS && count > MOST_NUMBERS)
            return "it has more than three numbers";
        at += word.length;
        if (at == text->end || *at != '.')
            break;
    }
    text->end = at;
    return NULL;
}

const char *version_read(const char *text, size_t length, Version *version)
{
    if (length == 0)
        return "it is empty";
    const char *end = text + length;
    version->numbers = (DottedList){text + (*text == 'v'), end};
    const char *fault = read_section(&version->numbers, NUMBERS);
    const char *at = version->numbers.end;
    version->prerelease = (DottedList){at, at};
    if (!fault && at < end && *at == '-') {
        version->prerelease = (DottedList){at + 1, end};
        fault = read_section(&version->prerelease, PRERELEASE);
        at = version->prerelease.end;
    }
    if (!fault && at < end && *at == '+') {
        DottedList build = {at + 1, end};
        fault = read_section(&build, BUILD);
        at = build.end;
    }
    return fault || at == end ? fault : "it has a character that does not belong";
}

static bool is_empty(DottedList list)
{
    return list.at == list.end;
}

/* Takes the first identifier off a list. An empty list gives 0, as a missing minor or patch is. */
static VersionIdentifier take(DottedList *list)
{
    if (is_empty(*list))
        return (VersionIdentifier){"0", 1, true};
    VersionIdentifier word = read_identifier(list->at, list->end, PRERELEASE);
    list->at += word.length;
    list->at += !is_empty(*list);
    return word;
}

/* Numbers are ordered by value, and come before labels, which are ordered as ASCII. */
static int identifier_order(VersionIdentifier a, VersionIdentifier b)
{
    if (a.numeric != b.numeric)
        return a.numeric ? -1 : 1;
    int by_length = (a.length > b.length) - (a.length < b.length);
    if (a.numeric && by_length)
        return by_length;
    int by_text = memcmp(a.text, b.text, by_length < 0 ? a.length : b.length);
    return by_text ? (by_text > 0) - (by_text < 0) : by_length;
}

int version_order(Version a, Version b)
{
    int order = 0;
    for (size_t i = 0; i < MOST_NUMBERS && !order; i++)
        order = identifier_order(take(&a.numbers), take(&b.numbers));
    /* A release is above its pre-releases, and a pre-release is above any prefix of itself. */
    if (!order)
        order = is_empty(a.prerelease) - is_empty(b.prerelease);
    while (!order && !is_empty(a.prerelease) && !is_empty(b.prerelease))
        order = identifier_order(take(&a.prerelease), take(&b.prerelease));
    return order ? order : is_empty(b.prerelease) - is_empty(a.prerelease);
}

/* ---- Addresses ------------------------------------------------------------------------------- */

enum {
    LONGEST_PREFIX = 3 /* digits */
};

/* Some programs read 010 as octal and others as decimal, and not every inet_pton() refuses it. */
static bool has_padded_octet(const char *text)
{
    const char *colon = strrchr(text, ':');
    const char *quad = colon ? colon + 1 : text;
    for (const char *at = quad; *at; at++) {
        if (*at == '0' && (at == quad || at[-1] == '.') && is_digit(at[1]))
            return strchr(quad, '.') != NULL;
    }
    return false;
}

bool address_read(const char *text, size_t length, Address *address)
{
    char copy[INET6_ADDRSTRLEN];
    if (length == 0 || length >= sizeof copy)
        return false;
    /* This also rejects a NUL, and the scope IDs such as %eth0 that some systems accept. */
    bool six = false;
    for (size_t i = 0; i < length; i++) {
        if (hex_value(text[i]) > 15 && text[i] != '.' && text[i] != ':')
            return false;
        six |= text[i] == ':';
    }
    *bytes_copy(copy, text, length) = '\0';
    *address = (Address){.bits = six ? IPV6_BITS : IPV4_BITS};
    return !has_padded_octet(copy) &&
           inet_pton(six ? AF_INET6 : AF_INET, copy, address->bytes) == 1;
}

static bool read_prefix(const char *text, size_t length, unsigned *prefix)
{
    if (length == 0 || length > LONGEST_PREFIX || (length > 1 && *text == '0'))
        return false;
    *prefix = 0;
    for (size_t i = 0; i < length; i++) {
        if (!is_digit(text[i]))
            return false;
        *prefix = *prefix * 10 + (unsigned)(text[i] - '0');
    }
    return true;
}

const char *network_read(const char *text, size_t length, Network *network)
{
    size_t slash = 0;
    while (slash < length && slash < INET6_ADDRSTRLEN && text[slash] != '/')
        slash++;
    if (!address_read(text, slash, &network->base))
        return "it does not start with an address";
    bool six = network->base.bits == IPV6_BITS;
    if (slash == length)
        return six ? "for one address, add /128" : "for one address, add /32";
    if (read_prefix(text + slash + 1, length - slash - 1, &network->prefix) &&
        network->prefix <= network->base.bits)
        return NULL;
    return six ? "the prefix must be from 0 to 128" : "the prefix must be from 0 to 32";
}

bool network_holds(const Network *network, const Address *address)
{
    const unsigned char *base = network->base.bytes;
    unsigned whole = network->prefix / 8;
    unsigned rest = network->prefix % 8;
    return address->bits == network->base.bits && memcmp(base, address->bytes, whole) == 0 &&
           (rest == 0 || (base[whole] ^ address->bytes[whole]) >> (8 - rest) == 0);
}

bool address_is_mapped(const Address *address)
{
    static const unsigned char prefix[(IPV6_BITS - IPV4_BITS) / 8] = {[10] = 0xFF, [11] = 0xFF};
    return address->bits == IPV6_BITS && memcmp(address->bytes, prefix, sizeof prefix) == 0;
}
