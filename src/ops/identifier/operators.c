/* The operators hash, compare-versions and in-network. */
#include "ops/family.h"

#include "advice/warn.h"
#include "ops/identifier/identifier.h"

enum {
    HASHED_PER_STEP = 4 /* bytes */
};

Value op_hash(Context *context, const Node *node)
{
    Value text = arg(context, node, 0);
    if (failed(text) || !charge(context, node, 1 + text.length / HASHED_PER_STEP))
        return FAILURE;
    return make_number(murmur3(text.as.string, text.length));
}

static COLD bool refuse(Context *context, const Node *argument, const char *needs, Value text,
                        const char *fault)
{
    fail_argument(context, argument, needs, text);
    if (fault && !context->quiet)
        error_append("; %s", fault);
    return false;
}

/* Each of these parses the string that an argument gave, and charges a step for each byte. */

static bool take_version(Context *context, const Node *argument, Value text, Version *version)
{
    if (!charge(context, argument, text.length))
        return false;
    const char *fault = version_read(text.as.string, text.length, version);
    return !fault || refuse(context, argument, "a version such as \"1.2.3\"", text, fault);
}

static bool take_address(Context *context, const Node *argument, Value text, Address *address)
{
    if (address_read(text.as.string, text.length, address))
        return charge(context, argument, text.length);
    return charge(context, argument, IPV6_BITS / 8) &&
           refuse(context, argument, "an IPv4 or IPv6 address", text, NULL);
}

static bool take_network(Context *context, const Node *argument, Value text, Network *network)
{
    const char *fault = network_read(text.as.string, text.length, network);
    if (!fault)
        return charge(context, argument, text.length);
    return charge(context, argument, IPV6_BITS / 8) &&
           refuse(context, argument, "a network such as \"10.0.0.0/8\"", text, fault);
}

static NOINLINE Value compare_versions(Context *context, const Node *node, Value left, Value right)
{
    Version a;
    Version b;
    if (!take_version(context, &node->args[0], left, &a) ||
        !take_version(context, &node->args[1], right, &b))
        return FAILURE;
    return make_number(version_order(a, b));
}

Value op_compare_versions(Context *context, const Node *node)
{
    Value args[2];
    return all_args(context, node, args) ? compare_versions(context, node, args[0], args[1])
                                         : FAILURE;
}

static bool check_compare_versions(Context *context, const Node *node)
{
    for (size_t i = 0; i < node->count; i++) {
        Value text = literal_arg(node, i);
        Version version;
        if (text.type == ARREXP_STRING && !take_version(context, &node->args[i], text, &version))
            return false;
    }
    return true;
}

INLINE Value test_network(Context *context, const Node *node, const Network *network,
                          const Address *address, Value text)
{
    if (UNLIKELY(address->bits > network->base.bits) && address_is_mapped(address) &&
        !warn_of_mapped_address(context, node, text))
        return fail_here(node);
    return make_boolean(network_holds(network, address));
}

Value op_in_network(Context *context, const Node *node)
{
    Value args[2];
    Address address;
    Network network;
    if (!all_args(context, node, args) ||
        !take_address(context, &node->args[0], args[0], &address) ||
        !take_network(context, &node->args[1], args[1], &network))
        return FAILURE;
    return test_network(context, node, &network, &address, args[0]);
}

Value op_in_known_network(Context *context, const Node *node)
{
    Value text = arg(context, node, 0);
    Address address;
    if (failed(text) || !take_address(context, &node->args[0], text, &address))
        return FAILURE;
    return test_network(context, node, node->table, &address, text);
}

/* If the network is constant and valid, it becomes the node's table. */
static bool build_in_network(Call *call)
{
    Value text = literal_arg(call->node, 1);
    Network network;
    if (text.type != ARREXP_STRING || network_read(text.as.string, text.length, &network))
        return true;
    Network *table = call_table(call, sizeof *table);
    if (table)
        *table = network;
    return table != NULL;
}

static bool has_known_network(Call *call)
{
    return call->node->table != NULL;
}

static bool check_in_network(Context *context, const Node *node)
{
    Value texts[] = {literal_arg(node, 0), literal_arg(node, 1)};
    Network network;
    return (texts[0].type != ARREXP_STRING ||
            take_address(context, &node->args[0], texts[0], &network.base)) &&
           (texts[1].type != ARREXP_STRING ||
            take_network(context, &node->args[1], texts[1], &network));
}

/* clang-format off */
static const Operator operators[] = {
    {SIGNATURE("hash", "text", 1, 1, .takes = "s", .gives = TYPE_NUMBER),
     .summary = "MurmurHash3 (x86, 32 bits, seed 0) of the UTF-8, unsigned", .opcode = OP_HASH,
     .advice = ADVICE({1, TYPE_ARRAY | TYPE_OBJECT, "convert it with to-json"})},
    {SIGNATURE("compare-versions", "a b", 2, 2, .takes = "ss", .gives = TYPE_NUMBER, .flags = SLOW),
     .summary = "-1, 0 or 1, by the precedence of semantic versions", .opcode = OP_COMPARE_VERSIONS,
     .check = check_compare_versions,
     .advice = ADVICE({0, TYPE_NUMBER, "write a version in quotes, since as a number 1.10 is 1.1"})},
    {SIGNATURE("in-network", "address cidr", 2, 2, .takes = "ss", .gives = TYPE_BOOLEAN,
               .flags = SLOW),
     .summary = "Whether an IPv4 or IPv6 address is in a network", .opcode = OP_IN_NETWORK,
     .build = build_in_network, .check = check_in_network,
     .variants = VARIANTS({.opcode = OP_IN_KNOWN_NETWORK, .fast_path = true,
                           .fits = has_known_network}),
     .advice = ADVICE({2, TYPE_ARRAY, "to try several networks, use some"})},
};
/* clang-format on */

DEFINE_FAMILY(identifier_family, operators);
