/* The families of operators for hashes, versions and addresses, and their opcodes. */
#ifndef OPS_IDENTIFIER_OPCODES_H
#define OPS_IDENTIFIER_OPCODES_H

#define IDENTIFIER_FAMILIES(X) X(identifier_family)

#define IDENTIFIER_OPCODES(X)                   \
    X(OP_HASH, op_hash)                         \
    X(OP_COMPARE_VERSIONS, op_compare_versions) \
    X(OP_IN_NETWORK, op_in_network)             \
    X(OP_IN_KNOWN_NETWORK, op_in_known_network)

#endif
