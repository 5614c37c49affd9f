/* Hashes, semantic versions and IP addresses: what rules use to tell one client from another. */
#ifndef OPS_IDENTIFIER_IDENTIFIER_H
#define OPS_IDENTIFIER_IDENTIFIER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* ---- Hashes ---------------------------------------------------------------------------------- */

/* Austin Appleby's MurmurHash3, in its x86 32-bit form with a seed of 0, on any processor. */
uint32_t murmur3(const char *bytes, uint32_t length);

/* ---- Versions -------------------------------------------------------------------------------- */

/* Identifiers with dots between them. Numbers stay as text, so they may have any length. */
typedef struct {
    const char *at, *end;
} DottedList;

/*
 * A SemVer 2.0 version, which here may have a leading v and lack its minor or patch number. It
 * points into its text. Build metadata does not affect the order, and is left out.
 */
typedef struct {
    DottedList numbers;
    DottedList prerelease; /* empty if there is none */
} Version;

/* Returns NULL, or else what is wrong with the text. */
const char *version_read(const char *text, size_t length, Version *version);

/* -1, 0 or 1, as a is below, level with or above b in precedence. */
int version_order(Version a, Version b);

/* ---- Addresses ------------------------------------------------------------------------------- */

enum {
    IPV4_BITS = 32,
    IPV6_BITS = 128
};

typedef struct {
    unsigned bits; /* IPV4_BITS or IPV6_BITS */
    unsigned char bytes[IPV6_BITS / 8];
} Address;

/* A network, from CIDR notation. */
typedef struct {
    Address base; /* its bits after the prefix are ignored */
    unsigned prefix;
} Network;

/* These only parse text, and never touch the network. */
bool address_read(const char *text, size_t length, Address *address);

/* Returns NULL, or else what is wrong with the text. */
const char *network_read(const char *text, size_t length, Network *network);

/* False across families, even for an IPv4 address that is mapped into IPv6. */
bool network_holds(const Network *network, const Address *address);

/* Whether it is an IPv4 address that is mapped into IPv6, such as ::ffff:10.1.2.3. */
bool address_is_mapped(const Address *address);

#endif
