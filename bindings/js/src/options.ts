/* Checks a caller's options and expressions, and hands them to the library. */
import { syntaxNumber } from './about';
import { hintAtJsonLogic, warnOfText } from './advice';
import { Call, DEFAULT_MEMORY, Hooks, withCall } from './call';
import { Constants } from './constants';
import { ArrexpError, blame } from './errors';
import { stringify } from './json';
import type { Scratch } from './scratch';
import type { Expression, HostFunction, Options } from './types';
import { Address, wasm } from './wasm';

const OPTION_TYPES: Record<keyof Options, string> = {
  syntax: 'string',
  lenient: 'boolean',
  check: 'boolean',
  deferErrors: 'boolean',
  denyWarnings: "boolean, or be 'all'",
  maxSteps: 'number',
  maxMemory: 'number',
  constants: 'object',
  functions: 'object',
  clock: 'function',
  print: 'function',
  trace: 'function',
  warn: 'function',
};

const FUNCTION_TYPES: Record<keyof HostFunction, string> = {
  call: 'function',
  minArgs: 'number',
  maxArgs: 'number',
  types: 'string',
  pure: 'boolean',
};

/* As in <arrexp/arrexp.h>. */
const FLAGS = [
  ['lenient', 0x100], ['check', 0x200], ['deferErrors', 0x400], ['denyWarnings', 0x1000],
] as const;
const WIDE_INTEGERS = 0x800;
const DENY_ALL_WARNINGS = 0x8000;
const LONGEST_EXPRESSION = 16 << 20; // the library's limit
const LARGEST_WORD = 2 ** 32 - 1;

/* As in wasm/options.c. */
const CALLBACKS = [['print', 1], ['trace', 2], ['clock', 4]] as const;

/** Refuses unknown fields and wrong types, so that a misspelled limit is not silently ignored. */
function checkFields(object: object, types: Record<string, string>, noun: string): void {
  if (typeof object !== 'object' || object === null) {
    throw new TypeError(`the ${noun}s must be an object`);
  }
  for (const [name, value] of Object.entries(object)) {
    if (typeof types[name] !== 'string') {
      const known = Object.keys(types).join(', ');
      throw new TypeError(`no ${noun} is named ${JSON.stringify(name)}; choose from ${known}`);
    }
    const fits = name === 'denyWarnings' ? typeof value === 'boolean' || value === 'all'
      : typeof value === types[name];
    if (value !== undefined && value !== null && !fits) {
      throw new TypeError(`the ${noun} ${name} must be of type ${types[name]}`);
    }
  }
}

/** Checks a count or a limit. Infinity stands for the largest that is allowed. */
function count(name: string, value: number | undefined, least: number, most: number): number {
  if (value === undefined) return 0;
  if (value >= least && Math.floor(value) === value) return Math.min(value, most);
  throw new TypeError(`${name} must be a whole number from ${least}, not ${value}`);
}

function functionsOf(options: Options): [string, HostFunction][] {
  return Object.entries(options.functions ?? {}).map(([name, given]) => {
    const described = typeof given === 'function' ? { call: given } : given;
    if (typeof described?.call !== 'function') {
      throw new TypeError(`functions.${name} must be a function, or an object with one as call`);
    }
    checkFields(described, FUNCTION_TYPES, 'function setting');
    return [name, described];
  });
}

function writeFunctions(scratch: Scratch, functions: [string, HostFunction][]): Address {
  const size = wasm.function_size();
  const first = scratch.reserve(functions.length * size);
  functions.forEach(([name, { minArgs, maxArgs, types, pure }], index) => wasm.fill_function(
    first + index * size, scratch.addCString(name), count('minArgs', minArgs, 0, LARGEST_WORD),
    count('maxArgs', maxArgs ?? Infinity, 0, LARGEST_WORD), types ? scratch.addCString(types) : 0,
    index, pure ?? false));
  return first;
}

function flagsOf(options: Options): number {
  const first = WIDE_INTEGERS | (options.denyWarnings === 'all' ? DENY_ALL_WARNINGS : 0);
  return FLAGS.reduce((flags, [name, flag]) => options[name] ? flags | flag : flags, first);
}

function writeOptions({ scratch, hooks }: Call, options: Options,
  functions: [string, HostFunction][], constants?: Constants): Address {
  const address = scratch.reserve(wasm.options_size());
  wasm.fill_options(
    address, syntaxNumber(options.syntax), flagsOf(options),
    count('maxSteps', options.maxSteps, 1, Number.MAX_SAFE_INTEGER),
    count('maxMemory', options.maxMemory, 1, LARGEST_WORD),
    writeFunctions(scratch, functions), functions.length, constants?.address ?? 0,
    CALLBACKS.reduce((flags, [name, flag]) => hooks[name] ? flags | flag : flags, 0));
  return address;
}

export interface Text {
  source: string;
  address: Address;
  length: number;
}

function writeExpression({ scratch, hooks }: Call, expression: Expression, index: number): Text {
  const name = hooks.ruleNames[index];
  const subject = name === undefined ? 'the expression' : `the rule ${JSON.stringify(name)}`;
  const type = typeof expression;
  if (type === 'undefined' || type === 'function' || type === 'symbol') {
    throw new TypeError(`${subject} must be a JSON value or text, not of type ${type}`);
  }
  try {
    const source = hooks.texts[index] ?? stringify(expression, LONGEST_EXPRESSION);
    return { source, address: scratch.addString(source), length: scratch.length };
  } catch (thrown) {
    throw blame(thrown, 'parse', subject);
  }
}

/** Dala and Elise are not written as JSON, and have no lenient mode. */
export function isDialect(options: Options): boolean {
  return options.syntax === 'dala' || options.syntax === 'elise';
}

function sourceText(expression: Expression, options: Options): string | undefined {
  if (options.syntax && typeof expression === 'string') return expression;
  if (isDialect(options)) throw new TypeError(`a source in ${options.syntax} must be a string`);
  return undefined;
}

/** Copies the expressions' texts and an arrexp_options into the module, and calls `build`. */
export function withSources<T>(
  expressions: Expression[], ruleNames: string[], options: Options,
  build: (call: Call, texts: Text[], options: Address) => T,
): T {
  checkFields(options, OPTION_TYPES, 'option');
  const { print, trace, warn, clock = Date.now, constants: given } = options;
  const functions = functionsOf(options);
  const hooks: Hooks = {
    texts: expressions.map((expression) => sourceText(expression, options)),
    functions: functions.map(([, { call }]) => call),
    maxMemory: options.maxMemory ?? DEFAULT_MEMORY,
    ruleNames, print, trace, warn, clock,
  };
  expressions.forEach((expression, index) => warnOfText(expression, options, ruleNames[index]));
  const constants = !given || given instanceof Constants ? given : new Constants(given);
  let texts: Text[] = [];
  try {
    return withCall(hooks, (call) => {
      texts = expressions.map((expression, index) => writeExpression(call, expression, index));
      return build(call, texts, writeOptions(call, options, functions, constants));
    });
  } catch (thrown) {
    if (thrown instanceof ArrexpError && thrown.kind === 'build' && thrown.pointer === '') {
      const text = texts[thrown.rule === undefined ? 0 : ruleNames.indexOf(thrown.rule)];
      if (text) hintAtJsonLogic(thrown, text.source, options);
    }
    throw thrown;
  } finally {
    if (constants !== given) constants?.free();
  }
}
