/* The entry point in browsers and workers, where the module can only be loaded asynchronously. */
import { load } from './load';
import { wasm } from './wasm';

export * from './api';

async function download(url: string | URL): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: the status is ${response.status}`);
  return response.arrayBuffer();
}

/**
 * Loads the engine, which a browser must await before any other call. The source is the file
 * arrexp.wasm, as a URL, bytes or a WebAssembly.Module; by default, the one beside this script.
 * Node needs neither the call nor a source.
 */
export async function init(source?: string | object): Promise<void> {
  if (wasm) return;
  source ??= new URL('arrexp.wasm', import.meta.url);
  await load(typeof source === 'string' || source instanceof URL ? await download(source) : source);
}
