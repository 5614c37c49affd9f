/* The single instance of the WebAssembly module, and access to its memory. */

export type Address = number;

/**
 * The functions of <arrexp/arrexp.h> and wasm/options.c. By WebAssembly's C convention, a structure
 * is passed by its address, and one that is returned is written to a first argument.
 */
interface Exports {
  memory: WebAssembly.Memory;
  __stack_pointer: WebAssembly.Global;
  _initialize(): void;
  malloc(size: number): Address;
  free(address: Address): void;
  options_size(): number;
  function_size(): number;
  fill_options(out: Address, syntax: number, flags: number, maxSteps: number, maxMemory: number,
    functions: Address, functionCount: number, constants: Address, callbacks: number): void;
  fill_function(out: Address, name: Address, minArgs: number, maxArgs: number, types: Address,
    user: number, pure: boolean): void;
  arrexp_last_error(): Address;
  arrexp_to_json(context: Address, value: Address, length: Address): Address;
  arrexp_fail(out: Address, message: Address): void;
  arrexp_constants_new(text: Address, length: number): Address;
  arrexp_constants_free(constants: Address): void;
  arrexp_syntax_at(syntax: number): Address;
  arrexp_compile(text: Address, length: number, options: Address): Address;
  arrexp_compile_rules(rules: Address, count: number, options: Address): Address;
  arrexp_program_free(program: Address): void;
  arrexp_emit(text: Address, length: number, options: Address): Address;
  arrexp_program_info(program: Address): Address;
  arrexp_operator_at(syntax: number, index: number, out: Address): number;
  arrexp_operator_group(syntax: number, index: number): Address;
  arrexp_context_new(): Address;
  arrexp_context_free(context: Address): void;
  arrexp_eval_json(out: Address, context: Address, program: Address, text: Address,
    length: number): void;
  arrexp_eval_slots(out: Address, context: Address, program: Address, slots: Address,
    count: number): void;
  arrexp_eval_next(out: Address, context: Address): void;
  arrexp_eval_rule(out: Address, context: Address, index: number): void;
  arrexp_next_match(out: Address, context: Address, index: Address): void;
}

/** The size of a pointer, a size_t and an enum. */
export const WORD = 4;

/** Up to this length, a loop over ASCII text is faster than a TextEncoder or TextDecoder. */
export const SHORT_TEXT = 24;

/** Beyond this length, V8 adds to a string by making a chain, which takes many times the memory. */
const LONGEST_FLAT = 12;

export const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export let wasm: Exports;
let stackTop = 0;
let heapBytes = new Uint8Array();
let heapView = new DataView(heapBytes.buffer);

let load = (): void => {
  throw new Error('arrexp has not been loaded yet; await init() first');
};

/** Registers a function that loads the module synchronously when it is first needed. */
export function loadOnDemand(loader: () => void): void {
  load = loader;
}

export function ensureLoaded(): void {
  if (!wasm) load();
}

export function adopt(instance: WebAssembly.Instance): void {
  wasm = instance.exports as unknown as Exports;
  wasm._initialize();
  stackTop = wasm.__stack_pointer.value;
}

/** Resets the module's stack pointer, which an exception leaves where it was thrown. */
export function resetStack(): void {
  wasm.__stack_pointer.value = stackTop;
}

/** A view of the memory. Growing the memory detaches it, so it must not be kept across a call. */
export function bytes(): Uint8Array {
  if (heapBytes.length === 0) {
    heapBytes = new Uint8Array(wasm.memory.buffer);
    heapView = new DataView(wasm.memory.buffer);
  }
  return heapBytes;
}

export function view(): DataView {
  bytes();
  return heapView;
}

/** Reads a field of a structure whose fields are word-aligned. Releases only ever add fields. */
export function word(structure: Address, index = 0): number {
  return view().getUint32(structure + index * WORD, true);
}

export function setWords(structure: Address, ...words: number[]): void {
  words.forEach((each, index) => view().setUint32(structure + index * WORD, each, true));
}

export function readText(address: Address, length: number): string {
  const memory = bytes();
  let ascii = 0;
  if (length <= SHORT_TEXT) while (ascii < length && memory[address + ascii] < 0x80) ascii++;
  if (ascii === length && length <= LONGEST_FLAT) {
    let text = '';
    for (let i = 0; i < length; i++) text += String.fromCharCode(memory[address + i]);
    return text;
  }
  if (ascii === length) {
    const codes = new Array(length);
    for (let i = 0; i < length; i++) codes[i] = memory[address + i];
    return String.fromCharCode(...codes);
  }
  return decoder.decode(memory.subarray(address, address + length));
}

export function readCString(address: Address): string {
  return readText(address, bytes().indexOf(0, address) - address);
}

export function readCStrings(address: Address, count: number): string[] {
  return Array.from({ length: count }, (_, index) => readCString(word(address, index)));
}

/** Writes as much UTF-8 as there is room for, and returns its length. */
export function writeText(text: string, address: Address, room: number): number {
  return encoder.encodeInto(text, bytes().subarray(address, address + room)).written ?? 0;
}
