import { Call, withCall } from './call';
import { Compiled } from './compiled';
import { ArrexpError } from './errors';
import { stringify } from './json';
import { withSources } from './options';
import type { Expression, JsonText, Options, Value, Variable } from './types';
import { Type, typeAt } from './values';
import { readCString, wasm } from './wasm';

const LONGEST_EXPLAINED = 16 << 20;

/** Gathers the result of each formula, starting with the one that has just been evaluated. */
function gather<T>(call: Call, read: () => T | ArrexpError): (T | ArrexpError)[] {
  const results = [];
  for (let type; (type = typeAt(call.result)) !== Type.Missing;) {
    results.push(type === Type.Error ? call.error() : read());
    wasm.arrexp_eval_next(call.result, call.context);
  }
  return results;
}

/** A compiled expression. */
export class Program {
  readonly #compiled: Compiled;

  /** @internal */
  constructor(compiled: Compiled) {
    this.#compiled = compiled;
  }

  /** The places in the data that it reads, in order of first use. */
  get variables(): readonly Variable[] {
    return this.#compiled.variables;
  }

  /** The expression's value for some data, or that of a Dala source's first formula. */
  evaluate(data?: unknown): Value {
    this.#compiled.expectOneFormula();
    return withCall(this.#compiled.hooks, (call) => {
      this.#compiled.run(call, data);
      if (typeAt(call.result) === Type.Error) throw this.#explained(call, data);
      const value = call.resultValue();
      if (value instanceof ArrexpError) throw value;
      return value;
    });
  }

  /** Like evaluate(), but the data and the result are JSON text. All of the text is validated. */
  evaluateJson(text?: JsonText): string {
    this.#compiled.expectOneFormula();
    return withCall(this.#compiled.hooks, (call) => {
      this.#compiled.runJson(call, text);
      const json = typeAt(call.result) === Type.Missing ? 'null' : call.resultJson();
      if (typeof json !== 'string') throw json;
      return json;
    });
  }

  /** The value or the error of each formula. Only a Dala source can have more than one. */
  evaluateAll(data?: unknown): (Value | ArrexpError)[] {
    return withCall(this.#compiled.hooks, (call) => {
      this.#compiled.run(call, data);
      return gather(call, () => call.resultValue());
    });
  }

  /** Like evaluateAll(), but the data and the results are JSON text. */
  evaluateAllJson(text?: JsonText): (string | ArrexpError)[] {
    return withCall(this.#compiled.hooks, (call) => {
      this.#compiled.runJson(call, text);
      return gather(call, () => call.resultJson());
    });
  }

  /** Frees the program without waiting for the garbage collector. */
  free(): void {
    this.#compiled.free();
  }

  /**
   * To suggest a similar key for one that is missing, the library must see the rest of the data. So
   * this runs the program again on all of it, unless that would call a callback twice.
   */
  #explained(call: Call, data: unknown): ArrexpError {
    const error = call.error();
    const { functions, print, trace } = call.hooks;
    if (error.reason !== 'missing' || data === undefined || functions.length || print || trace) {
      return error;
    }
    let text;
    try {
      text = stringify(data, LONGEST_EXPLAINED);
    } catch {
      return error; // a part that the expression never reads is not JSON, or is too large
    }
    this.#compiled.runJson(call, text);
    const again = typeAt(call.result) === Type.Error ? call.error() : error;
    return again.reason === 'missing' && again.pointer === error.pointer ? again : error;
  }
}

/** Compiles an expression once, to be evaluated many times. */
export function compile(expression: Expression, options: Options = {}): Program {
  return withSources([expression], [], options, (call, [{ address, length }], settings) =>
    new Program(new Compiled(call, wasm.arrexp_compile(address, length, settings), options)));
}

/** Evaluates an expression against data. */
export function exp(expression: Expression, data?: unknown, options?: Options): Value {
  const program = compile(expression, options);
  try {
    return program.evaluate(data);
  } finally {
    program.free();
  }
}

/** Checks an expression in any syntax, and gives each formula's array expression as JSON text. */
export function emit(expression: Expression, options: Options = {}): string[] {
  return withSources([expression], [], options, (call, [{ address, length }], settings) => {
    const lines = call.checked(wasm.arrexp_emit(address, length, settings));
    try {
      return readCString(lines).split('\n').filter(Boolean);
    } finally {
      wasm.free(lines);
    }
  });
}
