#include "ops/identifier/address.h"

#include "base/bytes.h"

#include <arpa/inet.h>
#include <sys/socket.h>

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
    /* This also keeps out a NUL, and the zones such as %eth0 that some systems take. */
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
