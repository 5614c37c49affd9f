/* The fixed limits, and the defaults of the adjustable ones. docs/limits.md gives the reasons. */
#ifndef BASE_BOUNDS_H
#define BASE_BOUNDS_H

enum {
    MAX_EXPRESSION_DEPTH = 512,
    MAX_EXPRESSION_SIZE = 16 << 20,
    MAX_EXPRESSION_NODES = MAX_EXPRESSION_SIZE / 2, /* the most that JSON of that size holds */
    MAX_EXCESS_NODES = 512 << 10, /* beyond the most that JSON as long as the source holds */
    RULE_OVERHEAD = 16,           /* the bytes that a rule counts for, beside its name and text */
    MAX_FIELDS = 2 << 20,         /* distinct segments in all the paths */
    MAX_VALUE_DEPTH = 1024,
    MAX_RECORD_SIZE = 1 << 30,
    MAX_VALUE_SIZE = 0x7fffffff, /* bytes in one string or container, whatever max_memory is */
    DEFAULT_MAX_STEPS = 100000000,
    DEFAULT_MAX_MEMORY = 256 << 20,
};

#endif
