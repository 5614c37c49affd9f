/* The entry point in Node, where the module is loaded from its file when it is first needed. */
import { loadNow } from './load';
import { ensureLoaded, loadOnDemand } from './wasm';

export * from './api';

declare const __dirname: string;
declare function require(name: 'node:fs'): { readFileSync(path: string): Uint8Array };

loadOnDemand(() => loadNow(require('node:fs').readFileSync(`${__dirname}/arrexp.wasm`)));

/** Node does not need this. It is here so that one source can run in browsers too. */
export async function init(): Promise<void> {
  ensureLoaded();
}
