/*
 * An input is an IP address, a space and a network. Whatever parses must survive being printed and
 * parsed again, and matching must agree with a comparison bit by bit.
 */
#include "fuzz/target.h"
#include "ops/identifier/identifier.h"
#include "support/text.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

static void check_printing(const Network *network)
{
    char shown[INET6_ADDRSTRLEN];
    const Address *base = &network->base;
    if (!inet_ntop(base->bits == IPV4_BITS ? AF_INET : AF_INET6, base->bytes, shown, sizeof shown))
        die("an address does not print");
    Text text = {0};
    text_printf(&text, "%s/%u", shown, network->prefix);
    Network again;
    if (network_read(text.bytes, text.length, &again) || memcmp(&again, network, sizeof again) != 0)
        die("%s does not read back", text.bytes);
    text_free(&text);
}

static unsigned bit_of(const Address *address, unsigned index)
{
    return address->bytes[index / 8] >> (7 - index % 8) & 1U;
}

static void check_holding(const Network *network, const Address *address)
{
    bool holds = address->bits == network->base.bits;
    for (unsigned i = 0; holds && i < network->prefix; i++)
        holds = bit_of(address, i) == bit_of(&network->base, i);
    if (holds != network_holds(network, address))
        die("the bits say %d", holds);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *text = (const char *)bytes;
    const char *space = memchr(text, ' ', size);
    size_t length = space ? (size_t)(space - text) : size;
    size_t rest = space ? size - length - 1 : 0;
    char *first = exact_copy(text, length);
    char *second = exact_copy(text + size - rest, rest);
    Address address;
    Network network;
    bool has_address = address_read(first, length, &address);
    if (has_address)
        check_printing(&(Network){address, address.bits});
    if (!network_read(second, rest, &network)) {
        check_printing(&network);
        check_holding(&network, has_address ? &address : &network.base);
    }
    free(first);
    free(second);
    return 0;
}
