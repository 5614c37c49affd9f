/* The SIMD scanners must agree with the portable one on any bytes. */
#include "fuzz/target.h"
#include "support/scanners.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    scanners_compare((const char *)bytes, size);
    return 0;
}
