#!/usr/bin/env python3
"""Write the C table of powers of ten that number/powers.h declares: powers.py OUTPUT."""
import sys
from pathlib import Path

LOWEST, HIGHEST = -342, 324


def leading_bits(exponent: int) -> int:
    """The first 128 bits of 10**exponent, rounded down."""
    scaled: int = (1 << 2048) * 10 ** max(exponent, 0) // 10 ** max(-exponent, 0)
    return scaled >> (scaled.bit_length() - 128)


def main() -> None:
    rows = [divmod(leading_bits(exponent), 1 << 64) for exponent in range(LOWEST, HIGHEST + 1)]
    body = "".join(f"    {{0x{high:016x}U, 0x{low:016x}U}},\n" for high, low in rows)
    Path(sys.argv[1]).write_text(
        '#include "number/powers.h"\n\n'
        f"const Uint128 powers_of_ten[{len(rows)}] = {{\n{body}}};\n")


if __name__ == "__main__":
    main()
