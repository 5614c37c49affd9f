import { NO_HOOKS, withCall } from './call';
import { blame } from './errors';
import { stringify } from './json';
import { Owned } from './owned';
import { Address, wasm } from './wasm';

const LONGEST_TEXT = 511 << 20; // V8 has no string of 512 MiB

/** Named values, copied into the engine once, that any number of programs may share. */
export class Constants {
  readonly #owned: Owned;

  /** Makes a constant of each member of an object. */
  constructor(values: object) {
    const address = withCall(NO_HOOKS, (call) => {
      try {
        const text = call.scratch.addString(stringify(values, LONGEST_TEXT));
        return call.checked(wasm.arrexp_constants_new(text, call.scratch.length));
      } catch (thrown) {
        throw blame(thrown, 'data', 'a constant');
      }
    });
    this.#owned = new Owned(address, wasm.arrexp_constants_free);
  }

  /** @internal */
  get address(): Address {
    return this.#owned.get();
  }

  /** Frees them without waiting for the garbage collector. Programs that use them go on working. */
  free(): void {
    this.#owned.free();
  }
}
