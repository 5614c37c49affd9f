import { ArrexpError, Unfit } from './errors';
import type { JsonText } from './types';
import { Address, SHORT_TEXT, bytes, encoder, wasm, writeText } from './wasm';

const CHUNK = 64 << 10;
const LARGEST = 2 ** 31 - 1;
const ALIGNMENT = 8;
const BYTES_PER_UNIT = 3; // the most UTF-8 that one UTF-16 code unit needs
const HALF_PAIR = /\p{Surrogate}/u;

export function allocate(size: number): Address {
  const address = size <= LARGEST ? wasm.malloc(size) : 0;
  if (!address) throw new ArrexpError('memory', 'out of memory');
  return address;
}

/** An arena in the module's memory, for the arguments of one call. */
export class Scratch {
  /** The length in bytes of the text that was added last. */
  length = 0;
  /** The bytes that have been reserved since the last reset. */
  used = 0;
  /** For each large value written so far, what it was and the address of its arrexp_value. */
  copies: Map<unknown, [source: unknown, address: Address]> | undefined = undefined;
  private readonly first = allocate(CHUNK);
  private readonly others: Address[] = [];
  private next = this.first;
  private end = this.first + CHUNK;

  reset(): void {
    while (this.others.length) wasm.free(this.others.pop() as Address);
    this.used = 0;
    this.copies = undefined;
    this.next = this.first;
    this.end = this.first + CHUNK;
  }

  reserve(size: number): Address {
    if (size > this.end - this.next) {
      this.next = allocate(size + CHUNK);
      this.end = this.next + (size & -ALIGNMENT) + CHUNK;
      this.others.push(this.next);
    }
    const address = this.next;
    this.used += size;
    this.next += (size + ALIGNMENT - 1) & -ALIGNMENT;
    return address;
  }

  addString(text: string): Address {
    if (text.length > SHORT_TEXT) return this.addAnyString(text);
    const address = this.reserve(text.length);
    const memory = bytes();
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) return this.addAnyString(text);
      memory[address + i] = code;
    }
    this.length = text.length;
    return address;
  }

  addText(text: JsonText): Address {
    return typeof text === 'string' ? this.addString(text) : this.addBytes(text);
  }

  addCString(text: string): Address {
    if (text.includes('\0') || HALF_PAIR.test(text)) {
      throw new TypeError(`${JSON.stringify(text)} may not hold NUL or half a surrogate pair`);
    }
    return this.addString(`${text}\0`);
  }

  private addBytes(text: Uint8Array): Address {
    const address = this.reserve(text.length);
    bytes().set(text, address);
    this.length = text.length;
    return address;
  }

  private addAnyString(text: string): Address {
    // A TextEncoder would silently change half a surrogate pair to U+FFFD.
    if (HALF_PAIR.test(text)) throw new Unfit('half a surrogate pair, which is not text');
    const room = text.length * BYTES_PER_UNIT;
    if (room > CHUNK) return this.addBytes(encoder.encode(text));
    const address = this.reserve(room);
    this.length = writeText(text, address, room);
    this.next = address;
    this.used -= room;
    return this.reserve(this.length);
  }
}
