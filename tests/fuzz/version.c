/*
 * An input is up to three words. A word must parse as a version exactly when a regex matches it,
 * and the order of versions must be total.
 */
#include "fuzz/target.h"
#include "ops/identifier/identifier.h"
#include "support/text.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

#define NUMBER "(0|[1-9][0-9]*)"
#define LABEL "(" NUMBER "|[0-9]*[A-Za-z-][0-9A-Za-z-]*)"
#define BUILD "[0-9A-Za-z-]+"

enum {
    MOST_TEXTS = 3
};

static bool fits_grammar(const char *bytes, size_t length)
{
    static const char pattern[] = "^v?" NUMBER "(\\." NUMBER "){0,2}(-" LABEL "(\\." LABEL ")*)?"
                                  "(\\+" BUILD "(\\." BUILD ")*)?$";
    static regex_t grammar;
    static bool compiled;
    if (!compiled && regcomp(&grammar, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        die("the pattern does not compile");
    compiled = true;
    Text text = text_of(bytes, length);
    bool fits = !memchr(bytes, 0, length) && regexec(&grammar, text.bytes, 0, NULL, 0) == 0;
    text_free(&text);
    return fits;
}

static void check_order(const Version *versions, size_t count)
{
    for (size_t a = 0; a < count; a++) {
        for (size_t b = 0; b < count; b++) {
            int order = version_order(versions[a], versions[b]);
            if (abs(order) > 1 || order != -version_order(versions[b], versions[a]))
                die("the order is not antisymmetric");
            for (size_t c = 0; c < count; c++) {
                if (order <= 0 && version_order(versions[b], versions[c]) <= 0 &&
                    version_order(versions[a], versions[c]) > 0)
                    die("the order is not transitive");
            }
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *at = (const char *)bytes;
    const char *end = at + size;
    char *copies[MOST_TEXTS] = {0};
    Version versions[MOST_TEXTS];
    size_t count = 0;
    for (size_t i = 0; i < MOST_TEXTS && at < end; i++) {
        const char *space = memchr(at, ' ', (size_t)(end - at));
        size_t length = (size_t)((space ? space : end) - at);
        copies[i] = exact_copy(at, length);
        bool read = !version_read(copies[i], length, &versions[count]);
        if (read != fits_grammar(at, length))
            die("the reader and the pattern differ on '%.*s'", (int)length, at);
        count += read;
        at += length + (space != NULL);
    }
    check_order(versions, count);
    for (size_t i = 0; i < MOST_TEXTS; i++)
        free(copies[i]);
    return 0;
}
