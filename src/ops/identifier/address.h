/* IPv4 and IPv6 addresses, and networks in CIDR notation. This only reads text. */
#ifndef OPS_IDENTIFIER_ADDRESS_H
#define OPS_IDENTIFIER_ADDRESS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    IPV4_BITS = 32,
    IPV6_BITS = 128
};

typedef struct {
    unsigned bits; /* IPV4_BITS or IPV6_BITS */
    unsigned char bytes[IPV6_BITS / 8];
} Address;

typedef struct {
    Address base; /* its bits after the prefix are ignored */
    unsigned prefix;
} Network;

bool address_read(const char *text, size_t length, Address *address);

/* Returns NULL, or else what is wrong with the text. */
const char *network_read(const char *text, size_t length, Network *network);

/* False across families, even for an IPv4 address that is mapped into IPv6. */
bool network_holds(const Network *network, const Address *address);

#endif
