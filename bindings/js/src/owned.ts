import type { Address } from './wasm';

/** Owns an object in the module's memory, and frees it on request or on garbage collection. */
export class Owned {
  private static readonly registry = new FinalizationRegistry<() => void>((release) => release());

  constructor(private address: Address, private readonly release: (address: Address) => void) {
    // A bound function, unlike a closure, cannot keep this object alive.
    Owned.registry.register(this, release.bind(undefined, address), this);
  }

  get(): Address {
    if (!this.address) throw new TypeError('this has been freed');
    return this.address;
  }

  free(): void {
    if (!this.address) return;
    Owned.registry.unregister(this);
    this.release(this.address);
    this.address = 0;
  }
}
