/* The SIMD scanners must agree with the portable one on any bytes. */
#include "fuzz/target.h"
#include "support/scanners.h"
#include "support/skeletons.h"
#include "support/text.h"

/* The first line teaches a skeleton, which the second has too if the input looks like a scalar. */
static void compare_as_lines(const char *input, size_t size)
{
    Text text = {0};
    text_add(&text, "[0]\n[");
    text_append(&text, input, size);
    text_add(&text, "]\n");
    skeletons_compare(text.bytes, text.length);
    text_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    scanners_compare((const char *)bytes, size);
    compare_as_lines((const char *)bytes, size);
    return 0;
}
