/* Recognises names and wildcards, in any script. */
#include "syntax/name.h"

#include "base/bytes.h"
#include "base/utf8.h"

#include <unictype.h>

/* Many scripts cannot spell a word without combining marks. */
#define NAME_CATEGORIES (UC_CATEGORY_MASK_L | UC_CATEGORY_MASK_M | UC_CATEGORY_MASK_Nd)

/* The size of the character at `text` if it is beyond ASCII and in one of the categories, or 0. */
static size_t size_if_in(const char *text, const char *end, uint32_t categories)
{
    uint32_t code;
    size_t size = utf8_decode(text, end, &code);
    return size > 1 && uc_is_general_category_withtable(code, categories) ? size : 0;
}

const char *name_end(const char *text, const char *end, const char *also)
{
    while (text < end) {
        char c = *text;
        bool plain = is_letter(c) || is_digit(c) || c == '_' || (c && strchr(also, c));
        size_t size = plain ? 1 : size_if_in(text, end, NAME_CATEGORIES);
        if (!size)
            break;
        text += size;
    }
    return text;
}

bool starts_with_digit(const char *text, const char *end)
{
    return text < end && (is_digit(*text) || size_if_in(text, end, UC_CATEGORY_MASK_Nd));
}

/* The end of the longest path, such as a or a.b.0, that starts at `text`; or NULL. */
static const char *path_end(const char *text, const char *end)
{
    const char *at = name_end(text, end, "");
    if (at == text)
        return NULL;
    /* "$5.00" is a price, not a path. */
    if (starts_with_digit(text, end))
        return at;
    while (at < end && *at == '.') {
        const char *next = name_end(at + 1, end, "");
        if (next == at + 1)
            break;
        at = next;
    }
    return at;
}

const char *wildcard_end(const char *text, const char *end)
{
    return text < end && *text == '$' ? path_end(text + 1, end) : NULL;
}

bool is_wildcard(const char *text, size_t length)
{
    return wildcard_end(text, text + length) == text + length;
}

bool is_plain_name(const char *text, size_t length)
{
    return length && name_end(text, text + length, "") == text + length;
}

bool is_plain_path(const char *text, size_t length)
{
    return length && !starts_with_digit(text, text + length) &&
           path_end(text, text + length) == text + length;
}

bool is_named_wildcard(const char *text, size_t length)
{
    return length && *text == '$' && is_plain_path(text + 1, length - 1);
}

bool is_false_wildcard(const char *text, size_t length)
{
    const char *end = text + length;
    if (length < 2 || *text != '$' || is_wildcard(text, length) || starts_with_digit(text + 1, end))
        return false;
    return text[1] == '@' || text[1] == '.' || name_end(text + 1, end, "") > text + 1;
}

bool is_bare_key(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] == ']' || (unsigned char)text[i] < ' ')
            return false;
    }
    return length && *text != '"' && !(*text == '\'' && text[length - 1] == '\'');
}
