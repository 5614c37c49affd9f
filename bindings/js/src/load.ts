import { hostImports } from './call';
import { intlImports } from './intl';
import { unicodeImports } from './unicode';
import { adopt, wasm } from './wasm';

/** The file arrexp.wasm: its bytes, or the module compiled from them. */
export type WasmSource = ArrayBuffer | Uint8Array | WebAssembly.Module;

/* The module can reach nothing outside itself but these imports. */
const imports = { host: hostImports, intl: intlImports, unicode: unicodeImports };

export function loadNow(code: Uint8Array): void {
  adopt(new WebAssembly.Instance(new WebAssembly.Module(code), imports));
}

export async function load(source: WasmSource): Promise<void> {
  const module = source instanceof WebAssembly.Module ?
    source : await WebAssembly.compile(source as BufferSource);
  const instance = await WebAssembly.instantiate(module, imports);
  if (!wasm) adopt(instance); // a concurrent call may have finished first
}
