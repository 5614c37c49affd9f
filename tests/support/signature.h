/*
 * Reads the `arguments` of an operator's row. Each word names an argument, brackets mark those that
 * are optional, and "..." repeats the word or the pair of words before it.
 */
#ifndef SUPPORT_SIGNATURE_H
#define SUPPORT_SIGNATURE_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MOST_WORDS = 8,
    WORD_SIZE = 24
};

typedef struct {
    char text[WORD_SIZE];
    bool opens_option; /* a call may end before this word */
} Word;

typedef struct {
    Word words[MOST_WORDS];
    size_t count;
    size_t required; /* the words outside brackets */
    /* The words that repeat are the `repeated` ones before this index. Both are 0 if none do. */
    size_t repeat_end, repeated;
} Signature;

/* Dies if the text is malformed. */
Signature signature_read(const char *arguments);

#endif
