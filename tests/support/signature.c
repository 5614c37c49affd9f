#include "support/signature.h"

#include "support/text.h"

#include <string.h>

/* These words introduce the argument after them, so the two repeat together. */
static bool starts_pair(const Word *word)
{
    static const char *const starts[] = {"condition", "key", "label", "name", "stop"};
    for (size_t i = 0; i < LENGTH_OF(starts); i++) {
        if (strcmp(word->text, starts[i]) == 0)
            return true;
    }
    return false;
}

static void note_repeat(Signature *signature)
{
    size_t count = signature->count;
    signature->repeat_end = count;
    signature->repeated = count > 1 && starts_pair(&signature->words[count - 2]) ? 2 : 1;
}

Signature signature_read(const char *arguments)
{
    Signature signature = {0};
    size_t depth = 0;
    for (const char *at = arguments; *at; at += *at == ' ') {
        bool opens = *at == '[';
        at += opens;
        depth += opens;
        size_t length = strcspn(at, " []");
        bool dots = length == 3 && memcmp(at, "...", 3) == 0;
        if (!length || length >= WORD_SIZE ||
            (dots ? !signature.count || signature.repeated : signature.count == MOST_WORDS))
            die("the signature '%s' is malformed at '%s'", arguments, at);
        if (dots) {
            note_repeat(&signature);
        } else {
            Word *word = &signature.words[signature.count++];
            memcpy(word->text, at, length);
            word->opens_option = opens;
            signature.required += depth == 0;
        }
        for (at += length; *at == ']' && depth; at++)
            depth--;
    }
    if (depth)
        die("the signature '%s' leaves a bracket open", arguments);
    return signature;
}
