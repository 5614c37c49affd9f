/* What a program and a rule set share: an arrexp_program, and the two ways to give it a record. */
import { Listener, warnOfFormulas } from './advice';
import { Call, Hooks, isRunning } from './call';
import { blame } from './errors';
import { Shallow, child, refuseUnlessFinite, shallow } from './json';
import { isDialect } from './options';
import { Owned } from './owned';
import type { JsonText, Options, Variable } from './types';
import { VALUE_SIZE, writeValue } from './values';
import { Address, WORD, readCString, readCStrings, wasm, word } from './wasm';

/** The fields of arrexp_info and of arrexp_variable. */
enum Info { Variables, VariableCount, FormulaCount }
enum Field { Path, Keys, KeyCount, End }

function readVariables(program: Address): Variable[] {
  const info = wasm.arrexp_program_info(program);
  return Array.from({ length: word(info, Info.VariableCount) }, (_, index) => {
    const variable = word(info, Info.Variables) + index * Field.End * WORD;
    const keys = readCStrings(word(variable, Field.Keys), word(variable, Field.KeyCount));
    return { path: readCString(word(variable, Field.Path)), keys };
  });
}

export function formulaCount(program: Address): number {
  return word(wasm.arrexp_program_info(program), Info.FormulaCount);
}

export class Compiled {
  readonly hooks: Hooks;
  readonly variables: readonly Variable[];
  /** A private copy of each variable's keys, in case a caller changes `variables`. */
  private readonly paths: string[][];
  private readonly lenient: boolean;
  private readonly owned: Owned;
  private readonly listener: Listener;
  /** The number of formulas, until a warning has said that all but the first are dropped. */
  private formulas: number;

  constructor(call: Call, program: Address, options: Options) {
    this.owned = new Owned(call.checked(program), wasm.arrexp_program_free);
    this.hooks = call.hooks;
    this.variables = readVariables(program);
    this.paths = this.variables.map(({ keys }) => keys.slice());
    this.lenient = Boolean(options.lenient) && !isDialect(options);
    this.listener = { warn: options.warn, denyWarnings: options.denyWarnings };
    this.formulas = formulaCount(program);
  }

  /** Warns, once, if the program has formulas that a call for one result would drop. */
  expectOneFormula(): void {
    const { formulas, listener } = this;
    if (formulas <= 1) return;
    if (listener.denyWarnings !== 'all') this.formulas = 1;
    warnOfFormulas(formulas, listener);
  }

  /** Evaluates into `call.result`. Only the parts of the data that the program names are copied. */
  run(call: Call, data: unknown): void {
    const slots = data === undefined ? 0 : this.writeSlots(call, data);
    wasm.arrexp_eval_slots(call.result, call.context, this.owned.get(), slots, this.paths.length);
  }

  runJson(call: Call, text: JsonText | undefined): void {
    const isBytes = ArrayBuffer.isView(text) && text.BYTES_PER_ELEMENT === 1;
    if (text !== undefined && typeof text !== 'string' && !isBytes) {
      throw new TypeError('JSON text must be a string or a Uint8Array');
    }
    const { scratch } = call;
    let address = 0;
    try {
      if (text !== undefined) address = scratch.addText(text);
    } catch (thrown) {
      throw blame(thrown, 'data', 'the data');
    }
    call.data = text;
    wasm.arrexp_eval_json(call.result, call.context, this.owned.get(), address, scratch.length);
  }

  free(): void {
    if (isRunning(this.hooks)) throw new TypeError('a program cannot be freed while it runs');
    this.owned.free();
  }

  private writeSlots({ scratch }: Call, data: unknown): Address {
    const { paths } = this;
    const slots = scratch.reserve(paths.length * VALUE_SIZE);
    let index = -1;
    try {
      const record = shallow(data);
      for (index = 0; index < paths.length; index++) {
        const keys = paths[index];
        let value: Shallow = record;
        for (let i = 0; i < keys.length; i++) value = child(value, keys[i]);
        // The library does not check a number that is directly in a slot, so it is checked here.
        if (typeof value === 'number' && !this.lenient) refuseUnlessFinite(value);
        writeValue(scratch, slots + index * VALUE_SIZE, value);
      }
    } catch (thrown) {
      const path = paths[index]?.length ? ` at ${JSON.stringify(this.variables[index].path)}` : '';
      throw blame(thrown, 'data', `the data${path}`);
    }
    return slots;
  }
}
